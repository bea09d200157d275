// The state of the corrected BIOS. All else that it knows is in the machine's RAM, where a real
// BIOS has it.
#pragma once

#include "chips/z80/z80.h"

typedef enum { BIOS_MAIN, BIOS_SUB, BIOS_MUSIC, BIOS_ROM_COUNT } BiosRom;

// The handlers inside C-BIOS's busiest code are in groups, which sleep while they have nothing to
// correct. That code then runs at full speed.
typedef enum {
    BIOS_NO_GROUP,
    BIOS_INTERRUPT_GROUP,
    BIOS_QUEUE_GROUP,
    BIOS_DCOMPR_GROUP,
    BIOS_GROUP_COUNT,
} BiosGroup;

// See keyboard/auto_repeat.c.
typedef struct {
    uint8_t stock_count; // what REPCNT would be in the stock BIOS, or 0 if the two are the same
    uint8_t count;       // REPCNT as it was last stored, while they differ
    bool is_early;       // The keys are repeating before their delay is over.
    bool has_late_key;   // A key went down between a scan and the scan that repeats keys.
} BiosRepeat;

// What the handlers inside C-BIOS's interrupt handler tell each other.
typedef struct {
    uint16_t busy_sp;   // of the outermost interrupt that still needs these handlers, or 0
    bool replaces_code; // C-BIOS is about to queue a wrong code, and `code` is the right one.
    uint8_t code;
    BiosRepeat repeat;
} BiosInterrupt;

enum { BIOS_LOCALS = 16, BIOS_MOST_FRAMES = 12, BIOS_ADDRESS_SLOTS = 1024 };

// A handler that is to go on later.
typedef struct {
    uint16_t number, address; // of its entry
    uint8_t rom, step;
    uint16_t resume_sp; // as it will be when the handler goes on
    // If this is set, the entry's return address on the stack has been replaced, and is kept here.
    bool holds_return;
    uint16_t return_address;
    bool waits_with_interrupts;
    uint64_t wake_at; // a cycle, or 0
    Z80Registers entered;
    uint16_t locals[BIOS_LOCALS];
} BiosFrame;

// Where an entry is in this machine's ROMs.
typedef struct {
    uint32_t key;    // its ROM and its address, or 0 in a free slot
    uint16_t number; // its list and its place there
} BiosAddress;

typedef struct {
    bool is_on;                                // the corrections begin when the program starts
    BiosAddress addresses[BIOS_ADDRESS_SLOTS]; // a hash table
    size_t address_count;
    uint32_t entry_pages[BIOS_ROM_COUNT][4]; // for each 8 KB, a bit for each 256 bytes
    BiosFrame frames[BIOS_MOST_FRAMES];      // the newest is the last
    size_t frame_count;
    // These two are for the first 8 KB of the main ROM.
    uint32_t group_pages[BIOS_GROUP_COUNT], awake_pages;
    BiosInterrupt interrupt;
    // A bit for each address modulo 8 KB. If it is 0, no ROM has a handler there.
    uint8_t address_filter[Z80_FILTER_BITS / 8];
} BiosState;
