// Learns glyphs from a phrase in a picture.
//
// The glyphs may be of any script, so their shapes may not show where the phrase is. Then it is
// known by its number of glyphs, its spaces and its repeated letters.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "sight/lesson.h"
#include "sight/match.h"

enum {
    NARROWEST_CELL = 4,
    WIDEST_STRIP = 1024,
    MOST_SEGMENTS = WIDEST_STRIP / 2,
    FEWEST_AMONG_OTHERS = 4, // letters; a shorter phrase would fit almost anywhere
    MOST_FITS = 256,
};

// Columns from `left` up to but not including `right`.
typedef struct {
    int left, right;
} Span;

// Some rows of a layer, and the spans of its columns that have ink.
typedef struct {
    const Layer *layer;
    int top, height;
    uint64_t columns[WIDEST_STRIP];
    Span segments[MOST_SEGMENTS];
    int count;
} Strip;

// A way to divide some ink into the phrase's glyphs.
typedef struct {
    Glyph glyphs[SIGHT_LONGEST_PHRASE];
    Rect boxes[SIGHT_LONGEST_PHRASE];
    Rect bounds;
    int ink; // pixels
    int cut; // pixels that touch across the borders of the glyphs
} Fit;

typedef struct {
    Phrase phrase;
    const Font *font;
    Fit *fits;
    size_t count;
} Lesson;

// Frames and scenery are left out.
static bool may_be_text(const Layer *layer, const Run *run)
{
    return layer->blobs[run->blob].bottom - layer->blobs[run->blob].top <= SIGHT_LARGEST_GLYPH;
}

static void cut_strip(Strip *strip, const Layer *layer, int top, int height)
{
    *strip = (Strip){layer, top, height};
    for (int y = 0; y < height; y++) {
        for (int i = layer->first_runs[top + y]; i < layer->first_runs[top + y + 1]; i++) {
            const Run *run = &layer->runs[i];
            for (int x = run->left; x < run->right && may_be_text(layer, run); x++)
                strip->columns[x] |= 1ULL << y;
        }
    }
    for (int x = 0; x < layer->width; x++) {
        if (!strip->columns[x])
            continue;
        if (x == 0 || !strip->columns[x - 1])
            strip->segments[strip->count++].left = x;
        strip->segments[strip->count - 1].right = x + 1;
    }
}

static bool repeats_agree(const Phrase *phrase, const Fit *fit)
{
    for (int i = 0; i < phrase->count; i++) {
        for (int j = 0; j < i; j++) {
            uint32_t a = phrase->letters[i].code, b = phrase->letters[j].code;
            bool equal = glyph_equals(&fit->glyphs[i], &fit->glyphs[j]) &&
                         fit->boxes[i].y == fit->boxes[j].y;
            if (equal ? !characters_may_be_alike(a, b) : a == b)
                return false;
        }
    }
    return true;
}

// Returns the widest gap within a word, or -1 if a space is no wider than that.
static int widest_letter_gap(const Phrase *phrase, const Fit *fit)
{
    int widest = 0, narrowest_space = WIDEST_STRIP;
    for (int i = 1; i < phrase->count; i++) {
        int gap = fit->boxes[i].x - rect_right(fit->boxes[i - 1]);
        if (phrase->letters[i].spaces_before == 0 && gap > widest)
            widest = gap;
        if (phrase->letters[i].spaces_before > 0 && gap < narrowest_space)
            narrowest_space = gap;
    }
    return narrowest_space > widest && widest < fit->bounds.height ? widest : -1;
}

// `cells` has a span for each letter.
static bool make_fit(const Phrase *phrase, const Strip *strip, const Span *cells, Fit *fit)
{
    uint64_t rows = 0;
    fit->ink = fit->cut = 0;
    for (int i = 0; i < phrase->count; i++) {
        if (!glyph_from_columns(strip->columns + cells[i].left, cells[i].right - cells[i].left,
                                &fit->glyphs[i], &fit->boxes[i]))
            return false;
        fit->boxes[i].x += cells[i].left;
        fit->boxes[i].y += strip->top;
        for (int x = cells[i].left; x < cells[i].right; x++) {
            rows |= strip->columns[x];
            fit->ink += __builtin_popcountll(strip->columns[x]);
        }
    }
    int top = __builtin_ctzll(rows), left = fit->boxes[0].x;
    fit->bounds = (Rect){left, strip->top + top, rect_right(fit->boxes[phrase->count - 1]) - left,
                         64 - __builtin_clzll(rows) - top};
    return fit->bounds.height >= NARROWEST_CELL &&
           layer_enclosing_rows(strip->layer, fit->bounds) < 2 && repeats_agree(phrase, fit);
}

// Cuts the ink of `span` into cells of one width. Returns how many pixels touch across the cuts, or
// -1 if a space has ink.
static int cut_cells(const Phrase *phrase, const Strip *strip, Span span, int origin, int pitch,
                     Span *cells)
{
    int cut = 0;
    for (int i = 0, x = origin; i < phrase->count; i++, x += pitch) {
        for (int end = x + phrase->letters[i].spaces_before * pitch; x < end; x++) {
            if (strip->columns[x])
                return -1;
        }
        cells[i] = (Span){MAX(x, span.left), MIN(x + pitch, span.right)};
        if (i > 0) {
            uint64_t before = strip->columns[x - 1];
            cut += __builtin_popcountll((before | before << 1 | before >> 1) & strip->columns[x]);
        }
    }
    return cut;
}

// Of the widths and origins of cells that fit, the one that cuts through the least ink is taken.
static bool fit_fixed(const Phrase *phrase, const Strip *strip, int first, int last, Fit *fit)
{
    Span span = {strip->segments[first].left, strip->segments[last].right};
    int cell_count = 0, least_cut = -1;
    for (int i = 0; i < phrase->count; i++)
        cell_count += 1 + phrase->letters[i].spaces_before;
    for (int pitch = NARROWEST_CELL; pitch <= MIN(SIGHT_LARGEST_GLYPH, 2 * strip->height + 2);
         pitch++) {
        // The first cell has the first ink, and the last cell has the last.
        int latest = MIN(span.left, span.right - 1 - (cell_count - 1) * pitch);
        int earliest = MAX(span.left - pitch + 1, span.right - cell_count * pitch);
        for (int origin = latest; origin >= earliest; origin--) {
            Span cells[SIGHT_LONGEST_PHRASE];
            int cut = cut_cells(phrase, strip, span, origin, pitch, cells);
            // A font whose letters touch is believed only in tiles, or if it touches little.
            bool believable = cut >= 0 && (pitch % TILE_WIDTH == 0 || cut <= phrase->count);
            Fit trial;
            if (believable && (least_cut < 0 || cut < least_cut) &&
                make_fit(phrase, strip, cells, &trial)) {
                *fit = trial;
                fit->cut = least_cut = cut;
            }
        }
    }
    return least_cut >= 0;
}

static bool fit_proportional(const Phrase *phrase, const Strip *strip, int first, int last,
                             Fit *fit)
{
    return last - first + 1 == phrase->count &&
           make_fit(phrase, strip, &strip->segments[first], fit) &&
           widest_letter_gap(phrase, fit) >= 0;
}

static bool is_wide_gap_before(const Strip *strip, int index)
{
    return index == 0 || index == strip->count ||
           2 * (strip->segments[index].left - strip->segments[index - 1].right) >= strip->height;
}

static void add_fits(Lesson *lesson, const Strip *strip)
{
    const Phrase *phrase = &lesson->phrase;
    for (int first = 0; first < strip->count && lesson->count < MOST_FITS; first++) {
        for (int last = first; last < strip->count && last < first + 3 * phrase->count; last++) {
            bool alone = first == 0 && last == strip->count - 1;
            if (!is_wide_gap_before(strip, first) || !is_wide_gap_before(strip, last + 1) ||
                (!alone && phrase->count < FEWEST_AMONG_OTHERS))
                continue;
            Fit fit;
            if (fit_proportional(phrase, strip, first, last, &fit) ||
                fit_fixed(phrase, strip, first, last, &fit))
                *APPEND(lesson->fits, lesson->count) = fit;
        }
    }
}

static bool row_is_blank(const Layer *layer, int y)
{
    for (int i = layer->first_runs[y]; i < layer->first_runs[y + 1]; i++) {
        if (may_be_text(layer, &layer->runs[i]))
            return false;
    }
    return true;
}

// Tries all the layer's ink as one line, and else each stretch of rows between blank ones.
static void add_fits_of_layer(Lesson *lesson, const Layer *layer, Strip *strip)
{
    int top = 0, bottom = layer->height;
    while (top < bottom && row_is_blank(layer, top))
        top++;
    while (top < bottom && row_is_blank(layer, bottom - 1))
        bottom--;
    size_t before = lesson->count;
    if (bottom - top <= SIGHT_LARGEST_GLYPH) {
        cut_strip(strip, layer, top, bottom - top);
        add_fits(lesson, strip);
    }
    if (lesson->count > before)
        return;
    for (int y = top; y < bottom; y++) {
        int start = y;
        while (y < bottom && !row_is_blank(layer, y))
            y++;
        if (y > start && y - start <= SIGHT_LARGEST_GLYPH) {
            cut_strip(strip, layer, start, y - start);
            add_fits(lesson, strip);
        }
    }
}

static bool rects_overlap(Rect a, Rect b)
{
    return a.x < rect_right(b) && b.x < rect_right(a) && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

// The glyph's distance to the built-in shapes of a character, in either case.
static int distance_to(const Font *font, const Shape *shape, uint32_t code)
{
    if (code >= FONT_BUILT_IN_CODES)
        return FAR;
    return MIN(character_distance(&font->built_in[code], shape),
               character_distance(&font->built_in[capital_of(code)], shape));
}

// Whether a glyph is clearly another letter or digit than the phrase says.
static bool reads_otherwise(const Lesson *lesson, const Fit *fit)
{
    for (int i = 0; i < lesson->phrase.count; i++) {
        uint32_t own = lesson->phrase.letters[i].code;
        Shape shape;
        shape_describe(&fit->glyphs[i], &shape);
        int least = FAR;
        for (uint32_t code = '0'; code <= 'z'; code++) {
            if (is_alphanumeric(code))
                least = MIN(least, character_distance(&lesson->font->built_in[code], &shape));
        }
        if (is_alphanumeric(own) && own < FONT_BUILT_IN_CODES && least < CLEAR_LETTER_COST / 2 &&
            distance_to(lesson->font, &shape, own) > least + CLEAR_LETTER_COST)
            return true;
    }
    return false;
}

// Whether the area has room for more than one line of any font.
static bool is_large(Rect area)
{
    return area.height > 2 * SIGHT_LARGEST_GLYPH;
}

// In a large area, other words may fit the phrase by chance, above all if they are cut anywhere.
static void drop_other_words(Lesson *lesson)
{
    size_t kept = 0;
    for (size_t i = 0; i < lesson->count; i++) {
        if (lesson->fits[i].cut == 0 && !reads_otherwise(lesson, &lesson->fits[i]))
            lesson->fits[kept++] = lesson->fits[i];
    }
    lesson->count = kept;
}

// The paper around the letters may fit too, but it joins all cells. Of the other fits, the one with
// the most ink has all the colours of the text.
static const Fit *fullest_fit(const Lesson *lesson)
{
    int least_cut = lesson->fits[0].cut;
    for (size_t i = 0; i < lesson->count; i++)
        least_cut = MIN(least_cut, lesson->fits[i].cut);
    const Fit *fullest = NULL;
    for (const Fit *fit = lesson->fits; fit < lesson->fits + lesson->count; fit++) {
        if (fit->cut <= 2 * least_cut + lesson->phrase.count &&
            (!fullest || fit->ink > fullest->ink))
            fullest = fit;
    }
    return fullest;
}

// The fit that shows the same letters without their shadow or outline, or NULL.
static const Fit *bare_fit(const Lesson *lesson, const Fit *full)
{
    const Fit *bare = NULL;
    for (const Fit *fit = lesson->fits; fit < lesson->fits + lesson->count; fit++) {
        int lost_rows = full->bounds.height - fit->bounds.height,
            lost_columns = full->bounds.width - fit->bounds.width;
        if (rects_overlap(fit->bounds, full->bounds) && fit->cut <= full->cut && lost_columns > 0 &&
            lost_columns <= WIDEST_FRINGE && lost_rows >= 0 && lost_rows <= lost_columns &&
            (!bare || fit->ink > bare->ink))
            bare = fit;
    }
    return bare;
}

// Returns a fit with other glyphs at another place, or NULL. The same text may be there twice.
static const Fit *rival_fit(const Lesson *lesson, const Fit *chosen)
{
    for (const Fit *fit = lesson->fits; fit < lesson->fits + lesson->count; fit++) {
        if (!rects_overlap(fit->bounds, chosen->bounds) &&
            !glyph_equals(&fit->glyphs[0], &chosen->glyphs[0]))
            return fit;
    }
    return NULL;
}

static void learn_fit(Font *font, const Phrase *phrase, const Fit *fit)
{
    Example examples[SIGHT_LONGEST_PHRASE];
    for (int i = 0; i < phrase->count; i++)
        examples[i] = (Example){phrase->letters[i].code, fit->glyphs[i], fit->boxes[i].y};
    font_learn_examples(font, examples, phrase->count);
}

static bool learn_best_fit(Font *font, const Lesson *lesson, Rect area, Error *error)
{
    if (lesson->count == 0)
        return FAIL(
            error,
            "no line there fits the phrase's %d characters, with its spaces and its repeated "
            "letters. Check the spelling, and give a region that holds only the phrase",
            lesson->phrase.count);
    const Fit *full = fullest_fit(lesson), *rival = rival_fit(lesson, full),
              *bare = bare_fit(lesson, full);
    if (rival)
        return FAIL(error,
                    "the phrase fits both the text at %d, %d and that at %d, %d. Give a region "
                    "that holds only the phrase",
                    area.x + full->bounds.x, area.y + full->bounds.y, area.x + rival->bounds.x,
                    area.y + rival->bounds.y);
    learn_fit(font, &lesson->phrase, full);
    if (bare)
        learn_fit(font, &lesson->phrase, bare);
    return true;
}

static bool learn_in_area(Font *font, const Picture *picture, Rect area, const char *phrase,
                          Error *error)
{
    Lesson lesson = {phrase_of(phrase), font};
    Layers layers = layers_of(picture, area);
    Strip *strip = alloc_bytes(sizeof *strip);
    for (size_t i = 0; i < layers.count; i++)
        add_fits_of_layer(&lesson, &layers.items[i], strip);
    if (is_large(area))
        drop_other_words(&lesson);
    bool ok = learn_best_fit(font, &lesson, area, error);
    free(strip);
    free(lesson.fits);
    layers_free(&layers);
    return ok;
}

// The bounds and their fringe, as far as they lie in the area.
static Rect with_fringe(Rect bounds, Rect area)
{
    int left = MAX(bounds.x - WIDEST_FRINGE, area.x), top = MAX(bounds.y - WIDEST_FRINGE, area.y);
    int right = MIN(rect_right(bounds) + WIDEST_FRINGE, rect_right(area));
    int bottom = MIN(bounds.y + bounds.height + WIDEST_FRINGE, area.y + area.height);
    return (Rect){left, top, right - left, bottom - top};
}

bool font_learn_phrase(Font *font, const Picture *picture, Rect area, const char *phrase,
                       Error *error)
{
    assert(picture_contains(picture, area));
    if (!sight_check_phrase(phrase, error))
        return false;
    if (area.width > WIDEST_STRIP)
        return FAIL(error,
                    "the area is wider than %d pixels. Give a region that holds only the phrase",
                    WIDEST_STRIP);
    // If the known shapes show where the phrase is, no other place can be taken for it.
    Rect found, place = area;
    if (is_large(area) && sight_find(picture, area, phrase, font, &found))
        place = with_fringe(found, area);
    size_t known = font->taught_count;
    if (!learn_in_area(font, picture, place, phrase, error))
        return false;
    if (sight_find(picture, area, phrase, font, &found))
        return true;
    font->taught_count = known;
    return FAIL(error, "the phrase cannot be told from what surrounds it. Give a region that holds "
                       "only the phrase, or teach a picture of the font");
}
