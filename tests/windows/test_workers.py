"""Worker processes on Windows: the same results as on Linux, and tests that misbehave."""
import contextlib
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

import locks
import wine
from harness import HANG_SECONDS, ROOT, names, timeless

pytestmark = pytest.mark.windows

CONSOLE_EVENTS = {"ctrl-c": 0, "ctrl-break": 1, "close": 2}

ENDLESS = """it("done", function() end)
    it("endless", function() os.execute("saboteur hold") end) it("never", function() end)"""


@pytest.fixture(scope="module")
def built_saboteur(tmp_path_factory):
    path = tmp_path_factory.mktemp("saboteur") / "saboteur.exe"
    subprocess.run(["x86_64-w64-mingw32-gcc-win32", ROOT / "tests/windows/saboteur.c", "-o", path], check=True)
    return path


@pytest.fixture
def saboteur(windows, built_saboteur):
    return shutil.copy(built_saboteur, windows / "saboteur.exe")


def wait_until(condition):
    deadline = time.monotonic() + HANG_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_process_in(folder):
    """Each process of Wine is a process of Linux."""
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with contextlib.suppress(OSError):
            if link.readlink() == folder.resolve() and b"exe" in (link.parent / "cmdline").read_bytes():
                return True
    return False


def start(windows, *arguments):
    return subprocess.Popen(wine.command(*arguments), cwd=windows.folder, env=wine.environment(), text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


@pytest.mark.parametrize("arguments, status", [
    (["test"], 1),
    (["batch", "game.rom", "--machine", "own,msx2", "--frames", 60], 0),
    (["check", "game.rom", "--machine", "own,msx1-slot2,msx2", "--spec", "inputs.lua"], 0),
    (["explore", "lock.rom", "--frames", 20000, "--machine", "own"], 1)], ids=["test", "batch", "check", "explore"])
def test_three_workers_give_what_one_gives_on_linux(game, windows, arguments, status):
    boot = 'local m = require("msx").boot { media = "game.rom" }'
    game.write("msxtest.lua", 'print("configured") return { machines = { own = { like = "msx1", cartridge = 2 } } }')
    game.write("game_spec.lua", f"""print("loaded") for i = 1, 12 do it("test " .. i, function()
        {boot} m:run(i % 3 * 20) print(math.random(1000), m:cycles()) assert(i ~= 5) end) end""")
    game.write("inputs.lua", f'it("plays", function() {boot} m:run(30) m:press("space") end)')
    game.cartridge(locks.MAIN_LOOP + "pressed: cp 10h | jp z,0 | ret", "lock.rom")
    expected = game.run(*arguments, "-j", 1, "--json", "linux.json", status=status)
    actual = windows.run(*arguments, "-j", 3, "--json", "windows.json", status=status)
    assert timeless(game.read_report("windows.json")["tests"]) == timeless(game.read_report("linux.json")["tests"])
    assert actual.stdout.count("configured") == 1 and actual.stdout.splitlines()[-1] == expected.stdout.splitlines()[-1]


def test_more_than_64_workers_run_side_by_side(windows):
    """Each test waits until all have begun."""
    windows.spec("""for i = 1, 66 do it("test " .. i, function() io.open("at" .. i, "w"):close()
        for other = 1, 66 do while not io.open("at" .. other) do require("msx.core").sleep(0.2) end end end) end""")
    assert len(windows.report("test", "-j", 66, "--timeout", HANG_SECONDS)) == 66


@pytest.mark.parametrize("code, options, message", [
    ('local all = {} while true do all[#all + 1] = ("x"):rep(1 << 20) end', ["--memory", 200], "--memory"),
    ('local line = ("x"):rep(1 << 16) while true do print(line) end', ["--memory", 100], "--memory"),
    ('os.execute("saboteur hold")', ["--timeout", 1], "timed out after 1 s"),
    ('os.execute("saboteur crash")', [], "killed by an access violation (code 0xC0000005)"),
    ('os.execute("saboteur end 7")', [], "ended with status 7"),
    ("pcall(os.exit, 0) error('went on')", [], "went on")], ids=["memory", "print", "timeout", "crash", "end", "exit"])
def test_a_wild_test_fails_alone_and_leaves_no_process(windows, saboteur, code, options, message):
    windows.spec(f'it("before", function() end)\nit("wild", function() {code} end)\nit("after", function() end)')
    before, wild, after = windows.report("test", "-j", 1, *options, status=1)
    assert (before["status"], after["status"]) == ("passed", "passed") and message in wild["message"]
    wait_until(lambda: not has_process_in(windows.folder))


def test_each_test_has_what_it_and_its_programs_printed(windows):
    windows.spec("""it("one", function() print("añ\\26b") os.execute("echo child") print("last") end)
        it("quiet", function() assert(not io.read()) end) it("two", function() io.write(("x"):rep(200000)) end)
        it("long answer", function() error(("y"):rep(300000), 0) end)""")
    one, quiet, two, long_answer = windows.report("test", "-j", 1, status=1)
    assert one["printed"] == "añ\\x1Ab\nchild\nlast\n" and "printed" not in quiet and two["printed"] == "x" * 200000
    assert quiet["status"] == "passed" and long_answer["message"].startswith("yyy")


@pytest.mark.parametrize("event", CONSOLE_EVENTS)
def test_an_interrupt_writes_the_reports_and_leaves_no_process(windows, saboteur, event):
    windows.spec(ENDLESS)
    windows.program = saboteur
    done = windows.run("press", CONSOLE_EVENTS[event], f'"{wine.windows_path(wine.EXE)}" -j 1 --json report.json', status=2)
    report = windows.read_report()
    assert (names(report["tests"]), report["stopped"], report["not_run"]) == (["done"], "interrupted", 2)
    assert "2 tests were not run" in done.stdout
    wait_until(lambda: not has_process_in(windows.folder))


def test_a_closing_console_that_reaches_the_worker_first_is_an_interrupt(windows, saboteur):
    """A process that a closing console ends has the status STATUS_CONTROL_C_EXIT."""
    windows.spec(ENDLESS.replace("hold", "end 0xC000013A"))
    assert names(windows.report("test", "-j", 1, status=2)) == ["done"]
    assert windows.read_report()["stopped"] == "interrupted"


def test_workers_and_their_programs_end_with_a_killed_parent(windows, saboteur):
    windows.spec(ENDLESS)
    with start(windows, "test", "-j", 1) as run:
        wait_until((windows / "held").exists)
        assert has_process_in(windows.folder)
        run.kill()
    wait_until(lambda: not has_process_in(windows.folder))


def test_watch_runs_again_after_a_change_until_ctrl_c(windows):
    windows.cartridge(" ret\nmark: db 1")
    windows.spec('it("one", function() assert.equal(1, boot():peek("mark")) end)')
    with start(windows, "test", "--watch") as run:
        def next_summary():
            summary = next(line.strip() for line in run.stdout if " passed, " in line)
            next(line for line in run.stderr if "Watching" in line)
            return summary
        try:
            assert next_summary() == "1 passed, 0 failed"
            windows.cartridge(" ret\nmark: db 2", "next.rom").replace(windows / "game.rom")
            assert next_summary() == "0 passed, 1 failed"
            run.send_signal(signal.SIGINT)  # Wine turns this into Ctrl-C.
            assert run.wait(HANG_SECONDS) == 1
        finally:
            run.kill()
