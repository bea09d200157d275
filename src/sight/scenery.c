// Scenery has bars, rings and corners too, so a phrase with few telling letters needs more proof.
#include "sight/match.h"

enum {
    CLEAR_COST = 50,
    MOST_WITNESSES = 24, // pieces on each side
};

static bool is_bar(uint32_t code)
{
    return !is_alphanumeric(code) || is_one_of(code, "Il1i");
}

static bool is_telling(uint32_t code)
{
    return !is_bar(code) && !is_one_of(code, "Oo0LT7");
}

// Whether the line has other text, which shows that this is a line of text.
static bool has_witness(const Match *match)
{
    const Line *line = match->line;
    int first = match->glyphs[0].first, last = match->glyphs[match->phrase->count - 1].last;
    for (int i = MAX(first - MOST_WITNESSES, 0); i < MIN(last + MOST_WITNESSES, line->count); i++) {
        Mark mark;
        if ((i >= first && i <= last) || line->pieces[i].clipped ||
            !reader_mark_piece(match->reader, line, i, &mark))
            continue;
        Reading reading = reader_best(match->reader, &mark);
        if (is_telling(reading.code) && reading.cost <= CLEAR_COST)
            return true;
    }
    return false;
}

// Whether nothing else is in the ring of pixels around the glyph.
static bool stands_free(const Layer *layer, Rect box)
{
    if (layer_column(layer, box.x - 1, box.y, box.height) ||
        layer_column(layer, rect_right(box), box.y, box.height))
        return false;
    for (int x = box.x; x < rect_right(box); x++) {
        if (layer_has_ink(layer, x, box.y - 1) || layer_has_ink(layer, x, box.y + box.height))
            return false;
    }
    return true;
}

// Whether one colour has most of the ring of pixels around the box.
static bool is_on_plain_paper(const Layers *layers, Rect box)
{
    for (const Layer *layer = layers->items;
         layer < layers->items + layers->count && layer->one_colour; layer++) {
        int count = __builtin_popcountll(layer_column(layer, box.x - 1, box.y, box.height)) +
                    __builtin_popcountll(layer_column(layer, rect_right(box), box.y, box.height));
        for (int x = box.x; x < rect_right(box); x++)
            count +=
                layer_has_ink(layer, x, box.y - 1) + layer_has_ink(layer, x, box.y + box.height);
        if (2 * count >= 3 * (box.width + box.height))
            return true;
    }
    return false;
}

// What the glyphs of a match give as proof that they are text.
typedef struct {
    int telling, bars;
    bool has_plain_bar; // it has no serifs to tell it from a pole
    bool all_clear, all_free, all_taught;
} Proof;

static Proof proof_of(const Match *match)
{
    Proof proof = {.all_clear = true, .all_free = true, .all_taught = true};
    for (int i = 0; i < match->phrase->count; i++) {
        const Placed *placed = &match->glyphs[i];
        uint32_t code = match->phrase->letters[i].code;
        bool solid = mark_is_solid(&placed->mark);
        proof.telling += is_telling(code);
        proof.bars += is_bar(code);
        proof.has_plain_bar |= is_bar(code) && (solid || placed->cost > CLEAR_COST / 2);
        proof.all_clear &= placed->cost <= CLEAR_COST;
        proof.all_free &=
            stands_free(match->line->band.layer, placed->mark.box) && placed->first == placed->last;
        proof.all_taught &= placed->exact && !solid;
    }
    return proof;
}

bool match_is_scenery(const Match *match, const Layers *layers)
{
    Proof proof = proof_of(match);
    if (proof.all_taught)
        return false;
    int enclosing_rows = layer_enclosing_rows(match->line->band.layer, match_bounds(match));
    bool only_bars = proof.bars == match->phrase->count;
    if (match->phrase->count > SHORT_PHRASE && !only_bars)
        return enclosing_rows == 2;
    if (enclosing_rows > 0)
        return true;
    if (!proof.all_free || !is_on_plain_paper(layers, match->glyphs[0].mark.box))
        return proof.telling == 0 || !has_witness(match);
    bool is_vague = only_bars ? proof.has_plain_bar : proof.telling == 0 && !proof.all_clear;
    return is_vague && !has_witness(match);
}
