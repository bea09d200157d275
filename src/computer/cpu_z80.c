#include "computer/cpu_z80.h"

#include <stdio.h>

#include "chips/z80/z80_disassemble.h"

// Name, field, lowest bit and greatest value. AF is not here, since it is two fields.
// clang-format off
#define REGISTERS(X) \
    X(a, a, 0, 0xFF) X(f, f, 0, 0xFF) \
    X(bc, bc, 0, 0xFFFF) X(b, bc, 8, 0xFF) X(c, bc, 0, 0xFF) \
    X(de, de, 0, 0xFFFF) X(d, de, 8, 0xFF) X(e, de, 0, 0xFF) \
    X(hl, hl, 0, 0xFFFF) X(h, hl, 8, 0xFF) X(l, hl, 0, 0xFF) \
    X(ix, index[0], 0, 0xFFFF) X(ixh, index[0], 8, 0xFF) X(ixl, index[0], 0, 0xFF) \
    X(iy, index[1], 0, 0xFFFF) X(iyh, index[1], 8, 0xFF) X(iyl, index[1], 0, 0xFF) \
    X(sp, sp, 0, 0xFFFF) X(pc, pc, 0, 0xFFFF) X(i, i, 0, 0xFF) X(r, r, 0, 0xFF) \
    X(af2, af2, 0, 0xFFFF) X(bc2, bc2, 0, 0xFFFF) X(de2, de2, 0, 0xFFFF) X(hl2, hl2, 0, 0xFFFF) \
    X(im, im, 0, 3) X(iff1, iff1, 0, 1) X(iff2, iff2, 0, 1) X(halted, halted, 0, 1)

#define AS_NUMBER(name, field, shift, limit) REGISTER_##name,
#define AS_NAME(name, field, shift, limit) #name,
#define AS_LIMIT(name, field, shift, limit) limit,
#define AS_GET(name, field, shift, limit) \
    case REGISTER_##name: return (z80->field >> (shift)) & (limit);
#define AS_SET(name, field, shift, limit) \
    case REGISTER_##name: z80->field = (z80->field & ~((limit) << (shift))) | value << (shift); break;
// clang-format on

enum { REGISTER_af, REGISTERS(AS_NUMBER) REGISTER_COUNT };
_Static_assert((int)REGISTER_COUNT <= CPU_MOST_REGISTERS, "the harness has room for them all");

static const char *const register_names[] = {"af", REGISTERS(AS_NAME) NULL};
static const char *const interrupt_enables[] = {"iff1", "iff2", NULL};

// An opcode's bits 3 to 5 are its condition, or the target of an RST.
enum { ANY_CONDITION = 0xC7, ANY_PAIR = 0xCF };
enum {
    OP_LD_PAIR = 0x01,
    OP_RETN = 0x45,   // behind ED
    OP_LD_A_R = 0x5F, // behind ED
    OP_RET_IF = 0xC0,
    OP_JP_IF = 0xC2,
    OP_JP = 0xC3,
    OP_CALL_IF = 0xC4,
    OP_RST = 0xC7,
    OP_RET = 0xC9,
    OP_CALL = 0xCD,
    PREFIX_IX = 0xDD,
    OP_JP_HL = 0xE9,
    PREFIX_ED = 0xED,
    PREFIX_IY = 0xFD,
};
enum { JP_LENGTH = 3, MOST_OPERAND_BYTES = 2 };

// A smaller value that is loaded into a register pair is more likely a number than an address.
enum { LEAST_LIKELY_ADDRESS = 0x4000 };

static unsigned register_limit(unsigned number)
{
    static const unsigned limits[] = {0xFFFF, REGISTERS(AS_LIMIT)};
    return number == REGISTER_im ? 2 : limits[number];
}

static uint16_t get_register(const void *chip, unsigned number)
{
    const Z80 *z80 = chip;
    switch (number) {
        REGISTERS(AS_GET)
    default: return (uint16_t)(z80->a << 8 | z80->f);
    }
}

void cpu_z80_set_register(Z80 *z80, unsigned number, uint16_t value)
{
    if (number == REGISTER_halted && !z80->halted)
        z80->halted_at = z80->time + Z80_HALT_CYCLES; // as if it ran the HALT again
    switch (number) {
        REGISTERS(AS_SET)
    default: z80->a = value >> 8; z80->f = (uint8_t)value;
    }
}

static CpuState state(const void *chip)
{
    const Z80 *z80 = chip;
    return (CpuState){.pc = z80->pc,
                      .sp = z80->sp,
                      .is_halted = z80->halted,
                      .halted_for = (uint32_t)(z80->time + Z80_HALT_CYCLES - z80->halted_at),
                      .wants_interrupt = z80_wants_interrupt(z80)};
}

// The Z80 reads an instruction's further bytes in the same way as data, with PC just past them.
static bool is_operand(const void *chip, uint16_t address)
{
    const Z80 *z80 = chip;
    return (uint16_t)(z80->pc - address - 1) < MOST_OPERAND_BYTES;
}

static void describe(const void *chip, Text *out)
{
    const Z80 *z80 = chip;
    text_addf(out, "AF=%02X%02X BC=%04X DE=%04X HL=%04X IX=%04X IY=%04X SP=%04X PC=%04X\nflags ",
              z80->a, z80->f, z80->bc, z80->de, z80->hl, z80->index[0], z80->index[1], z80->sp,
              z80->pc);
    for (int bit = 0; bit < 8; bit++)
        text_addf(out, "%c", z80->f & 0x80 >> bit ? "SZ-H-PNC"[bit] : '-');
    text_addf(out, ", IM %d, interrupts %s%s", z80->im, z80->iff1 ? "on" : "off",
              z80->halted ? ", halted" : "");
}

static uint8_t opcode_behind_index_prefix(const uint8_t *bytes)
{
    return bytes[0] == PREFIX_IX || bytes[0] == PREFIX_IY ? bytes[1] : bytes[0];
}

static Disassembly disassemble(const uint8_t bytes[MOST_INSTRUCTION_BYTES], uint16_t address)
{
    Z80Instruction instruction = z80_disassemble(bytes, address);
    Disassembly result = {.length = instruction.length, .address = instruction.address};
    _Static_assert(sizeof result.text >= sizeof instruction.text, "no text is cut short");
    snprintf(result.text, sizeof result.text, "%s", instruction.text);
    if ((opcode_behind_index_prefix(bytes) & ANY_PAIR) == OP_LD_PAIR &&
        result.address < LEAST_LIKELY_ADDRESS)
        result.address = -1;
    return result;
}

bool cpu_z80_is_call(uint8_t opcode)
{
    return opcode == OP_CALL || (opcode & ANY_CONDITION) == OP_CALL_IF;
}

static bool is_return(const uint8_t *bytes)
{
    return bytes[0] == OP_RET || (bytes[0] & ANY_CONDITION) == OP_RET_IF ||
           (bytes[0] == PREFIX_ED && (bytes[1] & ANY_CONDITION) == OP_RETN);
}

static Flow flow(const CpuStep *step)
{
    uint8_t opcode = step->bytes[0];
    bool used_stack = step->end_sp != step->sp;
    if (used_stack && (cpu_z80_is_call(opcode) || (opcode & ANY_CONDITION) == OP_RST))
        return FLOW_CALL;
    if (used_stack && is_return(step->bytes))
        return FLOW_RETURN;
    if (opcode_behind_index_prefix(step->bytes) == OP_JP_HL)
        return FLOW_INDIRECT_JUMP;
    bool is_jump = opcode == OP_JP || (opcode & ANY_CONDITION) == OP_JP_IF;
    return is_jump && step->end_pc != step->at.address + JP_LENGTH ? FLOW_JUMP : FLOW_ONWARD;
}

static bool reads_r(const uint8_t bytes[MOST_INSTRUCTION_BYTES])
{
    return bytes[0] == PREFIX_ED && bytes[1] == OP_LD_A_R;
}

static const RefreshCounter refresh = {"r", "R", .period = 128, .is_read_by = reads_r};

const Cpu cpu_z80 = {
    .register_names = register_names,
    .interrupt_enables = interrupt_enables,
    .register_limit = register_limit,
    .get_register = get_register,
    .state = state,
    .is_operand = is_operand,
    .describe = describe,
    .disassemble = disassemble,
    .flow = flow,
    .refresh = &refresh,
};
