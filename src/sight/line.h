// The ink of a band, as pieces from left to right. A piece is usually one glyph, but it may be a
// part of a broken glyph, or several glyphs that touch.
#pragma once

#include "sight/band.h"

enum {
    LINE_HEADROOM = 16, // the bit of a column that has the band's top row
    LINE_MOST_PIECES = 256,
    LINE_MOST_COLUMNS = 4096,
};

typedef struct {
    int left, right;
    uint64_t *columns; // the first is that of `left`
    uint64_t rows;     // all the columns together
    bool clipped;      // it is part of something that reaches far above or below the band
} Piece;

typedef struct {
    Band band;
    Piece pieces[LINE_MOST_PIECES];
    int count;
    uint64_t pool[LINE_MOST_COLUMNS];
    int pool_used;
    bool has_scenery, has_specks;
} Line;

// What does not fit in the line's arrays is left out.
void line_cut(Line *line, Band band);
// Cuts the line again without the scenery and the specks, which may lie between the letters and in
// them, as around an outline.
void line_cut_clean(Line *line, Band band, bool keep_specks);
// Makes a glyph of the pieces from `first` to `last`, as far as they lie between `left` and
// `right`. `*box` gets its place in the layer.
bool line_glyph(const Line *line, int first, int last, int left, int right, Glyph *glyph,
                Rect *box);
Stance line_stance(const Line *line, Rect box);
// Whether the piece is a star or a dot of the background: it is tiny, and no full stop.
bool line_is_speck(const Line *line, int index);
