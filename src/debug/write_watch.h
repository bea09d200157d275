// Watches a part of the past for writes to some bytes, or to a variable of an interpreter.
#pragma once

#include "computer/interpreter.h"
#include "computer/playback.h"

enum { WIDEST_NUMBER = 8 }; // bytes

typedef struct {
    const char *variable; // of the interpreter. If this is set, the other fields do not count.
    MemoryView view;
    uint16_t address;
    size_t size;
    // For a bit-field, its bits. Its neighbours share its bytes, so only a write that changes these
    // bits counts. It is 0 for whole bytes.
    uint64_t bits;
} WriteTarget;

typedef struct {
    bool by_script;
    CpuStep step;   // that made it, as it began
    uint64_t frame; // from power-on
    bool has_line;  // An interpreted program was running.
    uint16_t line;

    uint16_t address; // of the target's byte that was written last
    // The whole target as a little-endian number, or that one byte if the target is too wide.
    uint64_t before, after;
    size_t count; // of the target's bytes that the step wrote
} Write;

// The cell of each of the target's bytes. The caller frees the list.
MemoryCell *write_watch_cells(const Computer *computer, const WriteTarget *target);

// Both run the playback to `end`. If there was a write, they return true and set `last`.
bool write_watch_memory(Playback *playback, Moment end, const WriteTarget *target,
                        const MemoryCell *cells, Write *last);
// It leaves out the value, since the variable still has that.
bool write_watch_variable(Playback *playback, Moment end, const char *name, Write *last);
