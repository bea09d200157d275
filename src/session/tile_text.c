#include "session/tile_text.h"

#include <assert.h>
#include <string.h>

enum { CASE_DISTANCE = 'a' - 'A' };
enum { BLACK = 0, WHITE = 0xFFFFFF };
// How many different letters show that a font is in order, if it is at its ASCII codes or if it is
// elsewhere. Fewer letters could be chance, or the tiles of a drawing.
enum { LEAST_LETTERS_IN_PLACE = 3, LEAST_LETTERS_MOVED = 4 };
// The letters of other alphabets that put spaces between words. Kana lie above them.
enum { FIRST_OTHER_LETTER = 0xC0, LAST_OTHER_LETTER = 0x52F };

// One row of the screen.
typedef struct {
    const ScreenTiles *tiles;
    const Picture *picture;
    const TextQuery *query;
    int number;
    uint32_t certain[TEXT_MAX_COLUMNS]; // or 0
} Row;

// A phrase laid over a row, with a character for each cell.
typedef struct {
    int first, end; // columns
    uint32_t characters[TEXT_MAX_COLUMNS];
    bool needs_order; // some tile is not certain
    int offset;       // a tile's number minus its code, if the font is in order
} Match;

static bool is_small_letter(uint32_t character)
{
    return character >= 'a' && character <= 'z';
}

static bool is_letter(uint32_t character)
{
    return is_small_letter(character) || (character >= 'A' && character <= 'Z');
}

static bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

static bool is_part_of_word(uint32_t character)
{
    return is_letter(character) || is_digit(character) ||
           (character >= FIRST_OTHER_LETTER && character <= LAST_OTHER_LETTER);
}

static const Tile *tile_at(const Row *row, int column)
{
    return &row->tiles->cells[row->number][column];
}

static Rect cell_bounds(const Row *row, int column)
{
    const ScreenTiles *tiles = row->tiles;
    int scale = row->picture->width / tiles->screen_width;
    return (Rect){(tiles->left + column * tiles->cell_width) * scale,
                  tiles->top + row->number * TILE_SIZE, tiles->cell_width * scale, TILE_SIZE};
}

static Rect visible_part(const Row *row, int column)
{
    return rect_overlap(cell_bounds(row, column), picture_bounds(row->picture));
}

// A cell outside the row is blank too.
static bool looks_blank(const Row *row, int column)
{
    if (column < 0 || column >= row->tiles->columns)
        return true;
    Rect part = visible_part(row, column);
    for (int y = part.y; y < part.y + part.height; y++)
        for (int x = part.x; x < part.x + part.width; x++)
            if (*picture_at(row->picture, x, y) != *picture_at(row->picture, part.x, part.y))
                return false;
    return true;
}

// `x` and `y` are pixels of the picture, within the cell.
static bool is_set(const Row *row, int column, int x, int y)
{
    Rect cell = cell_bounds(row, column);
    int bit = (x - cell.x) * row->tiles->cell_width / cell.width;
    return tile_at(row, column)->pattern[y - cell.y] & (TILE_LEFTMOST_BIT >> bit);
}

// Whether each line has one colour where the pattern is set, and another where it is clear. This
// fails for a tile that is hidden, is covered, or came after the frame was drawn.
static bool shows_pattern(const Row *row, int column)
{
    Rect part = visible_part(row, column);
    for (int y = part.y; y < part.y + part.height; y++) {
        const uint32_t *colours[2] = {NULL, NULL};
        for (int x = part.x; x < part.x + part.width; x++) {
            const uint32_t **colour = &colours[is_set(row, column, x, y)];
            if (*colour && **colour != *picture_at(row->picture, x, y))
                return false;
            *colour = picture_at(row->picture, x, y);
        }
        if (colours[0] && colours[1] && *colours[0] == *colours[1])
            return false;
    }
    return !looks_blank(row, column);
}

static bool has_pattern_of(const BuiltInFont *font, const Tile *tile, int code)
{
    return memcmp(tile->pattern, font->patterns + (size_t)code * TILE_SIZE, TILE_SIZE) == 0;
}

static bool is_in_charmap(const Row *row, int column)
{
    int number = tile_at(row, column)->number;
    return number != NO_TILE_NUMBER && row->query->charmap.characters[number];
}

// Returns 0 if the cell's character is not certain.
static uint32_t certain_character(const Row *row, int column)
{
    const BuiltInFont *font = &row->tiles->font;
    const Tile *tile = tile_at(row, column);
    if (looks_blank(row, column))
        return ' ';
    if (is_in_charmap(row, column))
        return row->query->charmap.characters[tile->number];
    // Two characters may share a pattern, so the tile's own number comes first.
    if (tile->number != NO_TILE_NUMBER && has_pattern_of(font, tile, tile->number))
        return font->characters[tile->number];
    for (int code = 0; code < FONT_CODES; code++)
        if (has_pattern_of(font, tile, code))
            return font->characters[code];
    return 0;
}

static bool is_gap(const Row *row, int column)
{
    return column < 0 || column >= row->tiles->columns || row->certain[column] == ' ';
}

// Returns -1 if the built-in font lacks the character.
static int code_of(const Row *row, uint32_t character)
{
    for (int code = 0; code < FONT_CODES; code++)
        if (row->tiles->font.characters[code] == character)
            return code;
    return -1;
}

// Whether the cell can be that character. The first uncertain tile decides the font's offset.
static bool accept_cell(const Row *row, int column, uint32_t wanted, Match *match)
{
    uint32_t certain = row->certain[column];
    if (certain)
        return certain == wanted || (is_small_letter(wanted) && certain + CASE_DISTANCE == wanted);
    int number = tile_at(row, column)->number, code = code_of(row, wanted);
    if (number == NO_TILE_NUMBER || code < 0)
        return false;
    if (!match->needs_order)
        match->offset = number - code;
    match->needs_order = true;
    return number - code == match->offset;
}

static bool lay_phrase(const Row *row, int first, Match *match)
{
    const char *phrase = row->query->phrase;
    int column = first;
    match->first = first;
    match->needs_order = false;
    while (*phrase) {
        uint32_t wanted = utf8_take(&phrase);
        if (column == row->tiles->columns)
            return false;
        if (wanted != ' ') {
            if (!accept_cell(row, column, wanted, match))
                return false;
            match->characters[column++] = wanted;
            continue;
        }
        if (!is_gap(row, column))
            return false;
        phrase += strspn(phrase, " ");
        while (column < row->tiles->columns && is_gap(row, column))
            match->characters[column++] = ' ';
    }
    match->end = column;
    return true;
}

// Whether the word goes on from the cell `last` of the match into its neighbour.
static bool word_goes_on(const Row *row, const Match *match, int last, int neighbour)
{
    if (!is_part_of_word(match->characters[last]) || is_gap(row, neighbour))
        return false;
    if (row->certain[neighbour])
        return is_part_of_word(row->certain[neighbour]);
    if (!match->needs_order)
        return false;
    int number = tile_at(row, neighbour)->number, code = number - match->offset;
    return number != NO_TILE_NUMBER && code >= 0 && code < FONT_CODES &&
           is_part_of_word(row->tiles->font.characters[code]);
}

// Whether the match, or a cell beside it, has a gap that is made of that tile.
static bool has_gap_of(const Row *row, const Match *match, int number)
{
    int end = MIN(match->end + 1, row->tiles->columns);
    for (int column = MAX(match->first - 1, 0); column < end; column++)
        if (is_gap(row, column) && tile_at(row, column)->number == number)
            return true;
    return false;
}

// Counts the different letters that are at the match's offset. A letter that follows its neighbour
// in the alphabet does not count, because the tiles of a drawing follow each other in that way.
static int count_ordered_letters(const Row *row, const Match *match)
{
    bool counted[FONT_CODES] = {false};
    int count = 0;
    for (int column = match->first; column < match->end; column++) {
        uint32_t letter = match->characters[column];
        bool follows = column > match->first && letter == match->characters[column - 1] + 1;
        if (!is_letter(letter) || follows || counted[letter] ||
            tile_at(row, column)->number != (int)letter + match->offset)
            continue;
        counted[letter] = true;
        count++;
    }
    return count;
}

static bool equal_patterns_are_equal_characters(const Row *row, const Match *match)
{
    for (int a = match->first; a < match->end; a++)
        for (int b = match->first; b < a; b++)
            if (match->characters[a] != match->characters[b] && !is_gap(row, a) &&
                is_letter(match->characters[a]) == is_letter(match->characters[b]) &&
                memcmp(tile_at(row, a)->pattern, tile_at(row, b)->pattern, TILE_SIZE) == 0)
                return false;
    return true;
}

Picture tile_picture(const uint8_t *pattern, int margin)
{
    Picture picture = picture_new(TILE_SIZE + 2 * margin, TILE_SIZE + 2 * margin);
    picture_fill(&picture, picture_bounds(&picture), BLACK);
    for (int y = 0; y < TILE_SIZE; y++)
        for (int x = 0; x < TILE_SIZE; x++)
            if (pattern[y] & (TILE_LEFTMOST_BIT >> x))
                *picture_at(&picture, margin + x, margin + y) = WHITE;
    return picture;
}

static bool looks_like_another_digit(const Row *row, int column, uint32_t digit)
{
    Picture alone = tile_picture(tile_at(row, column)->pattern, TILE_SIZE);
    bool looks_like_it = false;
    for (char other[] = "0"; is_digit((uint32_t)other[0]) && !looks_like_it; other[0]++) {
        Rect found;
        looks_like_it = (uint32_t)other[0] != digit &&
                        sight_find(&alone, picture_bounds(&alone), other, row->query->font, &found);
    }
    picture_free(&alone);
    return looks_like_it;
}

// Many fonts have their letters in order but the other characters elsewhere. So a character that is
// no letter counts only if the space is in order too.
static bool others_are_in_order(const Row *row, const Match *match)
{
    bool space_is_in_order = match->offset == 0 || has_gap_of(row, match, ' ' + match->offset);
    for (int column = match->first; column < match->end; column++) {
        uint32_t character = match->characters[column];
        if (row->certain[column] || is_letter(character))
            continue;
        if (!space_is_in_order ||
            (is_digit(character) && looks_like_another_digit(row, column, character)))
            return false;
    }
    return true;
}

static bool order_is_convincing(const Row *row, const Match *match)
{
    int least = match->offset == 0 ? LEAST_LETTERS_IN_PLACE : LEAST_LETTERS_MOVED;
    // Small letters are in the same order as capitals. The space's tile tells which these are.
    bool are_small = has_gap_of(row, match, ' ' + match->offset - CASE_DISTANCE) &&
                     !has_gap_of(row, match, ' ' + match->offset) && match->offset != 0;
    return !are_small && count_ordered_letters(row, match) >= least &&
           equal_patterns_are_equal_characters(row, match) && others_are_in_order(row, match);
}

static bool is_shown(const Row *row, const Match *match)
{
    for (int column = match->first; column < match->end; column++)
        if (!is_gap(row, column) && !shows_pattern(row, column))
            return false;
    return true;
}

// The bounds of the pixels that the patterns set.
static Rect ink_bounds(const Row *row, const Match *match)
{
    Rect last = cell_bounds(row, match->end - 1);
    int left = last.x + last.width, top = last.y + last.height, right = 0, bottom = last.y;
    for (int column = match->first; column < match->end; column++) {
        Rect cell = cell_bounds(row, column);
        for (int y = cell.y; y < cell.y + cell.height && !is_gap(row, column); y++) {
            for (int x = cell.x; x < cell.x + cell.width; x++) {
                if (!is_set(row, column, x, y))
                    continue;
                left = MIN(left, x);
                top = MIN(top, y);
                right = MAX(right, x + 1);
                bottom = MAX(bottom, y + 1);
            }
        }
    }
    return (Rect){left, top, right - left, bottom - top};
}

static bool lies_within(Rect inner, Rect outer)
{
    return inner.width > 0 && rect_has(outer, inner.x, inner.y) &&
           rect_has(outer, inner.x + inner.width - 1, inner.y + inner.height - 1);
}

static bool find_in_row(Row *row, Rect *found)
{
    for (int column = 0; column < row->tiles->columns; column++)
        row->certain[column] = certain_character(row, column);
    Match match = {0};
    for (int first = 0; first < row->tiles->columns; first++) {
        if (!lay_phrase(row, first, &match) || word_goes_on(row, &match, first, first - 1) ||
            word_goes_on(row, &match, match.end - 1, match.end) || !is_shown(row, &match) ||
            (match.needs_order && !order_is_convincing(row, &match)))
            continue;
        *found = ink_bounds(row, &match);
        if (lies_within(*found, rect_overlap(row->query->area, picture_bounds(row->picture))))
            return true;
    }
    return false;
}

bool tile_text_find(const ScreenTiles *tiles, const Picture *picture, const TextQuery *query,
                    Rect *found)
{
    assert(query->phrase[0] && query->phrase[0] != ' ' && !string_ends_with(query->phrase, " "));
    if (picture->width < tiles->screen_width)
        return false; // the mode has changed since the frame was drawn
    Row row = {.tiles = tiles, .picture = picture, .query = query};
    for (row.number = 0; row.number < tiles->rows; row.number++)
        if (find_in_row(&row, found))
            return true;
    return false;
}
