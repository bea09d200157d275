// Plain facts about a glyph that its shape does not show, because a shape is stretched and blurred.
#pragma once

#include "sight/glyph.h"

typedef struct {
    int width, height;
    bool solid;       // it is a rectangle of ink
    bool filled;      // it lacks at most the corners of one
    bool slender;     // it is as narrow as an I, and not because its rows are repeated
    bool divided;     // it has a blank row, as an i has
    bool same_sides;  // its left half mirrors its right half, as in an A
    bool same_ends;   // its upper half mirrors its lower half, as in an E
    bool square_back; // it has its left corners and lacks its right ones, as a D does
} Traits;

Traits traits_of(const Glyph *glyph);
// What to add to the distance, if the character does not usually have these traits. FAR rules the
// character out.
int traits_cost(const Traits *traits, uint32_t code);
