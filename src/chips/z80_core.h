// The Z80's working state while it runs, and its access to registers, memory and ports.
// Private to z80.c. Everything here is inlined, so that `Core` dissolves into host registers.
#pragma once

#include "base/compiler.h"
#include "chips/z80.h"

typedef struct {
    Z80 *z80;
    // Two counters in one, so that an instruction costs one addition and one sign test: above
    // FETCH_BITS, the cycles past the end of the slice; below, the opcode fetches, which move R.
    int64_t clock;
    uint16_t pc, hl;
    uint8_t a, f;
} Core;

enum { FETCH_BITS = 24, FETCH_MASK = (1 << FETCH_BITS) - 1, M1_WAIT = 1 };

// Cycles from a load's access to memory, and from a write to a port, to the instruction's end.
enum { LAST_ACCESS_LEAD = 2, OUT_LEAD = 3 };

// Numbered as opcodes number them.
typedef enum { REG_B, REG_C, REG_D, REG_E, REG_H, REG_L, REG_AT_HL, REG_A } Reg;
typedef enum { PAIR_BC, PAIR_DE, PAIR_HL, PAIR_SP } Pair;

// Charges an opcode fetch and the rest of the instruction: `cycles` as in Zilog's manual.
ALWAYS_INLINE void spend_opcode(Core *c, int cycles)
{
    c->clock += ((int64_t)(cycles + M1_WAIT) << FETCH_BITS) + 1;
}

ALWAYS_INLINE void spend(Core *c, int cycles)
{
    c->clock += (int64_t)cycles << FETCH_BITS;
}

ALWAYS_INLINE uint64_t now(const Core *c)
{
    return c->z80->bus.slice_end + (uint64_t)(c->clock >> FETCH_BITS);
}

ALWAYS_INLINE void end_slice(Core *c)
{
    c->z80->bus.slice_end = now(c);
    c->clock &= FETCH_MASK;
}

ALWAYS_INLINE uint8_t refresh_after(uint8_t r, uint64_t fetches)
{
    return (r & 0x80) | ((r + fetches) & 0x7F);
}

ALWAYS_INLINE void publish(const Core *c)
{
    Z80 *z80 = c->z80;
    z80->time = now(c);
    z80->pc = c->pc;
    z80->hl = c->hl;
    z80->a = c->a;
    z80->f = c->f;
}

// Taking the registers back after a handler spares the compiler from keeping them across the call,
// which would push them out of the host's registers on the fast paths too.
ALWAYS_INLINE void resume(Core *c)
{
    const Z80 *z80 = c->z80;
    c->pc = z80->pc;
    c->hl = z80->hl;
    c->a = z80->a;
    c->f = z80->f;
    if (UNLIKELY(z80->bus.yield))
        end_slice(c);
}

ALWAYS_INLINE uint8_t read8(Core *c, uint16_t address)
{
    Z80Bus *bus = &c->z80->bus;
    uintptr_t page = bus->read[address >> 8];
    if (LIKELY(page))
        return *z80_host_address(page, address);
    publish(c);
    c->z80->time -= LAST_ACCESS_LEAD;
    uint8_t value = bus->handlers.read(bus->context, address);
    resume(c);
    return value;
}

ALWAYS_INLINE void write8(Core *c, uint16_t address, uint8_t value)
{
    Z80Bus *bus = &c->z80->bus;
    uintptr_t page = bus->write_pages[address >> 8];
    if (LIKELY(page)) {
        *z80_host_address(page, address) = value;
        return;
    }
    publish(c);
    c->z80->time -= LAST_ACCESS_LEAD;
    bus->handlers.write(bus->context, address, value);
    resume(c);
}

ALWAYS_INLINE uint16_t read16(Core *c, uint16_t address)
{
    uintptr_t page = c->z80->bus.read[address >> 8];
    if (LIKELY(page && (address & 0xFF) != 0xFF)) {
        const uint8_t *bytes = z80_host_address(page, address);
        return (uint16_t)(bytes[0] | bytes[1] << 8);
    }
    uint8_t low = read8(c, address);
    return (uint16_t)(low | read8(c, address + 1) << 8);
}

// In one store, from which the host can forward to a later read of both bytes.
ALWAYS_INLINE bool try_write16(Core *c, uint16_t address, uint16_t value)
{
    uintptr_t page = c->z80->bus.write_pages[address >> 8];
    if (UNLIKELY(!page || (address & 0xFF) == 0xFF))
        return false;
    uint8_t *bytes = z80_host_address(page, address);
    bytes[0] = (uint8_t)value;
    bytes[1] = value >> 8;
    return true;
}

ALWAYS_INLINE void write16(Core *c, uint16_t address, uint16_t value)
{
    if (!try_write16(c, address, value)) {
        write8(c, address, (uint8_t)value);
        write8(c, address + 1, value >> 8);
    }
}

ALWAYS_INLINE uint8_t next8(Core *c)
{
    return read8(c, c->pc++);
}

ALWAYS_INLINE uint16_t next16(Core *c)
{
    c->pc += 2;
    return read16(c, c->pc - 2);
}

ALWAYS_INLINE void push(Core *c, uint16_t value)
{
    uint16_t sp = c->z80->sp -= 2;
    if (!try_write16(c, sp, value)) {
        write8(c, sp + 1, value >> 8);
        write8(c, sp, (uint8_t)value);
    }
}

ALWAYS_INLINE uint16_t pop(Core *c)
{
    uint16_t sp = c->z80->sp;
    c->z80->sp = sp + 2;
    return read16(c, sp);
}

// `early` is how many cycles before the end of the instruction the device sees the access.
ALWAYS_INLINE uint8_t port_in(Core *c, uint16_t port, unsigned early)
{
    Z80Bus *bus = &c->z80->bus;
    publish(c);
    c->z80->time -= early;
    uint8_t value = bus->handlers.in(bus->context, port);
    resume(c);
    return value;
}

ALWAYS_INLINE void port_out(Core *c, uint16_t port, uint8_t value)
{
    Z80Bus *bus = &c->z80->bus;
    publish(c);
    c->z80->time -= OUT_LEAD;
    bus->handlers.out(bus->context, port, value);
    resume(c);
}

ALWAYS_INLINE void report_oddity(Core *c, Z80Oddity oddity)
{
    Z80Bus *bus = &c->z80->bus;
    publish(c);
    bus->handlers.oddity(bus->context, oddity, c->pc - 1);
    resume(c);
}

ALWAYS_INLINE uint16_t with_high(uint16_t pair, uint8_t value)
{
    return (uint16_t)((pair & 0xFF) | value << 8);
}

ALWAYS_INLINE uint16_t with_low(uint16_t pair, uint8_t value)
{
    return (pair & 0xFF00) | value;
}

ALWAYS_INLINE uint8_t get8(Core *c, Reg reg)
{
    switch (reg) {
    case REG_B: return c->z80->bc >> 8;
    case REG_C: return (uint8_t)c->z80->bc;
    case REG_D: return c->z80->de >> 8;
    case REG_E: return (uint8_t)c->z80->de;
    case REG_H: return c->hl >> 8;
    case REG_L: return (uint8_t)c->hl;
    case REG_AT_HL: return read8(c, c->hl);
    default: return c->a;
    }
}

ALWAYS_INLINE void set8(Core *c, Reg reg, uint8_t value)
{
    Z80 *z80 = c->z80;
    switch (reg) {
    case REG_B: z80->bc = with_high(z80->bc, value); break;
    case REG_C: z80->bc = with_low(z80->bc, value); break;
    case REG_D: z80->de = with_high(z80->de, value); break;
    case REG_E: z80->de = with_low(z80->de, value); break;
    case REG_H: c->hl = with_high(c->hl, value); break;
    case REG_L: c->hl = with_low(c->hl, value); break;
    case REG_AT_HL: write8(c, c->hl, value); break;
    default: c->a = value; break;
    }
}

ALWAYS_INLINE uint16_t get16(const Core *c, Pair pair)
{
    switch (pair) {
    case PAIR_BC: return c->z80->bc;
    case PAIR_DE: return c->z80->de;
    case PAIR_HL: return c->hl;
    default: return c->z80->sp;
    }
}

ALWAYS_INLINE void set16(Core *c, Pair pair, uint16_t value)
{
    switch (pair) {
    case PAIR_BC: c->z80->bc = value; break;
    case PAIR_DE: c->z80->de = value; break;
    case PAIR_HL: c->hl = value; break;
    default: c->z80->sp = value; break;
    }
}

ALWAYS_INLINE void set_flags(Core *c, unsigned flags)
{
    c->f = (uint8_t)flags;
    c->z80->bus.flags_stamp = (uint32_t)c->clock;
}

// How many opcode fetches ago an instruction last set the flags.
ALWAYS_INLINE uint32_t flags_age(const Core *c)
{
    return ((uint32_t)c->clock - c->z80->bus.flags_stamp) & FETCH_MASK;
}
