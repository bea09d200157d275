#include "sight/sight.h"

#include <assert.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/text.h"
#include "sight/match.h"

enum {
    // This bounds the time that a busy picture takes. The likeliest bands come first.
    MOST_EFFORT = 6000000,
    EFFORT_PER_RUN = 20,
    EFFORT_PER_LETTER = 5,
    // A line is also tried without its scenery, if the phrase and the band are good enough.
    FEWEST_FOR_CLEAN_LINE = 3,
    AMPLE_PROMISE = 8,
};

typedef struct {
    Reader reader;
    Layers layers;
    Line line, clean_line;
    Phrase spellings[2]; // as it was given, and in capitals
    int spelling_count;
    bool found;
    Rect bounds;
} Search;

uint32_t sight_unknown_character(const char *phrase, const Font *font)
{
    while (*phrase) {
        uint32_t code = utf8_take(&phrase);
        if (!is_space(code) && !font_has_drawing(code) && !(font && font_find_taught(font, code)))
            return code;
    }
    return 0;
}

// Whether text at this place would come before the match that the search has, in reading order.
static bool comes_first(const Search *search, int x, Band band)
{
    if (!search->found || band.top + band.height <= search->bounds.y)
        return true;
    return band.top < search->bounds.y + search->bounds.height &&
           x < search->bounds.x - band.height;
}

static bool is_sure(const Search *search, const Match *match)
{
    if (!match_is_spaced_well(match) || match_is_scenery(match, &search->layers))
        return false;
    // What the clean line lacks may have been a letter.
    if (match->line != &search->line &&
        match_has_more_letters(match, &search->line, CLEAR_LETTER_COST))
        return false;
    // A reader that is full may have overlooked a rival.
    return match_beats_rivals(match) && match_holds_in_layers(match, &search->layers) &&
           search->reader.count < READER_MOST_GLYPHS;
}

static void search_line(Search *search, const Line *line, const Phrase *phrase)
{
    Match match;
    match.reader = &search->reader;
    match.line = line;
    match.phrase = phrase;
    for (int start = 0; start < line->count && search->reader.effort_left > 0; start++) {
        search->reader.effort_left -= EFFORT_PER_LETTER * phrase->count;
        if (!comes_first(search, line->pieces[start].left, line->band))
            return;
        if (match_align(&match, start) && is_sure(search, &match)) {
            search->found = true;
            search->bounds = match_bounds(&match);
        }
    }
}

static bool has_dots(const Phrase *phrase)
{
    for (int i = 0; i < phrase->count; i++) {
        if (is_one_of(phrase->letters[i].code, ".,:;"))
            return true;
    }
    return false;
}

static void search_band(Search *search, Band band)
{
    const Phrase *phrase = &search->spellings[0];
    Line *line = &search->line;
    reader_cut_line(&search->reader, line, band);
    for (int i = 0; i < search->spelling_count; i++)
        search_line(search, line, &search->spellings[i]);
    bool keep_specks = has_dots(phrase);
    if (phrase->count < FEWEST_FOR_CLEAN_LINE || band.promise < MIN(phrase->count, AMPLE_PROMISE) ||
        !(line->has_scenery || (line->has_specks && !keep_specks)))
        return;
    line_cut_clean(&search->clean_line, band, keep_specks);
    for (int i = 0; i < search->spelling_count; i++)
        search_line(search, &search->clean_line, &search->spellings[i]);
}

// The taught glyph of the phrase that has the most pixels in its box, or NULL.
static const Taught *largest_taught(const Font *font, const Phrase *phrase)
{
    const Taught *largest = NULL;
    for (int i = 0; i < phrase->count; i++) {
        const Taught *taught = font_find_taught(font, phrase->letters[i].code);
        if (taught && (!largest || taught->glyph.width * taught->glyph.height >
                                       largest->glyph.width * largest->glyph.height))
            largest = taught;
    }
    return largest;
}

static Bands find_bands(const Search *search)
{
    const Font *font = search->reader.font;
    const Taught *anchor = largest_taught(font, &search->spellings[0]);
    if (!anchor)
        anchor = largest_taught(font, &search->spellings[1]);
    Bands bands = {0};
    for (const Layer *layer = search->layers.items;
         layer < search->layers.items + search->layers.count; layer++) {
        bands_add_rows(&bands, layer, phrase_outline(&search->spellings[0]));
        for (size_t i = 0; anchor && i < font->taught_count; i++) {
            if (font->taught[i].code == anchor->code)
                bands_add_taught(&bands, layer, &font->taught[i]);
        }
    }
    bands_sort(&bands);
    return bands;
}

static void search_bands(Search *search)
{
    for (size_t i = 0; i < search->layers.count; i++)
        search->reader.effort_left -= EFFORT_PER_RUN * layer_run_count(&search->layers.items[i]);
    Bands bands = find_bands(search);
    for (size_t i = 0; i < bands.count && search->reader.effort_left > 0; i++) {
        if (comes_first(search, bands.items[i].left, bands.items[i]))
            search_band(search, bands.items[i]);
    }
    free(bands.items);
}

bool sight_find(const Picture *picture, Rect area, const char *phrase, const Font *font,
                Rect *found)
{
    assert(picture_contains(picture, area));
    Font *own_font = font ? NULL : font_new();
    Search *search = alloc_zeroed(sizeof *search);
    search->reader.font = font ? font : own_font;
    search->reader.effort_left = MOST_EFFORT;
    search->spellings[0] = search->spellings[1] = phrase_of(phrase);
    search->spelling_count = phrase_make_capitals(&search->spellings[1]) ? 2 : 1;
    search->layers = layers_of(picture, area);
    if (search->layers.count > 0)
        search_bands(search);
    bool was_found = search->found;
    if (was_found)
        *found = (Rect){area.x + search->bounds.x, area.y + search->bounds.y, search->bounds.width,
                        search->bounds.height};
    layers_free(&search->layers);
    reader_free(&search->reader);
    free(search);
    font_free(own_font);
    return was_found;
}
