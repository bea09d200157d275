"""The HTML report, in a real browser."""
import base64
import io
import json
import re
import shutil
from unittest.mock import ANY

import pytest
from PIL import Image

from browser import Browser
from harness import IDLE, out

pytestmark = pytest.mark.tools

MARKUP = "</script><!--<img src=x onerror=alert(1)>"
CHANGE = 'if io.open("changed") then m:vwrite(m.vdp.name_table, "OOPS") end m:run(2)'


@pytest.fixture(scope="module")
def browser():
    with Browser() as chromium:
        yield chromium


def open_alone(browser, project):
    """The page must need no other file."""
    shutil.rmtree(project / "msxtest-out")
    shutil.rmtree(project / "golden", ignore_errors=True)
    browser.open(project / "page.html")


def pixels(element):
    return Image.open(io.BytesIO(base64.b64decode(element.screenshot_as_base64))).convert("RGB")


@pytest.fixture
def mismatch(game, browser):
    """Opens a report with one failure, and gives its expected and actual pictures."""
    game.spec(f"""it("passes", function() boot("msx2"):run(1) end) pending("waits")
        it("breaks", function() local m = boot("msx1") m:run(40) m:press("f1") {CHANGE} m:expect_screen("title") end)""")
    game.run("test", "--update")
    game.write("changed", "")
    [golden] = game.report("test", "--html", "page.html", status=1)[2]["goldens"]
    pictures = [Image.open(game / golden[role]).convert("RGB") for role in ("expected", "actual")]
    open_alone(browser, game)
    return pictures


def test_a_failure_comes_first_and_explains_itself(mismatch, browser):
    assert browser.title == "msxtest: 1 passed, 1 failed, 1 skipped"
    assert browser.texts("summary .name") == ["breaks", "passes", "waits"]
    assert browser.texts("pre")[0].startswith("game_spec.lua:3: title: ")
    assert browser.texts("kbd") == ["40: f1"]
    assert {"frame 40", "frame 48", "frame 50"} <= {re.match(r"frame \d+", text)[0] for text in browser.texts(".film figcaption")}


def test_the_slider_shows_each_picture_with_crisp_pixels(mismatch, browser):
    for key, picture in zip("\uE010\uE011", mismatch):  # End and Home
        browser.one("input[type=range]").send_keys(key)
        inside = (4, 2, 508, 380)  # clear of the divider
        assert pixels(browser.one(".stack")).crop(inside) == picture.resize((512, 384), Image.NEAREST).crop(inside)
    browser.press("Side by side")
    browser.press("4×")
    assert [(image.get_attribute("alt"), image.size["width"]) for image in browser.all(".pane img")] == [
        ("Expected", 1024), ("Actual", 1024), ("Difference", 1024)]


def test_filters_and_themes(mismatch, browser):
    browser.press("Passed")
    assert browser.texts("summary .name") == ["passes"]
    browser.press("All")
    browser.choose("#machine", "msx1")
    assert browser.texts("summary .name") == ["breaks"]
    browser.one("#search").send_keys("nothing")
    assert browser.texts("main > p") == ["No test matches."]
    light = sum(pixels(browser.one("header")).getpixel((200, 2)))
    browser.press("Light / dark")
    assert light > 600 and sum(pixels(browser.one("header")).getpixel((200, 2))) < 100


def test_users_text_stays_text(project, browser):
    project.cartridge(out(0x2E, 0x23) + out(0x2F, *MARKUP.encode()) + " di | halt")
    project.spec(f'it("{MARKUP}", function() print("{MARKUP}") boot():run(9) end)', "<i>_spec.lua")
    project.run("test", "--html", "page.html", status=1)
    open_alone(browser, project)
    assert browser.texts(".name") == [MARKUP] and not browser.all("img[src=x], i")
    assert [text.strip() for text in browser.texts("pre")].count(MARKUP) == 2


@pytest.mark.long
def test_a_gallery_of_a_thousand_builds_only_what_is_in_view(project, browser):
    image = project.cartridge(" ld a,(mark) | call 0A2h" + IDLE + "mark: db 0FEh", "roms/000.rom").read_bytes()
    for i in range(1000):
        project.write(f"roms/{i:03}.rom", image.replace(b"\xFE\xFF", bytes([33 + i % 90, 0xFF])))
    project.cartridge(" di | halt", "roms/999.rom")
    project.run("batch", "roms", "--frames", 3, "--machine", "msx1", "--mapper", "plain", "--html", "page.html", status=1)
    open_alone(browser, project)
    assert len(browser.all(".tile")) == 1000 and browser.texts(".tile .name")[0] == "roms/999.rom"
    assert 0 < browser.wait_for(lambda: len(browser.all(".tile img"))) < 50
    browser.one("#search").send_keys("765")
    browser.one(".tile:not([hidden])").click()
    assert browser.texts("dialog .name") == ["roms/765.rom"] and browser.one("dialog img").is_displayed()


def test_a_sound_that_differs_is_drawn_and_played(game, browser):
    game.spec('it("sings", function() boot("msx1"):expect_sound("tune", 300) end)')
    game.run("test", "--update")
    game.change_a_note()
    game.run("test", "--html", "page.html", status=1)
    open_alone(browser, game)
    assert [title.split()[:3] for title in browser.texts(".roll .culprit title")] == [[ANY, "psg.b", "F5"], [ANY, "psg.b", "G5"]]
    expected, actual = (bar.location["y"] - roll.location["y"] for bar,
                        roll in zip(browser.all(".culprit"), browser.all(".roll svg")))
    assert actual < expected
    lengths = "return [...document.querySelectorAll('audio')].map(audio => audio.duration)"
    browser.wait_for(lambda: all(browser.execute_script(lengths)))
    assert browser.execute_script(lengths) == pytest.approx([250 / 50.16] * 2, abs=0.01)


def test_keys_are_folded_and_lines_stay_text(project, browser):
    project.write("helper.lua", f"return function(m)\n m:run(1) -- {MARKUP}\nend")
    project.spec("""it("types", function() local m = msx.boot { machine = "msx1" }
        m:type("A$=<b>(Hi)\\n") m:down("shift") m:press("left") m:up("shift")
        require("helper")(m)
        error("no") end)""")
    project.run("test", "--html", "page.html", status=1)
    open_alone(browser, project)
    lines = list(zip(browser.texts(".film .place"), browser.texts(".film code")))
    assert lines[-2:] == [("helper.lua:2", f"m:run(1) -- {MARKUP}"), ("game_spec.lua:5 · failed here", 'error("no") end)')]
    assert browser.texts("pre .source") == ['5 | error("no") end)'] and not browser.all("img[src=x]")
    assert [text.split(": ", 1)[1] for text in browser.texts("kbd")] == ["typed “A$=<b>(Hi)⏎”", "shift+left"]

    def folded(*chords):
        """Each chord is held for 4 frames of 10."""
        inputs = [{"frame": 10 * i + after, "input": key, "down": not after}
                  for i, chord in enumerate(chords) for after in (0, 4) for key in chord.split("+")]
        return browser.execute_script("return foldedKeys(pressesOf(arguments[0])).map(node => node.textContent)", inputs)

    assert folded(*["space"] * 150, "f1") == ["0–1494: space ×150", "1500: f1"]
    assert folded(*["left", "left", "joy1 a"] * 9) == ["0–264: (left, left, joy1 a) ×9"]
    assert folded("h+shift", *"ello", "space", "shift+1", *["x"] * 9) == ["0–64: typed “Hello ⇧1”", "70–154: x ×9"]
    assert len(folded(*(f"key{i}" for i in range(100)))) == 17


def test_a_passing_test_shows_its_goldens_also_after_a_merge(game, browser):
    game.spec(f"""for i = 1, 2 do it("passes " .. i, function() local m = boot("msx1") m:run(40)
        m:expect_screen("title") m:expect_text("words", {{ text = "é{MARKUP}" }}) m:expect_sound("tune", 60) end) end""")
    game.run("test", "--update")
    for part in (1, 2):
        game.run("test", "--shard", f"{part}/2", "--json", f"part{part}/report.json", "--out", f"part{part}/out")
        shutil.move(game / f"part{part}", game / f"artifacts/part{part}")
    game.run("merge", "artifacts/part1/report.json", "artifacts/part2/report.json", "--html", "page.html")
    assert (game / "page.html").read_text().count('<script type="text/plain"') == 3
    shutil.rmtree(game / "golden")
    browser.open(game / "page.html")
    browser.wait_for(lambda: len(browser.all(".previews img")) == 2)
    assert browser.texts(".chip") == ["words.txt", "tune.sound"] * 2
    browser.one("summary").click()
    assert browser.wait_for(lambda: browser.texts(".golden-text")) == [f"é{MARKUP}\n"]
    assert browser.one(".pane img").size["width"] == 256 and browser.all(".roll .own")


def test_a_merged_report_cannot_put_another_text_file_in_the_page(game):
    game.spec('it("passes", function() boot("msx1"):expect_text("words", { text = "hello" }) end)')
    game.run("test", "--update")
    game.run("test", "--shard", "1/1", "--json", "part.json")
    game.write("notes.txt", "private")
    game.write("part.json", (game / "part.json").read_text().replace("golden/game/words.txt", "notes.txt"))
    game.run("merge", "part.json", "--html", "page.html")
    assert '<script type="text/plain"' not in (game / "page.html").read_text()


def test_long_paths_are_readable_in_the_coverage(game, browser):
    path = "third_party/MSXgl/engine/src/device/msx-music/ayfx_player.c"
    game.spec('it("runs", function() boot("msx1"):run(1) end)')
    game.run("test", "--shard", "1/1", "--json", "part.json")
    counts = [{"file": path, "line": i + 1, "routine": f"Player_Routine{i}", "hits": int(i % 9 == 0), "reads": 0}
              for i in range(90)]
    game.write(path, "\n" * 90)
    game.write("part.json", json.dumps(game.read_report("part.json") | {"coverage": counts}))
    assert f"  {path}\n" in game.run("merge", "part.json", "--html", "page.html").stdout
    browser.open(game / "page.html")
    assert browser.texts("#coverage td")[0] == path
    assert browser.one("#coverage td").size["width"] > browser.one("#coverage").size["width"] * 0.3
