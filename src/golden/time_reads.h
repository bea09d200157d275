// Finds where a program has read something that depends on the time, and so can be a seed.
#pragma once

#include "session/fork.h"

typedef enum {
    TIME_IN_REGISTER, // the CPU's refresh counter
    TIME_IN_MEMORY,   // a byte that goes up by one in each frame
    TIME_IN_CLOCK,    // the clock chip
} TimeKind;

typedef struct {
    TimeKind kind;
    uint16_t address; // in memory
    bool is_word;     // the instruction read the next byte too
    Location reader;
    bool is_in_line; // of an interpreted program
    uint16_t line;
    uint64_t before, after; // ticks around the read
    uint64_t count;         // how often that instruction or line read it
} TimeRead;

typedef struct {
    TimeRead *items;
    size_t count;
} TimeReads;

// Replays from `start` to the tick `end`, and returns the first and the last read of each
// instruction. Those of the rarest readers come first. The caller frees the items.
TimeReads time_reads_find(const Fork *start, uint64_t end);
// A function for a `Nudge`, whose context is a TimeRead. It makes that time later by `amount`.
void time_read_nudge(Computer *computer, const void *context, int amount);
