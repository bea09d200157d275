// The built-in shapes of the characters, as text.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { DRAWING_MOST_ROWS = 9, COPYRIGHT_SIGN = 0xA9 };

// Shapes of one character. In the rows, '#' is ink, and a space separates two shapes.
typedef struct {
    uint32_t character;
    const char *rows[DRAWING_MOST_ROWS];
} Drawing;

extern const Drawing drawings[];
extern const size_t drawing_count;
