#include "sight/layer.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/compiler.h"
#include "base/sort.h"

enum {
    MOST_COLOURS = 256,
    HASH_BITS = 10,
    FEWEST_PIXELS = 5, // of the smallest glyph
    MOST_PAPERS = 6,
    SHORTEST_FLAT_RUN = 12,
    LONGEST_STROKE = 40, // pixels
    BRIGHTNESS_LEVELS = 256,
    THRESHOLD_SPACING = 40,
    LEAST_CONTRAST = 4,
    // All layers together have no more runs than this, which bounds the time that noise takes.
    MOST_RUNS = 200000,
};

typedef struct {
    uint32_t rgb;
    int brightness;
    int pixels;
    int flat_pixels; // those in long runs, which paper has
    uint64_t *plane; // a bit for each pixel of this colour
} Colour;

typedef struct {
    int width, height, row_words;
    size_t words;
    Colour colours[MOST_COLOURS];
    int colour_count;
    uint16_t slots[1 << HASH_BITS]; // the index of a colour plus 1, or 0
    int runs_left;
    Layers layers;
} Divider;

static int brightness_of(uint32_t rgb)
{
    return (int)((rgb >> 16 & 0xFF) * 77 + (rgb >> 8 & 0xFF) * 150 + (rgb & 0xFF) * 29) >> 8;
}

// Returns NULL if there are too many colours.
static Colour *colour_of(Divider *divider, uint32_t rgb)
{
    const uint32_t golden_ratio = 0x9E3779B1;
    uint32_t slot = rgb * golden_ratio >> (32 - HASH_BITS);
    for (; divider->slots[slot]; slot = (slot + 1) % (1 << HASH_BITS)) {
        Colour *colour = &divider->colours[divider->slots[slot] - 1];
        if (colour->rgb == rgb)
            return colour;
    }
    if (divider->colour_count == MOST_COLOURS)
        return NULL;
    Colour *colour = &divider->colours[divider->colour_count++];
    *colour =
        (Colour){rgb, brightness_of(rgb), .plane = alloc_zeroed(divider->words * sizeof(uint64_t))};
    divider->slots[slot] = (uint16_t)divider->colour_count;
    return colour;
}

static void forget_colours(Divider *divider)
{
    for (int i = 0; i < divider->colour_count; i++)
        free(divider->colours[i].plane);
    divider->colour_count = 0;
    memset(divider->slots, 0, sizeof divider->slots);
}

// The bits of the pixels from `left` up to but not including `right`, which lie in one word.
static uint64_t bits_between(int left, int right)
{
    return ~0ULL << left % 64 & ~0ULL >> (63 - ((right - 1) & 63));
}

// Only the bits of `mask` tell colours apart.
static bool separate_colours(Divider *divider, const Picture *picture, Rect area, uint32_t mask)
{
    for (int y = 0; y < area.height; y++) {
        const uint32_t *row = picture_at(picture, area.x, area.y + y);
        for (int x = 0; x < area.width;) {
            Colour *colour = colour_of(divider, row[x] & mask);
            if (!colour)
                return false;
            int start = x, limit = MIN((x | 63) + 1, area.width);
            while (x < limit && row[x] == row[start])
                x++;
            colour->plane[y * divider->row_words + start / 64] |= bits_between(start, x);
            colour->pixels += x - start;
            if (x - start >= SHORTEST_FLAT_RUN)
                colour->flat_pixels += x - start;
        }
    }
    return true;
}

static int count_runs(const Layer *layer)
{
    int count = 0;
    for (int y = 0; y < layer->height; y++) {
        uint64_t carry = 0;
        for (int i = 0; i < layer->row_words; i++) {
            uint64_t word = layer->ink[y * layer->row_words + i];
            if (word)
                count += __builtin_popcountll(word & ~(word << 1 | carry));
            carry = word >> 63;
        }
    }
    return count;
}

static void find_runs(Layer *layer)
{
    int count = 0;
    for (int y = 0; y < layer->height; y++) {
        layer->first_runs[y] = count;
        uint64_t carry = 0;
        int ended = count;
        for (int i = 0; i < layer->row_words; i++) {
            uint64_t word = layer->ink[y * layer->row_words + i], shifted = word << 1 | carry;
            for (uint64_t starts = word & ~shifted; starts; starts &= starts - 1, count++)
                layer->runs[count] = (Run){i * 64 + __builtin_ctzll(starts), layer->width, count};
            for (uint64_t ends = shifted & ~word; ends; ends &= ends - 1)
                layer->runs[ended++].right = i * 64 + __builtin_ctzll(ends);
            carry = word >> 63;
        }
    }
    layer->first_runs[layer->height] = count;
}

// Until the blobs are numbered, a run's `blob` is the index of an earlier run of its blob, or its
// own.
static int root_of(Run *runs, int index)
{
    while (runs[index].blob != index)
        index = runs[index].blob = runs[runs[index].blob].blob;
    return index;
}

static void join_to_row_above(Layer *layer, int y)
{
    Run *runs = layer->runs;
    int above = layer->first_runs[y - 1], above_end = layer->first_runs[y];
    for (int i = above_end; i < layer->first_runs[y + 1]; i++) {
        while (above < above_end && runs[above].right < runs[i].left)
            above++;
        int own = i;
        for (int j = above; j < above_end && runs[j].left <= runs[i].right; j++) {
            int other = root_of(runs, j);
            if (other < own)
                own = runs[own].blob = other;
            else
                runs[other].blob = own;
        }
    }
}

static void number_blobs(Layer *layer)
{
    for (int y = 0; y < layer->height; y++) {
        for (int i = layer->first_runs[y]; i < layer->first_runs[y + 1]; i++) {
            Run *run = &layer->runs[i];
            if (run->blob == i) {
                run->blob = layer->blob_count++;
                layer->blobs[run->blob] = (Blob){run->left, y, run->right, y + 1};
                continue;
            }
            run->blob = layer->runs[run->blob].blob;
            Blob *blob = &layer->blobs[run->blob];
            blob->left = MIN(blob->left, run->left);
            blob->right = MAX(blob->right, run->right);
            blob->bottom = y + 1;
        }
    }
}

// Returns NULL if the layer would be empty, a copy of another, or too much.
static Layer *add_layer(Divider *divider, const uint64_t *ink)
{
    size_t size = divider->words * sizeof *ink;
    for (size_t i = 0; i < divider->layers.count; i++) {
        if (memcmp(divider->layers.items[i].ink, ink, size) == 0)
            return NULL;
    }
    Layer layer = {divider->width, divider->height, false, divider->row_words,
                   alloc_copy(ink, size)};
    int run_count = count_runs(&layer);
    if (run_count == 0 || run_count > divider->runs_left) {
        free(layer.ink);
        return NULL;
    }
    divider->runs_left -= run_count;
    layer.runs = alloc_bytes((size_t)run_count * sizeof(Run));
    layer.blobs = alloc_bytes((size_t)run_count * sizeof(Blob));
    layer.first_runs = alloc_bytes(((size_t)layer.height + 1) * sizeof(int));
    find_runs(&layer);
    for (int y = 1; y < layer.height; y++)
        join_to_row_above(&layer, y);
    number_blobs(&layer);
    layer.blobs = alloc_resize(layer.blobs, (size_t)layer.blob_count * sizeof(Blob));
    Layer *added = APPEND(divider->layers.items, divider->layers.count);
    *added = layer;
    return added;
}

// The caller frees the result.
static uint64_t *inverse_of(const Divider *divider, const uint64_t *paper)
{
    uint64_t *ink = alloc_bytes(divider->words * sizeof *ink);
    for (size_t i = 0; i < divider->words; i++)
        ink[i] = ~paper[i];
    for (int y = 1; y <= divider->height; y++)
        ink[y * divider->row_words - 1] &= ~0ULL >> (divider->row_words * 64 - divider->width);
    return ink;
}

static void erase(uint64_t *row, int left, int right)
{
    for (int x = left; x < right; x = (x | 63) + 1)
        row[x / 64] &= ~bits_between(x, MIN(right, (x | 63) + 1));
}

// Text in tiles brings its own paper, but its top row often touches the scenery. Without the long
// runs of the scenery, the letters stand free.
static void erase_long_runs(const Divider *divider, uint64_t *ink)
{
    for (uint64_t *row = ink; row < ink + divider->words; row += divider->row_words) {
        uint64_t carry = 0;
        int left = 0;
        for (int i = 0; i < divider->row_words; i++) {
            uint64_t word = row[i];
            for (uint64_t changes = word ^ (word << 1 | carry); changes; changes &= changes - 1) {
                int bit = __builtin_ctzll(changes), x = i * 64 + bit;
                if (word >> bit & 1)
                    left = x;
                else if (x - left > LONGEST_STROKE)
                    erase(row, left, x);
            }
            carry = word >> 63;
        }
        if (carry && divider->width - left > LONGEST_STROKE)
            erase(row, left, divider->width);
    }
}

static void add_colour_layers(Divider *divider)
{
    for (const Colour *colour = divider->colours; colour < divider->colours + divider->colour_count;
         colour++) {
        Layer *layer = colour->pixels >= FEWEST_PIXELS ? add_layer(divider, colour->plane) : NULL;
        if (layer)
            layer->one_colour = true;
    }
}

static void add_paper_layers(Divider *divider)
{
    for (int i = 0; i < divider->colour_count && i < MOST_PAPERS; i++) {
        uint64_t *ink = inverse_of(divider, divider->colours[i].plane);
        erase_long_runs(divider, ink);
        Layer *layer = add_layer(divider, ink);
        if (layer) {
            layer->erased = inverse_of(divider, divider->colours[i].plane);
            for (size_t word = 0; word < divider->words; word++)
                layer->erased[word] &= ~ink[word];
        }
        free(ink);
    }
}

static int compare_use(const void *a, const void *b)
{
    const Colour *first = a, *second = b;
    if (first->flat_pixels != second->flat_pixels)
        return second->flat_pixels - first->flat_pixels;
    if (first->pixels != second->pixels)
        return second->pixels - first->pixels;
    return (int)first->rgb - (int)second->rgb;
}

static int compare_brightness(const void *a, const void *b)
{
    const Colour *first = a, *second = b;
    if (first->brightness != second->brightness)
        return first->brightness - second->brightness;
    return (int)first->rgb - (int)second->rgb;
}

// The colours must be sorted by brightness. Returns the first colour above the widest step of
// brightness whose middle lies in the range, or 0.
static int widest_step(const Divider *divider, int from, int to)
{
    int best = 0, widest = LEAST_CONTRAST - 1;
    for (int i = 1; i < divider->colour_count; i++) {
        int below = divider->colours[i - 1].brightness, above = divider->colours[i].brightness;
        int middle = (below + above) / 2;
        if (middle >= from && middle < to && above - below > widest) {
            widest = above - below;
            best = i;
        }
    }
    return best;
}

static void add_threshold_layers(Divider *divider)
{
    sort_stable(divider->colours, (size_t)divider->colour_count, sizeof(Colour),
                compare_brightness);
    uint64_t *dark = alloc_zeroed(divider->words * sizeof *dark);
    int next = 0;
    for (int level = 0; level < BRIGHTNESS_LEVELS; level += THRESHOLD_SPACING) {
        int first_light = widest_step(divider, level, level + THRESHOLD_SPACING);
        if (!first_light)
            continue;
        for (; next < first_light; next++) {
            for (size_t i = 0; i < divider->words; i++)
                dark[i] |= divider->colours[next].plane[i];
        }
        uint64_t *light = inverse_of(divider, dark);
        add_layer(divider, light);
        free(light);
        add_layer(divider, dark);
    }
    free(dark);
}

Layers layers_of(const Picture *picture, Rect area)
{
    if (area.width <= 0 || area.height <= 0)
        return (Layers){0};
    Divider divider = {area.width, area.height, (area.width + 63) / 64, .runs_left = MOST_RUNS};
    divider.words = (size_t)divider.row_words * (size_t)area.height;
    const uint32_t all_bits = 0xFFFFFF, eight_bits = 0xE0E0C0;
    if (!separate_colours(&divider, picture, area, all_bits)) {
        forget_colours(&divider);
        separate_colours(&divider, picture, area, eight_bits);
    }
    sort_stable(divider.colours, (size_t)divider.colour_count, sizeof(Colour), compare_use);
    add_colour_layers(&divider);
    add_paper_layers(&divider);
    add_threshold_layers(&divider);
    forget_colours(&divider);
    return divider.layers;
}

void layers_free(Layers *layers)
{
    for (size_t i = 0; i < layers->count; i++) {
        Layer *layer = &layers->items[i];
        free(layer->ink);
        free(layer->erased);
        free(layer->runs);
        free(layer->first_runs);
        free(layer->blobs);
    }
    free(layers->items);
    *layers = (Layers){0};
}

uint64_t layer_column(const Layer *layer, int x, int top, int height)
{
    uint64_t column = 0;
    for (int y = 0; y < height; y++)
        column |= (uint64_t)layer_has_ink(layer, x, top + y) << y;
    return column;
}

int layer_count_erased(const Layer *layer, int y, int left, int right)
{
    if (!layer->erased || y < 0 || y >= layer->height)
        return 0;
    int count = 0;
    for (int x = left; x < right; x++)
        count += (int)(layer->erased[y * layer->row_words + x / 64] >> x % 64 & 1);
    return count;
}

int layer_enclosing_rows(const Layer *layer, Rect box)
{
    int above = layer_count_erased(layer, box.y - 1, box.x, box.x + box.width);
    int below = layer_count_erased(layer, box.y + box.height, box.x, box.x + box.width);
    return (2 * above > box.width) + (2 * below > box.width);
}
