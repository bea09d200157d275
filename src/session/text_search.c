#include "session/text_search.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

// These limit a search of the past.
enum { MOST_PAST_FRAMES = 3000, MOST_PAST_PICTURES = 150 };
enum { FIELDS = 2 };

struct TextSearch {
    TextQuery query;
    char *phrase;
    Font *built_in_font; // NULL until it is needed

    // The last picture that was searched, and what sight found in it.
    Picture picture;
    bool was_interlaced, is_seen;
    Rect bounds;
    uint64_t pictures_searched;
};

// What a finished frame shows.
typedef struct {
    Picture picture;
    int fields; // how many lines of the picture make one line of a frame
    ScreenTiles tiles;
} Frame;

TextSearch *text_search_new(const TextQuery *query)
{
    TextSearch *search = alloc_zeroed(sizeof *search);
    search->query = *query;
    search->query.phrase = search->phrase = alloc_string(query->phrase);
    return search;
}

void text_search_free(TextSearch *search)
{
    if (!search)
        return;
    picture_free(&search->picture);
    font_free(search->built_in_font);
    free(search->phrase);
    free(search);
}

static bool same_size(const Picture *a, const Picture *b)
{
    return a->width == b->width && a->height == b->height;
}

static bool same_picture(const Picture *a, const Picture *b)
{
    return same_size(a, b) &&
           memcmp(a->pixels, b->pixels, picture_area(a) * sizeof *a->pixels) == 0;
}

static Picture weave(const Picture *upper, const Picture *lower)
{
    Picture woven = picture_new(upper->width, upper->height * FIELDS);
    for (int y = 0; y < woven.height; y++)
        memcpy(picture_at(&woven, 0, y), picture_at(y % FIELDS ? lower : upper, 0, y / FIELDS),
               (size_t)woven.width * sizeof *woven.pixels);
    return woven;
}

// The counts of frames here are the computer's own, as for history_picture.
static uint64_t present_count(const Session *session)
{
    return computer_time(session->now.computer).frame;
}

static uint64_t earliest_count(const Session *session)
{
    return computer_time(history_earliest(&session->now.history)).frame + 1;
}

// One field has only half of each letter, so an E could pass for an F.
static void add_earlier_field(Frame *frame, const Picture *earlier)
{
    Picture later = frame->picture;
    if (!same_size(earlier, &later) || same_picture(earlier, &later))
        return;
    frame->picture =
        frame->tiles.last_field_was_lower ? weave(earlier, &later) : weave(&later, earlier);
    frame->fields = FIELDS;
    picture_free(&later);
}

// The caller frees the frame's picture. Its tiles are valid until the next look at the past. A
// replay is slow to go back, so the earlier field is drawn first if the caller expects interlace.
static void read_frame(Session *session, uint64_t count, bool expects_interlace, Frame *frame)
{
    History *history = &session->now.history;
    bool has_earlier = count > earliest_count(session);
    Picture earlier = {0};
    if (has_earlier && expects_interlace)
        earlier = history_picture(history, count - 1, false);
    frame->picture = history_picture(history, count, false);
    frame->fields = 1;
    Computer *computer = count == present_count(session) ? session->now.computer : history->replay;
    session_system(session)->hardware.read_tiles(computer, &frame->tiles);
    if (has_earlier && frame->tiles.is_interlaced) {
        if (!earlier.pixels)
            earlier = history_picture(history, count - 1, false);
        add_earlier_field(frame, &earlier);
    }
    picture_free(&earlier);
}

Picture text_search_picture(Session *session)
{
    Frame frame;
    read_frame(session, present_count(session), false, &frame);
    return frame.picture;
}

static void learn_built_in_glyph(Font *font, const BuiltInFont *built_in, int code)
{
    Picture glyph = tile_picture(built_in->patterns + (size_t)code * TILE_SIZE, 0);
    Text character = {0};
    text_add_code_point(&character, built_in->characters[code]);
    Error ignored; // a glyph that cannot be learned is only not found
    font_learn_sheet(font, &glyph, text_view(&character), TILE_SIZE, TILE_SIZE, &ignored);
    text_free(&character);
    picture_free(&glyph);
}

static Font *learn_built_in_font(const BuiltInFont *built_in)
{
    Font *font = font_new();
    for (int code = 0; code < FONT_CODES; code++)
        if (built_in->characters[code] > ' ')
            learn_built_in_glyph(font, built_in, code);
    return font;
}

// Sight knows few characters outside ASCII. For the others, the computer's own font stands in.
static const Font *font_to_use(TextSearch *search, const BuiltInFont *built_in)
{
    const TextQuery *query = &search->query;
    if (!search->built_in_font && sight_unknown_character(query->phrase, query->font))
        search->built_in_font = learn_built_in_font(built_in);
    return search->built_in_font ? search->built_in_font : query->font;
}

// Takes over the frame's picture.
static void look_by_sight(TextSearch *search, Frame *frame, Rect area)
{
    if (search->picture.pixels && same_picture(&search->picture, &frame->picture)) {
        picture_free(&frame->picture);
        return;
    }
    picture_free(&search->picture);
    search->picture = frame->picture;
    search->pictures_searched++;
    const Font *font = font_to_use(search, &frame->tiles.font);
    search->is_seen = area.width > 0 && area.height > 0 &&
                      sight_find(&search->picture, area, search->phrase, font, &search->bounds);
}

static bool search_frame(TextSearch *search, Session *session, uint64_t count, Rect *found)
{
    Frame frame;
    read_frame(session, count, search->was_interlaced, &frame);
    search->was_interlaced = frame.tiles.is_interlaced;
    Rect area = search->query.area;
    area.y *= frame.fields;
    area.height *= frame.fields;
    area = rect_overlap(area, picture_bounds(&frame.picture));
    look_by_sight(search, &frame, area);
    if (!search->is_seen)
        return tile_text_find(&frame.tiles, &search->picture, &search->query, found);
    *found = search->bounds;
    found->y /= frame.fields;
    found->height /= frame.fields;
    return true;
}

bool text_search_now(TextSearch *search, Session *session, Rect *found)
{
    return search_frame(search, session, present_count(session), found);
}

// Searches from `*count` to `last`. After each new picture it goes on by `stride` frames. If it
// finds the phrase, `*count` is that frame, and `*unsearched` is the first frame that it skipped.
static bool search_period(TextSearch *search, Session *session, uint64_t *count, uint64_t last,
                          uint64_t stride, uint64_t *unsearched)
{
    for (*unsearched = *count; *unsearched <= last;) {
        uint64_t searched = search->pictures_searched;
        Rect found;
        if (search_frame(search, session, *count, &found))
            return true;
        *unsearched = *count + 1;
        *count = MIN(last, *count + (search->pictures_searched == searched ? 1 : stride));
    }
    return false;
}

bool text_search_past(TextSearch *search, Session *session, uint64_t *frame)
{
    uint64_t last = present_count(session);
    uint64_t length = MIN(session_frame(session) - *frame, MOST_PAST_FRAMES);
    uint64_t count = MIN(last, MAX(last - length, earliest_count(session)));
    uint64_t stride = (last - count) / MOST_PAST_PICTURES + 1, skipped = 0, unused = 0;
    if (!search_period(search, session, &count, last, stride, &skipped))
        return false;
    if (skipped < count && search_period(search, session, &skipped, count - 1, 1, &unused))
        count = skipped;
    *frame = count - session->now.first_frame;
    return true;
}

static bool is_among(const uint32_t *characters, uint32_t wanted)
{
    for (int code = 0; code < FONT_CODES; code++)
        if (characters[code] == wanted)
            return true;
    return false;
}

uint32_t text_search_unknown_character(const TextSearch *search, Session *session)
{
    ScreenTiles tiles;
    session_system(session)->hardware.read_tiles(session->now.computer, &tiles);
    for (const char *rest = search->phrase; *rest;) {
        uint32_t unknown = sight_unknown_character(rest, search->query.font);
        if (!unknown || (!is_among(tiles.font.characters, unknown) &&
                         !is_among(search->query.charmap.characters, unknown)))
            return unknown;
        utf8_take(&rest);
    }
    return 0;
}
