#include "computer/observer.h"

#include <assert.h>
#include <string.h>

#include "base/compiler.h"

static void set_bits(uint64_t *bits, unsigned first, unsigned last)
{
    for (unsigned word = first / 64; word <= last / 64; word++) {
        unsigned lowest = MAX(first, word * 64) % 64, highest = MIN(last, word * 64 + 63) % 64;
        bits[word] |= UINT64_MAX << lowest & UINT64_MAX >> (63 - highest);
    }
}

void observer_trap_code(Observer *observer, unsigned memory, uint16_t first, uint16_t last)
{
    assert(memory < MOST_MEMORIES && first <= last);
    set_bits(observer->trapped[memory], first / TRAP_PAGE_SIZE, last / TRAP_PAGE_SIZE);
    if (first < LOW_CODE_SIZE)
        set_bits(observer->low_code[memory], first, MIN(last, LOW_CODE_SIZE - 1));
}

void observer_trap(Observer *observer, unsigned memory, uint16_t first, uint16_t last)
{
    enum { IN_PAGE = TRAP_PAGE_SIZE - 1 };
    observer_trap_code(observer, memory, first & ~IN_PAGE, last | IN_PAGE);
    set_bits(observer->reads_trapped[memory], first / TRAP_PAGE_SIZE, last / TRAP_PAGE_SIZE);
}

void observer_trap_range(Observer *observer, const MemoryRange *range)
{
    assert(range->last <= UINT16_MAX);
    for (unsigned memory = 0; memory < MOST_MEMORIES; memory++)
        if (range->memories >> memory & 1)
            observer_trap(observer, memory, (uint16_t)range->first, (uint16_t)range->last);
}

void observer_remove_traps(Observer *observer)
{
    memset(observer->trapped, 0, sizeof observer->trapped);
    memset(observer->reads_trapped, 0, sizeof observer->reads_trapped);
    memset(observer->low_code, 0, sizeof observer->low_code);
}

static void add_bits(void *restrict bits, const void *restrict others, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)bits)[i] |= ((const uint8_t *)others)[i];
}

void observer_add_traps(Observer *observer, const Observer *other)
{
    add_bits(observer->trapped, other->trapped, sizeof other->trapped);
    add_bits(observer->reads_trapped, other->reads_trapped, sizeof other->reads_trapped);
    add_bits(observer->low_code, other->low_code, sizeof other->low_code);
    add_bits(observer->watched_ports, other->watched_ports, sizeof other->watched_ports);
}
