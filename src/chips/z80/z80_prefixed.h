// The Z80's opcodes behind the prefixes CB, ED, DD and FD.
// Costs leave out the 4 cycles of the prefix. z80_cycles.h explains them.
#pragma once

#include "chips/z80/z80_ops.h"

#define TIMED(cost, effect)                                                                        \
    spend_opcode(c, cost);                                                                         \
    effect;                                                                                        \
    break

ALWAYS_INLINE bool is_bit_test(uint8_t opcode)
{
    return opcode >> 6 == 1;
}

ALWAYS_INLINE uint8_t bit_of(uint8_t opcode)
{
    return (uint8_t)(1 << ((opcode >> 3) & 7));
}

// The shifts, RES and SET.
ALWAYS_INLINE uint8_t change_bits(Core *c, uint8_t opcode, uint8_t value)
{
    if (opcode < 0x40)
        return shift(c, opcode >> 3, value);
    return opcode & 0x40 ? value | bit_of(opcode) : value & ~bit_of(opcode);
}

ALWAYS_INLINE void bit_op_on_register(Core *c, uint8_t opcode, Reg reg)
{
    uint8_t value = get8(c, reg);
    if (is_bit_test(opcode))
        test_bit(c, value & bit_of(opcode), value);
    else
        set8(c, reg, change_bits(c, opcode, value));
}

// After an index prefix, the result also goes to the register that the opcode names.
ALWAYS_INLINE void bit_op_on_memory(Core *c, uint8_t opcode, uint16_t address)
{
    uint8_t value = read8(c, address);
    if (is_bit_test(opcode)) {
        test_bit(c, value & bit_of(opcode), c->z80->memptr >> 8);
        return;
    }
    spend(c, 3);
    value = change_bits(c, opcode, value);
    write8(c, address, value);
    if ((opcode & 7) != REG_AT_HL)
        set8(c, opcode & 7, value);
}

ALWAYS_INLINE void bit_op(Core *c, uint8_t opcode)
{
    spend_opcode(c, (opcode & 7) == REG_AT_HL ? 8 : 4);
    if ((opcode & 7) == REG_AT_HL)
        bit_op_on_memory(c, opcode, c->hl);
    else
        bit_op_on_register(c, opcode, opcode & 7);
}

// A case for each opcode, so that the compiler decodes it and only one jump is left.
// clang-format off
#define BIT_OP(code) case code: bit_op(c, code); break;
#define BIT_OPS_4(code) BIT_OP(code) BIT_OP((code) + 1) BIT_OP((code) + 2) BIT_OP((code) + 3)
#define BIT_OPS_16(code) BIT_OPS_4(code) BIT_OPS_4((code) + 4) BIT_OPS_4((code) + 8) BIT_OPS_4((code) + 12)
#define BIT_OPS_64(code) BIT_OPS_16(code) BIT_OPS_16((code) + 16) BIT_OPS_16((code) + 32) BIT_OPS_16((code) + 48)

// NOLINTNEXTLINE(readability-function-size)
ALWAYS_INLINE void run_bit_opcode(Core *c)
{
    switch (next8(c)) { BIT_OPS_64(0x00) BIT_OPS_64(0x40) BIT_OPS_64(0x80) BIT_OPS_64(0xC0) }
}
// clang-format on

// clang-format off
// The opcodes that differ from `code` in bits 4 and 5, or in bits 3 to 5.
#define EACH_PAIR(code) (code): case (code) + 0x10: case (code) + 0x20: case (code) + 0x30
#define EACH_ROW(code) EACH_PAIR(code): case EACH_PAIR((code) + 8)
// clang-format on

// The R800 multiplies reliably only with B, C, D or E, and with BC or SP.
ALWAYS_INLINE void run_r800_opcode(Core *c, uint8_t opcode)
{
    bool is_of_bytes = is_mulub(opcode);
    if (!is_of_bytes && !is_muluw(opcode))
        return;
    if (!is_r800(c))
        report_cpu_event(c, Z80_R800_OPCODE, (uint16_t)(c->pc - 2));
    else if (is_of_bytes)
        c->hl = (uint16_t)multiply(c, c->a, get8(c, (opcode >> 3) & 3), 8);
    else
        multiply_words(c, get16(c, (opcode >> 4) & 3));
}

ALWAYS_INLINE void run_extended_opcode(Core *c)
{
    static const uint8_t interrupt_modes[4] = {0, 0, 1, 2};
    Z80 *z80 = c->z80;
    uint8_t opcode = next8(c);
    Reg reg = (opcode >> 3) & 7;
    Pair pair = (opcode >> 4) & 3;
    int step = opcode & 8 ? -1 : 1;
    switch (opcode) {
    case EACH_ROW(0x40): TIMED(COST(8, 12), in_c(c, reg));
    case EACH_ROW(0x41): TIMED(COST(8, 12), out_c(c, reg));
    case EACH_PAIR(0x42): TIMED(11, carry16(c, get16(c, pair), true));
    case EACH_PAIR(0x4A): TIMED(11, carry16(c, get16(c, pair), false));
    case EACH_PAIR(0x43): TIMED(COST(16, 20), store_pair(c, get16(c, pair)));
    case EACH_PAIR(0x4B): TIMED(COST(16, 20), set16(c, pair, load_pair(c)));
    case EACH_ROW(0x44): TIMED(4, neg(c));
    case EACH_ROW(0x45): TIMED(10, return_from_interrupt(c));
    case EACH_ROW(0x46): TIMED(4, z80->im = interrupt_modes[reg & 3]);
    case 0x47: TIMED(5, z80->i = c->a);
    case 0x4F: TIMED(5, load_r(c));
    case 0x57: TIMED(5, load_a_special(c, z80->i));
    case 0x5F: TIMED(5, load_a_special(c, read_r(c)));
    case 0x67: TIMED(14, rotate_digits(c, false));
    case 0x6F: TIMED(14, rotate_digits(c, true));
    case 0xA0:
    case 0xA8: TIMED(BLOCK_COST, block_load(c, step, false));
    case 0xB0:
    case 0xB8: TIMED(BLOCK_COST, block_load(c, step, true));
    case 0xA1:
    case 0xA9:
    case 0xB1:
    case 0xB9: TIMED(12, block_compare(c, step, opcode & 0x10));
    case 0xA2:
    case 0xAA:
    case 0xB2:
    case 0xBA: TIMED(BLOCK_COST, block_in(c, step, opcode & 0x10));
    case 0xA3:
    case 0xAB: TIMED(BLOCK_COST, block_out(c, step, false));
    case 0xB3:
    case 0xBB: TIMED(BLOCK_COST, block_out(c, step, true));
    default: TIMED(4, run_r800_opcode(c, opcode));
    }
}

ALWAYS_INLINE uint16_t displaced(Core *c, const uint16_t *index)
{
    int8_t offset = (int8_t)next8(c);
    uint16_t address = (uint16_t)(*index + offset);
    c->z80->memptr = address;
    return address;
}

// A register as an index prefix renames it: H and L become the halves of IX or IY.
ALWAYS_INLINE uint8_t get_renamed(Core *c, const uint16_t *index, Reg reg)
{
    if (reg == REG_H)
        return *index >> 8;
    if (reg == REG_L)
        return (uint8_t)*index;
    return get8(c, reg);
}

ALWAYS_INLINE void set_renamed(Core *c, uint16_t *index, Reg reg, uint8_t value)
{
    if (reg == REG_H)
        *index = with_high(*index, value);
    else if (reg == REG_L)
        *index = with_low(*index, value);
    else
        set8(c, reg, value);
}

ALWAYS_INLINE void step_indexed(Core *c, const uint16_t *index, bool down)
{
    uint16_t address = displaced(c, index);
    uint8_t value = read8(c, address);
    write8(c, address, down ? dec8(c, value) : inc8(c, value));
}

ALWAYS_INLINE void store_indexed_constant(Core *c, const uint16_t *index)
{
    uint16_t address = displaced(c, index);
    write8(c, address, next8(c));
}

ALWAYS_INLINE void run_indexed_bit_opcode(Core *c, const uint16_t *index)
{
    uint16_t address = displaced(c, index);
    uint8_t opcode = next8(c);
    if (is_r800(c) && opcode >> 3 == SLL) // The R800's SLL does not write to memory.
        set_flags(c, c->a >> 7);
    else
        bit_op_on_memory(c, opcode, address);
}

ALWAYS_INLINE bool names_h_or_l(uint8_t opcode)
{
    return (opcode & 6) == REG_H || (opcode & 0xF0) == 0x60;
}

// LD and the arithmetic on registers, 40h to BFh, except those that name (HL).
ALWAYS_INLINE void run_on_index_halves(Core *c, uint16_t *index, uint8_t opcode)
{
    uint8_t value = get_renamed(c, index, opcode & 7);
    if (opcode < 0x80)
        set_renamed(c, index, (opcode >> 3) & 7, value);
    else
        alu(c, (opcode >> 3) & 7, value);
}

// A prefix before another does nothing, but no interrupt comes between them.
ALWAYS_INLINE void drop_prefix(Core *c)
{
    c->pc = (uint16_t)(c->pc - 1);
    c->z80->no_irq_at = now(c);
}

// clang-format off
#define INDEXED_MOVES(reg) \
    case 0x46 + 8 * (reg): TIMED(15, set8(c, reg, read8(c, displaced(c, index)))); \
    case 0x70 + (reg): TIMED(15, write8(c, displaced(c, index), get8(c, reg)))
#define INDEXED_ALU(op) case 0x86 + 8 * (op): TIMED(15, alu(c, op, read8(c, displaced(c, index))))
// clang-format on

// Returns false for an opcode that the prefix does not alter.
ALWAYS_INLINE bool run_indexed_opcode(Core *c, uint16_t *index, uint8_t opcode)
{
    Reg half = opcode & 8 ? REG_L : REG_H;
    switch (opcode) {
    case 0x09:
    case 0x19:
    case 0x39: TIMED(11, *index = add16(c, *index, get16(c, opcode >> 4)));
    case 0x29: TIMED(11, *index = add16(c, *index, *index));
    case 0x21: TIMED(10, *index = next16(c));
    case 0x22: TIMED(COST(16, 20), store_pair(c, *index));
    case 0x2A: TIMED(COST(16, 20), *index = load_pair(c));
    case 0x23: TIMED(6, ++*index);
    case 0x2B: TIMED(6, --*index);
    case 0x24:
    case 0x2C: TIMED(4, set_renamed(c, index, half, inc8(c, get_renamed(c, index, half))));
    case 0x25:
    case 0x2D: TIMED(4, set_renamed(c, index, half, dec8(c, get_renamed(c, index, half))));
    case 0x26:
    case 0x2E: TIMED(7, set_renamed(c, index, half, next8(c)));
    case 0x34: TIMED(19, step_indexed(c, index, false));
    case 0x35: TIMED(19, step_indexed(c, index, true));
    case 0x36: TIMED(COST(15, 20), store_indexed_constant(c, index));
    case PREFIX_CB: TIMED(COST(16, 20), run_indexed_bit_opcode(c, index));
    case 0xE1: TIMED(10, *index = pop(c));
    case 0xE3: TIMED(COST(19, 24), *index = ex_stack_top(c, *index));
    case 0xE5: TIMED(COST(11, 16), push(c, *index));
    case 0xE9: TIMED(4, c->pc = *index);
    case 0xF9: TIMED(6, c->z80->sp = *index);
    case PREFIX_IX:
    case PREFIX_IY:
        if (is_r800(c))
            return false;
        drop_prefix(c);
        break;
        // clang-format off
    INDEXED_MOVES(REG_B); INDEXED_MOVES(REG_C); INDEXED_MOVES(REG_D); INDEXED_MOVES(REG_E);
    INDEXED_MOVES(REG_H); INDEXED_MOVES(REG_L); INDEXED_MOVES(REG_A);
    INDEXED_ALU(ALU_ADD); INDEXED_ALU(ALU_ADC); INDEXED_ALU(ALU_SUB); INDEXED_ALU(ALU_SBC);
    INDEXED_ALU(ALU_AND); INDEXED_ALU(ALU_XOR); INDEXED_ALU(ALU_OR); INDEXED_ALU(ALU_CP);
    // clang-format on
    default:
        if (opcode < 0x40 || opcode >= 0xC0 || opcode == OP_HALT ||
            (is_r800(c) && !names_h_or_l(opcode)))
            return false;
        TIMED(4, run_on_index_halves(c, index, opcode));
    }
    return true;
}
