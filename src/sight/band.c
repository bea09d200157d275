#include "sight/band.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/sort.h"

enum {
    SMALLEST_SMALL_LETTER = 4,
    MOST_BLOBS_NEEDED = 4,
    GLYPHS_PER_BLOB_NEEDED = 3, // the others may touch something, or be broken
    AMPLE_WIDTHS = 2,           // noise has more than text
    ONE_COLOUR_PROMISE = 2,     // most text is plain
    TAUGHT_PROMISE = 1000,
    MOST_TAUGHT_BANDS = 64, // in one layer
};

// The blobs of one height that begin in one row.
typedef struct {
    int left, right;
    int blobs;
    int glyphs;      // a wide blob may be several letters that touch
    uint32_t widths; // a bit for each width
} Row;

static int blobs_needed(int glyphs)
{
    return MIN((glyphs + GLYPHS_PER_BLOB_NEEDED - 1) / GLYPHS_PER_BLOB_NEEDED, MOST_BLOBS_NEEDED);
}

static void add_band(Bands *bands, const Layer *layer, const Row *row, int top, int height,
                     Outline outline)
{
    // The phrase may go on beyond the blobs that are in the row.
    int reach = (outline.glyphs + 2) * height * 3 / 2;
    Band band = {layer, top, height, row->left - reach, row->right + reach};
    // Scenery repeats one tile, and letters differ.
    band.promise = MIN(row->blobs, outline.glyphs) +
                   MIN(__builtin_popcount(row->widths), AMPLE_WIDTHS) +
                   (layer->one_colour ? ONE_COLOUR_PROMISE : 0);
    *APPEND(bands->items, bands->count) = band;
}

static void add_bands_of_row(Bands *bands, const Layer *layer, const Row *row, int top, int height,
                             Outline outline)
{
    if (height >= SMALLEST_LINE &&
        row->glyphs >= blobs_needed(outline.tall > 0 ? outline.tall : outline.glyphs))
        add_band(bands, layer, row, top, height, outline);
    // The small letters must show where the line is if few are tall, or if they are small capitals.
    int ascent = (2 * height + 2) / 5;
    if (outline.small > 0 && outline.small >= outline.tall &&
        row->glyphs >= blobs_needed(outline.small) && height + ascent <= SIGHT_LARGEST_GLYPH)
        add_band(bands, layer, row, top - ascent, height + ascent, outline);
}

static void add_to_row(Row *row, const Blob *blob)
{
    int width = blob->right - blob->left, height = blob->bottom - blob->top;
    if (row->blobs == 0 || blob->left < row->left)
        row->left = blob->left;
    if (blob->right > row->right)
        row->right = blob->right;
    row->blobs++;
    row->glyphs += width > height ? width / height : 1;
    row->widths |= 1U << width % 32;
}

void bands_add_rows(Bands *bands, const Layer *layer, Outline outline)
{
    // The blobs are in the order of their tops.
    for (int i = 0; i < layer->blob_count;) {
        Row rows[SIGHT_LARGEST_GLYPH + 1] = {0};
        int top = layer->blobs[i].top;
        for (; i < layer->blob_count && layer->blobs[i].top == top; i++) {
            int height = layer->blobs[i].bottom - top;
            if (height >= SMALLEST_SMALL_LETTER && height <= SIGHT_LARGEST_GLYPH)
                add_to_row(&rows[height], &layer->blobs[i]);
        }
        for (int height = SMALLEST_SMALL_LETTER; height <= SIGHT_LARGEST_GLYPH; height++) {
            if (rows[height].blobs > 0)
                add_bands_of_row(bands, layer, &rows[height], top, height, outline);
        }
    }
}

bool layer_shows(const Layer *layer, const Taught *taught, int left, int line_top)
{
    for (int x = 0; x < taught->glyph.width; x++) {
        uint64_t column =
            layer_column(layer, left + x, line_top - taught->rows_above, taught->rows);
        if (column != (uint64_t)taught->glyph.columns[x] << (taught->rows_above + taught->drop))
            return false;
    }
    return true;
}

void bands_add_taught(Bands *bands, const Layer *layer, const Taught *taught)
{
    // The glyph is found by the first run of its top row. At an edge, that may join a neighbour's.
    const Glyph *glyph = &taught->glyph;
    int start = 0, end, added = 0;
    while (!glyph_has_ink(glyph, start, 0))
        start++;
    for (end = start; glyph_has_ink(glyph, end, 0);)
        end++;
    for (int y = 0; y < layer->height && added < MOST_TAUGHT_BANDS; y++) {
        for (int i = layer->first_runs[y]; i < layer->first_runs[y + 1]; i++) {
            const Run *run = &layer->runs[i];
            int length = run->right - run->left, top = y - taught->drop;
            if (length < end - start || (length > end - start && end < glyph->width) ||
                !layer_shows(layer, taught, run->left - start, top))
                continue;
            *APPEND(bands->items, bands->count) =
                (Band){layer, top, taught->line_height, 0, layer->width, true, TAUGHT_PROMISE};
            added++;
            break;
        }
    }
}

static int compare_bands(const void *a, const void *b)
{
    const Band *first = a, *second = b;
    if (first->promise != second->promise)
        return second->promise - first->promise;
    if (first->layer != second->layer)
        return first->layer < second->layer ? -1 : 1;
    if (first->top != second->top)
        return first->top - second->top;
    if (first->height != second->height)
        return first->height - second->height;
    return first->left != second->left ? first->left - second->left : first->right - second->right;
}

void bands_sort(Bands *bands)
{
    if (bands->count > 0)
        sort_stable(bands->items, bands->count, sizeof(Band), compare_bands);
}
