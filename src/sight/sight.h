// Finds a phrase in a picture by the shapes of its letters, in whatever font it is drawn.
//
// The search does not read the picture. It looks for a run of glyphs that each suit their character
// of the phrase better than any other character. A wrong match is worse than a miss, so a doubtful
// glyph ends the match. All arithmetic is integer. These are the stages:
//
//   layer.h   divides the colours into ink and paper in several ways.
//   band.h    finds the rows of a layer where a line of text may be.
//   line.h    cuts such a band into pieces of ink.
//   reader.h  gives a glyph a cost for each character, from its shape.h and the font.h.
//   match.h   lays the phrase along the pieces, and checks the result.
#pragma once

#include "base/error.h"
#include "image/picture.h"

enum {
    SIGHT_LONGEST_PHRASE = 128, // characters
    SIGHT_LARGEST_GLYPH = 32,   // pixels, in both directions
};

// The built-in shapes, and the glyphs that a test has taught, which match in any colour. Making a
// font takes several times as long as a search, so keep it. A search without a font makes its own.
typedef struct Font Font;

Font *font_new(void);
// `font` may be NULL.
void font_free(Font *font);

// Fails for a phrase that nobody could see: one that is blank, is not UTF-8, has several lines or
// is too long.
bool sight_check_phrase(const char *phrase, Error *error);
// Returns the first character of the phrase that has neither a built-in shape nor one in `font`, or
// 0. A phrase with such a character is never found. `font` may be NULL.
uint32_t sight_unknown_character(const char *phrase, const Font *font);

// Looks for a phrase that passed `sight_check_phrase`, in `area`, which lies within the picture.
// `font` may be NULL. `*found` gets the bounds of the topmost match, in the picture's pixels.
//
// The phrase must begin and end where words do, so "LEVEL 1" is not in "LEVEL 12". A run of spaces
// matches a gap of any width. Small letters also match capitals, which are all that many fonts
// have.
bool sight_find(const Picture *picture, Rect area, const char *phrase, const Font *font,
                Rect *found);

// Learns the glyphs of a phrase that `area` of the picture shows on one line. If `area` holds other
// things too, the phrase is known by its spaces and repeated letters, and must fit only one place.
bool font_learn_phrase(Font *font, const Picture *picture, Rect area, const char *phrase,
                       Error *error);
// Learns from a picture of a font. Its cells show `characters` from left to right, row after row. A
// space skips a cell, and a newline skips the rest of a row.
bool font_learn_sheet(Font *font, const Picture *picture, const char *characters, int cell_width,
                      int cell_height, Error *error);
