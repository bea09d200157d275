"""Calling routines and standing in for them. Cycles are Zilog's, and one for each opcode fetch."""
import itertools
import random
import re

import pytest

from harness import IDLE, TAKE_PAGE_2, store

ROUTINES = IDLE + """
double:  add hl,hl | ret
nested:  push bc | ld b,3 | call double | pop bc | scf | ret
keep:    ld (0C000h),a | ei | ret
with_carry: adc a,0 | ret
slow:    ei | ld bc,9000
slower:  dec bc | ld a,b | or c | jr nz,slower | ret
sleep:   ei | halt | ret
greet:   ld a,'A' | call 0A2h | ld (0C000h),a | ret
"""


@pytest.fixture
def code(project):
    project.cartridge(ROUTINES)
    return project


def test_registers_cycles_and_stack(code):
    code.lua("""m:run(3)
        local function state() local all = {} for name in ("af bc de hl ix sp pc iff1 halted"):gmatch "%S+" do
          all[name] = m.cpu[name] end return all end
        local before = state()
        local r = m:call("nested", { hl = 0x1234, b = 9, carry = false })
        assert.same({ 0x2468, 0x24, 9, true }, { r.hl, r.h, r.b, r.carry })
        assert.equal(12 + 8 + 18 + 12 + 11 + 11 + 5 + 11, r.cycles)
        assert.same({ 6, { "f", "h", "l" } }, { r.stack, r.changed })
        assert.equal(0, m:call("with_carry", { a = -1, carry = true }).a)
        assert.equal(2 * m:symbol("keep"), m:call("double", { hl = "keep" }).hl)
        m:call("keep", { a = 7 })
        assert.equal(7, m:peek(0xC000))
        assert.same(before, state())""")


def test_interrupts_are_kept_out_unless_asked(code):
    code.lua("""m:run(1) local jiffy = m:peek16("JIFFY")
        assert.equal(5 + 11 + 9000 * (7 + 5 + 5 + 13) - 5 + 11, m:call("slow").cycles)
        assert.equal(jiffy, m:peek16("JIFFY"))
        m:call("sleep", { interrupts = true })
        assert.is_true(m:call("slow", {}, { interrupts = true }).cycles > 270022 + 3000)
        assert.is_true(m:peek16("JIFFY") >= jiffy + 4)""")


def test_the_picture_shows_what_calls_have_drawn(code):
    """A picture is made by replay, which must repeat the calls. The other machine gets the same letter with no call."""
    code.lua("""local other = msx.boot { media = "game.rom", machine = "msx1" }
        m:run(1) other:run(2)
        local blank = other:screen()
        m:call("WRTVRM", { hl = m.vdp.name_table, a = 65 }) m:call("slow") m:call("slow", {}, { interrupts = true })
        other:vpoke(other.vdp.name_table, 65) other:run(2)
        assert.is_not.equal(blank, other:screen())
        assert.equal(other:screen(), m:screen())""")


@pytest.mark.parametrize("body, message", [
    ('m:call("sleep", { frames = 2 })',
     r"\(sleep\) did not return in 2 frames\. The CPU is at 40..h \(sleep\+1\).*interrupts = true"),
    ('m:call("slow", {}, { frames = 1 })', r"The CPU is at 40..h \(slower"), ('m:call("keep", { hlx = 1 })', "did you mean 'hl'"),
    ('m:call("keep", { a = 256 })', "a must be a whole number from -128 to 255"),
    ('m:call("keep", { sp = 0x4100 })', "not RAM"), ('print(m:call("keep").cycle)', "did you mean 'cycles'"),
    ('m:on_frame(function() m:call("keep") end) m:run(1)', "a hook cannot run its machine"),
    ('m:replace("double", function() return 1 end) m:call("nested")', "must return nothing, or registers"),
    ('m:c_function("Point keep(int)")', "cannot pass 'Point'"), ('m:c_function("keep")', "not a C prototype"),
    ('m:c_function("void keep(char)")(1, 2)', "takes 1 argument, not 2"), ('m:c_function("void keep(char)")(300)', "to 255")])
def test_errors(code, body, message):
    assert re.search(message, code.lua_error(body))


def test_a_replacement_runs_instead(code):
    code.lua("""local said = ""
        local stub = m:replace("CHPUT", function(cpu) said = said .. string.char(cpu.a) return { a = 5 } end)
        assert.equal(8 + 18 + 14 + 11, m:call("greet").cycles)
        assert.same({ "A", 5, 1 }, { said, m:peek(0xC000), stub.count })
        stub:remove() m:call("greet")
        assert.same({ "A", 65 }, { said, m:peek(0xC000) })""")


def test_a_call_that_c_bios_lacks_can_be_replaced(project):
    project.cartridge(" call 159h\n" + store(0xC000, 1) + IDLE)
    project.lua('m:replace("CALBAS") m:run(1) assert.equal(1, m:peek(0xC000))')


@pytest.mark.parametrize("mapper, bank_size, address", [
    ("konami", 8, 0xA000), ("konami-scc", 8, 0x8000), ("ascii8", 8, 0x6000), ("ascii16", 16, 0xA000), ("neo8", 8, 0xA000),
    ("neo16", 16, 0x8000), ("ascii16x", 16, 0x8000), ("yamanooto", 8, 0xA000), ("konami-ultimate", 8, 0x8000)])
def test_a_call_selects_the_bank_and_puts_it_back(project, mapper, bank_size, address):
    image = bytearray(project.megarom(TAKE_PAGE_2 + IDLE, 0x20000).read_bytes())
    offset = 5 * bank_size * 1024 + address % (bank_size * 1024)
    image[offset:offset + 3] = b"\x3E\x2A\xC9"  # ld a,42; ret
    project.write("game.rom", bytes(image))
    project.write("game.noi", f"DEF _far 0x5{address:X}\n")
    project.lua('m:run(1) local before = m:read("far", 3) assert.equal(42, m:call("far").a) '
                'assert.equal(before, m:read("far", 3))',
                f'mapper = "{mapper}"')


def test_a_routine_whose_page_is_not_selected(miner):
    assert "cannot call 8000h while RAM is selected at that address" in miner.lua_error('m:call("cave_enter")')


TYPES = {"uint8_t": (0, 255), "int8_t": (-128, 127), "int": (-32768, 32767), "unsigned long": (0, 2 ** 32 - 1)}


def as_type(name, value):
    least, most = TYPES[name]
    return (value - least) % (most - least + 1) + least


@pytest.mark.parametrize("convention", ["", "__sdcccall(0)", "__z88dk_callee", "__z88dk_fastcall"])
def test_c_functions_agree_with_the_compiler(project, convention):
    """Each function stores its arguments. It is called from Lua; then, replaced by Lua, from C."""
    rng = random.Random(1)
    shapes = [shape for count in range(2 if "fast" in convention else 3) for shape in itertools.product(TYPES, repeat=count)]
    shapes += [tuple(rng.choices(list(TYPES), k=4)) for _ in range(0 if "fast" in convention else 6)]
    c, lua = "#include <stdint.h>\nlong seen[4], result; void main(void) { for (;;); }\n", 'm:run_to("main")\n'
    for n, (shape, kind) in enumerate(zip(shapes, itertools.cycle([*TYPES, "int8_t"]))):
        values, answer = [rng.randint(*TYPES[name]) for name in shape], rng.randint(*TYPES[kind])
        arguments = ", ".join(map(str, values))
        declared = f"{kind} f{n}({', '.join(f'{name} p{i}' for i, name in enumerate(shape)) or 'void'}) {convention}"
        c += declared + "{" + "".join(f"seen[{i}] = p{i};" for i in range(len(shape))) + f"return {answer}L; }}\n"
        c += f"void g{n}(void) {{ result = f{n}({', '.join(f'{value}L' for value in values)}); }}\n"
        lua += f"""assert.equal({answer}, (m:c_function("{declared}")({arguments})), "{declared}")
            for i, value in ipairs {{ {arguments} }} do
              assert.equal(value & 0xFFFFFFFF, string.unpack("<I4", m:read("seen", 16), 4 * i - 3), "{declared}") end
            m:replace("{declared}", function(...) assert.same({{ {arguments} }}, {{ ... }})
              return {as_type(kind, answer + 1)} end)
            m:call("g{n}", {{ frames = 1 }})
            assert.equal({as_type(kind, answer + 1)} & 0xFFFFFFFF, (string.unpack("<I4", m:read("result", 4))), "{declared}")\n"""
    project.compile(c)
    project.lua(lua)


def test_pointers_and_further_arguments(project):
    project.compile("""#include <stdarg.h>
        char name[4]; void main(void) { for (;;); }
        char *copy(char *to, const char *from, char count) { while (count--) *to++ = *from++; return to; }
        int sum(char count, ...) { va_list all; int total = 0; va_start(all, count);
            while (count--) total += va_arg(all, int); return total; }""")
    project.lua("""m:run_to("main")
        local copy, to = m:c_function("char *copy(char *to, const char from[], char count)"), { bytes = "...." }
        copy(to, { bytes = "abc" }, 2)
        assert.equal("ab..", to.bytes)
        assert.equal(m:symbol("name+3"), (copy("name", { bytes = "xyz" }, 3)))
        assert.equal("xyz", m:read("name", 3))
        assert.equal(-990, (m:c_function("int sum(char count, ...)")(3, 4, -1000, 6)))""")


def test_the_disassembly_assembles_to_the_same_bytes(project):
    """Every opcode after every prefix; pasmo is the judge."""
    slots = [bytes([*prefix, opcode, 0xF5, 0xA6, 0, 0, 0, 0][:8]) for opcode in range(256)
             for prefix in ([], [0xCB], [0xED], [0xDD], [0xFD], [0xDD, 0xCB, 0x85])]
    body = bytes(0x100) + b"".join(slot.ljust(8, b"\0") for slot in slots)
    image = project.cartridge(IDLE).read_bytes()[:0x20] + body
    project.write("game.rom", image)
    (project / "game.sym").unlink()
    text = project.lua(f"local at, line = 0x4020 while at < {0x4000 + len(image)} do "
                       "line, at = m:disassemble(at) print(line) end")
    for opcode, name in {0xC1: "b a,b", 0xC9: "b a,c", 0xD1: "b a,d", 0xD9: "b a,e", 0xC3: "w hl,bc", 0xF3: "w hl,sp"}.items():
        assert f"mulu{name}\n" in text  # pasmo does not know the R800
        text = text.replace(f"mulu{name}\n", f"db 0EDh,{opcode}\n")
    assert project.assemble(" ds 16\n " + text.replace("\n", "\n "))[0x20:] == body
    raw = {line for line in text.splitlines() if line.startswith("db")}
    assert {line for line in raw if not line.startswith(("db 0EDh,", "db 0DDh,0CBh", "db 0FDh,0CBh"))} == {"db 0DDh", "db 0FDh"}
    assert sum(line.startswith("db 0EDh") for line in raw) == 256 - 56  # Zilog's 58, less two that have a short form


def test_the_latest_replacement_is_in_force_and_comes_after_hooks(code):
    code.lua("""local old = m:replace("double", function() return { hl = 1 } end)
        local new = m:replace("double", function() return { hl = 2 } end)
        local hook = m:on_exec("double", function(address) assert.equal(address, m.cpu.pc) end)
        assert.equal(2, m:call("nested").hl) new:remove()
        assert.same({ 1, 1, 1, 2 }, { m:call("nested").hl, old.count, new.count, hook.count })""")


def test_bools_and_overruns(project):
    project.compile("""void main(void) { for (;;); } _Bool odd(int n) { return n & 1; }
        void fill(char *to, char count) { while (count--) *to++ = 0; }""")
    project.lua("""local odd, fill = m:c_function("bool odd(int)"), m:c_function("void fill(char *, char)")
        assert.same({ false, true }, { (odd(2)), (odd(3)) })
        fill({ bytes = "...." }, 4)
        assert.error_matches(function() fill({ bytes = "...." }, 5) end, "past the end of argument 1, a buffer of 4 bytes")
        assert.error_matches(function() fill({ bytes = ("."):rep(9000) }, 5) end, "4096 bytes in all")""")
