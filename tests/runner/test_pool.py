"""Worker processes: the same results from any number, and tests that misbehave."""
import contextlib
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import pytest

from archives import zipped
from harness import HANG_SECONDS, MSXTEST, names, timeless

PID = 'io.open("/proc/self/stat"):read("n")'


@pytest.fixture(autouse=True, params=["copy", "fresh"])
def way_to_start(request, monkeypatch):
    """Windows has only fresh workers."""
    monkeypatch.setenv("MSXTEST_WORKERS", request.param)


def wait_until(condition):
    deadline = time.monotonic() + HANG_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_alive(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def test_results_do_not_depend_on_the_number_of_workers(game):
    for name in "ab":
        game.spec("""print("loaded")
            for i = 1, 12 do it("test " .. i, function()
              local m = boot()
              m:run(i % 3 * 200) m:press("space") print(math.random(1000), m:cycles())
              if i % 5 == 0 then m:expect_screen("missing") end
            end) end
            pending("later")""", f"{name}_spec.lua")
    runs = [(game.run("test", "-j", jobs, "--json", "report.json", status=1).stdout, timeless(game.read_report()["tests"]))
            for jobs in (1, 2, 7)]
    assert runs[0] == runs[1] == runs[2]
    assert runs[0][0].count("loaded") == 2 and runs[0][0].endswith("20 passed, 4 failed, 2 skipped\n")


def test_the_tests_of_one_file_run_side_by_side(project):
    """Each waits for the other's file."""
    project.spec("""for _, pair in ipairs { { "a", "b" }, { "b", "a" } } do it(pair[1], function()
        io.open(pair[1], "w"):close() repeat until io.open(pair[2]) end) end""")
    project.run("test", "-j", 2)


@pytest.mark.parametrize("name, hook", [("block", "setup(function() end)"), ("block #serial", "")])
def test_a_block_stays_on_one_worker(project, name, hook):
    project.spec(f"""describe("{name}", function() {hook} local count = 0
        for i = 1, 40 do it("test " .. i, function() count = count + 1 assert.equal(i, count) end) end end)""")
    assert len(project.report("test", "-j", 4)) == 40
    assert sorted(len(project.report("test", "--shard", f"{i}/2")) for i in (1, 2)) == [0, 40]


@pytest.mark.parametrize("code, options, message", [
    ('local all = {} while true do all[#all + 1] = ("x"):rep(1 << 20) end', ["--memory", 200], "--memory"),
    ('local line = ("x"):rep(1 << 16) while true do print(line) end', ["--memory", 200], "--memory"),
    (f'os.execute("kill -9 " .. {PID})', [], "killed by signal 9"),
    ("pcall(os.exit, 0) error('went on')", [], "went on")], ids=["memory", "print", "kill", "exit"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_wild_test_fails_alone(project, code, options, message, jobs):
    project.spec(f'it("before", function() end)\nit("wild", function() {code} end)\nit("after", function() end)')
    before, wild, after = project.report("test", "-j", jobs, *options, status=1)
    assert (before["status"], after["status"], wild["line"]) == ("passed", "passed", 3)
    assert message in wild["message"]


def test_a_peak_of_memory_never_fails_a_later_test(project):
    project.spec("""it("peak", function() local _ = #("x"):rep(150 << 20) _ = nil collectgarbage() end)
        it("later", function() os.execute("sleep 0.2") end)""")
    subprocess.run([MSXTEST, "test", "-j", "1", "--memory", "140", "--json", "report.json"], cwd=project.folder,
                   capture_output=True, timeout=HANG_SECONDS)
    assert project.read_report()["tests"][1]["status"] == "passed"


def test_a_file_that_kills_its_worker_fails_alone(project):
    project.spec(f'os.execute("kill -9 " .. {PID})', "a_spec.lua")
    project.spec('it("fine", function() end)', "b_spec.lua")
    assert [test["status"] for test in project.report("test", status=1)] == ["failed", "passed"]


def test_a_block_is_set_up_again_after_its_worker_is_lost(project):
    project.spec(f"""describe("block", function() local ready setup(function() ready = true end)
        it("kills", function() os.execute("kill -9 " .. {PID}) end) it("goes on", function() assert(ready) end) end)""")
    assert [test["status"] for test in project.report("test", status=1)] == ["failed", "passed"]


def start_endless_run(project, *options):
    """Gives the run, and the numbers of its worker and of the worker's child."""
    project.spec("""it("done", function() end)
        it("endless", function() os.execute("echo $PPID $$ > new; mv new pids; exec sleep 600") end)
        it("never", function() end)""")
    run = subprocess.Popen([MSXTEST, "test", "-j", "1", *options], cwd=project.folder, stdout=subprocess.PIPE, text=True)
    wait_until((project / "pids").exists)
    return run, list(map(int, (project / "pids").read_text().split()))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_writes_the_reports_and_leaves_no_process(project, number):
    run, pids = start_endless_run(project, "--json", "report.json", "--junit", "junit.xml", "--html", "page.html")
    run.send_signal(number)
    assert "2 tests were not run" in run.communicate()[0] and run.returncode == 2
    report = project.read_report()
    assert (names(report["tests"]), report["stopped"], report["not_run"]) == (["done"], "interrupted", 2)
    assert 'tests="2" failures="1"' in (project / "junit.xml").read_text()
    assert (project / "page.html").read_text().endswith("</script>\n")
    wait_until(lambda: not any(map(is_alive, pids)))


def test_a_worker_ends_with_a_killed_parent(project):
    run, (worker, child) = start_endless_run(project)
    run.kill()
    run.wait()
    wait_until(lambda: not is_alive(worker))
    with contextlib.suppress(ProcessLookupError):
        os.kill(child, signal.SIGKILL)


def test_max_failures_stops_at_the_same_test(project):
    project.spec('for i = 1, 30 do it("test " .. i, function() assert(i % 4 > 0) end) end')
    for jobs in (1, 3):
        assert len(project.report("test", "--max-failures", 2, "-j", jobs, status=1)) == 8
        assert project.read_report()["not_run"] == 22


def test_a_long_run_shows_its_progress(project):
    project.spec('it("quick", function() end) it("slow", function() repeat until io.open("seen") end)')
    ours, theirs = pty.openpty()
    run = subprocess.Popen([MSXTEST], cwd=project.folder, stdout=subprocess.DEVNULL, stderr=theirs,
                           env=os.environ | {"TERM": "xterm"})
    os.close(theirs)
    shown = b""
    while b"[1/2] 0 failed" not in shown:
        shown += os.read(ours, 4096)
    project.write("seen", "")
    assert run.wait() == 0


@contextlib.contextmanager
def watching(project, *arguments):
    """Gives a function that returns the summary of the next run, once msxtest is watching again."""
    # Without --foreground, timeout also sends SIGCONT, which can hang LeakSanitizer while it stops the process.
    command = ["timeout", "--foreground", str(HANG_SECONDS), MSXTEST, *arguments, "--watch"]
    with subprocess.Popen(command, cwd=project.folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        def next_summary():
            summary = next(line.strip() for line in run.stdout if " passed, " in line)
            next(line for line in run.stderr if "Watching" in line)
            return summary
        try:
            yield next_summary
        finally:
            run.terminate()


def test_watch_runs_again_when_a_cartridge_or_spec_changes(project):
    """Each new file is moved into place, since a half-written one would start a run of its own."""
    project.cartridge(" ret\nmark: db 1")
    project.spec('it("one", function() assert.equal(1, boot():peek("mark")) end)')
    with watching(project, "test") as next_summary:
        assert next_summary() == "1 passed, 0 failed"
        project.cartridge(" ret\nmark: db 2", "next.rom").replace(project / "game.rom")
        assert next_summary() == "0 passed, 1 failed"
        project.spec('it("two", function() end)', "next").replace(project / "new_spec.lua")
        assert next_summary() == "1 passed, 1 failed"


def test_watch_sees_into_an_archive(game):
    game.write("pack.zip", zipped({"a.rom": (game / "game.rom").read_bytes(), "b.rom": "x"}))
    with watching(game, "batch", "pack.zip/a.rom") as next_summary:
        assert next_summary() == "1 passed, 0 failed"
        game.write("next", zipped({"a.rom": "x", "b.rom": "x"})).replace(game / "pack.zip")
        assert next_summary() == "0 passed, 1 failed"
