// Glyphs of one font whose characters are known, on their way into a Font.
#pragma once

#include "sight/font.h"

typedef struct {
    uint32_t code;
    Glyph glyph;
    int top; // its first row; all glyphs of a lesson count from the same row
} Example;

// Works out where the font's line is, and adds the glyphs. Together they must not be higher than
// SIGHT_LARGEST_GLYPH.
void font_learn_examples(Font *font, const Example *examples, int count);
