"""C by its own names. The expected values are those that the fixture stores, or that SDCC itself computes."""
import random
import re
import shutil
import subprocess

import pytest

from harness import ROOT, SEEDS, Project

HEADER = r"""
#ifndef GAME_H
#define GAME_H
#include <stdbool.h>
#include <stdint.h>
#define PLAYERS (1 + 2) /* it's three */
#define BIT(n) (1u << (n))
#define FAST __z88dk_fastcall
#define COLOURS(X) X(RED) X(GREEN) \
                   X(BLUE)
#define COLOUR(name) COLOUR_##name,
typedef enum { STATE_TITLE, STATE_PLAY = 5, STATE_OVER, STATE_WIDE = BIT(9) | STATE_PLAY } State;
enum { COLOURS(COLOUR) COLOUR_COUNT };
enum { SURE,
#if PLAYERS > 2 && !defined(__cplusplus)
       THIRD,
#elif FROM_COMMAND_LINE
       NOT_THIRD,
#endif
#ifdef CHEATS
       CHEAT,
#endif
       UNSURE, SURE_AGAIN = 9 };
#ifndef LIVES
#define LIVES 3
#endif
#if EASY
#define SPEED 1
#define SOUND 1
#else
#define SPEED 2
#define SOUND 1
#endif
#if SOUND
#define VOICES 3
#else
#define VOICES 0
#endif
typedef struct { uint8_t x; int16_t score; char name[5]; int8_t dx; } Player;
struct Bits { unsigned a:3; signed b:4; unsigned c:10; bool d:1; signed e:2; unsigned :0; char f:2; unsigned :2; bool g:1; };
extern Player players[PLAYERS];
extern const int16_t far_table[];
extern int ticks;
static void tick(void) {
    ticks++; // in both modules
}
void other(void);
int far_sum(char a, int b) __banked;
#endif
"""

CONSTANTS = ["-7 / 2", "-7 % 2", "~0u >> 4", "0x8000 > 1", "1 ? 2 : 3", "'a' + '\\n'", "010 + 0b11", "sizeof(Player) * PLAYERS",
             "(uint8_t)300", "-16 >> 2", "1L << 20", "40000 + 40000", "0xFFFF + 1", "!STATE_PLAY || 3 ^ 1", "sizeof(State)",
             "sizeof table / sizeof table[0]", "sizeof(struct Bits)"]

GAME = r"""#include "game.h"
struct Node { struct Node *next; union { uint16_t word; uint8_t bytes[2]; } u; struct { char low, high; }; };
Player players[PLAYERS], *p, *nobody;
struct Node first, second;
struct Bits bits;
State state;
bool flag;
signed char s8; unsigned char u8; int s16; unsigned u16; long s32; unsigned long u32; long long s64, *wide;
float real;
uint8_t grid[3][4];
const char *title;
int (*handler)(int, int, int);
int ticks;
__at(0xE000) Player fixed;
__sfr __at(0x10) port;
static int count;
enum { OWN = 1 };
const int table[] = { 1, -2, [4] = 300 };
const char greeting[] = "hi\x21" "\n";
const char *const names[] = { "ann", "bob" };
const Player heroes[] = { { 1, -5, "ann", -1 }, { 2, 6, "bobby", 1 } };
const struct Bits fixed_bits = { 5, -3, 1000, true, -2, 2, true };
""" + "".join(f"#define CONSTANT_{i} ({text})\n" for i, text in enumerate(CONSTANTS)) + r"""
const long by_compiler[] = { """ + ", ".join(CONSTANTS) + r""" };
int clamp(int v, int low, int high) {
    static int calls;
    static const char steps[] = { 4, 5 };
    int result = v < low ? low : v;
    calls += steps[flag];
    return result > high ? high : result;
}
static char add(char a, long b) { static int calls; enum { INNER = 77 }; calls--; return a + b; }
int old(char a, int b) __sdcccall(0) { return a - b; }
char fast(char a) FAST { return a + 1; }
int callee(int a, int b, int c) __z88dk_callee { return a - b - c; }
int small(char a, int b) __smallc { return a - b; }
int second_of(char n, ...) { return *(int *)(&n + 3); }
float half(float a) { return a / 2; }
long long widen(long long a, char b) { return a + b; }
bool is_playing(State s) { return s == STATE_PLAY; }
int score_of(const Player *player) { return player->score; }
int answer(void) { return 42; }
void main(void) {
    players[1].score = -1234; players[1].x = 200; players[1].dx = -2; players[1].name[0] = 'A'; players[1].name[1] = 0;
    p = &players[1]; nobody = 0; title = "PLAY"; handler = clamp; wide = &s64;
    first.next = &second; second.u.word = 0x1234; second.high = 9;
    bits.a = 5; bits.b = -3; bits.c = 1000; bits.d = 1; bits.e = -2; bits.f = 2; bits.g = 1;
    state = STATE_WIDE; flag = true; real = 0.1f; fixed.score = 77; count = 1;
    s8 = -128; u8 = 255; s16 = -32768; u16 = 65535; s32 = -100000; u32 = 4000000000; s64 = -5000000000;
    for (char i = 0; i < 12; i++)
        ((uint8_t *)grid)[i] = i; // its body
    // no code
    add(1, 2);
    for (;;) {
        __asm__("halt");
        tick();
        other();
        players[2].score += 255; // each frame
    }
}
"""

# SDCC's labels for the lines of game.h must differ between modules, and they include the number of the block.
OTHER = """static void one(void) {}
#include "game.h"
static int count;
extern const char *greeting; // wrong, but usual
const void *use_greeting(void) { return &greeting; }
enum { OWN = 2 };
void other(void) { count = 2; tick(); }
"""

FAR = """static void one(void) {} static void two(void) {}
#include "game.h"
const int16_t far_table[] = { -1, 2, 3 };
const char *const far_names[] = { "far" };
int far_sum(char a, int b) __banked { return a + b + far_table[2]; }
"""

# Checks count themselves, so that a script that stops early cannot pass.
PRELUDE = """local checks = 0
local function same(expected, actual) checks = checks + 1 assert.same(expected, actual) end
local function get(expected, text, options) checks = checks + 1 assert.same(expected, m:get(text, options), text) end
local function fails(part, method, ...)
  local ok, message = pcall(method, m, ...)
  checks = checks + 1
  assert(not ok and tostring(message):find(part, 1, true), ("wanted %q, got %s"):format(part, message))
end
"""


def line_of(comment, source=GAME):
    return source[:source.index("// " + comment)].count("\n") + 1


def build(project, sources, *options):
    """An ASCII16 cartridge, with far.c in bank 2. The sources are in src/, and the listings are deleted."""
    def run(*command):
        done = subprocess.run(command, cwd=project.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    project.write("include/game.h", HEADER)
    run("sdasz80", "-o", "crt0.rel", ROOT / "fixtures/miner/crt0.s")
    for name, source in sources.items():
        project.write(f"src/{name}.c", source)
        run("sdcc", "-mz80", "--debug", "--max-allocs-per-node", "100", "-Iinclude", *options,
            *["--codeseg", "BANK2"] * (name == "far"), "-c", f"src/{name}.c")
    run("sdcc", "-mz80", "--debug", "--no-std-crt0", "--code-loc", "0x4020", "--data-loc", "0xC000",
        *["-Wl-b_BANK2=0x28000"] * ("far" in sources), "-o", "game.ihx", "crt0.rel", *(f"{name}.rel" for name in sources))
    run("makebin", "-s", "0x30000", "game.ihx", "flat.bin")
    flat = (project / "flat.bin").read_bytes()
    project.write("game.rom", flat[0x4000:0xC000] + flat[0x28000:0x2C000] + b"\xFF" * 0x4000)
    for path in project.folder.iterdir():
        if path.suffix in (".asm", ".lst", ".sym", ".adb", ".map"):
            path.unlink()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("c"))
    build(project, {"game": GAME, "other": OTHER, "far": FAR})
    return project.folder


@pytest.fixture
def c(project, built):
    shutil.copytree(built, project.folder, dirs_exist_ok=True)
    return project


def check(project, body, boot='machine = "msx1"'):
    """Gives the script's warnings."""
    project.write("script.lua", f'local msx = require "msx" local m = msx.boot {{ media = "game.rom", {boot} }}\n'
                                f'{PRELUDE} m:run(2)\n{body}\nprint(checks .. " checks")')
    done = project.run("run", "script.lua")
    assert re.search(r"[1-9]\d* checks", done.stdout)
    return done.stderr


def test_get(c):
    check(c, """
        get(-128, "_s8") get(255, "u8") get(-32768, "s16") get(65535, "u16") get(-100000, "s32") get(4000000000, "u32")
        get(-5000000000, "s64") get(-5000000000, "*wide") get(0.1, "real") get(true, "flag") get(517, "state")
        get(-1234, "players[1].score") get(200, "p->x") get(-2, "(*p).dx") get(-1234, "(players + 1)->score")
        get(11, "grid[2][3]") get({ 4, 5, 6, 7 }, "grid[COLOUR_GREEN]") get(5, "grid[flag][PLAYERS - 2]")
        get({ { 0, 1, 2, 3 }, { 4, 5, 6, 7 }, { 8, 9, 10, 11 } }, "grid") get(77, "fixed.score") get(0xE001, "&fixed.score")
        get({ word = 0x1234, bytes = { 0x34, 0x12 } }, "first.next->u") get(9, "first.next->high")
        get(m:symbol("players") + 9, "p") get(m:symbol("clamp"), "handler") get(1, "p - players")
        get({ x = 200, score = -1234, name = "A", dx = -2 }, "*p", { string = true })
        get("PLAY", "title", { string = true }) get(nil, "(char *)nobody", { string = true }) get(76, "title[1]")
        get(-1234, "((Player *)&players)[1].score") get(0x34, "*(uint8_t *)&second.u")
        local bits = { a = 5, b = -3, c = 1000, d = true, e = -2, f = 2, g = true }
        get(bits, "bits") get(bits, "fixed_bits") get(-3, "bits.b")
        get({ 1, -2, 0, 0, 300 }, "table") get({ 104, 105, 33, 10, 0 }, "greeting") get("bob", "names[1]", { string = true })
        get({ x = 2, score = 6, name = "bobby", dx = 1 }, "heroes[1]", { string = true }) get({ 4, 5 }, "clamp.steps")
        get({ -1, 2, 3 }, "far_table") get("far", "far_names[0]", { string = true })
        get(1, "game.count") get(2, "other.count") get(2, "other.c:count")
        m:set("clamp.calls", 3) m:set("game.add.calls", 4) get(3, "clamp::calls") get(4, "add.calls")
        fails('"game.count", "other.count"', m.get, "count") fails('"game.add.calls", "game.clamp.calls"', m.get, "calls")
        fails("did you mean 'players'", m.get, "player[0]") fails("did you mean 'score'", m.get, "p->scor")
        fails("did you mean 'count'", m.get, "other.cuont") fails("indices are 0 to 2", m.get, "players[3]")
        fails("nobody is NULL", m.get, "nobody->x") fails('Write "fixed.x"', m.get, "fixed->x")
        fails('"players[0].x"', m.get, "players.x") fails("']' is missing", m.get, "grid[1") fails("I/O port", m.get, "port")
        fails("local variable of clamp", m.get, "low") fails("m:peek", m.get, "JIFFY") fails("m:c_function", m.get, "answer()")
        """)


def test_set(c):
    check(c, """
        for name, value in pairs { s8 = 127, u16 = 65534, s32 = -2147483648, u32 = 4294967295, s64 = 1 << 40, flag = false,
                                   real = -2.5, ["p->score"] = 300, ["bits.b"] = -8, ["bits.d"] = false } do
          m:set(name, value) get(value, name)
        end
        same("\\0\\0\\x20\\xC0", m:read("real", 4)) same("\\x2C\\1", m:read("players+10", 2))
        get({ a = 5, b = -8, c = 1000, d = false, e = -2, f = 2, g = true }, "bits")
        m:set("state", "STATE_PLAY") same(5, m:peek16("state")) m:set("nobody", "&players[2]") get(2, "nobody - players")
        m:set("nobody", "NULL") get(0, "nobody") m:set("handler", "callee") get(m:symbol("callee"), "handler")
        m:set("*p", { name = "ZOE", x = "'a'" }) same("a\\x2C\\1ZOE\\0\\0\\xFE", m:read("*p", 9))
        m:set("grid", { [2] = { 9, 9 } }) get({ 9, 9, 6, 7 }, "grid[1]") m:set("first", m:get("second")) get(9, "first.high")
        local before = m:read(0xC000, 0x200)
        fails("from -128 to 127, not 128", m.set, "s8", 128) fails("from 0 to 255, not -1", m.set, "u8", -1)
        fails("from -8 to 7", m.set, "bits.b", 8) fails("true or false", m.set, "flag", 2) fails("not 1.5", m.set, "s16", 1.5)
        fails("fit in a float", m.set, "real", 1e39) fails("room for 5", m.set, "p->name", "ZOEZOE")
        fails("players[1].x must", m.set, "players", { { x = 1 }, { x = 256 } }) fails("from 1 to 3", m.set, "grid", { [0] = {} })
        fails("did you mean 'score'", m.set, "*p", { dx = 1, scor = 1 }) fails("not nil", m.set, "u8")
        fails("union", m.set, "first.u", { word = 1, bytes = { 2 } })
        fails("did you mean 'STATE_PLAY'", m.set, "state", "STATE_PLY")
        fails("const data in ROM", m.set, "table[0]", 1) fails("const data in ROM", m.set, "far_table[0]", 1)
        fails("no RAM", m.set, "*title", 1) fails("not a variable", m.set, "STATE_PLAY", 1)
        same(before, m:read(0xC000, 0x200))""")


def test_constants(c):
    check(c, f"""
        for i, value in ipairs(m:get("by_compiler")) do get(value, "+CONSTANT_" .. i - 1) end same({len(CONSTANTS)}, checks)
        get(0, "STATE_TITLE") get(6, "STATE_OVER") get(517, "STATE_WIDE") get(2, "COLOUR_BLUE") get(3, "COLOUR_COUNT")
        get(1, "THIRD") get(3, "VOICES") get(9, "SURE_AGAIN") get(77, "INNER") get(2, "other.OWN")
        get(true, "state == STATE_WIDE") get(false, "(state == STATE_PLAY)") get(false, "!u8") get(true, "u8 && flag")
        get(2, "(u8 > 1) + 1")
        fails("is a type", m.get, "Player") fails("macro with parameters", m.get, "BIT")
        fails("unknown C name", m.get, "NOT_THIRD") fails('"#ifdef CHEATS" in game.h', m.get, "UNSURE")
        fails("#ifndef LIVES", m.get, "LIVES") fails("#if EASY", m.get, "SPEED")
        fails("1 in game.c, but 2 in other.c", m.get, "OWN")
        """)


def test_functions(c):
    printed = check(c, """
        local function call(name, ...) return (m:c_function(name)(...)) end
        local function call_on(_, ...) return call(...) end
        same(10, call("clamp", 50, -5, 10)) same(-5, call("clamp", -50, -5, 10)) same(3, call("add", 1, 65538))
        same(-297, call("old", 3, 300)) same(8, call("fast", 7)) same(4, call("callee", 9, 2, 3))
        same(-297, call("small", 3, 300))
        same(20, call("second_of", 2, 10, 20)) same(0.75, call("half", 1.5)) same((1 << 40) + 2, call("widen", 1 << 40, 2))
        same(true, call("is_playing", "STATE_PLAY")) same(-1234, call("score_of", "&players[1]")) same(42, call("answer"))
        same(304, call("far_sum", 1, 300)) same(0.75, call("float half(float)", 1.5))
        local ticks = m:get("ticks") call("other.tick") get(ticks + 1, "ticks")
        m:replace("long long widen(long long a, char b)", function(a, b) return a * b end)
        same(1 << 41, call("widen", 1 << 40, 2))
        fails('"game.tick", "other.tick"', m.c_function, "tick") fails("not a function", m.c_function, "ticks")
        fails('{ bytes = "ANN', call_on, "score_of", "ANN") fails("m:set", call_on, "score_of", { x = 1 })
        fails("did you mean 'clamp'", m.c_function, "clmp")""")
    assert "warning" not in printed


def test_the_default_convention_is_that_of_the_build(project):
    build(project, {"game": "int less(int a, int b) { return a - b; } int answer(void) { return 42; }\n"
                            "void main(void) { for (;;) __asm__(\"halt\"); }"}, "--sdcccall", "0")
    assert "warning" not in check(project, 'same(5, (m:c_function("less")(7, 2))) same(42, (m:c_function("answer")()))')
    shutil.rmtree(project / "src")
    check(project, 'same(42, (m:c_function("answer")()))')


def test_addresses(c):
    check(c, f"""
        local players = m:symbol("players")
        same(players + 10, m:symbol("players[1].score")) same(players + 11, m:symbol("p->score + 1")) same(200, m:peek("*p"))
        same({{ m:symbol("far_table") + 2, 2 }}, {{ m:symbol("far_table[1]") }}) same(m:get("&add.calls"), m:symbol("add.calls"))
        m:set("players[2].score", 1)
        local whole, byte, changes = m:on_write("players[2].score"), m:on_write("players+19"), {{}}
        local changed = m:on_change("players[2].score", function(value, before) changes[#changes + 1] = value - before end)
        local ticks = m:on_exec("game.h:{line_of("in both", HEADER)}")
        m:run(3) same({{ 6, 3, 3, 6 }}, {{ whole.count, byte.count, changed.count, ticks.count }})
        same({{ 255, 255, 255 }}, changes)
        m:power_cycle()
        local body = m:on_exec("src/game.c:{line_of("its body")}")
        m:run_to("game.c:{line_of("each frame")}") same(12, body.count)
        assert.matches("game.c:{line_of("each frame")}%)", m:describe(m.cpu.pc))
        assert.matches("in bank 2 %(_far_sum", m:describe("far.c:5"))
        fails("The next line with code is {line_of("no code") + 1}", m.run_to, "game.c:{line_of("no code")}")
        fails("did you mean 'game.c'", m.run_to, "gane.c:3") fails("has no address", m.peek, "STATE_PLAY * 2")
        fails("unknown symbol 'playrs'", m.peek, "playrs+1")""")


def test_habits_of_c_get_a_warning(c):
    c.spec("""it("warns", function()
        local m = boot("msx1") m:run(2)
        m:wait(function() return m:get("nobody") end) m:wait(function() return m:get("u8") end)
        for _, at in ipairs { "ticks", "ticks", "(ticks)", "ticks+1", "u8", { "ticks", length = 1 }, "JIFFY" } do
          m:on_write(at)
        end
        local first, whole = m:on_write("ticks"), m:on_write("(ticks)")
        m:run(5)
        assert.is_true(first.count > 0 and whole.count >= first.count)
      end)""")
    zero, first_byte = re.findall("warning: .*", c.run("test").stdout)
    assert 'm:get("nobody") ~= 0' in zero and "first of its 2 bytes" in first_byte and '"(ticks)"' in first_byte
    c.write("plain.lua", 'require("msx").boot("game.rom"):on_read("ticks")')
    done = c.run("run", "plain.lua")
    assert done.stdout == "" and 'm:on_read("ticks")' in done.stderr


def test_a_line_with_code_in_several_places(project):
    """Line 11 is in two parts, and line 3 is in an inline function that is used twice."""
    project.cartridge("nop | nop | nop | nop | nop | jr $")
    lines = "".join(f"L:C$a.c${line}$1_0${block}:{0x4010 + block:X}\n" for block, line in enumerate([10, 11, 3, 11, 3, 12]))
    project.write("game.cdb", "L:G$main$0$0:4010\n" + lines)
    assert project.lua('local parts, copies = m:on_exec("a.c:11"), m:on_exec("a.c:3") m:run_to("a.c:12") '
                       'print(parts.count, copies.count, m.cpu.pc)').split() == ["1", "2", str(0x4015)]


def test_allow_takes_a_line(project):
    """The write is not the line's first instruction."""
    project.compile('__sfr __at(0x2E) debug;\nvoid main(void) {\n__asm__("halt");\ndebug = 0xFF;\nfor (;;) __asm__("halt"); }')
    assert "guest-assert" in project.lua_error("m:run(3)", 'allow = { "guest-assert@game.c:3" }')
    project.lua("m:run(3)", 'allow = { "guest-assert@game.c:4" }')


def test_with_no_source(c):
    shutil.rmtree(c / "src")
    printed = check(c, """
        get(-1234, "p->score") get(-2, "((int16_t *)&table)[1]") same(10, (m:c_function("clamp")(50, -5, 10)))
        same(-297, (m:c_function("old")(3, 300)))
        fails("game.c was not found", m.get, "STATE_PLAY") fails("Cast its address", m.get, "table")""")
    assert printed.count("warning") == 1 and '"int16_t old(uint8_t, int16_t) __sdcccall(0)"' in printed


def test_a_source_that_has_changed_since_the_build(c):
    c.write("src/game.c", GAME.replace("old(char a, int b) __sdcccall(0)", "old(char a, int b) __sdcccall(1)"))
    check(c, 'fails("Build the program again", m.c_function, "old")')


def test_with_no_types(c):
    (c / "game.cdb").unlink()
    check(c, """fails("m:peek16", m.get, "s16") fails("--debug", m.set, "s16", 1) fails("--debug", m.c_function, "clamp")
        fails('"players+4"', m.peek, "players[1].x")""")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_from_windows(c, encoding):
    for name in ("game.cdb", "include/game.h", "src/game.c"):
        c.write(name, (c / name).read_text().replace("\n", "\r\n").encode(encoding))
    check(c, 'get(-1234, "p->score") get(2, "COLOUR_BLUE") get(300, "table[4]") same(8, (m:c_function("fast")(7)))')


def damaged(text, chance):
    pieces = re.findall(r"\w+|.", text, re.S)
    for _ in range(12):
        pieces[chance.randrange(len(pieces))] = chance.choice(["", "0", "99999999999999999999", *chance.sample(pieces, 3)])
    return "".join(pieces[:chance.choice([None, None, chance.randrange(len(pieces))])])


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_files_give_values_or_messages(c, seed):
    """An error of Lua itself starts with the position in the library."""
    chance = random.Random(seed)
    records = "".join(line for line in (c / "game.cdb").open() if not line.startswith("L:A"))
    for i in range(8):
        c.write(f"{i}/game.cdb", damaged(records, chance) if i % 2 else records)
        c.write(f"{i}/game.h", HEADER if i % 2 else damaged(HEADER, chance))
        c.write(f"{i}/game.c", GAME if i % 2 else damaged(GAME, chance))
    c.write("0/game.h", '#include "game.h"\n' * 2)
    c.write("2/game.h", "".join(f"#define M{i} M{i + 1} M{i + 1}\n" for i in range(60)) + "enum { M0 };")
    check(c, """for i = 0, 7 do
        local booted, other = pcall(msx.boot, { media = "game.rom", symbols = i .. "/game.cdb" })
        local names = "players bits first *p grid heroes table fixed_bits STATE_WIDE COLOUR_BLUE clamp widen"
        for name in (booted and names or ""):gmatch("%S+") do
          for _, method in ipairs { m.get, m.c_function, function() other:set(name, other:get(name)) end } do
            local ok, message = pcall(method, other, name)
            same(nil, not ok and message:match(".*msx[.%w]*:%d+:.*") or nil)
          end
        end
      end""")
