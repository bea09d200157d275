// A contact sheet: pictures in a grid, each under its number.
#pragma once

#include "image/picture.h"

typedef struct {
    Picture picture;
    uint64_t number;
    Rect place; // where sheet_draw put the picture
} SheetCell;

// Narrower pictures are stretched to the widest by a whole factor.
Picture sheet_draw(SheetCell *cells, size_t count);
