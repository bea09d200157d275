// The Z80's loads, jumps, I/O and block instructions.
// The opcode tables charge each instruction's least cost. A taken branch spends what it adds here,
// even if that is 0.
#pragma once

#include "chips/z80/z80_alu.h"

ALWAYS_INLINE void swap16(uint16_t *a, uint16_t *b)
{
    uint16_t kept = *a;
    *a = *b;
    *b = kept;
}

ALWAYS_INLINE uint16_t get_af(const Core *c)
{
    return (uint16_t)(c->a << 8 | c->f);
}

ALWAYS_INLINE void set_af(Core *c, uint16_t value)
{
    c->a = value >> 8;
    c->f = (uint8_t)value;
}

ALWAYS_INLINE void ex_af(Core *c)
{
    uint16_t af = get_af(c);
    set_af(c, c->z80->af2);
    c->z80->af2 = af;
}

ALWAYS_INLINE void exx(Core *c)
{
    swap16(&c->z80->bc, &c->z80->bc2);
    swap16(&c->z80->de, &c->z80->de2);
    swap16(&c->hl, &c->z80->hl2);
}

ALWAYS_INLINE uint16_t ex_stack_top(Core *c, uint16_t value)
{
    uint16_t top = pop(c);
    push(c, value);
    c->z80->memptr = top;
    return top;
}

ALWAYS_INLINE void load_a(Core *c, uint16_t address)
{
    c->z80->memptr = address + 1;
    c->a = read8(c, address);
}

ALWAYS_INLINE void store_a(Core *c, uint16_t address)
{
    c->z80->memptr = with_high(address + 1, c->a);
    write8(c, address, c->a);
}

ALWAYS_INLINE uint16_t load_pair(Core *c)
{
    uint16_t address = next16(c);
    c->z80->memptr = address + 1;
    return read16(c, address);
}

ALWAYS_INLINE void store_pair(Core *c, uint16_t value)
{
    uint16_t address = next16(c);
    c->z80->memptr = address + 1;
    write16(c, address, value);
}

// LD A,I and LD A,R.
ALWAYS_INLINE void load_a_special(Core *c, uint8_t value)
{
    c->a = value;
    set_flags(c, (c->f & CF) | flags_of.sz[value] | (c->z80->iff2 ? PF : 0));
    if (!is_r800(c))
        c->z80->iff2_read_at = now(c);
}

// RLD and RRD.
ALWAYS_INLINE void rotate_digits(Core *c, bool left)
{
    uint8_t value = read8(c, c->hl);
    write8(c, c->hl, (uint8_t)(left ? value << 4 | (c->a & 15) : c->a << 4 | value >> 4));
    c->a = (c->a & 0xF0) | (left ? value >> 4 : value & 15);
    c->z80->memptr = c->hl + 1;
    set_flags(c, (c->f & CF) | flags_of.szp[c->a]);
}

ALWAYS_INLINE void go_to(Core *c, uint16_t address)
{
    c->pc = c->z80->memptr = address;
}

ALWAYS_INLINE void note_jump(Core *c, uint16_t target)
{
    const Z80Bus *bus = &c->z80->bus;
    if (UNLIKELY(target < bus->low_jumps) && (uint16_t)c->pc > bus->low_jumps)
        report_cpu_event(c, Z80_LOW_JUMP, target);
}

ALWAYS_INLINE void jp(Core *c, bool taken)
{
    uint16_t target = c->z80->memptr = next16(c);
    if (taken) {
        note_jump(c, target);
        spend(c, 0);
        c->pc = target;
        KEEP_BRANCH();
    }
}

ALWAYS_INLINE void jr(Core *c, bool taken)
{
    int8_t offset = (int8_t)next8(c);
    if (taken) {
        spend(c, RELATIVE_JUMP_COST);
        go_to(c, (uint16_t)(c->pc + offset));
    }
}

ALWAYS_INLINE void djnz(Core *c)
{
    skip_delay_rounds(c);
    c->z80->bc -= 0x100;
    jr(c, c->z80->bc >= 0x100);
}

ALWAYS_INLINE void call(Core *c, bool taken)
{
    uint16_t target = c->z80->memptr = next16(c);
    if (taken) {
        note_jump(c, target);
        spend(c, 7);
        push(c, (uint16_t)c->pc);
        c->pc = target;
    }
}

ALWAYS_INLINE void ret_if(Core *c, bool taken)
{
    if (taken) {
        spend(c, 6);
        go_to(c, pop(c));
    }
}

ALWAYS_INLINE void ret_p(Core *c)
{
    if (UNLIKELY((uint8_t)c->pc == 1))
        report_cpu_event(c, Z80_RET_P_AT_PAGE_START, (uint16_t)(c->pc - 1));
    ret_if(c, !(c->f & SF));
}

ALWAYS_INLINE void rst(Core *c, uint16_t address)
{
    if (address == 0x38)
        report_cpu_event(c, Z80_RST_38, (uint16_t)(c->pc - 1));
    push(c, (uint16_t)c->pc);
    go_to(c, address);
}

ALWAYS_INLINE void halt(Core *c)
{
    c->z80->halted = true;
    c->z80->halted_at = now(c);
    if (!c->z80->iff1)
        report_cpu_event(c, Z80_HALT_WITHOUT_INTERRUPTS, (uint16_t)(c->pc - 1));
    end_slice(c);
}

ALWAYS_INLINE void ei(Core *c)
{
    c->z80->iff1 = c->z80->iff2 = true;
    c->z80->no_irq_at = now(c);
    if (c->z80->bus.irq)
        end_slice(c);
}

// The data bus reads FFh during the acknowledge, so mode 0 runs RST 38h as mode 1 does.
ALWAYS_INLINE void enter_interrupt(Core *c)
{
    Z80 *z80 = c->z80;
    // The NMOS Z80 clears IFF2 before an LD A,I or LD A,R has finished copying it.
    if (z80->iff2_read_at == z80->time)
        c->f &= ~PF;
    z80->iff1 = z80->iff2 = z80->halted = false;
    spend_acknowledge(c, z80->im == 2 ? COST(19, 28) : COST(13, 20));
    push(c, (uint16_t)c->pc);
    go_to(c, z80->im == 2 ? read16(c, with_high(0xFF, z80->i)) : 0x38);
}

// RETN and RETI.
ALWAYS_INLINE void return_from_interrupt(Core *c)
{
    c->z80->iff1 = c->z80->iff2;
    go_to(c, pop(c));
    if (c->z80->bus.irq)
        end_slice(c);
}

ALWAYS_INLINE void in_a(Core *c)
{
    uint16_t port = with_high(next8(c), c->a);
    c->z80->memptr = port + 1;
    c->a = port_in(c, port, IN_LEAD);
}

ALWAYS_INLINE void out_a(Core *c)
{
    uint16_t port = with_high(next8(c), c->a);
    c->z80->memptr = with_high(port + 1, c->a);
    port_out(c, port, c->a);
}

// The forms of IN r,(C) and OUT (C),r that would name (HL) only set the flags, and send 0 or FFh.
ALWAYS_INLINE void in_c(Core *c, Reg reg)
{
    c->z80->memptr = c->z80->bc + 1;
    uint8_t value = port_in(c, c->z80->bc, IN_LEAD);
    set_flags(c, (c->f & CF) | flags_of.szp[value]);
    if (reg != REG_AT_HL)
        set8(c, reg, value);
}

ALWAYS_INLINE void out_c(Core *c, Reg reg)
{
    c->z80->memptr = c->z80->bc + 1;
    uint8_t no_register = is_r800(c) ? 0xFF : 0;
    port_out(c, c->z80->bc, reg != REG_AT_HL ? get8(c, reg) : no_register);
}

// A block instruction repeats by running again. Between rounds, X and Y show bits of its address.
// Returns false where the flags stay as they are after a last round.
ALWAYS_INLINE bool repeat_block(Core *c, int cost)
{
    spend(c, cost);
    c->pc = (uint16_t)(c->pc - 2);
    c->z80->memptr = (uint16_t)(c->pc + 1);
    if (is_r800(c) || (c->z80->bus.plain_block_flags >> (c->pc >> 14)) & 1)
        return false;
    c->f = (c->f & ~XY) | ((c->pc >> 8) & XY);
    return true;
}

ALWAYS_INLINE unsigned block_xy(unsigned value)
{
    return (value & XF) | ((value << 4) & YF);
}

ALWAYS_INLINE void block_load(Core *c, int step, bool repeats)
{
    Z80 *z80 = c->z80;
    if (repeats)
        skip_load_rounds(c, step);
    uint8_t value = read8(c, c->hl);
    write8(c, z80->de, value);
    c->hl += step;
    z80->de += step;
    z80->bc--;
    set_flags(c, (c->f & (SF | ZF | CF)) | (z80->bc ? PF : 0) | block_xy(value + c->a));
    if (repeats && z80->bc)
        repeat_block(c, REPEAT_COST);
}

ALWAYS_INLINE void block_compare(Core *c, int step, bool repeats)
{
    Z80 *z80 = c->z80;
    uint8_t value = read8(c, c->hl), result = c->a - value;
    unsigned half = (c->a ^ value ^ result) & HF;
    c->hl += step;
    z80->memptr += step;
    z80->bc--;
    set_flags(c, (c->f & CF) | (flags_of.sz[result] & (SF | ZF)) | half | (z80->bc ? PF : 0) | NF |
                     block_xy(result - (half >> 4)));
    if (repeats && z80->bc && result)
        repeat_block(c, COST(5, 8));
}

// Between rounds, H and P/V show a further step of B that the ALU makes and throws away.
ALWAYS_INLINE void repeat_block_io(Core *c, uint8_t b)
{
    uint8_t stepped = b;
    if (!repeat_block(c, REPEAT_COST))
        return;
    if (c->f & CF) {
        stepped = c->f & NF ? b - 1 : b + 1;
        c->f = (c->f & ~HF) | ((b ^ stepped) & HF);
    }
    c->f ^= ~flags_of.szp[stepped & 7] & PF;
}

ALWAYS_INLINE void finish_block_io(Core *c, uint8_t value, uint8_t addend, bool repeats)
{
    unsigned sum = (unsigned)value + addend;
    uint8_t b = get8(c, REG_B);
    if (is_r800(c))
        set_flags(c, (c->f & ~ZF) | (b ? 0 : ZF) | NF);
    else
        set_flags(c, flags_of.sz[b] | ((value >> 6) & NF) | (sum > 0xFF ? HF | CF : 0) |
                         (flags_of.szp[(sum & 7) ^ b] & PF));
    if (repeats && b)
        repeat_block_io(c, b);
}

ALWAYS_INLINE void block_in(Core *c, int step, bool repeats)
{
    Z80 *z80 = c->z80;
    z80->memptr = (uint16_t)(z80->bc + step);
    uint8_t value = port_in(c, z80->bc, BLOCK_IN_LEAD);
    z80->bc -= 0x100;
    write8(c, c->hl, value);
    c->hl += step;
    finish_block_io(c, value, (uint8_t)(z80->bc + step), repeats);
}

ALWAYS_INLINE void block_out(Core *c, int step, bool repeats)
{
    Z80 *z80 = c->z80;
    if (step > 0)
        skip_out_rounds(c, repeats);
    uint8_t value = read8(c, c->hl);
    z80->bc -= 0x100;
    z80->memptr = (uint16_t)(z80->bc + step);
    port_out(c, z80->bc, value);
    c->hl += step;
    finish_block_io(c, value, (uint8_t)c->hl, repeats);
}
