"""Finding text by sight, teaching a font, and what a failed wait says."""
import pytest

from harness import IDLE, set_register
from lettering import BOLD, PLAIN, RUNES, ink, page, patterns, save_sheet, vram

MSX2 = 'machine = "msx2"'
HELPERS = """local function load(name) return io.open(name, "rb"):read("a") end
local function show(name, at) m:vwrite(at or 0, load(name)) m:run(2) end
local function at(...) return { m:find_text(...) } end
m:run_to("idle") m:run(2) """


def screen(project, number, more=""):
    project.cartridge(f" ld a,{number} | call CHGMOD | di\n" + more + IDLE)


def script(project, body, boot=MSX2, status=0):
    return project.lua(HELPERS + body, boot, status)


@pytest.mark.parametrize("mode, width, bits, paper, shadow, colour",
                         [(5, 256, 4, 4, 1, 10), (6, 512, 2, 1, 2, 3), (7, 512, 4, 15, 14, 6), (8, 256, 8, 3, 0, 252)])
def test_own_fonts_in_bitmap_modes(project, mode, width, bits, paper, shadow, colour):
    screen(project, mode)
    project.write("page", vram(page(
        (colour, ink(PLAIN, "TIME LIMIT", 21, 13)),
        (shadow, ink(BOLD, "GAME OVER", 71, 101)), (colour, ink(BOLD, "GAME OVER", 70, 100)),
        (colour, ink(PLAIN, "LEVEL 1", 30, 200)), (colour, ink(PLAIN, "STAGE 12", 130, 200)), width=width, paper=paper), bits))
    script(project, """show("page")
        assert.same({ 21, 13 }, at("TIME LIMIT"))
        assert.same({ 70, 100 }, at("GAME OVER"))
        assert.same({ 30, 200 }, at("LEVEL 1"))
        for _, miss in ipairs { "LEVEL 2", "GATE OVER", "TIME LIMITS", "STAGE 1", "STAGE 13" } do
          assert.is_nil(m:find_text(miss), miss)
        end""")


def test_regions_and_the_last_finished_frame(project):
    screen(project, 5)
    project.write("page", vram(page((15, ink(PLAIN, "READY", 10, 20)), (15, ink(PLAIN, "READY", 100, 200))), 4))
    script(project, """m:vwrite(0, load("page"))
        assert.is_nil(m:find_text("READY"))
        local start = m:frame()
        assert.same({ 10, 20 }, { m:wait_text("READY", { sight = true }) })
        assert.equal(start + 1, m:frame())
        assert.same({ 100, 200 }, at("READY", { region = { 0, 100, 256, 112 } }))
        assert.is_nil(m:find_text("READY", { region = { 50, 0, 200, 100 } }))
        assert.error_matches(function() m:wait_text("READY", { sight = true, frames = 1, region = { 50, 0, 200, 100 } }) end,
          "The text is at x = 10, y = 20")
        local early = msx.boot { media = "game.rom", machine = "msx2" } -- its screen has only 192 lines yet
        early:on_exec("idle", function() early:vwrite(0, load("page")) end)
        assert.equal(100, (early:wait_text("READY", { sight = true, region = { 0, 195, 256, 17 } })))""")


def test_interlace_is_read_from_both_fields(project):
    screen(project, 7, set_register(9, 0x8C) + set_register(2, 0x3F))
    rows = page((15, ink(PLAIN, "HIGH SCORE", 40, 101)), width=512, height=424)
    project.write("upper", vram(rows[0::2], 4))
    project.write("lower", vram(rows[1::2], 4))
    script(project, """show("upper") show("lower", 0x10000)
        for _ = 1, 2 do
          m:run(1)
          assert.same({ 40, 50 }, at("HIGH SCORE"))
          assert.same({ 40, 50 }, at("HIGH SCORE", { region = { 0, 48, 200, 8 } }))
          assert.is_nil(m:find_text("HIGH STORE"))
        end""")


def test_text_that_cannot_be_seen_is_not_found(project):
    screen(project, 1)
    script(project, r"""m:vwrite(0x1800 + 66, "HIDDEN TEXT") m:run(2)
        assert.same({ 16, 16 }, at("HIDDEN TEXT"))
        local shown = m:snapshot()
        local function hidden_by(change)
          m:restore(shown) change() m:run(2)
          assert.matches("HIDDEN TEXT", m:text())
          assert.is_nil(m:find_text("HIDDEN TEXT"))
          assert.is_nil(m:find_text("HIDDEN TEXT", { charmap = "international" }))
        end
        hidden_by(function() m:call(0x41) end) -- DISSCR
        hidden_by(function() m:vwrite(0, ("\0"):rep(2048)) end)
        hidden_by(function() m:vwrite(0x2000, ("\x44"):rep(32)) end)
        assert.error_matches(function() m:wait_text("HIDDEN TEXT", { sight = true, frames = 1 }) end,
          "The name table has the text")
        m:restore(shown) m:vwrite(0, ("\x55\xAA"):rep(1024)) m:run(2)
        assert.is_nil(m:find_text("HIDDEN TEXT"))""")


def test_tile_numbers_are_evidence(project):
    """Nobody could read these fonts, but their tiles are in order, or a charmap names them."""
    screen(project, 1)
    project.write("ascii", patterns(RUNES, map(chr, range(32, 96))))
    project.write("letters", patterns(RUNES, " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    project.write("two", patterns(PLAIN, "2"))
    script(project, r"""local function write(text, tile_of)
          m:vwrite(0x1800, (string.rep(" ", 33) .. text .. string.rep(" ", 700)):gsub(".", tile_of) .. "") m:run(2)
        end
        local function expect(found, ...)
          assert.same({ 8, 8 }, at(found))
          for _, miss in ipairs { ... } do assert.is_nil(m:find_text(miss), miss) end
        end
        for _, space in ipairs { 100, 32 } do
          show("ascii", space * 8)
          write("ROUND 1  ABCDE 42", function(c) return string.char(c:byte() - 32 + space) end)
          expect("ROUND 1", "ROUND 2", "SOUND 1", "OUND 1", "BCDEF", "53")
        end
        m:vpoke(0x1800 + 32, 1) m:vwrite(8, ("\x55"):rep(8)) m:run(2) -- a drawing touches the text
        expect("ROUND 1")
        show("two", ("1"):byte() * 8)
        expect("ROUND", "ROUND 1")

        local order = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
        show("letters", 128 * 8)
        write("ROUND 0", function(c) return string.char(127 + order:find(c, 1, true)) end)
        expect("ROUND", "ROUND 7")
        assert.same({ 8, 8 }, at("ROUND 0", { charmap = { [128] = order } }))
        assert.is_nil(m:find_text("ROUND 7", { charmap = { [128] = order } }))""")


def test_tiles_are_found_where_scrolling_puts_them(project):
    screen(project, 4, set_register(23, 11) + set_register(26, 1) + set_register(27, 3))
    project.write("font", patterns(RUNES, "ABC"))
    script(project, r"""m:vwrite(0, ("\0"):rep(0x1B00)) m:vwrite(0x2000, ("\xF1"):rep(0x1800)) show("font", 8)
        m:vwrite(0x1800 + 5 * 32 + 4, "\3\1\2") m:vwrite(0x1800 + 32 + 4, "\2\1\3") m:run(2)
        assert.same({ 4 * 8 - 8 + 3, 5 * 8 - 11 }, at("CAB"))
        assert.is_nil(m:find_text("BAC"), "its top is outside the screen")""", 'machine = "msx2+", charmap = { "ABC" }')


@pytest.mark.parametrize("machine, codes, phrase, miss", ids=["accents", "kana"], argvalues=[
    ("msx2", "CHR$(&H90)+\"T\"+CHR$(&H90)+\" ni\"+CHR$(&HA4)+\"o\"", "ÉTÉ niño", "ÉTÉ nino"),
    ("msx2-jp", "CHR$(&HB9)+CHR$(&HDE)+CHR$(&HB0)+CHR$(&HD1)", "ゲーム", "ゲーマ")])
def test_the_machines_own_font_in_basic(project, machine, codes, phrase, miss):
    project.write("script.lua", f"""
        for _, start in ipairs {{ "SCREEN 0:WIDTH 40", "SCREEN 0:WIDTH 80", "SCREEN 1", "SCREEN 2", "SCREEN 5" }} do
          local device = start:find("[25]") and "GRP:" or "CRT:"
          local m = require("msx").boot {{ machine = "{machine}", basic = "10 " .. start .. ':OPEN"' .. device ..
            [["FOR OUTPUT AS 1:PRINT#1,{codes}\n20 GOTO 20]] }}
          local x, y = m:wait_text("{phrase}", {{ sight = true, frames = 60 }})
          assert(x < 32 and y < 8, start)
          assert.is_nil(m:find_text("{miss}"), start)
        end""")
    project.run("run", "script.lua")


@pytest.fixture
def runes(project):
    screen(project, 5)
    project.write("title", vram(page((15, ink(RUNES, "PRESS SPACE", 40, 50, pitch=8)),
                                     (15, ink(RUNES, "LEVEL 1234", 40, 90, pitch=8))), 4))
    project.write("game", vram(page((10, ink(RUNES, "ESCAPE 2", 33, 77, pitch=8)), paper=1), 4))
    save_sheet(project / "font.png", RUNES, "ABCDEFGHIJKLM", "NOPQRSTUVWXYZ", "0123456789")
    return project


def test_teaching_a_font(runes):
    script(runes, r"""show("title")
        assert.error_matches(function() m:wait_text("PRESS SPACE", { sight = true, frames = 1 }) end,
          'm:learn_font%("PRESS SPACE"%)')
        m:screen():save("title.png")
        local letters = m:learn_font("PRESS SPACE")
        m:learn_font("LEVEL 1234", { region = { 0, 88, 256, 12 } })
        show("game")
        assert.same({ 33, 77 }, at("ESCAPE 2"))
        assert.is_nil(m:find_text("ESCAPE 3"))
        assert.is_nil(m:find_text("ESCAPE 2", { font = letters }), "a font never changes")
        local sheet = msx.font("font.png", "ABCDEFGHIJKLM\nNOPQRSTUVWXYZ\n0123456789", { cell = { 8, 8 } })
        for _, font in ipairs { sheet, { letters, msx.font("title.png", "LEVEL 1234") } } do
          m = msx.boot { media = "game.rom", machine = "msx2+", font = font }
          m:run_to("idle") show("game")
          assert.same({ 33, 77 }, at("ESCAPE 2"))
          assert.is_nil(m:find_text("ESCAPE 1"))
        end""")


def test_a_font_from_a_module_serves_every_worker_and_a_single_test(runes):
    runes.write("font.lua", """local m = require("msx").boot { media = "game.rom", machine = "msx2" }
        m:run_to("idle") m:vwrite(0, io.open("title", "rb"):read("a")) m:run(2)
        return m:learn_font("PRESS SPACE")""")
    runes.spec("""for i = 1, 3 do it("test " .. i, function()
          local m = msx.boot { media = "game.rom", machine = "msx2", font = require "font" }
          m:run_to("idle") m:vwrite(0, io.open("game", "rb"):read("a"))
          m:wait_text("ESCAPE", { sight = true, frames = 3 })
        end) end""")
    assert "3 passed" in runes.run("-j", 2).stdout
    assert "1 passed" in runes.run("--filter", "test 3").stdout


@pytest.mark.parametrize("moving", [False, True])
def test_a_failed_wait_names_the_frame_and_a_wait_that_works(project, moving):
    """The text is there from frame 101 to frame 106. A pixel elsewhere may change in every frame."""
    screen(project, 5)
    project.write("page", vram(page((15, ink(PLAIN, "GET READY", 10, 20)), height=30), 4))
    script(project, f"local moving = {str(moving).lower()}" + r"""
        m:on_frame(function()
          if m:frame() == 100 then m:vwrite(0, load("page")) end
          if m:frame() == 106 then m:vwrite(0, ("\x44"):rep(30 * 128)) end
          if moving then m:vpoke(0x4000, m:frame() % 251) end
        end)
        local start = m:snapshot()
        local _, message = pcall(m.wait_text, m, "GET READY", { frames = 400 })
        assert.matches("in frame 101, and it has gone since", message)
        local advice = message:match("\n  (m:wait_text[^\n]*)")
        assert.equal('m:wait_text("GET READY", { sight = true, frames = 400 })', advice)
        m:restore(start)
        _G.load("local m = ... " .. advice)(m)
        assert.equal(101, m:frame())
        assert.error_matches(function() m:wait_text("GET SET", { frames = 1 }) end, "could not see the text.*m:learn_font")
        assert.error_matches(function() m:wait_text("GET SET", { frames = 1, sight = true }) end, 'shows "GET", but not "SET"')
        """)


def test_mistakes_are_explained(runes):
    script(runes, r"""local function fails(pattern, action, ...)
          local ok, message = pcall(action, ...)
          assert.is_false(ok, pattern)
          assert.matches(pattern, message)
        end
        fails("cannot look for", m.find_text, m, "  ")
        fails("cannot look for", m.find_text, m, "TWO\nLINES")
        fails("must be a string", m.find_text, m, 100)
        fails("reaches outside", m.find_text, m, "A", { region = { 0, 0, 300, 8 } })
        fails("reaches outside", m.wait_text, m, "A", { sight = true, frames = 0, region = { 0, 300, 8, 8 } })
        fails("Add sight = true", m.wait_text, m, "A", { region = { 0, 0, 8, 8 } })
        fails('does not know the shape of "漢"', m.wait_text, m, "é漢", { sight = true, frames = 0 })
        fails("font must be a result of msx.font", m.find_text, m, "A", { font = "font.png" })
        fails("font must be a result of msx.font", msx.boot, { media = "game.rom", font = m:screen() })
        fails('cannot learn "NOTHING"', m.learn_font, m, "NOTHING")
        fails("takes a picture", msx.font, nil, "A")
        fails("cell = { 8, 8 }", msx.font, "font.png", "AB\nCD")
        fails("cell's width", msx.font, "font.png", "AB", { cell = { 0, 8 } })
        fails("cannot learn the picture", msx.font, "font.png", ("A"):rep(100), { cell = { 8, 8 } })""")
