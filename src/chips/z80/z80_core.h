// The core of a Z80 at its usual pace: its working state, its time, and its access to memory and
// ports. In z80.c everything here is inlined, so that `Core` lives in host registers.
//
// The file that includes this defines CORE_TIMING(z80) as the Z80Timing to use.
#pragma once

#include "chips/z80/z80_bulk.h"
#include "chips/z80/z80_cycles.h"
#include "chips/z80/z80_encoding.h"

typedef struct {
    Z80 *z80;
    // Two counters in one, so that an instruction costs one addition and one sign test: above
    // FETCH_BITS, the cycles past the end of the slice; below, the opcode fetches, which move R.
    int64_t clock;
    // As wide as an index, which saves the host a third of each dispatch. It may be just past FFFFh
    // until the next fetch, so cast it where that matters.
    uintptr_t pc;
    uint16_t hl;
    uint8_t a, f;
} Core;

enum { FETCH_BITS = 24, FETCH_MASK = (1 << FETCH_BITS) - 1 };

ALWAYS_INLINE bool is_r800(const Core *c)
{
    (void)c;
    return false;
}

// Charges an opcode fetch and the rest of the instruction.
ALWAYS_INLINE void spend_opcode(Core *c, int cost)
{
    c->clock += ((int64_t)opcode_cycles(CORE_TIMING(c->z80), cost) << FETCH_BITS) + 1;
}

// Charges what a taken branch or a further access adds to an instruction.
ALWAYS_INLINE void spend(Core *c, int cost)
{
    c->clock += (int64_t)step_cycles(CORE_TIMING(c->z80), cost) << FETCH_BITS;
}

// Charges taking an interrupt. As in openMSX, it counts in R but has no M1 wait.
ALWAYS_INLINE void spend_acknowledge(Core *c, int cost)
{
    c->clock += ((int64_t)step_cycles(CORE_TIMING(c->z80), cost) << FETCH_BITS) + 1;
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

// Writes the working registers back to the Z80, for a handler to see.
ALWAYS_INLINE void publish(const Core *c)
{
    Z80 *z80 = c->z80;
    z80->time = now(c);
    z80->pc = (uint16_t)c->pc;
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

// Writes both bytes in one store, which the host can forward to a later read of both.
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
    uintptr_t page = c->z80->bus.read[c->pc >> 8];
    if (LIKELY(page))
        return *z80_host_address(page, c->pc++);
    c->pc = (uint16_t)(c->pc + 1);
    return read8(c, (uint16_t)(c->pc - 1));
}

ALWAYS_INLINE uint16_t next16(Core *c)
{
    uintptr_t page = c->z80->bus.read[c->pc >> 8];
    if (LIKELY(page && (c->pc & 0xFF) != 0xFF)) {
        const uint8_t *bytes = z80_host_address(page, c->pc);
        c->pc += 2;
        return (uint16_t)(bytes[0] | bytes[1] << 8);
    }
    c->pc = (uint16_t)(c->pc + 2);
    uint8_t low = read8(c, (uint16_t)(c->pc - 2));
    return (uint16_t)(low | read8(c, (uint16_t)(c->pc - 1)) << 8);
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

ALWAYS_INLINE void report_cpu_event(Core *c, Z80Event cpu_event, uint16_t address)
{
    Z80Bus *bus = &c->z80->bus;
    publish(c);
    bus->handlers.cpu_event(bus->context, cpu_event, address);
    resume(c);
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

ALWAYS_INLINE void load_r(Core *c)
{
    // The fetches of this slice are added to R when it ends.
    c->z80->r = refresh_after(c->a, (uint64_t)-c->clock);
    c->z80->bus.refresh_used = true;
}

ALWAYS_INLINE uint8_t read_r(Core *c)
{
    c->z80->bus.refresh_used = true;
    return refresh_after(c->z80->r, (uint64_t)c->clock);
}

// For a DJNZ to itself: all rounds but the last that begins in this slice are done at once.
ALWAYS_INLINE void skip_delay_rounds(Core *c)
{
    enum { TO_ITSELF = 0xFE };
    Z80 *z80 = c->z80;
    uintptr_t page = z80->bus.fetch[c->pc >> 8];
    if (UNLIKELY(page && *z80_host_address(page, c->pc) == TO_ITSELF) && (uint8_t)c->pc &&
        z80->bus.shortcuts) {
        int round = opcode_cycles(CORE_TIMING(z80), DJNZ_COST) +
                    step_cycles(CORE_TIMING(z80), RELATIVE_JUMP_COST);
        int64_t rounds = MIN((uint8_t)((z80->bc >> 8) - 1), -(c->clock >> FETCH_BITS) / round);
        z80->memptr = rounds > 0 ? (uint16_t)(c->pc - 1) : z80->memptr;
        z80->bc -= (uint16_t)(MAX(rounds, 0) << 8);
        c->clock += MAX(rounds, 0) * (((int64_t)round << FETCH_BITS) + 1);
    }
}

// The length of LDI or OUTI, with the prefix.
ALWAYS_INLINE int block_cycles(Z80Timing timing)
{
    return opcode_cycles(timing, FETCH_CYCLES) + opcode_cycles(timing, BLOCK_COST);
}

// The cycles from the start of the block instruction that is running to the end of the slice, or 0
// if those are too few to be worth doing in bulk.
ALWAYS_INLINE unsigned cycles_for_bulk(const Core *c)
{
    int64_t left = -(c->clock >> FETCH_BITS);
    int block = block_cycles(CORE_TIMING(c->z80));
    return left > block && c->z80->bus.shortcuts ? (unsigned)left + (unsigned)block : 0;
}

ALWAYS_INLINE void resume_after_bulk(Core *c, Z80Spent spent)
{
    c->clock += ((int64_t)spent.cycles << FETCH_BITS) + spent.fetches;
    resume(c);
}

ALWAYS_INLINE void skip_load_rounds(Core *c, int step)
{
    if (c->z80->bc != 1 && cycles_for_bulk(c)) {
        Z80Timing timing = CORE_TIMING(c->z80);
        unsigned round = (unsigned)(block_cycles(timing) + step_cycles(timing, REPEAT_COST));
        publish(c);
        unsigned done = z80_bulk_load(c->z80, step, (cycles_for_bulk(c) - 1) / round);
        resume_after_bulk(c, (Z80Spent){done * round, done * 2});
    }
}

// After an OUTI: whether NOP, JR NZ, JP NZ or another ED instruction comes next.
ALWAYS_INLINE bool may_go_on_writing(const Core *c)
{
    uintptr_t page = c->z80->bus.fetch[c->pc >> 8];
    uint8_t next = page ? *z80_host_address(page, c->pc) : 0xFF;
    return next == OP_NOP || next == OP_JR_NZ || next == OP_JP_NZ || next == PREFIX_ED;
}

ALWAYS_INLINE void skip_out_rounds(Core *c, bool repeats)
{
    Z80Timing timing = CORE_TIMING(c->z80);
    if (timing != Z80_TIMING_M1_WAIT)
        return;
    if ((repeats || may_go_on_writing(c)) && c->z80->bus.handlers.out_run && cycles_for_bulk(c)) {
        publish(c);
        c->z80->time -= OUT_LEAD;
        resume_after_bulk(c, z80_bulk_out(c->z80, cycles_for_bulk(c)));
    }
}
