"""Workers that start as fresh processes, as on Windows, and know only what they are told."""
import json
import os
import shutil
import subprocess

import pytest

import locks
from harness import HANG_SECONDS, MSXTEST, cbios_folder, timeless

COPY = os.environ | {"MSXTEST_WORKERS": "copy"}
FRESH = os.environ | {"MSXTEST_WORKERS": "fresh"}

SAYS_HOW_IT_STARTED = """it("starts", function()
    print(io.open("/proc/self/cmdline"):read("a"):find("--internal-worker", 1, true) and "is fresh" or "is a copy") end)"""

PROJECT = """print("configured") io.open("runs", "a"):write("x"):close()
    local base = { like = "msx1" } base.__index = base
    return { machine = "both", frames = 50, allow = { "psg-port-direction" }, machines = {
      own = { like = "msx1", firmware = { main = "bios/main.bin" }, about = 'a "BIOS" of its öwn' },
      moved = setmetatable({ cartridge = 2 }, base), both = { "own", "moved", "msx1-slot2" } } }"""


@pytest.fixture
def configured(game):
    game.write("bios/main.bin", (cbios_folder() / "cbios_main_msx1.rom").read_bytes())
    game.write("msxtest.lua", PROJECT)
    game.spec('it("plays", function() local m = boot() m:run(90) m:press("space") print(math.random(999), m:cycles()) end)')
    game.write("suite.json", json.dumps({"programs": [
        {"media": "game.rom", "machine": "moved", "inputs": [{"frame": 40, "press": "space"}],
         "checkpoints": [{"frame": 60, "name": "playing"}]}, "game.rom", {"media": "game.rom", "frames": "many"}]}))
    return game


def test_the_variable_chooses_the_way_to_start(project):
    project.spec(SAYS_HOW_IT_STARTED)
    assert "is a copy" in project.run("test", env=COPY).stdout
    assert "is fresh" in project.run("test", env=FRESH).stdout


def test_the_executable_finds_itself_in_the_path(project):
    project.spec(SAYS_HOW_IT_STARTED)
    (project / "bin").mkdir()
    (project / "bin/linked").symlink_to(MSXTEST)
    project.program = "linked"
    assert "is fresh" in project.run("test", env=FRESH | {"PATH": f"/nowhere::{project / 'bin'}"}).stdout


def test_a_replaced_executable_is_not_started(project):
    project.program = shutil.copy(MSXTEST, project / "own")
    project.spec("""it("replaces", function() os.execute("cp /bin/false next; mv next own; kill -9 $PPID") end)
        it("goes on", function() end)""")
    project.run("test", "-j", 1, "--json", "report.json", status=1, env=FRESH)
    assert [test["status"] for test in project.read_report()["tests"]] == ["failed", "passed"]


@pytest.mark.parametrize("arguments, status", [
    (["test", "--seed", 5], 0),
    (["batch", "suite.json"], 1),
    (["check", "game.rom"], 0),
    (["check", "game.rom", "--machine", "both", "--spec", "game_spec.lua"], 0),
    (["explore", "game.rom", "--machine", "moved", "--frames", 20000, "--seed", 1, "--never", "m:peek('lives') == 2"], 1),
], ids=["test", "batch", "check", "check-spec", "explore"])
def test_both_ways_give_the_same_and_run_the_project_file_once(configured, arguments, status):
    def run(environment, jobs):
        done = configured.run(*arguments, "-j", jobs, "--json", "report.json", status=status, env=environment)
        return done.stdout, done.stderr, timeless(configured.read_report()["tests"])

    expected = run(COPY, 1)
    assert run(FRESH, 3) == expected
    assert expected[0].count("configured") == 1 and (configured / "runs").read_text() == "xx"


def test_a_fresh_worker_names_the_rule_that_it_found(project):
    project.cartridge(locks.MAIN_LOOP + "pressed: cp 10h | jp z,0 | ret")
    project.run("explore", "game.rom", "--frames", 5000, "--json", "report.json", status=1, env=FRESH)
    assert project.read_report()["tests"][0]["findings"][-1]["rule"] == "reset"


def test_a_new_worker_knows_which_goldens_have_been_written(game):
    game.spec("""it("first", function() local m = boot() m:run(60) m:expect_screen("shared") end)
        it("dies", function() os.execute("kill -9 $PPID") end)
        it("second", function() local m = boot() m:expect_screen("shared") end)""")
    game.run("test", "--update", "--json", "report.json", status=1, env=FRESH)
    assert [test["status"] for test in game.read_report()["tests"]] == ["passed", "failed", "failed"]


def run_with_change(project, arguments, name, environment):
    """The parent waits between its two reports, which it opens before it starts a worker. Gives all that it says."""
    for pipe in ("json.pipe", "junit.pipe"):
        os.mkfifo(project / pipe)
    command = ["timeout", str(HANG_SECONDS), MSXTEST, *arguments, "--json", "json.pipe", "--junit", "junit.pipe", "-j", "1"]
    with subprocess.Popen(command, cwd=project.folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True) as run, open(project / "json.pipe") as report:
        project.write(name, (project / name).read_bytes()[:-1] + b"\x42")
        with open(project / "junit.pipe"):
            report.read()
            return run.communicate()[0], run.returncode


@pytest.mark.parametrize("arguments, environment, status", [
    (["check", "game.rom", "--frames", "30"], FRESH, 2),
    (["check", "game.rom", "--frames", "30", "--machine", "turbor"], COPY, 1),
    (["explore", "game.rom", "--frames", "1000"], FRESH, 2)], ids=["check", "check-copy", "explore"])
def test_a_program_that_changes_during_the_run_is_an_error(game, arguments, environment, status):
    said, actual_status = run_with_change(game, arguments, "game.rom", environment)
    assert "game.rom, or a file that it needs, has changed" in said and actual_status == status


def test_firmware_that_changes_during_the_run_is_an_error(configured):
    said, status = run_with_change(configured, ["batch", "game.rom"], "bios/main.bin", FRESH)
    assert "a firmware file that" in said and status == 2


def test_a_machine_that_a_function_describes_is_refused(game):
    game.write("msxtest.lua", """return { machines = { odd = setmetatable({ like = "msx1" }, { __index = function() end }) } }""")
    assert "plain table" in game.run("batch", "game.rom", status=2, env=FRESH).stderr
