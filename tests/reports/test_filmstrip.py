"""Which frames a filmstrip has, and which lines of the spec go with them."""
import json

import pytest
from PIL import Image

from harness import timeless

# The whole screen has the colour whose number is at C000h.
PAINTER = """ call 6Ch | ld a,1 | ld (0C000h),a
again: ei | halt | di | ld a,(0C000h) | out (99h),a | ld a,87h | out (99h),a | jr again
double: add a,a | ret"""
BLACK, BLUE, RED, WHITE = 1, 4, 8, 15


@pytest.fixture
def painter(project):
    project.cartridge(PAINTER)
    return project


def colour_of(pixel):
    red, _, blue = pixel
    return {(False, False): BLACK, (False, True): BLUE, (True, False): RED, (True, True): WHITE}[red > 128, blue > 128]


def film(project, test):
    """Each picture's frame, reason, colour, and line numbers from the innermost."""
    sheet = Image.open(project / test["filmstrip"]).convert("RGB")
    assert 0 < len(test["filmstrip_frames"]) == len(test["filmstrip_captions"]) <= 16
    return [(at["frame"], caption["reason"], colour_of(sheet.getpixel((at["x"] + 128, at["y"] + 96))),
             [line["line"] for line in test["actions"][caption["action"]]["lines"]] if "action" in caption else None)
            for at, caption in zip(test["filmstrip_frames"], test["filmstrip_captions"])]


def test_each_action_has_a_picture_and_its_lines(painter):
    painter.write("lib/paint.lua", f"return function(m)\r\n\tm:poke(0xC000, {RED}) -- é\r\nend\r\n")
    painter.spec("""local paint, m = require "lib.paint"
        before_each(function() m = boot("msx1") end)
        before_each(function() m:run(100) end)
        after_each(function() m:restore(START) end)
        it("paints", function() START = m:snapshot()
          paint(m)
          m:wait(function() return m:frame() == 150 end)
          m:press("space")
          m:restore(START)
          m:run(20)
          assert.equal(0, m:peek(0xC000))
        end)""")
    [test] = painter.report("test", status=1)
    assert [shot for shot in film(painter, test) if shot[1] in ("action", "end")] == [
        (100, "action", BLACK, [4]), (102, "action", RED, [2, 7]), (150, "action", RED, [8]), (158, "action", RED, [9]),
        (100, "action", BLACK, [10]), (120, "action", BLACK, [12]), (100, "end", BLACK, [5])]
    assert [(action["name"], action["frame"], action["end_frame"], action["failed"]) for action in test["actions"]] == [
        ("boot", 0, 0, False), ("run", 0, 100, False), ("poke", 100, 100, False), ("wait", 100, 150, False),
        ("press", 150, 158, False), ("restore", 100, 100, False), ("run", 100, 120, False), ("failure", 120, 120, True),
        ("restore", 100, 100, False)]
    unchanged = {at["frame"]: caption["unchanged"] for at, caption in zip(test["filmstrip_frames"], test["filmstrip_captions"])}
    assert (unchanged[102], unchanged[158]) == (False, True)
    assert test["actions"][2]["lines"] == [{"file": "lib/paint.lua", "line": 2, "text": f"m:poke(0xC000, {RED}) -- é"},
                                           {"file": "game_spec.lua", "line": 7, "text": "paint(m)"}]
    assert [tuple(change.values()) for change in test["inputs"]] == [(150, "space", True), (154, "space", False)]


def test_long_tests_are_shown_from_their_start(painter):
    painter.spec(f"""it("scenes", function() local m = boot("msx1")
          local colours = {{ [1000] = {BLUE}, [7000] = {RED}, [7200] = {WHITE} }}
          m:on_frame(function() local colour = colours[m:frame()] if colour then m:poke(0xC000, colour) end end)
          m:run(20000) error("no") end)
        it("loops", function() local m = boot("msx1")
          for _ = 1, 12000 do m:press("a", 1)
            m:poke(0xC000, {BLUE}) end
          error("no") end)
        it("restores", function() local m = boot("msx1") m:run(50) local start = m:snapshot()
          for i = 1, 300 do m:restore(start) m:poke(0xC000, i == 300 and {RED} or {BLUE}) m:run(5) end
          error("no") end)""")
    scenes, loops, restores = painter.report("test", status=1)
    found = [shot for shot in film(painter, scenes) if shot[1] == "scene"]
    assert [shot[2:] for shot in found] == [(BLUE, [5]), (RED, [5]), (WHITE, [5])]
    assert all(0 < shot[0] - start <= 20000 / 500 + 2 for shot, start in zip(found, (1000, 7000, 7200)))
    frames = [shot[0] for shot in film(painter, loops)]
    assert frames[0] < 10 and frames[-1] == 60000 and max(b - a for a, b in zip(frames, frames[1:])) < 15000
    assert sum(action["count"] for action in loops["actions"] if action["name"] == "press") == 12000
    assert len(loops["actions"]) < 50 and len(loops["inputs"]) == 200 and len(loops["earlier_inputs"]) == 1800
    assert film(painter, restores)[-1][:3] == (55, "end", RED)
    assert sum(action["count"] for action in restores["actions"] if action["name"] == "restore") == 300


def test_only_the_calls_of_the_script_are_actions(painter):
    painter.spec("""local function check(m, name) m:expect_screen(name, { within = 3 }) end
        it("checks", function() local m = boot("msx1") m:run(50)
          check(m, "same")
          m:call("double")
          m:c_function("char double(char x)")(2)
          pcall(m.run, m, 5)
          if io.open("changed") then m:poke(0xC000, 4) m:run(2) end
          check(m, "other")
          m:power_cycle()
          m:run(30) end)""")
    painter.run("test", "--update")
    painter.write("changed", "")
    [test] = painter.report("test", status=1)
    assert [action["name"] for action in test["actions"]] == [
        "boot", "run", "expect_screen", "call", "c_function", "run", "poke", "run", "expect_screen", "power_cycle", "run"]
    assert [[line["line"] for line in action["lines"]] for action in test["actions"] if action["failed"]] == [[2, 9]]
    assert film(painter, test)[-1] == (test["frames"], "end", BLACK, [11])


def test_a_filmstrip_does_not_depend_on_the_tests_before(painter):
    painter.spec("""describe("all", function() local m, start
        setup(function() m = boot("msx1") m:run(40) start = m:snapshot() end)
        before_each(function() m:restore(start) end)
        for i = 1, 3 do it("fails " .. i, function() m:press("a", i) error("no") end) end end)""")
    together = painter.report("test", "-j", 1, status=1)
    assert [action["name"] for action in together[0]["actions"]] == ["restore", "press"]
    assert timeless(painter.report("test", "-j", 2, status=1)) == timeless(together)
    [alone] = painter.report("test", "--filter", "fails 3", status=1)
    assert all(alone[field] == together[2][field] for field in ("actions", "filmstrip_frames", "filmstrip_captions", "inputs"))


def test_a_batch_has_pictures_after_its_presses(painter):
    presses = [{"frame": frame, "press": "space"} for frame in (100, 130)]
    painter.write("suite.json", json.dumps({"programs": [{"media": "game.rom", "frames": 300, "inputs": presses}]}))
    [test] = painter.report("batch", "suite.json", "--machine", "msx1", "--trace")
    assert [shot[:2] for shot in film(painter, test) if shot[1] != "interval"] == [(108, "action"), (138, "action"), (300, "end")]
