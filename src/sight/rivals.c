// Asks of each glyph of a match whether another character explains it better.
//
// A glyph that is nearest to its own character passes. One that is a little nearer to a rival
// passes only if the rest of the screen does not speak for that rival.
#include <stdlib.h>
#include <string.h>

#include "sight/match.h"

enum { MOST_PEERS = 96, FARTHEST_SHIFT = 2 };

// These are costs.
enum {
    CONTEXT_BONUS = 40,    // against a rival of another kind
    RARE_SIGN_BONUS = 100, // against a rival such as $
    CASE_BONUS = 35,       // against a letter of the other case
    RARER_BONUS = 5,       // for each step by which the rival is the rarer letter
    COMMONER_PENALTY = 10, // for each step by which it is the commoner
    GOOD_FIT = 20,
    POOR_FIT = 150, // above GOOD_FIT; the share grows no further
    DOUBT_PERCENT = 24,
    // A rival may lead by more if it has another glyph on the screen.
    EXPLAINED_DOUBT = 25,
    EXPLAINED_DOUBT_PERCENT = 55,
    PHRASE_TOLERANCE = 10, // how much worse the rival's own glyph may be
    SCREEN_TOLERANCE = 25, // likewise, outside the phrase
    CLEAR_WIN = 10,        // a rival that is this far behind needs no thought
    BETTER_GLYPH = 25,     // by how much another glyph must be better to take a close win
    WIDEST_SPREAD = 160,   // between two glyphs of one character
    OUTLIER_COST = 275,
    BETTER_CUT = 30,
    END_CUT_MARGIN = 120,
};

// The other glyphs of the layer that may be of the same font.
typedef struct {
    Mark marks[MOST_PEERS];
    int count;
    bool collected;
} Peers;

static bool blob_glyph(const Layer *layer, int index, Glyph *glyph)
{
    const Blob *blob = &layer->blobs[index];
    *glyph = (Glyph){blob->right - blob->left, blob->bottom - blob->top};
    if (glyph->width > SIGHT_LARGEST_GLYPH || glyph->height > SIGHT_LARGEST_GLYPH)
        return false;
    for (int x = 0; x < glyph->width; x++)
        glyph->columns[x] = (uint32_t)layer_column(layer, blob->left + x, blob->top, glyph->height);
    return true;
}

static void collect_peers(const Match *match, const Mark *like, Peers *peers)
{
    const Layer *layer = match->line->band.layer;
    peers->collected = true;
    for (int i = 0; i < layer->blob_count && peers->count < MOST_PEERS; i++) {
        const Blob *blob = &layer->blobs[i];
        Glyph glyph;
        if (blob->bottom - blob->top != like->box.height || !blob_glyph(layer, i, &glyph))
            continue;
        Mark mark = {reader_specimen(match->reader, &glyph),
                     {blob->left, blob->top, glyph.width, glyph.height},
                     like->stance};
        bool known = !mark.specimen || mark.specimen == like->specimen;
        for (int j = 0; j < peers->count; j++)
            known |= peers->marks[j].specimen == mark.specimen;
        if (!known)
            peers->marks[peers->count++] = mark;
    }
}

// Whether the screen has another glyph that is this character, and costs less than `limit`.
static bool is_elsewhere(const Match *match, const Mark *mark, Peers *peers, uint32_t code,
                         int limit)
{
    if (!peers->collected)
        collect_peers(match, mark, peers);
    for (int i = 0; i < peers->count; i++) {
        int cost = reader_cost(match->reader, &peers->marks[i], code);
        if (cost < limit && cost <= reader_best(match->reader, &peers->marks[i]).cost)
            return true;
    }
    return false;
}

// Whether the phrase has this character at another glyph, which suits it at least as well.
static bool is_in_phrase(const Match *match, const Mark *mark, uint32_t code, int cost)
{
    for (int i = 0; i < match->phrase->count; i++) {
        const Placed *other = &match->glyphs[i];
        if (match->phrase->letters[i].code == code && other->mark.specimen != mark->specimen &&
            other->cost <= cost + PHRASE_TOLERANCE)
            return true;
    }
    return false;
}

typedef enum { LETTER, DIGIT, SIGN } Kind;

static Kind kind_of(uint32_t code)
{
    if (is_digit(code))
        return DIGIT;
    return is_letter(code) ? LETTER : SIGN;
}

// A small letter is rare among capitals, and a capital is rare after the first letter of a word.
static bool is_of_odd_case(const Phrase *phrase, int index, uint32_t rival)
{
    if (!is_small_letter(phrase->letters[index].code))
        return is_small_letter(rival);
    return !is_small_letter(rival) && index > 0 && phrase->letters[index].spaces_before == 0;
}

// Each neighbour in the word votes for its own kind: for the letter's, or for the rival's.
static int context_votes(const Phrase *phrase, int index, uint32_t rival)
{
    Kind own = kind_of(phrase->letters[index].code);
    int votes = 0;
    for (int other = MAX(index - 1, 0); other <= index + 1 && other < phrase->count; other++) {
        if (other == index || phrase->letters[MAX(other, index)].spaces_before > 0)
            continue;
        Kind kind = kind_of(phrase->letters[other].code);
        votes += (kind == own) - (kind == kind_of(rival));
    }
    return votes;
}

// How rare a letter is in words. With each step, it is about half as frequent.
static int rarity_of(uint32_t letter)
{
    static const char *const steps[] = {"AEINORST", "CDHLMPU", "BFGWY", "KV", "JQXZ"};
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        if (is_one_of(capital_of(letter), steps[i]))
            return (int)i;
    }
    return 0;
}

// A glyph that is halfway between E and K is more likely an E.
static int frequency_bonus(uint32_t letter, uint32_t rival)
{
    int steps = rarity_of(rival) - rarity_of(letter);
    return steps * (steps > 0 ? RARER_BONUS : COMMONER_PENALTY);
}

// A word rarely has one digit among its letters, and a number rarely has one letter.
static int context_bonus(const Phrase *phrase, int index, uint32_t rival)
{
    Kind own = kind_of(phrase->letters[index].code);
    if (own == SIGN)
        return 0;
    if (kind_of(rival) == SIGN)
        return is_one_of(rival, "!?/()<>+") ? CONTEXT_BONUS : RARE_SIGN_BONUS;
    if (own == kind_of(rival))
        return (is_of_odd_case(phrase, index, rival) ? CASE_BONUS : 0) +
               frequency_bonus(phrase->letters[index].code, rival);
    int votes = context_votes(phrase, index, rival);
    if (votes == 0 && own == DIGIT)
        return CONTEXT_BONUS / 2;
    return votes > 0 ? CONTEXT_BONUS : 0;
}

// A poor fit proves little, so a rival may lead by a share of what it costs above a good fit.
static int doubt(int rival_cost, int percent)
{
    return MIN(MAX(rival_cost - GOOD_FIT, 0), POOR_FIT) * percent / 100;
}

static bool beats_rival(const Match *match, int index, uint32_t rival, Peers *peers)
{
    const Placed *placed = &match->glyphs[index];
    uint32_t code = match->phrase->letters[index].code;
    int cost = reader_cost(match->reader, &placed->mark, rival);
    int lead = placed->cost - cost - context_bonus(match->phrase, index, rival);
    if (lead <= -CLEAR_WIN)
        return true;
    int votes = context_votes(match->phrase, index, rival);
    if (lead > EXPLAINED_DOUBT + doubt(cost, EXPLAINED_DOUBT_PERCENT) || (lead > 0 && votes < 0))
        return false;
    // If another glyph is the rival, this one is not.
    if (is_in_phrase(match, &placed->mark, rival, cost) ||
        is_elsewhere(match, &placed->mark, peers, rival, cost + SCREEN_TOLERANCE))
        return true;
    // Any digit may stand in a number, so the phrase is no reason to prefer one.
    if (lead > (is_digit(code) && is_digit(rival) ? 0 : doubt(cost, DOUBT_PERCENT)))
        return false;
    // If another glyph is the phrase's character, this one is the rival. The 0 of "SC0RE" has both
    // neighbours against it, so there the other glyph need not be better.
    int margin = lead > 0 ? 0 : BETTER_GLYPH;
    int limit = votes == -2 ? placed->cost + CLEAR_LETTER_COST : placed->cost - margin;
    return !is_elsewhere(match, &placed->mark, peers, code, limit);
}

static bool beats_rivals(const Match *match, int index)
{
    Peers peers;
    peers.count = 0;
    peers.collected = false;
    for (uint32_t rival = '!'; rival < FONT_BUILT_IN_CODES; rival++) {
        if (capital_of(rival) != capital_of(match->phrase->letters[index].code) &&
            !beats_rival(match, index, rival, &peers))
            return false;
    }
    return true;
}

// A glyph that resembles nothing, among glyphs that are clear, is spoilt or is no character. One
// that is odd and very wide is two letters that touch.
static bool is_outlier(const Match *match, int index)
{
    const Placed *placed = &match->glyphs[index];
    uint32_t code = match->phrase->letters[index].code;
    int others = match->phrase->count - 1, costs = -placed->cost, widths = -placed->mark.box.width;
    for (int i = 0; i <= others; i++) {
        costs += match->glyphs[i].cost;
        widths += match->glyphs[i].mark.box.width;
    }
    bool is_wide = 3 * placed->mark.box.width * others > 5 * widths && !is_one_of(code, "MWmw");
    bool is_odd = placed->cost > OUTLIER_COST && placed->cost * others > 3 * costs;
    return is_alphanumeric(code) && (is_odd || (is_wide && placed->cost > OUTLIER_COST / 2));
}

// Whether the glyph is the stem of an i, whose dot was not among the line's pieces.
static bool has_lost_dot(const Match *match, int index)
{
    if (!is_one_of(match->phrase->letters[index].code, "lI1tf"))
        return false;
    Rect box = match->glyphs[index].mark.box;
    int top = match_bounds(match).y;
    for (int x = box.x; x < rect_right(box) && box.y - top >= 2; x++) {
        if (layer_column(match->line->band.layer, x, top, box.y - top))
            return true;
    }
    return false;
}

static bool is_whole(const Match *match, int index)
{
    const Placed *placed = &match->glyphs[index];
    return !placed_is_cut(placed) && (index == 0 || !placed_is_cut(placed - 1));
}

// Equal glyphs are the same character. Different glyphs are the same character only if each
// clearly is.
static bool pair_is_consistent(const Match *match, int first, int second)
{
    const Placed *a = &match->glyphs[first], *b = &match->glyphs[second];
    uint32_t a_code = match->phrase->letters[first].code,
             b_code = match->phrase->letters[second].code;
    if (a->exact && b->exact)
        return true;
    if (a->mark.specimen == b->mark.specimen)
        return a->mark.box.y != b->mark.box.y || characters_may_be_alike(a_code, b_code);
    if (a_code != b_code || !is_whole(match, first) || !is_whole(match, second))
        return true;
    const Placed *worse = a->cost > b->cost ? a : b;
    return worse->cost <= reader_best(match->reader, &worse->mark).cost &&
           abs(a->cost - b->cost) <= WIDEST_SPREAD;
}

static int best_cost(const Match *match, int first, int last, int left, int right)
{
    Mark mark;
    if (!reader_mark(match->reader, match->line, first, last, left, right, &mark))
        return FAR;
    Reading reading = reader_best(match->reader, &mark);
    return is_alphanumeric(reading.code) ? reading.cost : FAR;
}

// Two glyphs that were cut apart must be better than one, and better than after any other cut.
static bool cut_is_right(const Match *match, const Placed *a, const Placed *b)
{
    int left = a->mark.box.x, right = rect_right(b->mark.box), total = a->cost + b->cost;
    if (2 * best_cost(match, a->first, b->last, left, right) < total + CUT_COST)
        return false;
    for (int x = a->next.x - FARTHEST_SHIFT; x <= a->next.x + FARTHEST_SHIFT; x++) {
        if (x != a->next.x && best_cost(match, a->first, a->last, left, x) +
                                      best_cost(match, b->first, b->last, x, right) + BETTER_CUT <
                                  total)
            return false;
    }
    return true;
}

// A glyph of several pieces must be better than those pieces are as letters.
static bool join_is_right(const Match *match, const Placed *placed)
{
    for (int i = placed->first; i <= placed->last; i++) {
        const Piece *piece = &match->line->pieces[i];
        if (best_cost(match, i, i, piece->left, piece->right) > placed->cost)
            return true;
    }
    return false;
}

static bool is_divided_rightly(const Match *match, int index)
{
    const Placed *placed = &match->glyphs[index];
    if (placed->last > placed->first && !join_is_right(match, placed))
        return false;
    if (!placed_is_cut(placed))
        return true;
    if (index + 1 < match->phrase->count)
        return cut_is_right(match, placed, placed + 1);
    const Piece *piece = &match->line->pieces[placed->last];
    return best_cost(match, placed->first, placed->last, placed->mark.box.x, piece->right) >
           placed->cost + END_CUT_MARGIN;
}

bool match_beats_rivals(const Match *match)
{
    for (int i = 0; i < match->phrase->count; i++) {
        for (int j = 0; j < i; j++) {
            if (!pair_is_consistent(match, j, i))
                return false;
        }
    }
    for (int i = 0; i < match->phrase->count; i++) {
        if (match->glyphs[i].exact)
            continue;
        if (is_outlier(match, i) || has_lost_dot(match, i) || !beats_rivals(match, i) ||
            !is_divided_rightly(match, i))
            return false;
    }
    return true;
}
