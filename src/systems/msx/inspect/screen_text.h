// Reads the text on the screen from the name table.
#pragma once

#include "computer/tiles.h"
#include "systems/msx/board/msx.h"

// A tile's number is normally read as its ASCII code. But if the screen clearly has the BIOS's
// letters at other numbers, the tiles are recognised by their shapes. A tile outside ASCII is read
// in the machine's character set, if it has the same shape as in the BIOS's font.
void screen_text_read(Msx *msx, ScreenText *text);
void screen_text_read_tiles(Msx *msx, ScreenTiles *tiles);
