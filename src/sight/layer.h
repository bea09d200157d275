// The ways to divide a picture's colours into ink and paper.
//
// Nobody tells the search which colours the text has, so it tries several divisions. Each colour
// alone finds plain text on any background. All colours except one finds text of many colours on a
// plain background or in an outline. A threshold of brightness finds shaded text on a pattern.
#pragma once

#include "image/picture.h"

// Pixels of ink side by side in one row, from `left` up to but not including `right`.
typedef struct {
    int left, right;
    int blob;
} Run;

// Pixels of ink that touch, also at a corner. `right` and `bottom` lie just outside.
typedef struct {
    int left, top, right, bottom;
} Blob;

// Its coordinates count from the corner of the area that was divided.
typedef struct {
    int width, height;
    bool one_colour;
    int row_words;
    uint64_t *ink;    // a bit for each pixel
    uint64_t *erased; // the long runs that were taken out of the ink, or NULL
    Run *runs;
    int *first_runs; // for each row, and one more for the end
    Blob *blobs;
    int blob_count;
} Layer;

typedef struct {
    Layer *items;
    size_t count;
} Layers;

// The layers of one colour come first.
Layers layers_of(const Picture *picture, Rect area);
void layers_free(Layers *layers);
// Up to 64 rows of a column, with `top` in bit 0.
uint64_t layer_column(const Layer *layer, int x, int top, int height);

// How many pixels of a row were taken out of the ink, from `left` up to but not including `right`.
int layer_count_erased(const Layer *layer, int y, int left, int right);
// Counts the rows just above and below the box that were mostly taken out of the ink. The gaps
// between letters, which can look like letters, have two such rows.
int layer_enclosing_rows(const Layer *layer, Rect box);

static inline int layer_run_count(const Layer *layer)
{
    return layer->first_runs[layer->height];
}

// There is no ink outside the layer.
static inline bool layer_has_ink(const Layer *layer, int x, int y)
{
    return x >= 0 && x < layer->width && y >= 0 && y < layer->height &&
           (layer->ink[y * layer->row_words + x / 64] >> x % 64 & 1);
}
