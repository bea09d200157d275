"""Goldens that test nothing, names that do not travel, and the command that accepts a golden."""
import re
import shlex

import pytest

from harness import IDLE


def warnings_of(test):
    return [line for line in (test.get("printed") or "").splitlines() if line.startswith("warning: ")]


def test_a_golden_that_tests_nothing_is_written_with_a_warning(game):
    game.cartridge(IDLE, "dead.rom")
    bodies = {
        "is blank: it has only one colour": 'm:expect_screen("a", { region = { 0, 0, 2, 2 } })',
        "is blank: it has no text": 'm:expect_text("b", { text = " " })',
        "is blank: all its bytes": 'm:write(0xE000, ("\\0"):rep(32)) m:expect_memory("c", 0xE000, 32)',
        "is silent": 'dead:expect_sound("d", 5)',
        "e.png shows what the BIOS": 'dead:expect_screen("e")',
        "f.txt shows what the BIOS": 'dead:expect_text("f")',
        "": 'm:expect_screen("g") m:expect_text("h") m:expect_memory("i", 0x4000, 32) m:expect_sound("j", 20)'}
    game.spec("".join(f'it("{number}", function() local m, dead = boot("msx1"), msx.boot("dead.rom") m:run(20) dead:run(20)\n'
                      f'{body} end)\n' for number, body in enumerate(bodies.values())))
    for words, test in zip(bodies, game.report("test", "--update")):
        assert [words in warning for warning in warnings_of(test)] == [True] * bool(words)
    assert "warning" not in game.run("test").stdout


def test_init_says_when_the_program_shows_nothing(project):
    project.cartridge(IDLE)
    assert "only what the BIOS put there" in project.run("init", "game.rom", "--frames", 20).stderr


def test_names_that_another_host_cannot_have(game):
    forbidden = ["a:b", "what?", "con", "x/NUL.old", "Com1/x", "dot./x", "space /x", "back\\\\slash"]
    clashing = ["Title", "ÉTÉ", "Menu/b", "OLD"]
    fine = ["title", "été", "menu/a", "console", "com10", "end.", "a b"]
    names = fine + forbidden + clashing
    game.write("golden/game/old.txt", "")
    game.spec("".join(f'it("{number}", function() boot():expect_text("{name}", {{ text = "x" }}) end)\n'
                      for number, name in enumerate(names)))
    found = dict(zip(names, map(warnings_of, game.report("test", "--update"))))
    assert [name for name in names if any("Windows forbids" in line for line in found[name])] == forbidden
    assert [name for name in names if any("only in case" in line for line in found[name])] == clashing
    assert (game / "golden/game/a:b.txt").exists()
    assert game.run("test", "-j", 2).stdout.count("only in case") == 7

    game.write("script.lua", 'require("msx").boot("game.rom"):expect_text("aux", { text = "x" })')
    done = game.run("run", "--update", "script.lua")
    assert "Windows forbids" in done.stderr and not done.stdout


def accept_one_by_one(project, *arguments, count, cwd="."):
    """Each command that the run suggests must write just one file, and then the run must pass."""
    done = project.run(*arguments, status=1, cwd=cwd)
    commands = re.findall("accept it with: (.*)", done.stdout + done.stderr)
    assert len(commands) == count
    for command in commands:
        done = project.run(*shlex.split(command)[1:], cwd=cwd)
        assert (done.stdout + done.stderr).count("wrote ") == 1
    project.run(*arguments, cwd=cwd)


def test_the_command_accepts_one_golden_of_a_spec(game):
    game.spec('''it("--it's 100% \\"odd\\" #a", function() local m = boot() m:run(9)
                   m:expect_screen("it's $HOME", { per_machine = true }) m:expect_sound("-s", 2, { per_machine = true }) end)''',
              "specs/sub/a_spec.lua")
    game.spec('it("#b", function() end)', "specs/b_spec.lua")
    game.write("root/msxtest.lua", 'return { tags = "a,b" }')
    accept_one_by_one(game, "test", "--machine", "msx1,msx2", "--filter=--it's", "--golden", "my goldens", "../specs",
                      count=4, cwd="root")


def test_the_command_accepts_one_golden_of_a_batch_or_a_script(game):
    accept_one_by_one(game, "batch", "--machine", "msx1,msx1-jp", "--frames", 20, "--golden", "g", "game.rom", count=2)
    game.write("-s.lua", 'require("msx").boot("game.rom"):expect_text("t", { text = ... })')
    accept_one_by_one(game, "run", "--", "-s.lua", "--an argument", count=1)


@pytest.mark.parametrize("arguments, words", [(["--only", "x.png"], "add --update"),
                                              (["--update", "--only", "x.png"], "no test of this run compared with x.png")])
def test_only_must_name_a_golden_to_update(game, arguments, words):
    game.spec('it("x", function() boot():expect_screen("x") end)')
    assert words in game.run("test", *arguments, status=2).stderr
    assert not (game / "golden").exists()


def test_any_text_matches_once_it_is_written_and_a_long_line_is_shortened(game):
    source = '''it("x", function() local m = boot()
                  for i, start in ipairs { "\\xEF\\xBB\\xBF", "\\xFF\\xFE", "\\xFE\\xFF", "version https://git-lfs" } do
                    m:expect_text("t" .. i, { text = start .. "hello" })
                  end
                  m:expect_text("long", { text = (("あ"):rep(800) .. "%s" .. ("い"):rep(800) .. "\\n"):rep(20) }) end)'''
    game.spec(source % "a")
    game.run("test", "--update")
    game.spec(source % "b")
    [failure] = game.report("test", status=1)[0]["failures"]
    assert f'line 1, character 801\n-...{"あ" * 20}a{"い" * 79}...\n' in failure["message"]
    assert "long.actual.txt" in failure["message"] and failure["message"].endswith("game_spec.lua")
