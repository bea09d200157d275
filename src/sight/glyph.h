// The bitmap of one character, without colours or margins.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/compiler.h"
#include "sight/sight.h"

typedef struct {
    int width, height;
    uint32_t columns[SIGHT_LARGEST_GLYPH]; // bit 0 is the top row; unused columns are 0
} Glyph;

// Makes a glyph of the ink in some columns, and gives its bounds among them. Returns false if there
// is no ink, or if the ink is too large for a glyph.
bool glyph_from_columns(const uint64_t *columns, int count, Glyph *glyph, Rect *bounds);
bool glyph_equals(const Glyph *a, const Glyph *b);
uint32_t glyph_hash(const Glyph *glyph);
// Undoes the enlargement of a glyph whose rows or columns were all repeated.
Glyph glyph_reduced(const Glyph *glyph);
// These three need a glyph that has room to grow. A bold glyph has wider stems, and a heavy one has
// thicker bars.
Glyph glyph_bold(const Glyph *glyph);
Glyph glyph_heavy(const Glyph *glyph);
Glyph glyph_italic(const Glyph *glyph);

// There is no ink outside the glyph.
static inline bool glyph_has_ink(const Glyph *glyph, int x, int y)
{
    return x >= 0 && x < glyph->width && y >= 0 && y < glyph->height &&
           (glyph->columns[x] >> y & 1);
}
