// Makes a machine from another, with its parts in other slots or other RAM.
#pragma once

#include "msx/firmware.h"
#include "msx/profile.h"

typedef struct {
    int slot, subslot; // -1 for no such part, and for an unexpanded slot
} SlotId;

// The parts that fill a slot alone come first; the logo ROM goes with the BIOS.
typedef enum {
    PART_BIOS,
    PART_SUB_ROM,
    PART_MUSIC,
    PART_CARTRIDGE_1,
    PART_CARTRIDGE_2,
    PART_RAM,
    PART_COUNT = PART_RAM + 4
} Part;

// RAM is a part for each page.
typedef struct {
    SlotId parts[PART_COUNT];
} Layout;

Layout layout_of(const MsxSlots *slots);
// Fails if two parts are in one place, or a slot is both expanded and not.
bool layout_build(const Layout *layout, MsxSlots *slots, Error *error);
// If the profile's slots need a BIOS that C-BIOS is not quite, it gets that, in `copy`.
void layout_mend_bios(MsxProfile *profile, uint8_t copy[BIOS_SIZE]);
