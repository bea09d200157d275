// Ways to name a part of a computer's memory.
//
// An address alone is not enough, since slots and banks put different memories at one address. A
// system numbers its memories (its RAM, each ROM, each cartridge) from 0.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_MEMORIES = 16, ALL_MEMORIES = 0xFFFF };

// An address, with the memory that was there.
typedef struct {
    uint16_t address;
    uint8_t memory;
    int bank; // -1 if that memory has no banks
} Location;

// Addresses in certain memories.
typedef struct {
    uint32_t first, last;
    int bank;          // as the symbols number them, or ANY_BANK
    uint16_t memories; // a bit for each
    // If this is set, the range holds only when an interpreter is about to begin one of those
    // lines.
    bool has_lines;
    uint16_t first_line, last_line;
    // If this is set, the range holds only where that line of source begins, or in all its code.
    const struct SourceLine *source_line;
    bool has_whole_source_line;
} MemoryRange;

_Static_assert(ALL_MEMORIES == (1 << MOST_MEMORIES) - 1, "a range has a bit for each memory");

enum { AS_SELECTED = -1 };

// Where to look instead of what the CPU sees now. Each part may be AS_SELECTED.
typedef struct {
    int slot, subslot; // for a system that has slots
    int bank;          // of ROM or RAM
} MemoryView;

#define CPU_VIEW ((MemoryView){AS_SELECTED, AS_SELECTED, AS_SELECTED})

// One byte of memory, which is the same at whatever address it is mapped.
typedef struct {
    uint64_t id;     // Two cells are the same if their ids are.
    MemoryView view; // It shows this byte at the same address, whatever is selected later.
    bool is_ram;
} MemoryCell;

// Bytes inside a computer. They are valid until it runs again.
typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint16_t address; // of the first byte
} MemoryBlock;
