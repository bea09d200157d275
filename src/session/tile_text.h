// Finds a phrase among the tiles of a screen, where it may be known without recognising letters.
//
// A tile is a certain character if the charmap says so, or if it has that character's pattern in
// the built-in font. Other tiles count only in a phrase that is long enough to show that the font
// is in the order of ASCII. Either way, the picture must show each tile as its pattern has it.
#pragma once

#include "computer/tiles.h"
#include "sight/sight.h"

// The character of each tile number, or 0.
typedef struct {
    uint32_t characters[FONT_CODES];
} Charmap;

typedef struct {
    const char *phrase; // it passed sight_check_phrase, and has no space at either end
    const Font *font;
    Charmap charmap;
    Rect area; // it may reach outside the picture, since the mode can change
} TextQuery;

// `*found` gets the bounds of the topmost match, in the picture's pixels.
bool tile_text_find(const ScreenTiles *tiles, const Picture *picture, const TextQuery *query,
                    Rect *found);

// The pattern in white on black, with a margin on each side. The caller frees it.
Picture tile_picture(const uint8_t *pattern, int margin);

// The width or the height is 0 if the two have nothing in common.
static inline Rect rect_overlap(Rect a, Rect b)
{
    int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
    int right = MIN(a.x + a.width, b.x + b.width), bottom = MIN(a.y + a.height, b.y + b.height);
    return (Rect){x, y, MAX(right - x, 0), MAX(bottom - y, 0)};
}
