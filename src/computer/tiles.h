// How a computer's screen is made of tiles now, and the font that the computer has built in.
#pragma once

#include "computer/views.h"

// A pattern has a byte for each line. The top bit is the leftmost pixel.
enum { TILE_SIZE = 8, TILE_LEFTMOST_BIT = 0x80 };
enum { FONT_CODES = 256, NO_TILE_NUMBER = -1 };

typedef struct {
    const uint8_t *pattern; // it belongs to the computer
    int number;             // NO_TILE_NUMBER where the tiles only form a bitmap
} Tile;

typedef struct {
    const uint8_t *patterns;         // of all codes, in order. They belong to the computer
    uint32_t characters[FONT_CODES]; // 0 for a code that shows nothing
} BuiltInFont;

typedef struct {
    int columns, rows; // 0 in a mode without tiles
    Tile cells[TEXT_MAX_ROWS][TEXT_MAX_COLUMNS];
    // These measure the display area, in the pixels of the present mode.
    int screen_width, cell_width;
    int left, top; // of the first cell. Scrolling can put it outside

    BuiltInFont font;

    // Whether two frames in a row each show every second line of one picture.
    bool is_interlaced;
    bool last_field_was_lower;
} ScreenTiles;
