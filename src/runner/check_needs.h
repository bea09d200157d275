// What a program needs of a machine. To need more than the least is no fault.
#pragma once

#include "runner/check_trial.h"

typedef struct {
    int generation;
    const char *why; // in words, unless an MSX1 will do
    int best;        // the latest generation that it makes use of
} Needs;

// From its runs on the standard MSX1 and MSX2.
Needs needs_of(const Trial *msx1, const Trial *msx2);

// How many bytes it wrote, in its run on a standard machine, to RAM that `profile` lacks.
size_t needs_bytes_missed(const Trial *standard, const MsxProfile *profile);
// "32 KB of RAM". The caller frees it.
char *needs_describe_ram(const Trial *standard);
