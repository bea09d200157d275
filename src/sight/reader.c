#include "sight/reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "sight/traits.h"

enum {
    UNKNOWN = -1,
    WORST_STANCE = 84,
    OTHER_CASE_COST = 25,
    EFFORT_PER_PIXEL = 30,
    EFFORT_PER_MODEL = 25,
    EFFORT_PER_LINE = 500,
    EFFORT_PER_LINE_PIXEL = 3,
    EFFORT_PER_READING = 8000,
    EFFORT_PER_MARK = 100,
};

struct Specimen {
    Glyph glyph;
    Traits traits;
    bool described;     // `shape` is filled in
    uint32_t taught_as; // one of the characters, or 0
    Shape shape;
    int16_t costs[FONT_BUILT_IN_CODES]; // wherever it stands, or UNKNOWN
};

void reader_free(Reader *reader)
{
    for (int i = 0; i < READER_SLOTS; i++)
        free(reader->specimens[i]);
}

static Specimen *new_specimen(const Font *font, const Glyph *glyph)
{
    Specimen *specimen = alloc_bytes(sizeof *specimen);
    specimen->glyph = *glyph;
    specimen->described = false;
    specimen->traits = traits_of(glyph);
    memset(specimen->costs, UNKNOWN, sizeof specimen->costs);
    // A bar or a dot is told by its place in the line, which a specimen does not have.
    specimen->taught_as = specimen->traits.solid ? 0 : font_taught_as(font, glyph, 0);
    return specimen;
}

Specimen *reader_specimen(Reader *reader, const Glyph *glyph)
{
    reader->effort_left -= EFFORT_PER_MARK;
    uint32_t slot = glyph_hash(glyph) % READER_SLOTS;
    for (; reader->specimens[slot]; slot = (slot + 1) % READER_SLOTS) {
        if (glyph_equals(&reader->specimens[slot]->glyph, glyph))
            return reader->specimens[slot];
    }
    if (reader->count == READER_MOST_GLYPHS) {
        reader->effort_left = 0;
        return NULL;
    }
    reader->count++;
    return reader->specimens[slot] = new_specimen(reader->font, glyph);
}

void reader_cut_line(Reader *reader, Line *line, Band band)
{
    line_cut(line, band);
    reader->effort_left -= EFFORT_PER_LINE + EFFORT_PER_LINE_PIXEL * band.height *
                                                 (line->band.right - line->band.left);
}

bool reader_mark(Reader *reader, const Line *line, int first, int last, int left, int right,
                 Mark *mark)
{
    Glyph glyph;
    if (!line_glyph(line, first, last, left, right, &glyph, &mark->box))
        return false;
    mark->stance = line_stance(line, mark->box);
    mark->specimen = reader_specimen(reader, &glyph);
    return mark->specimen != NULL;
}

bool reader_mark_piece(Reader *reader, const Line *line, int index, Mark *mark)
{
    const Piece *piece = &line->pieces[index];
    return reader_mark(reader, line, index, index, piece->left, piece->right, mark);
}

static int shape_cost(Reader *reader, Specimen *specimen, uint32_t code)
{
    int cost = traits_cost(&specimen->traits, code);
    if (cost == FAR)
        return FAR;
    if (!specimen->described) {
        shape_describe(&specimen->glyph, &specimen->shape);
        specimen->described = true;
        reader->effort_left -= EFFORT_PER_PIXEL * specimen->glyph.width * specimen->glyph.height;
    }
    const Character *character = &reader->font->built_in[code];
    reader->effort_left -= EFFORT_PER_MODEL * (int)character->model_count;
    return cost + character_distance(character, &specimen->shape);
}

// The cost of having the shape of one character and the stance of another.
static int cost_as(Reader *reader, const Mark *mark, uint32_t shape_code, uint32_t stance_code)
{
    int cost = stance_cost(reader->font->built_in[stance_code].posture, mark->stance);
    if (cost > WORST_STANCE)
        return FAR;
    Specimen *specimen = mark->specimen;
    if (specimen->costs[shape_code] == UNKNOWN)
        specimen->costs[shape_code] = (int16_t)shape_cost(reader, specimen, shape_code);
    return cost + specimen->costs[shape_code];
}

static int built_in_cost(Reader *reader, const Mark *mark, uint32_t code)
{
    if (code >= FONT_BUILT_IN_CODES || reader->font->built_in[code].model_count == 0)
        return FAR;
    int cost = cost_as(reader, mark, code, code), other = FAR;
    // Some fonts have small capitals, and some have capitals in the shape of small letters.
    if (is_small_letter(code) && mark->stance.drop > 0)
        other = cost_as(reader, mark, capital_of(code), 'x') + OTHER_CASE_COST;
    else if (is_one_of(code, "ABDEFGHKMNQRTUY"))
        other = cost_as(reader, mark, code - 'A' + 'a', code) + OTHER_CASE_COST;
    return MIN(MIN(cost, other), FAR);
}

int reader_cost(Reader *reader, const Mark *mark, uint32_t code)
{
    uint32_t taught_as = mark->specimen->taught_as;
    if (!taught_as)
        return built_in_cost(reader, mark, code);
    if (font_taught_as(reader->font, &mark->specimen->glyph, code))
        return 0;
    bool may_share =
        characters_may_be_alike(taught_as, code) && !font_find_taught(reader->font, code);
    return may_share ? built_in_cost(reader, mark, code) : FAR;
}

Reading reader_best(Reader *reader, const Mark *mark)
{
    if (mark->specimen->taught_as)
        return (Reading){mark->specimen->taught_as, 0};
    reader->effort_left -= EFFORT_PER_READING;
    Reading best = {0, FAR};
    for (uint32_t code = '!'; code < FONT_BUILT_IN_CODES; code++) {
        int cost = built_in_cost(reader, mark, code);
        if (cost < best.cost)
            best = (Reading){code, cost};
    }
    return best;
}

bool mark_is_solid(const Mark *mark)
{
    return mark->specimen->traits.solid;
}

bool mark_is_taught(const Mark *mark)
{
    return mark->specimen->taught_as != 0;
}
