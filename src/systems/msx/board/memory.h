// The machine's memory: slots, subslots and the RAM mapper.
//
// The address space has four pages of 16 KB, in each of which a slot is selected. It also has eight
// windows of 8 KB, in which cartridges switch banks. The CPU's tables have pages of 256 bytes.
#pragma once

#include "systems/msx/board/msx.h"

static inline MsxDevice msx_device_at(const Msx *msx, uint16_t address)
{
    return msx->devices[address / MSX_PAGE_SIZE];
}

MsxDevice msx_device_in(const Msx *msx, MemoryView view, unsigned page);
// Returns the ROM bank or RAM segment that the CPU sees there, or -1 if that memory has none.
int msx_bank_at(const Msx *msx, uint16_t address);
Location msx_locate(const Msx *msx, uint16_t address);
uint8_t msx_peek(const Msx *msx, uint16_t address);
uint16_t msx_peek16(const Msx *msx, uint16_t address);

// Fails if the view has no memory at that address. With `writing`, also fails for read-only memory.
bool msx_check_view(const Msx *msx, MemoryView view, uint16_t address, bool writing, Error *error);
uint8_t msx_peek_view(const Msx *msx, MemoryView view, uint16_t address);
// Writes as the CPU would, so a mapper's register responds.
void msx_poke_view(Msx *msx, MemoryView view, uint16_t address, uint8_t value);

// Whether the observer is to be told of the instruction at that address.
static inline bool msx_fetch_is_trapped(const Msx *msx, uint16_t address)
{
    return observer_wants_code(msx->observer, msx_device_at(msx, address), address) ||
           msx->listener->passing_trap == address + 1U;
}

// Call this when the listener's `passing_trap` has moved to that address or away from it.
void msx_follow_passing_trap(Msx *msx, uint16_t address);
// Call this when the firmware's `entry_pages` have changed in the window of that address.
void msx_retrap(Msx *msx, uint16_t address);

// For the board and the firmware: the CPU's handlers, and the functions that rebuild its tables.
int msx_bus_fetch(void *context, uint16_t address);
uint8_t msx_bus_read(void *context, uint16_t address);
void msx_bus_write(void *context, uint16_t address, uint8_t value);
void msx_bus_cpu_event(void *context, Z80Event cpu_event, uint16_t address);
void msx_map_all(Msx *msx);
void msx_follow_slots(Msx *msx);
void msx_select_segment(Msx *msx, unsigned page, uint8_t segment);

// Whether a read of that address has no side effect, and gives the same value each time.
static inline bool msx_is_plain_memory(const Msx *msx, uint16_t address)
{
    uint32_t special = msx->windows[address / CARTRIDGE_WINDOW_SIZE].special_pages;
    return !(special >> (address % CARTRIDGE_WINDOW_SIZE / Z80_PAGE_SIZE) & 1);
}

// Restores the power-on contents of all RAM below the stack. The stack must be in page 3.
void msx_refill_ram(Msx *msx);
