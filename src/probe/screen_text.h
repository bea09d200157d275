// Reads the text on the screen from the name table.
#pragma once

#include "msx/msx.h"

enum { TEXT_MAX_COLUMNS = 80, TEXT_MAX_ROWS = 27 };

typedef struct {
    int columns, rows; // 0 in a mode without characters
    uint8_t tiles[TEXT_MAX_ROWS][TEXT_MAX_COLUMNS];
    char characters[TEXT_MAX_ROWS][TEXT_MAX_COLUMNS]; // ASCII, or 0 for a tile that is none
} ScreenText;

// A tile's number is taken for its ASCII code, unless the screen is evidently made of the BIOS's
// letters at other numbers; then they are recognised by their shapes.
void screen_text_read(Msx *msx, ScreenText *text);
