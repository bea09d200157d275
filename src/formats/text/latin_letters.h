// The accented letters of each language, as counted in the translated messages of Debian's
// programs and in some everyday words.
#pragma once

#include <stdint.h>

typedef struct {
    uint32_t letter; // a small one; 0 ends the language
    int cost;        // in bits
    // The letters that are seen before and after it, from the most frequent on. A space is the edge
    // of the word.
    const uint32_t *before, *after;
} LatinLetter;

enum { LATIN_LANGUAGES = 20, LATIN_MOST_LETTERS = 16 };
extern const LatinLetter latin_letters[LATIN_LANGUAGES][LATIN_MOST_LETTERS + 1];
