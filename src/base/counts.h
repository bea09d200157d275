// Figures about a program's lines and routines, which add up over tests, workers and shards.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The first four members are its key.
typedef struct {
    char *file;
    int line;               // or 0
    char *routine, *callee; // NULL for a line; only `callee` is NULL for a routine
    uint64_t hits;
    uint64_t reads; // of it as data
    uint64_t own, inclusive;
} Count;

typedef struct {
    Count *items;
    size_t count;
    size_t folded; // how many there were after the last fold
} Counts;

// The strings are copied.
void counts_add(Counts *counts, Count count);
void counts_add_all(Counts *counts, const Counts *more);
// Sorts by key, and makes one of those that have the same: their sum, or their greatest hits.
void counts_fold(Counts *counts, bool greatest);
void counts_free(Counts *counts);
