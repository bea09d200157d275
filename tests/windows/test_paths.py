"""Paths, names, wildcards, streams, code pages and suggested commands of the Windows build."""
import json
import os
import pty
import re
import shutil
import subprocess
import uuid
import zipfile
from collections.abc import Iterator
from pathlib import Path

import pytest

import wine
from harness import HANG_SECONDS, IDLE, names
from wine import WindowsProject, windows_path

pytestmark = pytest.mark.windows

ANY_SCRIPT = "ゲーム año игра 🎮"
PASSING = 'it("passes", function() end)'
WITH_GOLDEN = 'local msx = require "msx" it("shows", function() local m = msx.boot { media = [[%s]] } ' \
    'm:run(2) m:expect_screen("title") end)'


@pytest.fixture
def drive(tmp_path_factory: pytest.TempPathFactory) -> Iterator[tuple[str, Path]]:
    """A second drive's letter, and its folder. Tests that run at the same time get different letters."""
    wine.start_wine()
    folder = tmp_path_factory.mktemp("drive")
    for letter in "mnopqrstuvwxy":
        link = wine.PREFIX / "dosdevices" / f"{letter}:"
        try:
            link.symlink_to(folder)
        except FileExistsError:
            continue
        yield letter, folder
        link.unlink()
        return
    pytest.fail(f"{link.parent} has no free drive letter")


@pytest.fixture
def share(tmp_path: Path) -> Iterator[str]:
    """The project's folder as a UNC path. Wine finds a share in its prefix, and does not use the network."""
    server = wine.PREFIX / "dosdevices" / "unc" / uuid.uuid4().hex
    server.mkdir(parents=True)
    (server / "share").symlink_to(tmp_path)
    yield f"\\\\{server.name}\\share"
    shutil.rmtree(server)


def files_under(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def run_in_cmd(windows: WindowsProject, line: str) -> str:
    """Types the line into cmd. In a batch file, % would follow other rules."""
    done = subprocess.run(wine.command("/q", program="cmd"), input=f"{line}\r\nexit\r\n".encode(), cwd=windows.folder,
                          capture_output=True, env=wine.environment(), timeout=HANG_SECONDS)
    return (done.stdout + done.stderr).decode(errors="replace")


def test_backslashes_and_any_script_give_the_goldens_and_paths_of_linux(windows, project):
    project.starfall(f"{ANY_SCRIPT}/roms/表.rom")
    project.write(f"{ANY_SCRIPT}/tests/表_spec.lua", WITH_GOLDEN % "..\\roms\\表.rom")
    project.write("msxtest.lua", 'return { golden = [[expected\\画面]], out = [[build\\out]] }')
    project.run("test", "--update", f"{ANY_SCRIPT}/tests")
    expected = project.report("test", "--trace", f"{ANY_SCRIPT}/tests")
    shutil.rmtree(project / "build")
    windows.run("test", "--trace", f".\\{ANY_SCRIPT}\\tests\\", "--json", "報告.json")
    actual = windows.read_report("報告.json")["tests"]
    assert [test | {"duration": 0} for test in actual] == [test | {"duration": 0} for test in expected]
    assert (project / expected[0]["filmstrip"]).exists()


def test_the_case_of_a_path_does_not_change_the_names_of_goldens(windows):
    windows.starfall("Año/game.rom")
    windows.write("Año/Game_spec.lua", WITH_GOLDEN % "GAME.ROM")
    [test] = windows.report("test", "--update", windows_path(windows / "Año/Game_spec.lua").swapcase())
    assert test["file"] == "Año/Game_spec.lua"
    assert files_under(windows / "golden") == ["Año/Game/title.png"]


def test_a_second_drive(windows, drive):
    letter, folder = drive
    windows.starfall(folder / "roms/game.rom")
    windows.write(folder / "tests/far_spec.lua", WITH_GOLDEN % f"{letter}:roms\\game.rom")
    [test] = windows.report("test", "--update", f"{letter}:\\tests", "--out", f"{letter}:\\out", "--trace")
    assert test["file"] == f"{letter.upper()}:/tests/far_spec.lua"
    assert test["filmstrip"].startswith(f"{letter.upper()}:/out/")
    assert files_under(windows / "golden") == ["far/title.png"]
    windows.write(folder / "msxtest.lua", 'return { json = "top.json" }')
    windows.write(folder / "tests/far_spec.lua", WITH_GOLDEN % f"{letter}:game.rom")
    windows.run("test", "--update", "\\tests", cwd=folder / "roms")
    assert names(windows.read_report(folder / "top.json")["tests"]) == ["shows"]


def test_a_share(windows, share):
    windows.starfall("roms/game.rom")
    windows.run("shot", f"{share}\\roms\\*.rom", "--frames", 1, "-o", f"\\\\?\\UNC{share[1:]}\\new\\a.png")
    assert (windows / "new/a.png").read_bytes().startswith(b"\x89PNG")


def test_a_path_of_more_than_260_characters(windows):
    deep = "/".join(["a long name for a folder"] * 14)
    windows.starfall(f"{deep}/game.rom")
    windows.write(f"{deep}/helper.lua", "return 1")
    windows.write(f"{deep}/game_spec.lua", 'require "helper"\n' + WITH_GOLDEN % "game.rom")
    windows.run("test", "--update")
    assert files_under(windows / "golden") == [f"{deep}/game/title.png"]


def test_wildcards_are_expanded_in_operands_only(windows):
    for name in ("a/one [1]_spec.lua", "B/two_spec.lua", "B/.hidden_spec.lua", "three_spec.lua"):
        windows.write(name, 'it("2*2", function() end) it("other", function() end)')
    windows.write("2x2", "")
    tests = windows.report("test", "?\\*_SPEC.lua", "--filter", "2*2")
    assert sorted(test["file"] for test in tests) == ["B/two_spec.lua", "a/one [1]_spec.lua"]
    assert "a\\*.rom: no file matches" in windows.run("batch", "a\\*.rom", status=2).stderr


def test_mistakes_with_the_shell_are_explained(windows):
    windows.write("a.rom", "")
    windows.write("b.rom", "")
    assert "*.rom matches 2 files" in windows.run("info", "*.rom", status=2).stderr
    assert "write double quotes" in windows.run("test", "--filter", "'level", "2'", status=2).stderr
    assert windows.run("shot", "/?").stdout == windows.run("shot", "--help").stdout


def test_a_script_gets_its_arguments_unchanged_unless_wildcards_match(windows):
    windows.write("a.lua", 'print(table.concat(arg, "|"))')
    words = [ANY_SCRIPT, "what?", "", 'say "a b"', "c:\\a b\\"]
    assert windows.run("run", "a.lua", "*.lua", *words).stdout == "|".join(["a.lua", *words]) + "\n"


def test_devices_as_targets(windows):
    windows.write("msxtest.lua", 'return { junit = "nul" }')
    windows.write("tests/a_spec.lua", PASSING)
    done = windows.run("test", "--html", "/dev/null", "--json", "CON", cwd="tests")
    assert names(json.loads(done.stdout)["tests"]) == ["passes"]
    assert [name for name in files_under(windows.folder) if "nul" in name.lower() or "CON" in name] == []


def test_a_name_that_windows_forbids_is_explained(windows):
    windows.cartridge(IDLE)
    for name in ("level:1.png", "what?.png"):
        assert "Windows does not allow this name" in windows.run("shot", "game.rom", "--frames", 1, "-o", name, status=2).stderr
    assert "no drive or share B:/" in windows.run("shot", "game.rom", "--frames", 1, "-o", "b:\\a.png", status=2).stderr


def test_a_read_only_file_is_replaced_and_no_draft_stays(windows):
    windows.cartridge(IDLE)
    windows.write("out/a.png", "old").chmod(0o444)
    windows.run("shot", "game.rom", "--frames", 1, "-o", "out\\a.png")
    assert files_under(windows / "out") == ["a.png"]
    assert (windows / "out/a.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_that_stays_open_is_left_whole(windows):
    windows.write("a.txt", "old")
    windows.write("b.txt", "new")
    windows.write("a.lua", 'local held = io.open("a.txt") print(os.rename("b.txt", "a.txt")) held:close()')
    assert "another program has the file open" in windows.run("run", "a.lua").stdout
    assert (windows / "a.txt").read_text() == "old"


LUA_ON_FILES = r"""
local folder = os.getenv("FOLDER")
local path = folder .. "/表.txt"
assert(io.open(path, "w")):write("a\nb\r\n\26c"):close()
assert(io.open(path, "a")):write("\nd"):close()
for line in io.lines(path) do print(("%q"):format(line)) end
local both = assert(io.open(path, "r+"))
print(both:seek("end"), both:seek("set", 1), both:write("!"):seek("set"), both:read(3), both:close())
assert(io.open(path .. "2", "w")):close()
print(os.rename(path, path .. "2"), io.open(path))
print(io.input(path .. "2"):read(2), io.input():close(), os.remove(path .. "2"), os.remove(path))
assert(io.open(folder .. "/dumped", "w")):write(string.dump(load("return 7"))):close()
print(dofile(folder .. "/m/模.lua"), loadfile(folder .. "/dumped")())
package.path = folder .. "/?.lua"
print(require "m.模")
local temporary = os.tmpname()
print(io.open(temporary):close(), os.remove(temporary), io.tmpfile():write("x\n"):seek("end"))
print(os.getenv("EMPTY"), os.getenv("NOT_SET"), io.stdin:read("a"):byte(1, -1))
print(os.date("!%F %T|%c|%D %e %u %j %x %X %r", 86400 * 3))
print(io.popen("echo hi"):read("a"), os.execute("exit 3"))
print(os.execute('mkdir "' .. folder .. '2"'), os.remove(folder .. "2"))
"""


def test_lua_gets_the_same_from_the_host_as_on_linux(windows, project):
    project.write(f"{ANY_SCRIPT}/m/模.lua", "return 5")
    project.write("a.lua", LUA_ON_FILES)
    variables = {"FOLDER": ANY_SCRIPT, "EMPTY": ""}
    expected = project.run("run", "a.lua", env=os.environ | variables, input="\r\n\x1a.").stdout
    assert windows.run("run", "a.lua", env=variables, input=b"\r\n\x1a.").stdout == expected


TEXTS = {"cp932": "ゲームを始めます。スペースキーを押してください", "euc_jp": "ゲームを始めます。スペースキーを押してください",
         "cp949": "게임을 시작합니다. 스페이스 키를 누르십시오", "gbk": "游戏开始了，请按空格键进入下一个画面",
         "big5": "遊戲開始了，請按空白鍵進入下一個畫面", "cp1251": "Игра начинается, нажмите пробел для продолжения",
         "koi8_u": "Игра начинается, нажмите пробел для продолжения", "cp1253": "Το παιχνίδι αρχίζει, πατήστε το πλήκτρο"}


def test_code_pages_are_read_without_iconv(windows):
    for page, text in TEXTS.items():
        windows.write(f"{page}_spec.lua", f'it("{text}", function() end)'.encode(page))
    assert {test["file"]: test["name"] for test in windows.report("test", "-j", 1)} == \
        {f"{page}_spec.lua": text for page, text in TEXTS.items()}


def test_a_backslash_leads_into_an_archive(windows):
    with zipfile.ZipFile(windows / "pack.zip", "w") as archive:
        archive.write(windows.cartridge(IDLE), "more/表.rom")
    assert "pack.zip/more/表.rom" in windows.run("info", "pack.zip\\more\\表.rom").stdout


def test_a_console_shows_any_script_in_colour(windows):
    windows.write("a_spec.lua", 'it("año игра", function() error("no") end)')
    reader, terminal = pty.openpty()
    process = subprocess.Popen(wine.command("test"), cwd=windows.folder, env=wine.environment(TERM="xterm", NO_COLOR=""),
                               stdin=terminal, stdout=terminal, stderr=terminal, start_new_session=True)
    os.close(terminal)
    shown = b""
    with pytest.raises(OSError):  # the terminal is closed
        while True:
            shown += os.read(reader, 4096)
    os.close(reader)
    assert process.wait(HANG_SECONDS) == 1
    assert "\x1b[31m" in shown.decode()
    assert "año игра" in re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", shown.decode().replace("\x1b[1C", " "))


@pytest.mark.parametrize("name", ["R&D (2), it's $5", "100% of %PATH% ^"])
def test_a_suggested_command_can_be_pasted_into_cmd(windows, name):
    windows.starfall(f"{name}/game.rom")
    windows.write(f"{name}/game_spec.lua", WITH_GOLDEN % "game.rom")
    printed = windows.run("test", "--machine", "msx1,msx2", "--exclude-tags", 'a "b" & c\\', status=1).stdout
    output = run_in_cmd(windows, re.search(r"with: (.*--update.*)", printed)[1])
    assert files_under(windows / "golden") == [f"{name}/game/title.png"], output


def test_a_suggested_command_is_quoted_for_the_chosen_shell(windows):
    windows.starfall("a $b/game.rom")
    windows.write("a $b/game_spec.lua", WITH_GOLDEN % "game.rom")
    windows.program = windows / "my tools/msxtest.exe"
    windows.write(windows.program, wine.EXE.read_bytes())
    assert """with: & ".\\my tools\\msxtest.exe" test --update --only 'golden/a $b/game/title.png' 'a $b/game_spec.lua'""" \
        in windows.run("test", env={"MSXTEST_SHELL": "pwsh"}, status=1).stdout
    on_path = {"WINEPATH": windows_path(windows.program.parent)}
    assert "with: msxtest test --update" in windows.run("test", env=on_path, status=1).stdout
