// The places in a layer where a line of text may be.
#pragma once

#include "sight/font.h"
#include "sight/layer.h"

enum { SMALLEST_LINE = 5 }; // rows

// Its rows reach from the top of a capital to the baseline.
typedef struct {
    const Layer *layer;
    int top, height;
    int left, right;
    bool taught; // it was found by a taught glyph
    int promise; // the more, the likelier it is text
} Band;

typedef struct {
    Band *items;
    size_t count;
} Bands;

// What a phrase would look like from afar.
typedef struct {
    int glyphs;
    int tall;  // capitals, digits and letters such as b
    int small; // letters such as a
} Outline;

// Adds a band for each row of blobs that have the same top and bottom.
void bands_add_rows(Bands *bands, const Layer *layer, Outline outline);
// Adds a band for each place that shows the taught glyph.
void bands_add_taught(Bands *bands, const Layer *layer, const Taught *taught);
// The most promising band comes first.
void bands_sort(Bands *bands);
// Whether the layer shows exactly this glyph at `left`, in a line whose top is `line_top`.
bool layer_shows(const Layer *layer, const Taught *taught, int left, int line_top);
