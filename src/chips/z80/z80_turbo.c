// Runs the instruction set as the R800, or as a Z80 at 5.37 MHz. The R800's cycles are those that
// openMSX has from measurements.
#include <assert.h>
#include <stddef.h>

#include "chips/z80/z80_turbo_core.h"
// The core must come first.
#include "chips/z80/z80_prefixed.h"

enum { REFRESH_PERIOD = 210 * R800_CYCLE_TICKS, REFRESH_CYCLES = 25 };

void z80_set_pace(Z80 *z80, Z80Pace pace)
{
    assert(pace == Z80_USUAL || z80->bus.timing == Z80_TIMING_M1_WAIT);
    z80->pace = (uint8_t)pace;
    z80->r800.refreshed_at = z80_tick(z80);
}

// If an index prefix does not alter the opcode after it, the R800 runs the two as a NOP.
// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
static void run_opcode(Core *c, uint8_t opcode)
{
    Z80 *z80 = c->z80;
    uint16_t *index = NULL;
#define OPCODE(code, cost, effect)                                                                 \
    case code:                                                                                     \
        spend_opcode(c, cost);                                                                     \
        effect;                                                                                    \
        return;
#define INDEX_PREFIX(code, which)                                                                  \
    case code: index = &z80->index[which]; break;
    for (;;) {
        switch (opcode) {
#include "chips/z80/z80_opcodes.inc"
        }
        spend_opcode(c, FETCH_CYCLES);
        opcode = next8(c);
        if (run_indexed_opcode(c, index, opcode))
            return;
        if (is_r800(c)) {
            spend_opcode(c, FETCH_CYCLES);
            c->code = 0;
            return;
        }
    }
}

// The next three functions return the cycles in which the R800 makes no access. Changing a byte of
// memory takes one. They run for every instruction, so a condition counts as 0 or 1 cycles.
static int idle_cycles_after_ed(const Core *c, uint8_t opcode)
{
    enum { MULUB_CYCLES = 12, MULUW_CYCLES = 34 };
    if (is_mulub(opcode))
        return MULUB_CYCLES;
    if (is_muluw(opcode))
        return MULUW_CYCLES;
    if ((opcode & 0xE7) == 0xA1) // CPI, CPD, CPIR and CPDR
        return 1 + c->branched;
    return (opcode & 0xC7) == 0x46 || (opcode & 0xF7) == 0x67; // IM, RRD and RLD
}

static int idle_cycles_unprefixed(const Core *c, uint8_t opcode)
{
    switch (opcode) {
    case 0x10:
    case 0x18:
    case EACH_PAIR(0xC2):
    case EACH_PAIR(0xCA):
    case 0x20:
    case 0x28:
    case 0x30:
    case 0x38:
    case 0xC3: return c->branched; // DJNZ, JR and JP
    case EACH_PAIR(0xC5):          // PUSH
    case EACH_ROW(0xC7):           // RST
    case 0x34:                     // INC (HL)
    case 0x35:                     // DEC (HL)
    case OP_JP_HL:
    case OP_DI: return 1;
    case 0xE3: return -1; // EX (SP),HL keeps its page open
    default: return 0;
    }
}

static int idle_cycles(const Core *c, uint8_t first, uint8_t second)
{
    enum { UNDONE_SHIFT = 5 };
    uint8_t fourth = c->code >> 24;
    if (first == PREFIX_ED)
        return idle_cycles_after_ed(c, second);
    if (first == PREFIX_CB)
        return (second & 7) == REG_AT_HL && !is_bit_test(second);
    if (!is_index_prefix(first))
        return idle_cycles_unprefixed(c, first);
    if (second == PREFIX_CB)
        return fourth >> 3 == SLL ? UNDONE_SHIFT : !is_bit_test(fourth);
    // Adding a displacement takes a cycle, unless another byte is fetched meanwhile. The other
    // instructions of three bytes are LD IXH,n and LD IXL,n.
    return idle_cycles_unprefixed(c, second) + (c->length == 3 && second != 0x26 && second != 0x2E);
}

static void refresh(Core *c)
{
    Z80 *z80 = c->z80;
    uint64_t age = c->tick + c->planned - z80->r800.refreshed_at;
    if (age < REFRESH_PERIOD)
        return;
    z80->r800.refreshed_at += age - age % REFRESH_PERIOD;
    wait_for_bus(c);
    delay_r800(c, REFRESH_CYCLES);
    z80->r800.page = NO_PAGE;
    z80->r++;
}

// A JP always opens a new page, and so does a JR at a page's end. A call takes one more cycle,
// unless its routine begins with POP or RET.
static void finish_on_r800(Core *c, uint16_t start)
{
    Z80 *z80 = c->z80;
    uint8_t first = (uint8_t)c->code, second = (uint8_t)(c->code >> 8);
    bool is_jp = first == OP_JP || is_conditional(first, OP_JP_NZ), is_jr = first < 0x40;
    if ((c->branched && (is_jp || (is_jr && (uint8_t)start == 0xFE))) || first == OP_JP_HL ||
        (is_index_prefix(first) && second == OP_JP_HL))
        z80->r800.page = NO_PAGE;
    plan_r800(c, idle_cycles(c, first, second));
    if (first != OP_EI)
        refresh(c);
    bool pops =
        is_pop(first) || first == OP_RET || (is_conditional(first, OP_RET_NZ) && c->branched);
    if (z80->r800.follows_call && !pops)
        delay_r800(c, 1);
    z80->r800.follows_call =
        is_rst(first) || (c->branched && (first == OP_CALL || is_conditional(first, OP_CALL_NZ)));
}

static Core enter(Z80 *z80)
{
    z80->bus.began_at = z80->time;
    z80->bus.slice_end = 0; // In this core it only collects what z80_stall adds.
    return (Core){z80, z80_tick(z80), 0, z80->pc, z80->hl, z80->a, z80->f};
}

// The instruction's end is only known now, so the times that should mark it are corrected.
static void leave(Core *c)
{
    Z80 *z80 = c->z80;
    c->tick += z80->bus.slice_end * Z80_CYCLE_TICKS;
    publish(c, 0);
    z80->flags_fresh = c->set_flags;
    if (z80->no_irq_at != UINT64_MAX)
        z80->no_irq_at = z80->time;
    if (z80->iff2_read_at != UINT64_MAX)
        z80->iff2_read_at = z80->time;
}

static void run_instruction(Z80 *z80)
{
    Core core = enter(z80), *c = &core;
    uintptr_t page = z80->bus.fetch[c->pc >> 8];
    if (!page && z80_passes_filter(&z80->bus.filter, c->pc))
        page = z80->bus.read[c->pc >> 8];
    int opcode =
        page ? *z80_host_address(page, c->pc) : z80->bus.handlers.fetch(z80->bus.context, c->pc);
    if (opcode == Z80_STOP) {
        z80->bus.yield = true;
        return;
    }
    resume(c);
    uint16_t start = c->pc++;
    z80->no_irq_at = z80->iff2_read_at = UINT64_MAX; // Two instructions may end in one cycle.
    charge_access(c, start, false, false);
    c->code = (uint32_t)opcode;
    c->length = 1;
    run_opcode(c, (uint8_t)opcode);
    if (is_r800(c))
        finish_on_r800(c, start);
    leave(c);
}

static void take_interrupt(Z80 *z80)
{
    z80->bus.handlers.cpu_event(z80->bus.context, Z80_INTERRUPT, z80->pc);
    Core core = enter(z80);
    if (is_r800(&core))
        plan_r800(&core, 1);
    enter_interrupt(&core);
    z80->no_irq_at = z80->iff2_read_at = UINT64_MAX;
    leave(&core);
}

static void stay_halted(Z80 *z80, uint64_t ticks)
{
    bool is_r800 = z80->pace == Z80_R800;
    unsigned round = is_r800 ? R800_CYCLE_TICKS : Z80_HALT_CYCLES * Z80_TURBO_CYCLE_TICKS;
    uint64_t rounds = z80->bus.shortcuts ? (ticks + round - 1) / round : 1;
    z80_set_tick(z80, z80_tick(z80) + rounds * round);
    z80->r = is_r800 ? (uint8_t)(z80->r + rounds) : refresh_after(z80->r, rounds);
    z80->no_irq_at = UINT64_MAX;
}

void z80_run_turbo(Z80 *z80, uint64_t deadline_tick)
{
    z80->bus.yield = false;
    while (z80_tick(z80) < deadline_tick && !z80->bus.yield) {
        bool wanted = z80_wants_interrupt(z80);
        if (wanted && z80->no_irq_at != z80->time)
            take_interrupt(z80);
        else if (z80->halted)
            stay_halted(z80, wanted ? 1 : deadline_tick - z80_tick(z80));
        else
            run_instruction(z80);
    }
}
