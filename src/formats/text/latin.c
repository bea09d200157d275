#include "formats/text/latin.h"

#include <math.h>

#include "base/fixed.h"
#include "formats/text/latin_letters.h"

// In bits.
enum {
    COST_OF_CAPITAL = 1,
    COST_OF_FOREIGN_LETTER = 14,
    COST_OF_ODD_NEIGHBOUR = 4,
    COST_OF_ODD_CASE = 7
};

bool latin_is_letter(uint32_t code)
{
    return code >= U'À' && code <= U'ž' && code != U'×' && code != U'÷';
}

// Returns a space if the character is not a Latin letter.
static uint32_t small_letter(uint32_t code)
{
    enum { SMALL_BIT = 'a' - 'A' }; // in ASCII and Latin-1
    if (character_is_ascii_letter(code))
        return code | SMALL_BIT;
    if (!latin_is_letter(code))
        return ' ';
    if (code <= U'ÿ')
        return code == U'ß' ? code : code | SMALL_BIT;
    if (code == U'İ')
        return U'ı';
    if (code == U'Ÿ')
        return U'ÿ';
    // In Latin Extended-A, each small letter follows its capital. Most capitals have even codes.
    bool has_odd_capital = (code >= U'Ĺ' && code <= U'ň') || code >= U'Ź';
    return has_odd_capital ? code + code % 2 : code | 1;
}

static bool is_small(uint32_t code)
{
    return code != ' ' && small_letter(code) == code;
}

static bool is_capital(uint32_t code)
{
    return small_letter(code) != ' ' && small_letter(code) != code;
}

static const LatinLetter *find_letter(const LatinLetter *language, uint32_t small)
{
    while (language->letter && language->letter != small)
        language++;
    return language->letter ? language : NULL;
}

// A usual neighbour makes the letter cheaper, by Zipf's law. Another accented letter of the
// language is cheap too, because tests often list such letters, as in "äöü".
static double cost_of_neighbour(const LatinLetter *language, const uint32_t *usual, uint32_t code)
{
    int rank = character_index(usual, small_letter(code));
    if (rank >= 0)
        return (double)fixed_log2((uint64_t)rank + 1) / FIXED_LOG_ONE - 1.5;
    return find_letter(language, small_letter(code)) ? 1 : COST_OF_ODD_NEIGHBOUR;
}

static double cost_of_letter(const LatinLetter *language, CharacterContext at)
{
    const LatinLetter *letter = find_letter(language, small_letter(at.code));
    bool has_odd_case =
        is_capital(at.code) ? is_small(at.before) : is_capital(at.after) && at.code != U'ß';
    bool is_alone = small_letter(at.before) == ' ' && small_letter(at.after) == ' ';
    double cost = is_capital(at.code) ? COST_OF_CAPITAL : 0;
    if (has_odd_case)
        cost += COST_OF_ODD_CASE;
    if (!letter || (is_alone && at.code > U'ÿ'))
        return cost + COST_OF_FOREIGN_LETTER;
    return cost + letter->cost + cost_of_neighbour(language, letter->before, at.before) +
           cost_of_neighbour(language, letter->after, at.after);
}

double latin_cost(const Character *text, size_t count)
{
    double least = INFINITY;
    for (int language = 0; language < LATIN_LANGUAGES; language++) {
        double cost = 0;
        for (size_t i = 0; i < count; i++)
            if (latin_is_letter(text[i].code))
                cost += cost_of_letter(latin_letters[language], character_context(text, count, i));
        least = fmin(least, cost);
    }
    return least;
}
