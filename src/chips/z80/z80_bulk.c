#include "chips/z80/z80_bulk.h"

#include <string.h>

#include "base/compiler.h"
#include "chips/z80/z80_encoding.h"

enum { MAX_NOPS = 4 };

// Cycles, under Z80_TIMING_M1_WAIT.
enum { REPEAT_CYCLES = 23, OUTI_CYCLES = 18, NOP_CYCLES = 5, JP_CYCLES = 11, JR_CYCLES = 13 };

// The bytes from `address` to the edge of its page, in the direction of `step`.
static unsigned room_in_page(uint16_t address, int step)
{
    unsigned offset = address % Z80_PAGE_SIZE;
    return step > 0 ? Z80_PAGE_SIZE - offset : offset + 1;
}

// The instruction that is running, or NULL unless it lies in one page of plain memory.
static const uint8_t *running_code(const Z80 *z80)
{
    uint16_t start = z80->pc - 2;
    uintptr_t page = z80->bus.fetch[start / Z80_PAGE_SIZE];
    return page && room_in_page(start, 1) >= 2 ? z80_host_address(page, start) : NULL;
}

static bool overlap(const uint8_t *a, unsigned a_size, const uint8_t *b, unsigned b_size)
{
    return (uintptr_t)a < (uintptr_t)b + b_size && (uintptr_t)b < (uintptr_t)a + a_size;
}

// Copies within one page of each side. Returns how many bytes that was.
static unsigned load_some(Z80 *z80, int step, unsigned most, const uint8_t *code)
{
    uintptr_t source_page = z80->bus.read[z80->hl / Z80_PAGE_SIZE];
    uintptr_t target_page = z80->bus.write_pages[z80->de / Z80_PAGE_SIZE];
    if (!source_page || !target_page)
        return 0;
    unsigned count = MIN(most, MIN(room_in_page(z80->hl, step), room_in_page(z80->de, step)));
    const uint8_t *source = z80_host_address(source_page, z80->hl);
    uint8_t *target = z80_host_address(target_page, z80->de);
    unsigned below = step > 0 ? 0 : count - 1;
    if (overlap(target - below, count, code, 2))
        return 0;
    if ((uintptr_t)target == (uintptr_t)source + (uintptr_t)step)
        memset(target - below, *source, count);
    else if (!overlap(target - below, count, source - below, count))
        memcpy(target - below, source - below, count);
    else
        for (int i = 0; i != step * (int)count; i += step)
            target[i] = source[i];
    z80->hl += step * (int)count;
    z80->de += step * (int)count;
    z80->bc -= count;
    return count;
}

unsigned z80_bulk_load(Z80 *z80, int step, unsigned max_rounds)
{
    const uint8_t *code = running_code(z80);
    unsigned most = MIN((uint16_t)(z80->bc - 1), max_rounds), done = 0;
    for (unsigned count = 1; code && count && done < most; done += count)
        count = load_some(z80, step, most - done, code);
    if (done)
        z80->memptr = z80->pc - 1;
    return done;
}

// How the rounds of a run of writes follow each other.
typedef struct {
    unsigned more; // rounds after this one
    unsigned cycles, fetches;
    unsigned advance; // of PC, from one to the next
} Cadence;

static Cadence find_cadence(const Z80 *z80, const uint8_t *code)
{
    uint16_t start = z80->pc - 2;
    unsigned room = room_in_page(start, 1), size = 2, until_b_is_0 = (uint8_t)((z80->bc >> 8) - 1);
    if (code[1] == ED_OTIR)
        return (Cadence){until_b_is_0, REPEAT_CYCLES, 2, 0};
    if (room < 2 + MAX_NOPS + 3)
        return (Cadence){0};
    while (size < 2 + MAX_NOPS && code[size] == OP_NOP)
        size++;
    const uint8_t *next = code + size;
    unsigned cycles = OUTI_CYCLES + (size - 2) * NOP_CYCLES;
    if (next[0] == OP_JP_NZ && (next[1] | next[2] << 8) == start)
        return (Cadence){until_b_is_0, cycles + JP_CYCLES, size + 1, 0};
    if (next[0] == OP_JR_NZ && (int8_t)next[1] == -(int)(size + 2))
        return (Cadence){until_b_is_0, cycles + JR_CYCLES, size + 1, 0};
    // It is not a loop, so find how far the same instructions are written out again.
    unsigned same = 0;
    while (size + same + 8 <= room && memcmp(next + same, code + same, 8) == 0)
        same += 8;
    while (size + same < room && next[same] == code[same])
        same++;
    return (Cadence){same < 2 ? 0 : (same - 2) / size + 1, cycles, size, size};
}

Z80Spent z80_bulk_out(Z80 *z80, unsigned cycles_left)
{
    const uint8_t *code = running_code(z80);
    uintptr_t page = z80->bus.read[z80->hl / Z80_PAGE_SIZE];
    Cadence cadence = code && page ? find_cadence(z80, code) : (Cadence){0};
    if (!cadence.more)
        return (Z80Spent){0};
    unsigned count = MIN(cadence.more, (cycles_left - 1) / cadence.cycles);
    // The round that follows must read from this page too, as a handler could end the run.
    Z80Run run = {z80_host_address(page, z80->hl), MIN(count, room_in_page(z80->hl, 1) - 1),
                  cadence.cycles};
    count = run.count ? z80->bus.handlers.out_run(z80->bus.context, (uint8_t)z80->bc, run) : 0;
    z80->hl += count;
    z80->bc -= count << 8;
    z80->pc += count * cadence.advance;
    return (Z80Spent){count * cadence.cycles, count * cadence.fetches};
}
