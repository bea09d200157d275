#include "computer/observer.h"

#include <assert.h>

#include "base/compiler.h"

static void add_pages(uint64_t *pages, uint16_t first, uint16_t last)
{
    for (unsigned page = first / TRAP_PAGE_SIZE; page <= last / TRAP_PAGE_SIZE; page++)
        pages[page / 64] |= 1ULL << page % 64;
}

void observer_trap_code(Observer *observer, unsigned memory, uint16_t first, uint16_t last)
{
    assert(memory < MOST_MEMORIES && first <= last);
    add_pages(observer->trapped[memory], first, last);
}

void observer_trap(Observer *observer, unsigned memory, uint16_t first, uint16_t last)
{
    observer_trap_code(observer, memory, first, last);
    add_pages(observer->reads_trapped[memory], first, last);
}

void observer_trap_range(Observer *observer, const MemoryRange *range)
{
    assert(range->last <= UINT16_MAX);
    for (unsigned memory = 0; memory < MOST_MEMORIES; memory++)
        if (range->memories >> memory & 1)
            observer_trap(observer, memory, (uint16_t)range->first, (uint16_t)range->last);
}

void observer_add_traps(Observer *observer, const Observer *other)
{
    for (size_t memory = 0; memory < MOST_MEMORIES; memory++)
        for (size_t word = 0; word < COUNT_OF(observer->trapped[memory]); word++) {
            observer->trapped[memory][word] |= other->trapped[memory][word];
            observer->reads_trapped[memory][word] |= other->reads_trapped[memory][word];
        }
    for (size_t port = 0; port < PORT_COUNT; port++)
        observer->watched_ports[port] |= other->watched_ports[port];
}
