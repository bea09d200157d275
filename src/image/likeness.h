// Ways in which two pictures of the same size can differ and still be alike.
#pragma once

#include "image/picture.h"

// Each function here ignores the pixels that have this value, which is no colour.
#define PIXEL_MASKED 0xFF000000U

// A mask may reach outside the picture.
void likeness_mask(Picture *picture, const Rect *masks, size_t count);
// Whether it has only one colour.
bool likeness_is_blank(const Picture *picture);

typedef struct {
    int right, down;
} Shift;

// Finds the smallest move that turns `expected` into `actual`. What the move brings in at the edges
// may be anything.
bool likeness_find_shift(const Picture *expected, const Picture *actual, Shift *shift);

enum { MOST_RECOLOURED = 256 };

typedef struct {
    uint32_t was[MOST_RECOLOURED], is[MOST_RECOLOURED]; // for each colour of the expected picture
    size_t count;
    bool merges; // Two colours have become the same.
} Recolouring;

// Whether each colour of `expected` has become one colour of `actual`.
bool likeness_find_recolouring(const Picture *expected, const Picture *actual,
                               Recolouring *recolouring);

// `background` is `actual` without its sprites. Returns whether `expected` is that background with
// the same sprites, or some of them, in any places.
bool likeness_has_moved_sprites(const Picture *expected, const Picture *actual,
                                const Picture *background);
