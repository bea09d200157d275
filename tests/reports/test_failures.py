"""A failure names the last writer of the values that caused it and of no others, and shows registers only for a crash."""
import re

from harness import IDLE

# Both variables hold 2, so only the spec's source can tell which of them an assertion got.
GAME = """ ld a,2
set_lives: ld (lives),a
set_level: ld (level),a | ld hl,300
set_score: ld (score),hl""" + IDLE + """
hit:    ld hl,lives
hit_at: dec (hl) | ret
stuck:  jr stuck
crash:  di | halt
lives   equ 0C000h
level   equ 0C001h
score   equ 0C002h
unused  equ 0C010h
"""

HELPERS = """local m
before_each(function() m = boot("msx1") m:run(2) end)
local function lives() return m:peek("lives") end
local function byte(name) return m:peek(name) end
local function total()
  local unrelated = m:peek("level")
  local low = m:peek("lives")
  return low * 10
end
local function expect_three(value)
  assert.equal(3, value)
end
local other = require "other"
"""

# The body of a test, and the writers that its failure must name.
CASES = [
    ('assert.equal(3, m:peek("lives"))', "set_lives"),
    ('assert.are.equal(m:peek(0xC001), 3, "at " .. m:peek("lives"))', "set_level"),
    ('assert.equal(\n3,\nm:peek16("score")\n)', "set_score"),
    ('assert(m:peek("lives") > 2, "too few")', "set_lives"),
    ('assert.is_true(m:peek("lives") > m:peek("level"))', "set_lives set_level"),
    ('assert.equal("\\2\\3", m:read("lives", 2))', "set_level"),
    ('assert.same({ 2, 301 }, { m:peek("lives"), m:peek16("score") })', "set_score"),
    ('local a = m:peek("lives")\nlocal b = m:peek("level")\nassert.equal(3, a)', "set_lives"),
    ('local a, b = m:peek("lives"), m:peek("level") assert.equal(2, a) assert.equal(3, b)', "set_level"),
    ('local a = m:peek("lives")\nm:call("hit")\nassert.equal(3, a)', "set_lives"),
    ('local a = m:peek("lives")\nm:call("hit")\nassert.equal(a, m:peek("lives"))', "hit_at"),
    ('local a = m:peek("lives")\nlocal b = math.abs(a - 1)\nassert.equal(3, b)', "set_lives"),
    ('local a = m:peek("lives")\nm:wait(function() return m:peek("level") and m:frame() > 99 end)\nassert.equal(3, a)',
     "set_lives"),
    ('local s = { a = m:peek("lives"), b = m:peek16("score") }\nassert.equal(3, s.b)', "set_score"),
    ('local s = { a = m:peek("lives"), b = m:peek("level") }\nassert.equal(3, s.b)', "set_level"),
    ('for _, name in ipairs { "level", "score" } do\nassert.equal(2, m:peek(name))\nend', "set_score"),
    ('assert.equal(3, lives())', "set_lives"),
    ('local a, b = byte("lives"), byte("level")\nassert.equal(3, a)', "set_lives"),
    ('local eq = assert.equal\neq(3, m:peek("level"))', "set_level"),
    ('assert.equal(3, total())', "set_lives"),
    ('assert.equal(3, other.level(m))', "set_level"),
    ('expect_three(m:peek("level"))', "set_level"),
    ('if m:peek("lives") ~= 3 then\nerror("wrong")\nend', "set_lives"),
    ('m:on_frame(function()\nassert.equal(3, m:peek("level"))\nend)\nm:run(1)', "set_level"),
    ('m:peek("level")\nm:wait(function() return m:peek("lives") == 0 end, { frames = 5 })', "set_lives"),
    ('return assert.equal(3, m:peek("level"))', "set_level"),
    ('local function check()\nlocal a = m:peek("lives")\nreturn assert.equal(3, a)\nend\ncheck()', "set_lives"),
    ('return assert.equal(3,\nlives())', "set_lives"),
    ('local function check() return assert.is_true(m:peek("lives") == 2) end\ncheck()\nreturn assert.is_true(false)', ""),
    ('for _, a in ipairs { m:peek("lives"), m:peek16("score") } do\nassert.equal(2, a)\nend', "set_score"),
    ('local s = { m:peek("lives"), m:peek16("score") }\nfor i = 1, 2 do assert.equal(2, s[i]) end', "set_score"),
    ('m:peek("lives")\nreturn assert.equal(3, 1 + 1)', ""),
    ('m:peek("lives")\nassert.equal(3, 1 + 1)', ""),
    ('local a = m:peek("lives") local count = 2 assert.equal(3, count)', ""),
    ('assert.equal(2, m:peek("lives")) assert.equal(3, m:frame())', ""),
    ('local a = m:peek("lives")\na = #"ab"\nassert.equal(3, a)', ""),
    ('local a = 2\ndo local a = m:peek("lives") end\nassert.equal(3, a)', ""),
    ('local a = m:peek("lives")\nfor a = 2, 2 do assert.equal(3, a) end', ""),
    ('assert.equal(3, ({ 1, 2 })[2]) -- m:peek("lives")', ""),
    ('assert.equal(3, m:peek("main"))', ""),
    ('local s = m:snapshot()\nm:call("hit")\nlocal a = m:peek("lives")\nm:restore(s)\nassert.equal(3, a)', ""),
]


def write_spec(project, bodies):
    project.cartridge(GAME)
    project.write("other.lua", 'return { level = function(m)\nlocal level = m:peek("level")\nreturn level\nend }')
    project.spec(HELPERS + "".join(f'it("{number}", function()\n{body}\nend)\n' for number, body in enumerate(bodies)))


def test_only_the_reads_behind_a_failure_are_blamed(project):
    write_spec(project, [body for body, _ in CASES])
    tests = project.report("test", status=1)
    blamed = [" ".join(re.findall(r"was last written.* by \w+ \((\w+)\)", test["message"])) for test in tests]
    assert [(body, writers) for (body, _), writers in zip(CASES, blamed)] == CASES
    assert all(test["status"] == "failed" and part["background"] for test in tests for part in test["explanation"]
               if "did not come true" not in test["message"])


def test_the_words_for_each_writer(project):
    write_spec(project, ['m:call("hit") assert.equal(3, m:peek("lives"))',
                         'm:poke("lives", 2) assert.equal(3, m:peek("lives"))',
                         'assert.equal(300, m:peek("unused"))',
                         'assert.equal(0, m:peek16("JIFFY"))',
                         'assert.has_error(function() assert.equal(3, m:peek("lives")) end, "expected 3, got 2")'])
    hit, poke, unused, jiffy, caught = project.report("test", status=1)
    assert re.fullmatch(r"expected 3, got 1\n  lives was last written \(from 2 to 1\) in frame 2 by 40..h \(hit_at\), "
                        r"called by the test", hit["message"])
    assert poke["message"].endswith("lives was last written (2 again) in frame 2 by the test itself")
    assert "unused has not been written since the program started" in unused["message"]
    assert jiffy["message"].endswith("by the BIOS, in an interrupt")
    assert caught["status"] == "passed"


def test_registers_are_shown_only_for_a_crash_or_a_hang(project):
    write_spec(project, ['assert.equal(3, m:peek("lives"))', 'm:peek("livez")',
                         'pcall(m.wait, m, function() return m:peek("lives") == 0 end) m:run_to("hit", { frames = 2 })',
                         'm:call("stuck", nil, { frames = 2 })', 'm:call("crash")'])
    printed = project.run("test", "--junit", "junit.xml", "--tap", "report.tap", "--json", "report.json", status=1).stdout
    junit = (project / "junit.xml").read_text()
    for parts in printed.split("\nFAIL  ")[1:], junit.split("<testcase")[1:]:
        assert ["call stack" in part for part in parts] == [False, False, True, True, True]
        assert ["registers" in part for part in parts] == [False, False, False, True, True]
        assert "set_lives" in parts[0]
    assert "set_lives" in (project / "report.tap").read_text()
    assert all("registers" in [part["title"] for part in test["explanation"]] for test in project.read_report()["tests"])


def test_a_mistake_in_the_spec_shows_nothing_of_the_machine(project):
    mistakes = ['m:press("nokey")', 'm:find_text("")', 'm:call("hit", { q = 1 })', 'm:c_function("void hit(char)")()',
                'm:on_write { 5, 1 }', 'm:restore(5)', 'm:replace("hit", function() return 4 end) m:call("hit")']
    waits = ['m.cpu.pc, m.cpu.halted = m:symbol("stuck"), 0 m:wait(function() return m:peek("lives") == 0 end, { frames = 2 })',
             'm:wait_text("NEVER", { frames = 2 })', 'm:expect_no_missed_frame("hit", 2)']
    write_spec(project, mistakes + waits)
    tests = project.report("test", status=1)
    shown = [[part["title"] for part in test["explanation"] if not part.get("background")] for test in tests]
    assert shown == [[]] * len(mistakes) + [["call stack"]] * len(waits)
    assert "set_lives" in tests[len(mistakes)]["message"]


def test_advice_on_text_is_not_buried_in_graphics(project):
    project.cartridge(" call 6Fh" + IDLE)
    message = project.lua_error("""m:run(9) m:vwrite(0x400, ("\\x55"):rep(8)) m:vwrite(0x1800, ("\\x80"):rep(64))
        m:vwrite(0x1900, "PUSH SPACE") m:wait_text("push space", { frames = 3 })""")
    assert "sight = true" in message and "upper and lower case" in message
    assert "charmap" not in message and "screen reads" not in message


def test_a_search_that_fails_leaves_its_nearest_picture(project):
    """The counter rises to 40 and falls again."""
    project.cartridge(""" xor a | ld (count),a
rise:   ei | halt | ld hl,count | inc (hl) | ld a,(hl) | cp 40 | jr nz,rise
fall:   halt | ld hl,count | dec (hl) | jr nz,fall""" + IDLE + "count equ 0C000h")
    results = []
    for jobs in 1, 2:
        [test] = project.report("explore", "game.rom", "--frames", 2000, "-j", jobs, "--reach",
                                "m:frame() > 0 and (m:peek('count') >= 50)", status=1)
        results.append(test["message"])
    assert "m:peek('count') was 40" in results[0] and results[0] == results[1]
    assert re.search(r"nearest in frame 4[01],", results[0])
    assert test["screen"] in test["message"] and (project / test["screen"]).read_bytes().startswith(b"\x89PNG")
    [test] = project.report("explore", "game.rom", "--frames", 2000, "--reach", "m:text():find('NEVER')", status=1)
    assert (project / test["screen"]).exists()


C_GAME = """#include <string.h>
struct Player { signed char x; unsigned score; unsigned alive : 1, armed : 1; } players[2];
char shots[8], lives, count;
void main(void) {
    lives = 3;
    count = 9;
    players[1].score = 300;
    players[1].x = -2;
    players[1].alive = 0;
    players[1].alive = 1;
    players[1].armed = 0;
    players[1].armed = 1;
    memset(shots, 0, count);
    for (;;) __asm__("ei\\n halt");
}
"""


def test_c_variables_are_named_with_their_lines(project):
    project.compile(C_GAME)
    bodies = ['assert.equal(3, m:get("lives"))', 'assert.equal(3, m:get("players[1].score"))',
              'local p = m:get("players")\nassert.equal(3, p[2].x)', 'assert.equal(0, m:get("players[1].alive"))',
              'assert.same({ x = -2, score = 0, alive = 1, armed = 1 }, m:get("players[1]"))',
              'm:wait(function() return m:get("players[count - 8].x") > 0 end, { frames = 1 })',
              'm:set("players[0].x", 0)\nfor _, p in ipairs(m:get("players")) do assert.equal(0, p.x) end',
              'm:wait(function() return m:get("players[1].x > 0") end, { frames = 1 })',
              'local x, byte, whole = m:last_write("players[1].x"), m:last_write("players+5"), m:last_write("players[1]")\n'
              'error(table.concat({ x.value, x.source, byte.source, whole.source, whole.value & 3 }, " "))']
    project.spec("".join(f'it("{number}", function() local m = boot() m:run(2)\n{body}\nend)\n'
                         for number, body in enumerate(bodies)))
    *messages, asked = [test["message"] for test in project.report("test", status=1)]
    assert re.search(r"\(from 3 to 0\) in frame 0 by .*\(_memset\+\d+\), called from .*game.c:13", messages[0])
    assert [re.findall(r"\n  (.*) was last written .*?to (-?\d+)\).*?game.c:(\d+)", message) for message in messages[1:]] == [
        [("players[1].score", "300", "7")], [("players[1].x", "-2", "8")], [("players[1].alive", "1", "10")],
        [("players[1].score", "300", "7")], [("players[count - 8].x", "-2", "8")], *[[("players[1].x", "-2", "8")]] * 2]
    assert asked == "-2 game.c:8 game.c:7 game.c:12 3"
    reads = ['m:peek("players[1].score")', 'm:peek("players[1].x")', 'm:peek16("count")', 'm:peek("count")',
             'm:peek16("players[1].score")', 'm:peek("shots")']
    project.spec("".join(f'it([[{read} ]], function() local m = boot() m:run(2)\nassert.equal(1, {read})\nend)\n'
                         for read in reads))
    assert ["m:get(" in test["message"] for test in project.report("test", status=1)] == [True] * 3 + [False] * 3
