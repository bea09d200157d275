// A beam search for the glyphs of a phrase. A glyph is a piece, several pieces, or a part of one.
#include <assert.h>

#include "sight/match.h"

enum {
    BEAM_WIDTH = 4,
    MOST_JOINED_PIECES = 3,
    NARROWEST_PART = 2,
};

// These are costs.
enum {
    WORST_COST = 320, // of one glyph
    WORST_MEAN_COST = 180,
    EARLY_ALLOWANCE = 120, // the first glyphs may be the odd ones
    GOOD_COST = 80,
    TIE_BREAK = 1, // lets a whole piece win over an equal glyph
    JOIN_COST = 30,
    // The mean cost of a short phrase may be this, and the next for each letter.
    SHORT_MEAN_COST = 20,
    MEAN_COST_PER_LETTER = 30,
};

typedef struct {
    Placed placed;
    int total;
    int before; // the index in the previous beam
} Path;

typedef struct {
    Path paths[BEAM_WIDTH];
    int count;
} Beam;

// The search for one letter's glyph after one path.
typedef struct {
    const Match *match;
    uint32_t code;
    Position from;
    int total, before; // as in the path so far
    int limit;         // for the total
    Beam *beam;
    bool after_good; // the glyph before this one suits its letter well
} Step;

static Position position_after(const Line *line, int piece, int x)
{
    if (x < line->pieces[piece].right)
        return (Position){piece, x};
    return (Position){piece + 1, piece + 1 < line->count ? line->pieces[piece + 1].left : x};
}

// Keeps the cheapest path to each position, and of those only the cheapest few.
static void offer(Step *step, const Placed *placed, int surcharge)
{
    Path path = {*placed, step->total + placed->cost + surcharge, step->before};
    if (placed->cost > WORST_COST || path.total > step->limit)
        return;
    Beam *beam = step->beam;
    Path *worst = NULL;
    for (Path *other = beam->paths; other < beam->paths + beam->count; other++) {
        if (other->placed.next.piece == placed->next.piece &&
            other->placed.next.x == placed->next.x) {
            if (path.total < other->total)
                *other = path;
            return;
        }
        if (!worst || other->total > worst->total)
            worst = other;
    }
    if (beam->count < BEAM_WIDTH)
        beam->paths[beam->count++] = path;
    else if (path.total < worst->total)
        *worst = path;
}

static void try_glyph(Step *step, int last, int right, int surcharge)
{
    const Match *match = step->match;
    Placed placed = {
        .first = step->from.piece, .last = last, .next = position_after(match->line, last, right)};
    if (!reader_mark(match->reader, match->line, placed.first, last, step->from.x, right,
                     &placed.mark))
        return;
    placed.cost = reader_cost(match->reader, &placed.mark, step->code);
    placed.exact = placed.cost == 0 && mark_is_taught(&placed.mark);
    offer(step, &placed, surcharge);
}

static void try_taught(Step *step, const Taught *taught)
{
    const Line *line = step->match->line;
    if (!layer_shows(line->band.layer, taught, step->from.x, line->band.top))
        return;
    Rect box = {step->from.x, line->band.top + taught->drop, taught->glyph.width,
                taught->glyph.height};
    Mark mark = {reader_specimen(step->match->reader, &taught->glyph), box, line_stance(line, box)};
    int last = step->from.piece;
    while (last + 1 < line->count && line->pieces[last + 1].left < rect_right(box))
        last++;
    Placed placed = {mark, 0, step->from.piece, last, position_after(line, last, rect_right(box)),
                     true};
    if (mark.specimen)
        offer(step, &placed, placed_is_cut(&placed) ? TIE_BREAK : 0);
}

// The dot of an i or of an exclamation mark may lie outside the band, and then no piece has it.
static void try_with_dot(Step *step)
{
    const Line *line = step->match->line;
    const Piece *piece = &line->pieces[step->from.piece];
    int width = piece->right - step->from.x, reach = 2 + line->band.height / 10;
    int top = is_small_letter(step->code) ? line->band.top - reach : line->band.top;
    if (width > line->band.height)
        return;
    uint64_t columns[SIGHT_LARGEST_GLYPH];
    for (int x = 0; x < width; x++)
        columns[x] =
            layer_column(line->band.layer, step->from.x + x, top, line->band.height + reach);
    Glyph glyph;
    Rect box;
    if (!glyph_from_columns(columns, width, &glyph, &box))
        return;
    box.x += step->from.x;
    box.y += top;
    Placed placed = {{reader_specimen(step->match->reader, &glyph), box, line_stance(line, box)},
                     .first = step->from.piece,
                     .last = step->from.piece,
                     .next = position_after(line, step->from.piece, piece->right)};
    if (!placed.mark.specimen)
        return;
    placed.cost = reader_cost(step->match->reader, &placed.mark, step->code);
    offer(step, &placed, TIE_BREAK);
}

// Letters touch with few pixels, or at the edge of a tile.
static bool may_cut_at(const Line *line, const Piece *piece, int x)
{
    uint64_t before = piece->columns[x - piece->left - 1], after = piece->columns[x - piece->left];
    if ((x - piece->left) % TILE_WIDTH == 0 || x % TILE_WIDTH == 0)
        return true;
    return before != after && 4 * __builtin_popcountll(before & after) <= 3 * line->band.height;
}

static void try_parts(Step *step)
{
    const Line *line = step->match->line;
    const Piece *piece = &line->pieces[step->from.piece];
    int height = line->band.height;
    if (piece->right - piece->left < height)
        return;
    // Trying every cut is slow, so the glyph before must have been a good one.
    bool anywhere = step->after_good && !piece->clipped;
    for (int x = step->from.x + NARROWEST_PART;
         x <= piece->right - NARROWEST_PART && x <= step->from.x + 3 * height / 2; x++) {
        if (anywhere || may_cut_at(line, piece, x))
            try_glyph(step, step->from.piece, x, CUT_COST);
    }
}

static void try_wholes(Step *step)
{
    const Line *line = step->match->line;
    int first = step->from.piece, right = line->pieces[first].right, height = line->band.height;
    if (right - step->from.x <= 3 * height)
        try_glyph(step, first, right, 0);
    int widest_gap = 1 + height / 10 + (step->code == '"');
    for (int last = first + 1; last < line->count && last < first + MOST_JOINED_PIECES; last++) {
        const Piece *piece = &line->pieces[last];
        if (piece->left - right > widest_gap ||
            piece->right - step->from.x > height + height / 4 + 1)
            break;
        right = MAX(right, piece->right);
        try_glyph(step, last, right, JOIN_COST);
    }
}

static void try_all(Step *step)
{
    const Font *font = step->match->reader->font;
    for (size_t i = 0; i < font->taught_count; i++) {
        if (font->taught[i].code == step->code)
            try_taught(step, &font->taught[i]);
    }
    try_wholes(step);
    if (is_one_of(step->code, "i!?"))
        try_with_dot(step);
    // Scenery is mostly wide and clipped, and cutting it would take most of the time.
    const Piece *piece = &step->match->line->pieces[step->from.piece];
    if (!piece->clipped || piece->right - piece->left <= 2 * step->match->line->band.height + 2)
        try_parts(step);
}

// Whether the gap is possible at all. The check of the spacing is stricter.
static bool gap_suits(const Line *line, Letter letter, int gap)
{
    return letter.spaces_before > 0 ? gap >= 2 : gap <= 2 * line->band.height;
}

static void extend(Step *step, Letter letter, const Placed *previous)
{
    const Line *line = step->match->line;
    for (step->from = previous->next; step->from.piece < line->count;) {
        if (gap_suits(line, letter, step->from.x - rect_right(previous->mark.box)))
            try_all(step);
        if (!line_is_speck(line, step->from.piece))
            break;
        step->from = position_after(line, step->from.piece, line->pieces[step->from.piece].right);
    }
}

// Scenery resembles a few letters by chance, but not many.
static int limit_for(int letters)
{
    int mean = SHORT_MEAN_COST + MEAN_COST_PER_LETTER * letters;
    return letters * MIN(mean, WORST_MEAN_COST);
}

static bool is_all_clipped(const Match *match)
{
    for (int i = 0; i < match->phrase->count; i++) {
        if (match->glyphs[i].exact || !match->line->pieces[match->glyphs[i].first].clipped)
            return false;
    }
    return true;
}

// In text, many pieces stand on the baseline and are as high as a letter. Asking for a third of
// that rules out most scenery before any shape is compared.
static bool may_be_text(const Match *match, int start)
{
    const Line *line = match->line;
    int height = line->band.height, letters = 0, standing = 0;
    uint64_t last_row = 1ULL << (LINE_HEADROOM + height - 1),
             middle_row = 1ULL << (LINE_HEADROOM + height / 2);
    for (int i = 0; i < match->phrase->count; i++)
        letters += is_alphanumeric(match->phrase->letters[i].code) &&
                   !is_one_of(match->phrase->letters[i].code, "gjpqyQ");
    for (int i = start;
         i < line->count && i <= start + match->phrase->count && 3 * standing < letters; i++) {
        const Piece *piece = &line->pieces[i];
        if (!piece->clipped && piece->rows >= last_row && piece->rows < 2 * last_row &&
            (piece->rows & middle_row))
            standing += MAX(1, (piece->right - piece->left + 1) / height);
    }
    return 3 * standing >= letters || line->band.taught;
}

// Fills the beam of one letter from that of the letter before it.
static void fill_beam(const Match *match, int start, Beam *beams, int index)
{
    Letter letter = match->phrase->letters[index];
    int early_limit = (index + 1) * WORST_MEAN_COST + EARLY_ALLOWANCE;
    Step step = {.match = match,
                 .code = letter.code,
                 .limit = MIN(early_limit, limit_for(match->phrase->count)),
                 .beam = &beams[index]};
    step.beam->count = 0;
    if (index == 0) {
        step.from = (Position){start, match->line->pieces[start].left};
        try_all(&step);
        return;
    }
    for (; step.before < beams[index - 1].count; step.before++) {
        const Path *path = &beams[index - 1].paths[step.before];
        step.total = path->total;
        step.after_good = path->placed.cost <= GOOD_COST;
        extend(&step, letter, &path->placed);
    }
}

// Returns the index of the best path in the last beam, or -1. A short phrase must end where a piece
// does, unless that piece is part of the scenery.
static int best_ending(const Match *match, const Beam *beam)
{
    int best = -1;
    for (int i = 0; i < beam->count; i++) {
        const Placed *placed = &beam->paths[i].placed;
        bool ends = !placed_is_cut(placed) || match->line->pieces[placed->last].clipped ||
                    match->phrase->count > SHORT_PHRASE;
        if (ends && (best < 0 || beam->paths[i].total < beam->paths[best].total))
            best = i;
    }
    return best;
}

bool match_align(Match *match, int start)
{
    if (!may_be_text(match, start))
        return false;
    int count = match->phrase->count;
    assert(count > 0);
    Beam beams[SIGHT_LONGEST_PHRASE];
    for (int i = 0; i < count; i++) {
        fill_beam(match, start, beams, i);
        if (beams[i].count == 0)
            return false;
    }
    int best = best_ending(match, &beams[count - 1]);
    if (best < 0)
        return false;
    for (int i = count - 1; i >= 0; i--) {
        match->glyphs[i] = beams[i].paths[best].placed;
        best = beams[i].paths[best].before;
    }
    return !is_all_clipped(match);
}

Rect match_bounds(const Match *match)
{
    Rect first = match->glyphs[0].mark.box;
    int top = first.y, bottom = first.y + first.height;
    for (int i = 1; i < match->phrase->count; i++) {
        Rect box = match->glyphs[i].mark.box;
        top = MIN(top, box.y);
        bottom = MAX(bottom, box.y + box.height);
    }
    int right = rect_right(match->glyphs[match->phrase->count - 1].mark.box);
    return (Rect){first.x, top, right - first.x, bottom - top};
}
