// Lays a phrase along a line, and judges the result.
//
// A cost tells how badly a glyph suits a character. It is 0 for a built-in or taught shape, usually
// below 100 for the same letter in another font, and above 200 for most other letters.
#pragma once

#include "sight/phrase.h"
#include "sight/reader.h"

enum {
    SHORT_PHRASE = 2, // letters
    TILE_WIDTH = 8,
    WIDEST_FRINGE = 2, // pixels of a shadow or an outline
};

// These are costs.
enum {
    CUT_COST = 30,
    CLEAR_LETTER_COST = 80, // a glyph that costs no more is surely a letter
};

// A column of a piece.
typedef struct {
    int piece, x;
} Position;

// The glyph that stands for one letter of the phrase.
typedef struct {
    Mark mark;
    int cost;
    int first, last; // pieces
    Position next;   // where the ink goes on
    bool exact;      // it is a taught glyph
} Placed;

typedef struct {
    Reader *reader;
    const Line *line;
    const Phrase *phrase;
    Placed glyphs[SIGHT_LONGEST_PHRASE];
} Match;

// Finds the glyphs from the piece `start` on that resemble the phrase most. This is quick, because
// it does not ask what else they resemble.
bool match_align(Match *match, int start);
Rect match_bounds(const Match *match);

// A match counts only if it passes all of the following checks.

// This one must fail: the glyphs are more likely a part of the picture.
bool match_is_scenery(const Match *match, const Layers *layers);
// The gaps agree with the phrase's spaces, and no word goes on beyond its ends.
bool match_is_spaced_well(const Match *match);
// No glyph is more likely another character, and none was cut or joined wrongly.
bool match_beats_rivals(const Match *match);
// No other layer shows the same text more fully or more clearly, with another reading.
bool match_holds_in_layers(const Match *match, const Layers *layers);

// Whether a letter or a digit of `line`, which may be of another layer, adjoins an end of the match
// or stands in one of its spaces. Only a glyph that costs at most `limit` counts.
bool match_has_more_letters(const Match *match, const Line *line, int limit);

static inline int rect_right(Rect rect)
{
    return rect.x + rect.width;
}

static inline bool placed_is_cut(const Placed *placed)
{
    return placed->next.piece == placed->last;
}
