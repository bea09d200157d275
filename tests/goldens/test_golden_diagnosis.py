"""Goldens that survive a rebuild, and what a mismatch says about its cause."""
import re

import pytest
from PIL import Image

from harness import IDLE, ROOT, set_register

CLAIMS = {"later": "frames? later", "earlier": "frames? earlier", "sprites": "only sprites", "shift": "the same picture",
          "palette": "only the palette", "colours": "only the colours", "seed": "seed"}

# SCREEN 1 with a clear screen, and a solid 8x8 sprite pattern.
START = " call 6Fh | ld hl,3800h | ld bc,8 | ld a,255 | call 56h | ei\n"


def vpoke(address, *values):
    return "".join(f" ld hl,{address + i} | ld a,{value} | call 4Dh\n" for i, value in enumerate(values))


def pause(frames, label="pause"):
    return f" ld b,{frames}\n{label}: ei | halt | djnz {label}\n"


def word(column, row, text="MSX"):
    return vpoke(0x1800 + 32 * row + column, *text.encode())


def sprite(x, y, pattern=0):
    return vpoke(0x1B00, y, x, pattern, 8, 208)


def rebuild(project, bodies, before, after, machine="msx1"):
    """Writes the goldens of one build of each program, and gives the messages for another build."""
    project.write("game_spec.lua", "".join(
        f'it("{name}", function() local m = require("msx").boot {{ media = "{name}.rom", machine = "{machine}" }}\n'
        f'{body.replace("NAME", repr(name))} end)\n' for name, body in bodies.items()))
    for name in bodies:
        project.cartridge(before[name], f"{name}.rom")
    written = project.report("test", "--update", "-j", 1)
    for name in bodies:
        project.cartridge(after[name], f"{name}.rom")
    failed = project.report("test", "-j", 1, status=1)
    assert [test["name"] for test in written] == list(bodies)
    return {test["name"]: test.get("message") or "" for test in failed}


def claims(message):
    diagnosis = re.sub(r"(?m)^  (expected|actual|diff|hear|If).*", "", message.partition("\n")[2])
    return {name for name, pattern in CLAIMS.items() if re.search(pattern, diagnosis)}


def run_cases(project, cases, machine="msx1"):
    bodies, before, after = ({name: case[i] for name, case in cases.items()} for i in range(3))
    return rebuild(project, bodies, before, after, machine)


def stars(delay, letter=42):
    """Adds a letter to the screen in each frame, and counts them at C000h."""
    return (START + pause(delay) + f" ld hl,1800h\nnext: halt | ld a,{letter} | call 4Dh | inc hl | ld (0C000h),hl | jr next")


def tune(delay, second=190, length=10):
    def note(period, label):
        return f" xor a | ld e,{period} | call 93h\n" + pause(length, label)
    return (pause(delay) + " ld a,8 | ld e,12 | call 93h\n" + note(214, "one") + note(second, "two") +
            " ld a,8 | ld e,0 | call 93h" + IDLE)


def test_within_has_room_on_both_sides(project):
    calls = {"picture": "m:expect_screen(NAME, { within = 30 })", "text": "m:expect_text(NAME, { within = 30 })",
             "memory": "m:expect_memory(NAME, 0xC000, 2, { within = 30 })"}
    cases = {f"{kind}{delay}": ("m:run(50) " + call, stars(20), stars(delay))
             for kind, call in calls.items() for delay in (5, 35, 37)}
    cases["title"] = ("m:expect_screen(NAME, { within = 60 }) assert(m:text():find('MSX'))",
                      START + pause(45) + word(3, 3) + IDLE, START + pause(48) + word(3, 3) + IDLE)
    messages = run_cases(project, cases)
    assert {name for name, message in messages.items() if message} == {"picture37", "text37", "memory37"}
    for kind in calls:
        assert "matches 2 frames later" in messages[kind + "37"] and "within = 42" in messages[kind + "37"]


def test_writing_with_within_leaves_the_test_as_a_later_run_finds_it(project):
    project.cartridge(IDLE)
    project.spec("""it("rolls", function()
        local m = boot("msx1")
        local hook = m:on_frame(function() m:poke16(0xC000, math.random(0, 0xFFFF)) end)
        m:run(1)
        m:expect_memory("first", 0xC000, 2, { within = 20 })
        m:run(1)
        m:expect_memory("second", 0xC000, 2)
        assert.same({ 12, 12 }, { hook.count, m:frame() })
      end)""")
    assert "warning" not in project.run("test", "--update").stdout
    project.run("test")


def test_a_sound_may_start_earlier_or_later(project):
    within = "m:expect_sound(NAME, 60, { within = 5 })"
    cut = "m:run(14) m:expect_sound(NAME, 12, { within = 5 })"
    messages = run_cases(project, {
        "early": (within, tune(10), tune(5)), "late": (within, tune(10), tune(15)),
        "cut_early": (cut, tune(10), tune(7)), "cut_late": (cut, tune(10), tune(13)),
        "too_late": (within, tune(10), tune(16)), "exact": ("m:expect_sound(NAME, 60)", tune(10), tune(8)),
        "wrong_note": (within, tune(10), tune(11, second=180)), "slower": (within, tune(10), tune(10, length=11)),
        "gone": (within, tune(1, length=1), IDLE), "new": (within, IDLE, tune(1, length=1)),
        "wrong_end": ("m:expect_sound(NAME, 22, { within = 5 })", tune(10), tune(14, second=180))})
    assert {name for name, message in messages.items() if not message} == {"early", "late", "cut_early", "cut_late"}
    assert "matches 6 frames later" in messages.pop("too_late")
    assert "matches 2 frames earlier" in messages.pop("exact")
    assert not any(claims(message) for message in messages.values())


def test_each_kind_of_mismatch_is_named_and_no_other(project):
    plain = "m:run(40) m:expect_screen(NAME)"
    scene = START + word(10, 10)
    palette = set_register(16, 15) + " ld a,70h | out (9Ah),a | ld a,3 | out (9Ah),a"
    cases = {
        "later": (stars(10), stars(12)), "earlier": (stars(10), stars(9)),
        "sprites": (scene + sprite(20, 20) + IDLE, scene + sprite(50, 70) + IDLE),
        "vanished": (scene + sprite(20, 20) + IDLE, scene + IDLE),
        "left": (scene + IDLE, START + word(9, 10) + IDLE), "down": (scene + IDLE, START + word(11, 12) + IDLE),
        "palette": (scene + IDLE, scene + palette + IDLE),
        "letter": (scene + sprite(20, 20) + IDLE, START + word(10, 10, "MSY") + sprite(20, 20) + IDLE),
        "both": (scene + sprite(20, 20) + IDLE, START + word(10, 10, "MS") + sprite(50, 20) + IDLE),
        "edge": (scene + word(0, 0, "A") + IDLE, scene + IDLE), "erased": (scene + IDLE, START + IDLE)}
    messages = run_cases(project, {name: (plain, *builds) for name, builds in cases.items()}, "msx2")
    assert {name: claims(message) for name, message in messages.items()} == {
        "later": {"later"}, "earlier": {"earlier"}, "sprites": {"sprites"}, "vanished": {"sprites"}, "left": {"shift"},
        "down": {"shift"}, "palette": {"palette"}, "letter": set(), "both": set(), "edge": set(), "erased": set()}
    for name, words in {"later": "matches 2 frames later", "earlier": "matches 1 frame earlier", "sprites": "sprites = false",
                        "left": "the same picture, 8 pixels left", "down": "8 pixels right and 16 pixels down",
                        "palette": "#FFFFFF has become #FF6B00"}.items():
        assert words in messages[name]

    # A golden that is only pixels, as an older one is, still shows that a sprite has moved.
    path = project / "golden/game/sprites.png"
    Image.open(path).convert("RGB").save(path)
    [test] = project.report("test", "--filter", "sprites", status=1)
    assert claims(test["message"]) == {"sprites"} and test["frames"] == 40


def test_sprites_can_be_left_out_in_every_mode(project):
    project.write("script.lua", """
        local msx = require "msx"
        for _, mode in ipairs { 1, 2, 3, 4, 5, 6, 7, 8, 10, 12 } do
          local function boot(sprite)
            local m = msx.boot { machine = "msx2+", basic = ("10 SCREEN %d:SPRITE$(0)=STRING$(8,255)\\n20 %s\\n30 A=1:GOTO 30")
              :format(mode, sprite and "PUT SPRITE 0,(40,40),9,0" or "REM") }
            m:run_to("line 30")
            m:run(3)
            return m
          end
          local m, options = boot(true), { sprites = false, region = { 8, 8, 200, 100 }, mask = { 8, 8, 2, 2 }, within = 2 }
          local before, cycles = m:screen(), m:cycles()
          boot(false):screen():save("plain.png")
          assert(before ~= msx.picture("plain.png"), mode)
          options.file = "plain.png"
          m:expect_screen("plain", options)
          assert(m:screen() == before and m:cycles() == cycles, mode)
        end""")
    project.run("run", "script.lua")


SEEDS = {"r": " ld a,r", "jiffy": " ld a,(0FC9Eh)", "counter": " ld a,(0C010h)",
         "clock": " xor a | out (0B4h),a | in a,(0B5h) | and 15", "fixed": " ld a,7"}


def dice(source, delay=20, nops=0, title="MSX", then=IDLE):
    """Counts frames, takes a seed, and puts six letters at places that follow from it."""
    return (START + word(0, 23, title) + f" ld hl,0C010h | ld (hl),0 | ld b,{delay}\ncount: halt | inc (hl) | djnz count\n" +
            " nop\n" * nops + f"take_seed:\n{SEEDS[source]}\n ld (seed),a\nroll: ld a,(seed) | ld e,a | ld b,6\n"
            "star: ld a,e | add a,a | add a,a | add a,e | add a,17 | ld e,a\n"
            " ld l,a | ld h,19h | ld a,'#' | call 4Dh | djnz star\n"
            + then + "\nseed equ 0C000h")


def waits_for_jiffy(letter):
    return (START + " xor a | ld (0FC9Eh),a\nwait: halt | ld a,(0FC9Eh) | cp 30 | jr nz,wait\n"
            f" ld hl,1800h\nnext: halt | ld a,{letter} | call 4Dh | inc hl | jr next")


def test_a_seed_is_blamed_only_when_it_is_the_cause(project):
    plain = "m:run(50) m:expect_screen(NAME)"
    hums = " ld a,(seed) | ld e,a | ld a,1 | call 93h | xor a | call 93h | ld a,8 | ld e,9 | call 93h" + IDLE
    shows = "show: halt | ld a,(0FC9Eh) | and 63 | add a,48 | ld hl,1800h | call 4Dh | jr show"
    stopwatch = ("ld a,(0FC9Eh) | ld c,a\nshow: halt | ld a,(0FC9Eh) | sub c | and 31\n"
                 " add a,LETTER | ld hl,1800h | call 4Dh | jr show")
    messages = run_cases(project, {
        "r": (plain, dice("r"), dice("r", nops=3)), "jiffy": (plain, dice("jiffy"), dice("jiffy", 21)),
        "counter": (plain, dice("counter"), dice("counter", 22)),
        "clock": ("m:run(60) " + plain, dice("clock"), dice("clock", 90)),
        "text": ("m:run(60) m:expect_text(NAME)", dice("r"), dice("r", nops=1)),
        "memory": ("m:run(60) m:expect_memory(NAME, 'seed', 1)", dice("jiffy"), dice("jiffy", 23)),
        "sound": ("m:expect_sound(NAME, 40)", dice("r", then=hums), dice("r", nops=2, then=hums)),
        "typo": (plain, dice("r"), dice("r", title="MSY")),
        "deadline": ("m:run(90) m:expect_screen(NAME)", waits_for_jiffy(42), waits_for_jiffy(43)),
        "animated": (plain, dice("fixed", then=shows), dice("fixed", title="MSY", then=shows)),
        "stopwatch": (plain, dice("fixed", then=stopwatch.replace("LETTER", "48")),
                      dice("fixed", then=stopwatch.replace("LETTER", "90")))}, "msx2")
    for name, source in {"r": "the register R", "jiffy": 'the frame counter "JIFFY"', "counter": "the frame counter",
                         "clock": "the clock chip", "text": "the register R", "sound": "the register R",
                         "memory": 'the frame counter "JIFFY"'}.items():
        assert f"seeds its random numbers from {source}" in messages[name]
        assert "matches the golden" in messages[name]
    assert not any("seed" in claims(messages[name]) for name in ("typo", "deadline", "animated", "stopwatch"))


def test_the_suggested_hook_and_those_of_the_manual_fix_the_seed(project):
    plain = "m:run(60) m:expect_screen(NAME)"
    builds = {"r": (dice("r"), dice("r", nops=3)), "jiffy": (dice("jiffy"), dice("jiffy", 21))}
    messages = run_cases(project, {name: (plain, *pair) for name, pair in builds.items()})
    cases = {name + "_fixed": (re.search(r"m:on_exec.*", messages[name])[0] + plain, *pair) for name, pair in builds.items()}
    section = (ROOT / "docs/goldens.md").read_text().split("## Random numbers")[1].split("\n## ")[0]
    by_variable, by_register, by_jiffy = re.findall(r"```lua\n(.*?)```", section, re.S)
    cases |= {"variable": (by_variable, *builds["r"]), "register": (by_register + plain, *builds["r"]),
              "by_jiffy": (by_jiffy + plain, *builds["jiffy"]), "unfixed": (plain, *builds["r"])}
    assert [name for name, message in run_cases(project, cases).items() if message] == ["unfixed"]


@pytest.mark.parametrize("line, is_seed", [("R=RND(-TIME)", True), ("R=RND(-1)", False)])
def test_a_seed_in_basic(project, line, is_seed):
    def build(frames, letter):
        project.write("game.bas", f'10 IF TIME<{frames} THEN 10\n20 {line}:CLS\n'
                      f'30 FOR I=1 TO 5:LOCATE RND(1)*20,RND(1)*20:PRINT "{letter}":NEXT\n40 GOTO 40')
    project.write("a_spec.lua", 'it("x", function() local m = require("msx").boot { media = "game.bas", machine = "msx1" }\n'
                  'm:set("A", 0) m:poke16("JIFFY", 0) m:run(80) m:expect_screen("x") end)')
    build(20, "#")
    project.run("test", "--update")
    build(22, "#" if is_seed else "%")
    assert ('m:on_exec("line 20"' in project.run("test", status=1).stdout) == is_seed


def test_input_that_comes_too_soon_is_named(project):
    def walker(delay):
        return (START + word(3, 3) + pause(delay) + " ld de,1900h\nwalk: halt | ld a,8 | call 141h | rra | jr c,walk\n"
                " ex de,hl | ld a,42 | call 4Dh | inc hl | ex de,hl | jr walk")
    body = 'm:run(10) m:press("space", 30) m:run(5) m:expect_screen(NAME)'
    assert "its input come 2 frames later" in run_cases(project, {"walk": (body, walker(15), walker(17))})["walk"]
