// The loop that runs instructions at the usual pace. Private to z80.c and z80_any_timing.c, which
// each define CORE_TIMING and then compile their own copy of it.
#pragma once

#include "chips/z80/z80_core.h"
// The core must come first.
#include "chips/z80/z80_prefixed.h"

// A slice is a run of instructions during which the interrupt line is not checked.
enum { LONGEST_SLICE = 1 << 22 };
_Static_assert(LONGEST_SLICE / FETCH_CYCLES < FETCH_MASK / 2,
               "a slice's fetches must fit the clock");

ALWAYS_INLINE Core enter(Z80 *z80, uint64_t cycles)
{
    z80->bus.slice_end = z80->time + cycles;
    z80->bus.flags_stamp = z80->flags_fresh ? 0 : FETCH_MASK;
    return (Core){z80, -(int64_t)(cycles << FETCH_BITS), z80->pc, z80->hl, z80->a, z80->f};
}

ALWAYS_INLINE void leave(const Core *c)
{
    publish(c);
    c->z80->r = refresh_after(c->z80->r, (uint64_t)c->clock);
    c->z80->flags_fresh = flags_age(c) == 0;
}

// Each opcode ends in a jump of its own to the next, which the host predicts far better than the
// one jump of a switch.
#define NEXT_INSTRUCTION()                                                                         \
    if (UNLIKELY(c->clock >= 0))                                                                   \
        goto finished;                                                                             \
    page = z80->bus.fetch[c->pc >> 8];                                                             \
    if (UNLIKELY(!page))                                                                           \
        goto fetch_by_handler;                                                                     \
    goto *labels[*z80_host_address(page, c->pc++)]

// The opcodes after an index prefix that make up much of SDCC's code: loads, stores, sums and
// comparisons of local variables, and a function's first and last steps. Each has its own label.
// clang-format off
#define COMMON_INDEXED_OPCODES(X) \
    X(0x46) X(0x4E) X(0x56) X(0x5E) X(0x66) X(0x6E) X(0x7E) \
    X(0x70) X(0x71) X(0x72) X(0x73) X(0x74) X(0x75) X(0x77) X(0x36) \
    X(0x86) X(0x8E) X(0x96) X(0x9E) X(0xB6) X(0xBE) \
    X(0x19) X(0x21) X(0x39) X(0xE1) X(0xE5) X(0xF9)
// clang-format on
#define INDEXED_LABEL(code) [code] = &&indexed_##code,
#define INDEXED_OPCODE(code)                                                                       \
    indexed_##code : run_indexed_opcode(c, index, code);                                           \
    NEXT_INSTRUCTION();

// Runs instructions for at least `cycles`, without checking the interrupt line.
// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
static NOINLINE void run_slice(Z80 *z80, uint64_t cycles)
{
#define OPCODE(code, cost, effect) [code] = &&opcode_##code,
#define INDEX_PREFIX(code, which) [code] = &&opcode_##code,
    static const void *const labels[256] = {
#include "chips/z80/z80_opcodes.inc"
    };
#undef OPCODE
#undef INDEX_PREFIX
    static const void *const indexed_labels[256] = {COMMON_INDEXED_OPCODES(INDEXED_LABEL)};

    Core core = enter(z80, cycles), *c = &core;
    uintptr_t page;
    uint16_t *index = z80->index;
    int opcode;
    NEXT_INSTRUCTION();

#define OPCODE(code, cost, effect)                                                                 \
    opcode_##code : spend_opcode(c, cost);                                                         \
    effect;                                                                                        \
    NEXT_INSTRUCTION();
#define INDEX_PREFIX(code, which)                                                                  \
    opcode_##code : index = &z80->index[which];                                                    \
    goto indexed;
#include "chips/z80/z80_opcodes.inc"

indexed:
    spend_opcode(c, FETCH_CYCLES);
    opcode = next8(c);
    if (LIKELY(indexed_labels[opcode]))
        goto *indexed_labels[opcode];
    if (!run_indexed_opcode(c, index, (uint8_t)opcode)) {
        z80->bus.flags_stamp++; // SCF and CCF do not count the prefix as an instruction.
        goto *labels[opcode];
    }
    NEXT_INSTRUCTION();
    COMMON_INDEXED_OPCODES(INDEXED_OPCODE)

fetch_by_handler:
    c->pc = (uint16_t)c->pc;
    if (z80_passes_filter(&z80->bus.filter, (uint16_t)c->pc)) {
        page = z80->bus.read[c->pc >> 8];
        goto *labels[*z80_host_address(page, c->pc++)];
    }
    publish(c);
    opcode = z80->bus.handlers.fetch(z80->bus.context, (uint16_t)c->pc);
    resume(c);
    if (opcode != Z80_STOP) {
        c->pc++;
        goto *labels[opcode];
    }
    z80->bus.yield = true;

finished:
    leave(c);
}

static void take_interrupt(Z80 *z80)
{
    z80->bus.handlers.cpu_event(z80->bus.context, Z80_INTERRUPT, z80->pc);
    Core core = enter(z80, 0);
    enter_interrupt(&core);
    leave(&core);
}

static void stay_halted(Z80 *z80, uint64_t cycles)
{
    uint64_t round = (uint64_t)opcode_cycles(CORE_TIMING(z80), FETCH_CYCLES);
    uint64_t rounds = z80->bus.shortcuts ? (cycles + round - 1) / round : 1;
    z80->time += rounds * round;
    z80->r = refresh_after(z80->r, rounds);
}

ALWAYS_INLINE void run_until(Z80 *z80, uint64_t deadline)
{
    z80->bus.yield = false;
    while (z80->time < deadline && !z80->bus.yield) {
        bool wanted = z80_wants_interrupt(z80);
        uint64_t cycles = wanted ? 1 : MIN(deadline - z80->time, LONGEST_SLICE);
        if (wanted && z80->no_irq_at != z80->time)
            take_interrupt(z80);
        else if (z80->halted)
            stay_halted(z80, cycles);
        else
            run_slice(z80, cycles);
    }
}
