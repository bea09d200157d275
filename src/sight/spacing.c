// Tells the gaps between words from the gaps between letters.
//
// In a proportional font, a space is a gap that is wider than the usual one. In a fixed font, a
// narrow letter has wide gaps too, so there the distance between the glyphs' centres decides.
#include <stdlib.h>

#include "base/sort.h"
#include "sight/match.h"

enum { FIRST_UNSPACED_SCRIPT = 0x3000 }; // Japanese and Chinese

// These are costs.
enum {
    CLEAR_SIGN = 60,
    BROKEN_LETTER = 200, // how much worse than its part a whole letter may be
    CLOSE_READING = 10,  // costs that differ by no more than this are a tie
    MAY_BE_DIGIT = 70,   // a neighbour that is this near to a digit lengthens a number
    ODDEST_NEIGHBOUR = 210,
    CLEARLY_NO_LETTER = 40,
};

// Centres are in half pixels.
typedef struct {
    int gap;   // the usual gap between letters
    int pitch; // the usual distance between their centres
    bool fixed;
    int height;
} Spacing;

static int gap_between(Rect a, Rect b)
{
    return b.x - rect_right(a);
}

static int pitch_between(Rect a, Rect b)
{
    return 2 * (b.x - a.x) + b.width - a.width;
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static int lower_median(int *values, int count)
{
    sort_stable(values, (size_t)count, sizeof *values, compare_ints);
    return values[(count - 1) / 2];
}

static Spacing spacing_of(const Match *match)
{
    int gaps[SIGHT_LONGEST_PHRASE], pitches[SIGHT_LONGEST_PHRASE], count = 0;
    int height = match->line->band.height;
    for (int i = 1; i < match->phrase->count; i++) {
        if (match->phrase->letters[i].spaces_before > 0)
            continue;
        Rect a = match->glyphs[i - 1].mark.box, b = match->glyphs[i].mark.box;
        gaps[count] = gap_between(a, b);
        pitches[count++] = pitch_between(a, b);
    }
    if (count == 0)
        return (Spacing){1 + height / 8, 2 * MAX(height + 1, TILE_WIDTH), true, height};
    Spacing spacing = {lower_median(gaps, count), lower_median(pitches, count), true, height};
    // A proportional font keeps its gaps more even than its pitch.
    spacing.fixed = pitches[count - 1] - pitches[0] <= 2 * (gaps[count - 1] - gaps[0]) + 1 ||
                    gaps[count - 1] - gaps[0] >= 2;
    // One or two huge gaps are more likely spaces than a wide font.
    if (count < 3 && spacing.gap > height)
        spacing = (Spacing){height / 2, 2 * (height + 1), true, height};
    return spacing;
}

// The numbers in the next functions are pixels, and tenths of the pitch.
static bool may_be_space(Spacing spacing, Rect a, Rect b)
{
    int gap = gap_between(a, b);
    return gap >= spacing.gap + 2 ||
           (gap > spacing.gap && 10 * pitch_between(a, b) >= 15 * spacing.pitch);
}

static bool is_space_between(Spacing spacing, Rect a, Rect b)
{
    if (!may_be_space(spacing, a, b))
        return false;
    return !spacing.fixed || 10 * pitch_between(a, b) >= 13 * spacing.pitch;
}

static bool must_be_space(Spacing spacing, Rect a, Rect b)
{
    return gap_between(a, b) >= spacing.gap + 2 + spacing.height / 7 &&
           10 * pitch_between(a, b) >= 16 * spacing.pitch;
}

static bool gaps_agree(const Match *match, Spacing spacing)
{
    for (int i = 1; i < match->phrase->count; i++) {
        Rect a = match->glyphs[i - 1].mark.box, b = match->glyphs[i].mark.box;
        Letter letter = match->phrase->letters[i];
        if (letter.spaces_before == 0 ? must_be_space(spacing, a, b) : !may_be_space(spacing, a, b))
            return false;
        // In a fixed font, a narrow letter in the very next cell leaves a gap that is no space.
        bool in_next_cell =
            spacing.fixed && spacing.gap > 0 && 10 * pitch_between(a, b) < 11 * spacing.pitch;
        if (letter.spaces_before > 0 && in_next_cell && is_alphanumeric(letter.code))
            return false;
    }
    return true;
}

// The line's top is only a guess if the phrase has no tall letters, so a tall glyph is also read as
// if it filled the line. `*mark` gets the stance that suits it better.
static Reading read_leniently(Reader *reader, Mark *mark)
{
    Reading reading = reader_best(reader, mark);
    if (mark->stance.descent != 0 || mark->stance.drop == 0 ||
        4 * mark->stance.drop > mark->stance.line_height)
        return reading;
    Mark upright = *mark;
    upright.stance = (Stance){mark->box.height, 0, 0};
    Reading other = reader_best(reader, &upright);
    if (other.cost >= reading.cost)
        return reading;
    *mark = upright;
    return other;
}

// Reads a piece from `left` to `right`. Letters that touch are read by the one nearest the phrase.
static Reading read_neighbour(const Match *match, const Line *line, int index, int left, int right,
                              bool after, Mark *mark)
{
    Reading best = {0, FAR};
    if (reader_mark(match->reader, line, index, index, left, right, mark))
        best = read_leniently(match->reader, mark);
    int height = line->band.height;
    if (right - left <= height + 1 || line->pieces[index].clipped || best.cost < CLEAR_SIGN)
        return best;
    for (int width = height / 2; width <= height + 1; width++) {
        Mark part;
        int from = after ? left : right - width;
        if (!reader_mark(match->reader, line, index, index, from, from + width, &part))
            continue;
        Reading reading = read_leniently(match->reader, &part);
        if (reading.cost < best.cost && is_alphanumeric(reading.code)) {
            best = reading;
            *mark = part;
        }
    }
    return best;
}

static int least_cost(Reader *reader, const Mark *mark, uint32_t first, uint32_t last)
{
    int least = FAR;
    for (uint32_t code = first; code <= last; code++) {
        int cost = reader_cost(reader, mark, code);
        least = MIN(least, cost);
    }
    return least;
}

// Whether the piece is a digit. An O counts as one if another digit stands beside it.
static bool is_number(const Match *match, const Line *line, const Mark *mark, Reading reading,
                      int beyond)
{
    if (least_cost(match->reader, mark, '0', '9') > reading.cost + CLOSE_READING)
        return false;
    if (least_cost(match->reader, mark, 'A', 'z') > reading.cost + CLEARLY_NO_LETTER)
        return true;
    Mark next;
    return beyond >= 0 && beyond < line->count &&
           reader_mark_piece(match->reader, line, beyond, &next) &&
           abs(next.box.x - mark->box.x) <= 3 * line->band.height / 2 &&
           least_cost(match->reader, &next, '0', '9') <=
               reader_best(match->reader, &next).cost + CLOSE_READING;
}

static bool is_part_of_scenery(const Line *line, const Piece *piece)
{
    for (int y = line->band.top; y < line->band.top + line->band.height; y++) {
        if (layer_count_erased(line->band.layer, y, piece->left, piece->right) > 0)
            return true;
    }
    return piece->clipped;
}

// Whether the glyph is only a part of a broken letter, of which the piece is the rest.
static bool completes_glyph(const Match *match, const Placed *placed, int index)
{
    const Piece *piece = &match->line->pieces[index];
    int left = MIN(piece->left, placed->mark.box.x),
        right = MAX(piece->right, rect_right(placed->mark.box));
    Mark whole;
    if (piece->clipped || placed->exact || right - left > match->line->band.height + 2 ||
        !reader_mark(match->reader, match->line, MIN(index, placed->first),
                     MAX(index, placed->last), left, right, &whole))
        return false;
    Reading reading = reader_best(match->reader, &whole);
    return is_alphanumeric(reading.code) && reading.cost < placed->cost + BROKEN_LETTER &&
           2 * placed->mark.box.width <= whole.box.width + 1;
}

// A piece beside one end of the match.
typedef struct {
    const Line *line;
    int index;
    bool after; // the match
    int left;   // of what the match leaves of it
} Neighbour;

static bool is_beyond_a_space(const Match *match, Neighbour neighbour, Rect own)
{
    int right = neighbour.line->pieces[neighbour.index].right, height = neighbour.line->band.height;
    Rect nearest = {neighbour.left, 0, right - neighbour.left, 0};
    if (nearest.width > height + 1)
        nearest = (Rect){neighbour.after ? neighbour.left : right - height, 0, height, 0};
    if (neighbour.after)
        return is_space_between(spacing_of(match), own, nearest);
    return is_space_between(spacing_of(match), nearest, own);
}

// Whether a neighbour that can be read makes the word or the number longer. A label may touch its
// number, as in "SCORE00100".
static bool is_of_same_word(const Match *match, Neighbour neighbour, const Mark *mark,
                            Reading reading)
{
    int end = neighbour.after ? match->phrase->count - 1 : 0;
    const Placed *placed = &match->glyphs[end];
    bool ends_in_digit = is_digit(match->phrase->letters[end].code);
    int as_digit = least_cost(match->reader, mark, '0', '9');
    if (!is_alphanumeric(reading.code) &&
        MIN(as_digit, least_cost(match->reader, mark, 'A', 'Z')) > reading.cost + CLOSE_READING)
        return false;
    if (match->phrase->count <= SHORT_PHRASE &&
        (!ends_in_digit ||
         least_cost(match->reader, &placed->mark, 'A', 'Z') < placed->cost + CLEARLY_NO_LETTER))
        return true;
    if (ends_in_digit)
        return as_digit <= reading.cost + MAY_BE_DIGIT;
    return !is_number(match, neighbour.line, mark, reading,
                      neighbour.index + (neighbour.after ? 1 : -1));
}

static bool continues_word(const Match *match, const Line *line, int index, bool after, int limit)
{
    int end = after ? match->phrase->count - 1 : 0;
    uint32_t code = match->phrase->letters[end].code;
    Rect own = match->glyphs[end].mark.box;
    const Piece *piece = &line->pieces[index];
    bool was_cut = after && piece->left < rect_right(own) - 1;
    Neighbour neighbour = {line, index, after, was_cut ? rect_right(own) : piece->left};
    // In a script without spaces, the end of a word cannot be seen.
    if (!is_alphanumeric(code) || code >= FIRST_UNSPACED_SCRIPT ||
        is_beyond_a_space(match, neighbour, own))
        return false;
    Mark mark;
    Reading reading =
        read_neighbour(match, line, index, neighbour.left, piece->right, after, &mark);
    bool is_clear = reading.cost <= CLEAR_SIGN;
    bool is_frame =
        is_part_of_scenery(line, piece) && (!is_clear || !piece->clipped || mark_is_solid(&mark));
    bool is_junk = is_frame || reading.cost > limit;
    // In the match's own layer, junk may be the rest of a letter, or show that all is scenery.
    if (line == match->line && (completes_glyph(match, &match->glyphs[end], index) ||
                                (was_cut && !piece->clipped && !is_clear) ||
                                (is_junk && match->phrase->count <= SHORT_PHRASE)))
        return true;
    return !is_junk && is_of_same_word(match, neighbour, &mark, reading);
}

static bool fills_a_space(const Match *match, const Line *line, int index, int limit)
{
    const Piece *piece = &line->pieces[index];
    for (int i = 1; i < match->phrase->count; i++) {
        Mark mark;
        if (piece->left < rect_right(match->glyphs[i - 1].mark.box) ||
            piece->right > match->glyphs[i].mark.box.x || piece->clipped ||
            !reader_mark_piece(match->reader, line, index, &mark) || mark_is_solid(&mark))
            continue;
        Reading reading = reader_best(match->reader, &mark);
        return is_alphanumeric(reading.code) && reading.cost <= limit;
    }
    return false;
}

bool match_has_more_letters(const Match *match, const Line *line, int limit)
{
    Rect first = match->glyphs[0].mark.box, last = match->glyphs[match->phrase->count - 1].mark.box;
    int before = -1, after = -1;
    for (int i = 0; i < line->count && after < 0; i++) {
        const Piece *piece = &line->pieces[i];
        if (line_is_speck(line, i))
            continue;
        if (piece->left < first.x && piece->right <= first.x + first.width / 2)
            before = i;
        else if (piece->right > rect_right(last) + (line != match->line))
            after = i;
        else if (fills_a_space(match, line, i, limit))
            return true;
    }
    return (before >= 0 && continues_word(match, line, before, false, limit)) ||
           (after >= 0 && continues_word(match, line, after, true, limit));
}

bool match_is_spaced_well(const Match *match)
{
    // The odder the font is, the odder a glyph may be and still be one of its letters.
    int total = 0;
    for (int i = 0; i < match->phrase->count; i++)
        total += match->glyphs[i].cost;
    int limit = ODDEST_NEIGHBOUR + total / match->phrase->count;
    return gaps_agree(match, spacing_of(match)) &&
           !match_has_more_letters(match, match->line, limit);
}
