#include "formats/text/text_cost.h"

#include <assert.h>

#include "base/alloc.h"
#include "formats/text/latin.h"

// All costs are in bits. A misfit is a character in a position where its language never has it.
enum { COST_OF_NONSENSE = 24, COST_OF_MISFIT = 9 };

// Ranges of Unicode. The alphabets are Greek, Cyrillic, Hebrew and Arabic.
enum { FIRST_NON_ASCII = 0x80, LAST_CONTROL = 0x9F };
enum { FIRST_IN_ALPHABETS = 0x370, LAST_IN_ALPHABETS = 0x6FF };
enum { FIRST_KANA = 0x3041, LAST_KANA = 0x30FC };
enum { FIRST_IDEOGRAPH = 0x4E00, LAST_IDEOGRAPH = 0x9FFF };
enum { FIRST_HANGUL = 0xAC00, LAST_HANGUL = 0xD7A3 };
enum { FIRST_PRIVATE = 0xE000, LAST_PRIVATE = 0xF8FF };
enum { FIRST_WIDE_ASCII = 0xFF01, LAST_WIDE_ASCII = 0xFF5E };

// The small letters, from the most frequent on, and the capitals in the same order.
typedef struct {
    const uint32_t *small, *capitals;
    const uint32_t *vowels, *never_first, *only_last, *whole_words;
} Alphabet;

static const Alphabet alphabets[] = {
    {U"оеаинтсрвлкмдпуяыьзбгчйіхжшюцщэфъїєёўґ", U"ОЕАИНТСРВЛКМДПУЯЫЬЗБГЧЙІХЖШЮЦЩЭФЪЇЄЁЎҐ",
     U"оеаиуяыіюэїєёй", U"ыьъ", U"", U"вискаоуяізе"},
    {U"αοτειηνρσμπκυλςίόάέγδήχωύθφώβξζψϊϋ", U"ΑΟΤΕΙΗΝΡΣΜΠΚΥΛΣΊΌΆΈΓΔΉΧΩΎΘΦΏΒΞΖΨΪΫ",
     U"αοειηυίόάέήωύώ", U"ς", U"ς", U"οηή"},
    {U"יוהלתמראבנשקעדםחפכסטצגןזךףץ", U"", U"", U"םןךףץ", U"םןךףץ", U""},
    {U"اليمنرتوةدعبفسكحقجصطخأهشإزغضىذئثءظآؤ", U"", U"", U"ةىءئؤ", U"ةى", U"و"},
};

static bool is_among(const uint32_t *list, uint32_t code)
{
    return character_index(list, code) >= 0;
}

static bool is_between(uint32_t code, uint32_t first, uint32_t last)
{
    return code >= first && code <= last;
}

static int cost_if(bool condition, int cost)
{
    return condition ? cost : 0;
}

static int cost_of_ascii_neighbours(CharacterContext at, int cost_of_each)
{
    return cost_if(character_is_ascii_letter(at.before), cost_of_each) +
           cost_if(character_is_ascii_letter(at.after), cost_of_each);
}

// The letter's rank by frequency, or -1 if the alphabet does not have it.
static int rank_in(const Alphabet *alphabet, uint32_t code)
{
    int rank = character_index(alphabet->small, code);
    return rank >= 0 ? rank : character_index(alphabet->capitals, code);
}

static const Alphabet *alphabet_of(uint32_t code)
{
    if (!is_between(code, FIRST_IN_ALPHABETS, LAST_IN_ALPHABETS))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(alphabets); i++)
        if (rank_in(&alphabets[i], code) >= 0)
            return &alphabets[i];
    return NULL;
}

static double cost_in_alphabet(const Alphabet *alphabet, CharacterContext at)
{
    int rank = rank_in(alphabet, at.code), rank_before = rank_in(alphabet, at.before);
    assert(rank >= 0);
    uint32_t small = alphabet->small[rank];
    bool is_first = rank_before < 0, is_last = rank_in(alphabet, at.after) < 0;
    bool is_capital = small != at.code, follows_small = is_among(alphabet->small, at.before);
    double cost = 3 + rank / 6.0;
    if (!is_first && *alphabet->vowels) {
        bool alternates = is_among(alphabet->vowels, small) !=
                          is_among(alphabet->vowels, alphabet->small[rank_before]);
        cost += alternates ? -0.6 : 1;
    }
    if (is_first && is_last)
        cost += 3;
    if (is_capital)
        cost += follows_small ? COST_OF_MISFIT : 1;
    else if (!is_first && !follows_small)
        cost += 1;
    int misfit_cost = cost_of_ascii_neighbours(at, COST_OF_MISFIT);
    if (is_first && is_among(alphabet->never_first, small))
        misfit_cost += COST_OF_MISFIT;
    if (!is_last && !is_capital && is_among(alphabet->only_last, small))
        misfit_cost += COST_OF_MISFIT;
    if (is_first && is_last && !is_among(alphabet->whole_words, small))
        misfit_cost += COST_OF_MISFIT;
    return cost + misfit_cost;
}

// A syllable costs the sum of its three parts. Each table is in Unicode's order.
static double cost_of_hangul(uint32_t code)
{
    enum { VOWELS = 21, FINALS = 28 };
    static const uint8_t initials[] = {3, 8, 4, 3, 7, 4, 4, 4, 9, 3, 8, 2, 3, 9, 5, 6, 5, 5, 4};
    static const uint8_t vowels[VOWELS] = {2, 4, 7, 12, 3,  4, 4, 7, 3, 5, 10,
                                           6, 6, 4, 7,  11, 7, 7, 3, 6, 3};
    static const uint8_t finals[FINALS] = {1,  4,  11, 14, 3, 13, 10, 10, 3,  11, 13, 13, 14, 14,
                                           14, 13, 5,  5,  9, 7,  6,  4,  10, 11, 14, 10, 10, 10};
    _Static_assert(sizeof initials * VOWELS * FINALS == LAST_HANGUL - FIRST_HANGUL + 1,
                   "the tables cover each syllable");
    code -= FIRST_HANGUL;
    size_t initial = code / FINALS / VOWELS, vowel = code / FINALS % VOWELS;
    return initials[initial] + vowels[vowel] + finals[code % FINALS];
}

static bool is_half_width_kana(uint32_t code)
{
    return code >= U'ｦ' && code <= U'ﾟ';
}

static bool can_follow_in_kana(uint32_t before, uint32_t code)
{
    if (code == U'ﾞ')
        return (before >= U'ｶ' && before <= U'ﾄ') || is_among(U"ﾊﾋﾌﾍﾎｳ", before);
    if (code == U'ﾟ')
        return is_among(U"ﾊﾋﾌﾍﾎ", before);
    if (is_among(U"ｬｭｮ", code))
        return is_among(U"ｷｼﾁﾆﾋﾐﾘﾌﾞﾟ", before);
    if (is_among(U"ｧｨｩｪｫ", code))
        return is_among(U"ｳｼﾁﾃﾄﾌﾞ", before);
    return is_half_width_kana(before) || !is_among(U"ｰｯﾝ", code);
}

static double cost_of_half_width_kana(CharacterContext at)
{
    int rank =
        character_index(U"ﾞｰﾝｽﾄｲﾙﾟｼｸﾌﾀｯﾗﾘﾃｱｶｺﾚﾛｳｷﾊﾏﾑｹｮｻｾﾒﾁｵｨﾋｭﾎｴﾅﾍｧﾆﾐｬﾓｿｪﾂﾈﾉﾜｫﾕﾔﾖｦﾇｩ", at.code);
    bool is_first = !is_half_width_kana(at.before);
    bool is_alone = is_first && !is_half_width_kana(at.after);
    int misfit_cost = cost_if(is_alone, COST_OF_MISFIT) +
                      cost_if(!can_follow_in_kana(at.before, at.code), COST_OF_MISFIT);
    return 3 + rank / 10.0 + cost_if(is_first, 2) + misfit_cost;
}

// Returns 0 unless the character is a letter of Chinese, Japanese or Korean.
static double cost_in_east_asia(CharacterContext at, CharacterUsage usage)
{
    static const double ideograph_costs[] = {
        [USAGE_FREQUENT] = 8, [USAGE_COMMON] = 13, [USAGE_RARE] = 20};
    if (is_between(at.code, FIRST_KANA, LAST_KANA))
        return usage == USAGE_RARE ? 14 : 7;
    if (is_between(at.code, FIRST_HANGUL, LAST_HANGUL))
        return cost_of_hangul(at.code);
    if (is_half_width_kana(at.code))
        return cost_of_half_width_kana(at);
    if (is_between(at.code, FIRST_IDEOGRAPH, LAST_IDEOGRAPH))
        return ideograph_costs[usage];
    return 0;
}

static bool is_letter(uint32_t code)
{
    return character_is_ascii_letter(code) || latin_is_letter(code) || alphabet_of(code);
}

static double cost_of_symbol(CharacterContext at)
{
    if (at.code == UNKNOWN_CHARACTER || at.code <= LAST_CONTROL ||
        is_between(at.code, FIRST_PRIVATE, LAST_PRIVATE))
        return COST_OF_NONSENSE;
    if (at.code == at.before)
        return 2; // a horizontal line, or a row of dots
    if (is_among(U"、。，：；！？（）「」『』・～　", at.code))
        return 8;
    bool follows_letter = is_letter(at.before), precedes_letter = is_letter(at.after);
    int cost_of_letters = cost_if(follows_letter, 5) + cost_if(precedes_letter, 5);
    if (is_among(U"’–—·´،\u00A0", at.code))
        return 7;
    if (is_among(U"¡¿„µ", at.code))
        return 6 + cost_if(follows_letter, COST_OF_MISFIT) +
               cost_if(at.code == U'¿' && at.after >= 'a', 4);
    if (is_among(U"«»“‘…", at.code))
        return 6 + cost_if(follows_letter && precedes_letter, COST_OF_MISFIT);
    if (is_among(U"ºª°”®™²", at.code))
        return 8 + cost_if(precedes_letter && at.code != U'°', COST_OF_MISFIT) +
               cost_if(at.before >= FIRST_NON_ASCII, 4);
    if (is_among(U"€£¥©×±½¼¾•§÷№→←↑↓★☆●○■□♪", at.code))
        return 9 + cost_of_letters;
    if (is_between(at.code, FIRST_WIDE_ASCII, LAST_WIDE_ASCII))
        return at.before >= FIRST_WIDE_ASCII ? 5 : 8;
    if (at.code >= U'①' && at.code <= U'⑳')
        return 8;
    return 15 + cost_of_letters;
}

static double cost_of_character(CharacterContext at, CharacterUsage usage)
{
    const Alphabet *alphabet = alphabet_of(at.code);
    if (alphabet)
        return cost_in_alphabet(alphabet, at);
    double cost = cost_in_east_asia(at, usage);
    if (cost == 0)
        return cost_of_symbol(at);
    // In a Western word, an accented letter and the plain letter after it can decode as one
    // ideograph.
    return cost + cost_of_ascii_neighbours(at, 3);
}

double text_cost(const Character *text, size_t count)
{
    double cost = latin_cost(text, count);
    for (size_t i = 0; i < count; i++)
        if (text[i].code >= FIRST_NON_ASCII && !latin_is_letter(text[i].code))
            cost += cost_of_character(character_context(text, count, i), text[i].usage);
    return cost;
}
