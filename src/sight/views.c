// Compares a match with what the other layers show at its place.
//
// A layer may mislead. If the last row of the text has another colour, one layer shows E as F. If
// the text has a shadow, one layer shows C as O. If a word has another colour, one layer lacks it.
#include <stdlib.h>

#include "base/alloc.h"
#include "sight/match.h"

// These are costs.
enum {
    TOLERATED_LOSS = 10, // how much worse each glyph of a witness may be
    CLEAR_LEAD = 15,
    TOLERATED_EXCESS = 20, // how much worse than the match's glyph the other reading may be
};

// The glyphs of the match, as another layer shows them.
typedef struct {
    Mark marks[SIGHT_LONGEST_PHRASE]; // the specimen is NULL where the layer has no such glyph
    int seen, same;
    int top, bottom; // how far the line's edges have moved
} View;

static bool find_counterpart(const Match *match, const Line *line, Rect box, Mark *mark)
{
    int first = -1, last = -1, left = 0, right = 0;
    for (int i = 0; i < line->count; i++) {
        const Piece *piece = &line->pieces[i];
        int middle = (piece->left + piece->right) / 2;
        if (middle < box.x || middle > rect_right(box) || piece->left >= rect_right(box))
            continue;
        if (piece->clipped || piece->left < box.x - WIDEST_FRINGE ||
            piece->right > rect_right(box) + WIDEST_FRINGE)
            return false;
        if (first < 0) {
            first = i;
            left = piece->left;
        }
        last = i;
        right = MAX(right, piece->right);
    }
    return first >= 0 && reader_mark(match->reader, line, first, last, left, right, mark);
}

// Rounds a half away from 0.
static int rounded_mean(int sum, int count)
{
    return (2 * sum + (sum < 0 ? -count : count)) / (2 * count);
}

static void fill_view(const Match *match, const Line *line, View *view)
{
    view->seen = view->same = view->top = view->bottom = 0;
    for (int i = 0; i < match->phrase->count; i++) {
        const Mark *own = &match->glyphs[i].mark;
        Mark *mark = &view->marks[i];
        if (!find_counterpart(match, line, own->box, mark)) {
            mark->specimen = NULL;
            continue;
        }
        view->seen++;
        view->same += mark->specimen == own->specimen;
        view->top += mark->stance.drop - own->stance.drop;
        view->bottom += mark->stance.descent - own->stance.descent;
    }
    if (view->seen == 0)
        return;
    view->top = rounded_mean(view->top, view->seen);
    view->bottom = rounded_mean(view->bottom, view->seen);
    for (Mark *mark = view->marks; mark < view->marks + match->phrase->count; mark++) {
        if (mark->specimen)
            mark->stance =
                (Stance){line->band.height + view->bottom - view->top,
                         mark->stance.drop - view->top, mark->stance.descent - view->bottom};
    }
}

// Whether the view shows another character there, about as clearly as the match shows its own.
static bool reads_otherwise(const Match *match, const View *view, int index)
{
    const Mark *mark = &view->marks[index];
    uint32_t code = match->phrase->letters[index].code;
    int own = match->glyphs[index].cost, cost = reader_cost(match->reader, mark, code);
    if (cost <= CLEAR_LEAD || mark->specimen == match->glyphs[index].mark.specimen)
        return false;
    Reading reading = reader_best(match->reader, mark);
    return is_alphanumeric(reading.code) && !characters_may_be_alike(reading.code, code) &&
           reading.cost + CLEAR_LEAD < cost && reading.cost <= own + TOLERATED_EXCESS;
}

// How much worse the phrase suits a view than it suits the match.
typedef struct {
    int total;
    int worst, worst_index; // of one glyph; the index is -1 if none was compared
    int narrower;           // glyphs
} Losses;

static bool is_compared(const Match *match, const View *view, int index)
{
    return view->marks[index].specimen && !match->glyphs[index].exact;
}

static Losses losses_of(const Match *match, const View *view, bool is_higher)
{
    Losses losses = {.worst_index = -1};
    for (int i = 0; i < match->phrase->count; i++) {
        if (!is_compared(match, view, i))
            continue;
        const Placed *placed = &match->glyphs[i];
        const Mark *mark = &view->marks[i];
        int loss = reader_cost(match->reader, mark, match->phrase->letters[i].code) - placed->cost;
        // Rows that the match lacks may change several letters, so any reading speaks for them.
        if (is_higher && loss > TOLERATED_LOSS)
            losses.total += reader_best(match->reader, mark).cost - placed->cost;
        else
            losses.total += loss;
        losses.narrower += mark->box.width < placed->mark.box.width;
        if (losses.worst_index < 0 || loss > losses.worst) {
            losses.worst = loss;
            losses.worst_index = i;
        }
    }
    return losses;
}

static bool contradicts(const Match *match, const View *view)
{
    int growth = view->bottom - view->top;
    if (4 * view->seen < 3 * match->phrase->count || growth < -WIDEST_FRINGE ||
        match->line->band.height + growth < SMALLEST_LINE)
        return false;
    Losses losses = losses_of(match, view, growth > 0);
    // A view that has lost rows of the letters, or that is worse for the other letters too, is no
    // witness.
    bool lacks_fringe = 2 * losses.narrower > view->seen;
    int other_losses = growth > 0 ? losses.total : losses.total - losses.worst;
    if (losses.worst_index < 0 || (growth < 0 && !lacks_fringe) ||
        other_losses > TOLERATED_LOSS * view->seen)
        return false;
    if (losses.total >= 0)
        return reads_otherwise(match, view, losses.worst_index);
    // The view is the better one, so each of its glyphs counts.
    for (int i = 0; i < match->phrase->count; i++) {
        if (is_compared(match, view, i) && reads_otherwise(match, view, i))
            return true;
    }
    return false;
}

bool match_holds_in_layers(const Match *match, const Layers *layers)
{
    Line *line = alloc_bytes(sizeof *line);
    Band band = match->line->band;
    band.left = match->glyphs[0].mark.box.x - 3 * band.height;
    band.right = rect_right(match->glyphs[match->phrase->count - 1].mark.box) + 3 * band.height;
    bool holds = true;
    for (size_t i = 0; i < layers->count && holds; i++) {
        band.layer = &layers->items[i];
        if (band.layer == match->line->band.layer)
            continue;
        View view;
        reader_cut_line(match->reader, line, band);
        fill_view(match, line, &view);
        if (view.same == match->phrase->count)
            holds = !match_has_more_letters(match, line, CLEAR_LETTER_COST);
        else
            holds = !contradicts(match, &view);
    }
    free(line);
    return holds;
}
