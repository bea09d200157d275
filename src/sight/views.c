// Compares a match with what the other layers show at its place.
//
// A layer may mislead. If the last row of the text has another colour, one layer shows E as F. If
// the text has a shadow, one layer shows C as O. If a word has another colour, one layer lacks it.
#include <stdlib.h>

#include "base/alloc.h"
#include "sight/match.h"

enum { WIDEST_FRINGE = 2 }; // columns of a shadow or an outline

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
        right = piece->right > right ? piece->right : right;
    }
    return first >= 0 && reader_mark(match->reader, line, first, last, left, right, mark);
}

static void look(const Match *match, const Line *line, View *view)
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
    // These are the means, rounded away from 0 at a half.
    view->top = (2 * view->top + (view->top < 0 ? -view->seen : view->seen)) / (2 * view->seen);
    view->bottom =
        (2 * view->bottom + (view->bottom < 0 ? -view->seen : view->seen)) / (2 * view->seen);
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

static bool contradicts(const Match *match, const View *view)
{
    int growth = view->bottom - view->top;
    if (4 * view->seen < 3 * match->phrase->count || growth < -WIDEST_FRINGE ||
        match->line->band.height + growth < SMALLEST_LINE)
        return false;
    int total = 0, worst = 0, worst_loss = -FAR, narrower = 0;
    for (int i = 0; i < match->phrase->count; i++) {
        const Placed *placed = &match->glyphs[i];
        if (!view->marks[i].specimen || placed->exact)
            continue;
        int loss = reader_cost(match->reader, &view->marks[i], match->phrase->letters[i].code) -
                   placed->cost;
        // Rows that the match lacks may change several letters, so any reading speaks for them.
        if (growth > 0 && loss > TOLERATED_LOSS)
            total += reader_best(match->reader, &view->marks[i]).cost - placed->cost - loss;
        total += loss;
        narrower += view->marks[i].box.width < placed->mark.box.width;
        if (loss > worst_loss) {
            worst_loss = loss;
            worst = i;
        }
    }
    // A view that has lost rows, or that is worse for the other letters too, is no witness.
    bool lacks_fringe = 2 * narrower > view->seen;
    if (worst_loss == -FAR || (growth < 0 && !lacks_fringe) ||
        total - (growth > 0 ? 0 : worst_loss) > TOLERATED_LOSS * view->seen)
        return false;
    for (int i = 0; i < match->phrase->count; i++) {
        bool testifies =
            i == worst || (total < 0 && view->marks[i].specimen && !match->glyphs[i].exact);
        if (testifies && reads_otherwise(match, view, i))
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
        look(match, line, &view);
        if (view.same == match->phrase->count)
            holds = !match_has_more_letters(match, line, CLEAR_LETTER_COST);
        else
            holds = !contradicts(match, &view);
    }
    free(line);
    return holds;
}
