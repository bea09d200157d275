#include "sight/font.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "sight/drawings.h"

enum {
    // A tiny drawing, and a style that is made from a drawing, resemble other letters more easily.
    TINY_HANDICAP = 20,
    ITALIC_HANDICAP = 30,
    HEAVY_HANDICAP = 25,
    LARGEST_DISTANCE = 450, // nothing depends on how much farther a glyph is
    WEIGHTS = 3,            // as drawn, bold and bolder
    ITALIC_WEIGHTS = 2,
    TINY_WIDTH = 3,
    TINY_HEIGHT = 5,
};

static void add_model(Character *character, const Glyph *glyph, int handicap)
{
    Model *model = APPEND(character->models, character->model_count);
    shape_describe(glyph, &model->shape);
    model->handicap = handicap;
}

// Whether a bold copy would keep the gaps between the strokes.
static bool can_be_bold(const Glyph *glyph)
{
    int closed = 0, open = 0;
    for (int x = 1; x + 1 < glyph->width; x++) {
        uint32_t after_ink = glyph->columns[x - 1] & ~glyph->columns[x];
        closed += __builtin_popcount(after_ink & glyph->columns[x + 1]);
        open += __builtin_popcount(after_ink & ~glyph->columns[x + 1]);
    }
    return closed <= 2 * open;
}

// Whether thicker bars would keep the gaps between them.
static bool can_be_heavy(const Glyph *glyph)
{
    for (int x = 0; x < glyph->width; x++) {
        if (glyph->columns[x] & ~(glyph->columns[x] >> 1) & glyph->columns[x] >> 2)
            return false;
    }
    return true;
}

static void add_styles(Character *character, const Glyph *drawn)
{
    bool tiny = drawn->width <= TINY_WIDTH && drawn->height <= TINY_HEIGHT;
    Glyph glyph = *drawn;
    for (int weight = 0; weight < WEIGHTS; weight++) {
        add_model(character, &glyph, tiny ? TINY_HANDICAP : 0);
        if (!tiny && weight < ITALIC_WEIGHTS) {
            Glyph italic = glyph_italic(&glyph);
            add_model(character, &italic, ITALIC_HANDICAP);
        }
        if (!can_be_bold(&glyph))
            break;
        glyph = glyph_bold(&glyph);
    }
    if (!tiny && can_be_heavy(drawn)) {
        glyph = glyph_heavy(drawn);
        if (can_be_bold(&glyph))
            glyph = glyph_bold(&glyph);
        add_model(character, &glyph, HEAVY_HANDICAP);
    }
}

static void add_drawing(Font *font, const Drawing *drawing)
{
    assert(drawing->character < FONT_BUILT_IN_CODES);
    Character *character = &font->built_in[drawing->character];
    character->posture = posture_of(drawing->character);
    size_t length = strlen(drawing->rows[0]);
    for (size_t left = 0; left < length;) {
        size_t width = strcspn(drawing->rows[0] + left, " ");
        uint64_t columns[SIGHT_LARGEST_GLYPH] = {0};
        for (int y = 0; y < DRAWING_MOST_ROWS && drawing->rows[y]; y++) {
            assert(strlen(drawing->rows[y]) == length);
            for (size_t x = 0; x < width; x++)
                columns[x] |= (uint64_t)(drawing->rows[y][left + x] == '#') << y;
        }
        Glyph glyph;
        Rect bounds;
        if (glyph_from_columns(columns, (int)width, &glyph, &bounds))
            add_styles(character, &glyph);
        left += width + 1;
    }
}

Font *font_new(void)
{
    Font *font = alloc_zeroed(sizeof *font);
    for (size_t i = 0; i < drawing_count; i++)
        add_drawing(font, &drawings[i]);
    return font;
}

void font_free(Font *font)
{
    if (!font)
        return;
    for (size_t i = 0; i < FONT_BUILT_IN_CODES; i++)
        free(font->built_in[i].models);
    free(font->taught);
    free(font);
}

bool font_has_drawing(uint32_t code)
{
    for (size_t i = 0; i < drawing_count; i++) {
        if (drawings[i].character == code)
            return true;
    }
    return false;
}

void font_add_taught(Font *font, const Taught *taught)
{
    for (size_t i = 0; i < font->taught_count; i++) {
        const Taught *known = &font->taught[i];
        if (known->code == taught->code && glyph_equals(&known->glyph, &taught->glyph))
            return;
    }
    *APPEND(font->taught, font->taught_count) = *taught;
}

const Taught *font_find_taught(const Font *font, uint32_t code)
{
    for (size_t i = 0; i < font->taught_count; i++) {
        if (font->taught[i].code == code)
            return &font->taught[i];
    }
    return NULL;
}

uint32_t font_taught_as(const Font *font, const Glyph *glyph, uint32_t code)
{
    if (font->taught_count == 0)
        return 0;
    Glyph reduced = glyph_reduced(glyph);
    for (size_t i = 0; i < font->taught_count; i++) {
        const Taught *taught = &font->taught[i];
        if ((code == 0 || taught->code == code) &&
            (glyph_equals(&taught->glyph, glyph) || glyph_equals(&taught->glyph, &reduced)))
            return taught->code;
    }
    return 0;
}

int character_distance(const Character *character, const Shape *shape)
{
    int least = character->model_count > 0 ? LARGEST_DISTANCE : FAR;
    for (size_t i = 0; i < character->model_count; i++) {
        const Model *model = &character->models[i];
        least = model->handicap + shape_distance(&model->shape, shape, least - model->handicap);
    }
    return least;
}
