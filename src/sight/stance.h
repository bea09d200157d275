// Where each character stands in a line, which its shape alone does not tell.
#pragma once

#include <stdint.h>

// Where a glyph stands in its line. The line reaches from the top of a capital to the baseline.
typedef struct {
    int line_height;
    int drop;    // rows from the line's top down to the glyph's top
    int descent; // rows of the glyph below the baseline
} Stance;

// The stances that are usual for a character.
typedef struct Posture Posture;

const Posture *posture_of(uint32_t code);
// What to add to the distance, if the stance is not usual.
int stance_cost(const Posture *posture, Stance stance);
