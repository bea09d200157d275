// The known shapes of the characters, built-in and taught, and how well a glyph suits each.
#pragma once

#include "sight/shape.h"
#include "sight/stance.h"

enum {
    FONT_BUILT_IN_CODES = 0xAA, // ASCII and the copyright sign lie below this
    FAR = 10000,                // the distance to a character that a glyph cannot be
};

typedef struct {
    Shape shape;
    int handicap; // is added to the distance, for a style that is rare
} Model;

typedef struct {
    Model *models;
    size_t model_count;
    const Posture *posture;
} Character;

typedef struct {
    uint32_t code;
    Glyph glyph;
    int line_height, drop; // as in a stance
    // The rows that its font's glyphs use, and how many of them lie above the line's top. Other ink
    // in these rows, such as an accent, makes another character.
    int rows, rows_above;
} Taught;

struct Font {
    Character built_in[FONT_BUILT_IN_CODES];
    Taught *taught;
    size_t taught_count;
};

bool font_has_drawing(uint32_t code);
void font_add_taught(Font *font, const Taught *taught);
// Returns the first taught glyph of the character, or NULL.
const Taught *font_find_taught(const Font *font, uint32_t code);
// Returns `code` if it was taught with this glyph, in any size, and otherwise 0. If `code` is 0,
// any character will do.
uint32_t font_taught_as(const Font *font, const Glyph *glyph, uint32_t code);
// The distance to the nearest built-in shape of the character, or FAR.
int character_distance(const Character *character, const Shape *shape);
