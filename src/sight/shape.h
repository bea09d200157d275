// A description of a glyph that changes little with the font's size, weight and style.
//
// The glyph is stretched over a grid of zones. The shape records how much of the outline faces in
// each direction in each zone, and where the holes and the bays of the glyph are.
#pragma once

#include "sight/glyph.h"

enum { SHAPE_FEATURES = 256 };

typedef struct {
    int16_t features[SHAPE_FEATURES];
} Shape;

void shape_describe(const Glyph *glyph, Shape *shape);
// Returns at most `limit`. Equal shapes give 0, and a letter is usually within 100 of the same
// letter in a similar font.
int shape_distance(const Shape *a, const Shape *b, int limit);
