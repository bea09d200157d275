// The corrected BIOS: C-BIOS, with handlers in C for the entries that it lacks or gets wrong.
// docs/bios.md lists the entries, and call.h says how to write a handler.
#pragma once

#include "systems/msx/firmware/hle.h"

// Whether the corrections apply to this machine, and have not begun yet.
static inline bool bios_awaits_program(const Msx *msx)
{
    return !bios_of(msx)->is_on && msx->setup.bios_mode == BIOS_CORRECTED &&
           !msx->setup.model->bios_file;
}

// Begins the corrections. Until the program starts, the machine is just as with the stock BIOS.
void bios_turn_on(Msx *msx);

// As `MsxFirmware.keys_changed`, `MsxFirmware.entry_pages` and `MsxFirmware.fetch`.
void bios_keys_changed(Msx *msx);
uint32_t bios_entry_pages(const Msx *msx, MsxDevice device, unsigned window);
int bios_fetch(Msx *msx, uint16_t address);

// A quick test. If it is false, none of the ROMs has a handler at that address.
static inline bool bios_may_have_handler(const Msx *msx, uint16_t address)
{
    return bios_of(msx)->address_filter[address % Z80_FILTER_BITS / 8] >> address % 8 & 1;
}

// Whether a handler is at that address of the main ROM.
bool bios_has_entry(const Msx *msx, uint16_t address);
// The word at that address of a stack, as the program put it there.
uint16_t bios_stack_word(const Msx *msx, uint16_t sp, uint16_t word);
