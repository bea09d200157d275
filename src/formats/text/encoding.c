// uchardet always gives an answer, and for a few words that answer is often wrong. So each code
// page is also scored by how much its text looks like a language, and uchardet's answer is one
// vote.
#include "formats/text/encoding.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <uchardet.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "formats/text/text_cost.h"

enum { SAMPLE_LIMIT = 2048, LONGEST_WORD = 256 };

// These are in bits, as text_cost counts. A lead is how much better the best score is than its
// rival's.
static const double VOTE = 5, SURE_LEAD = 9, SURE_LEAD_IF_USUAL = 5, LEAST_LEAD_OF_KANA = 2;
static const double MOST_PER_BYTE_IF_SURE = 8, MOST_PER_BYTE_IF_LIKELY = 13;

// The words that are not ASCII, each followed by a space.
typedef struct {
    Text all, utf8; // `utf8` has only the words that are valid UTF-8
} Sample;

typedef struct {
    const CodePage *page;
    char *text;
    double cost;  // of the text alone
    double score; // with the code page's rarity and the vote
} Reading;

// The second byte of a character is never below '@'.
static size_t word_length(const char *word, const char *end)
{
    size_t length = 0;
    while (word + length < end && (uint8_t)word[length] >= '@')
        length++;
    return length;
}

static size_t count_high_bytes(const char *bytes, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        if ((uint8_t)bytes[i] >= 0x80)
            count++;
    return count;
}

static Sample take_sample(const char *bytes, size_t size)
{
    Sample sample = {0};
    for (const char *word = bytes, *end = bytes + size; word < end; word++) {
        size_t length = word_length(word, end);
        if (count_high_bytes(word, length)) {
            char *copy = string_format("%.*s ", (int)MIN(length, LONGEST_WORD), word);
            if (sample.all.length < SAMPLE_LIMIT)
                text_add(&sample.all, copy);
            if (sample.utf8.length < SAMPLE_LIMIT && string_is_utf8(copy))
                text_add(&sample.utf8, copy);
            free(copy);
        }
        word += length;
    }
    return sample;
}

static double cost_as(const CodePage *page, const Text *sample)
{
    Character *text = alloc_bytes((sample->length + 1) * sizeof *text);
    size_t count = 0;
    for (const char *at = text_view(sample), *end = at + sample->length; at < end;)
        text[count++] = code_page_take(page, &at, end);
    double cost = text_cost(text, count);
    free(text);
    return cost;
}

// Returns uchardet's name for the encoding, between spaces. uchardet ignores very short text, so a
// short sample is repeated.
static char *detect(const Text *sample)
{
    enum { ENOUGH = 200 };
    uchardet_t detector = uchardet_new();
    for (size_t given = 0; sample->length && given < ENOUGH; given += sample->length)
        uchardet_handle_data(detector, sample->bytes, sample->length);
    uchardet_data_end(detector);
    char *name = string_format(" %s ", uchardet_get_charset(detector));
    uchardet_delete(detector);
    return name;
}

static int compare_scores(const void *a, const void *b)
{
    const Reading *first = a, *second = b;
    if (first->score != second->score)
        return first->score < second->score ? -1 : 1;
    return (int)(first->page - second->page);
}

// Decodes the sample in each code page, and sorts the best reading first. Returns how many there
// are.
static size_t rank_readings(const Text *sample, TextOrigin origin, Reading *readings)
{
    char *detected = detect(sample);
    size_t count = 0;
    for (const CodePage *page = code_pages; page < code_pages + CODE_PAGE_COUNT; page++) {
        if (!code_page_is_available(page))
            continue;
        double cost = cost_as(page, sample);
        double vote = strstr(page->detected_as, detected) ? VOTE : 0;
        readings[count++] = (Reading){page, code_page_to_utf8(page, text_view(sample)), cost,
                                      cost + page->rarity[origin] - vote};
    }
    free(detected);
    sort_stable(readings, count, sizeof *readings, compare_scores);
    return count;
}

// In Shift JIS, half-width kana have the same bytes as common characters of Korean, Chinese and
// KOI8. In UTF-8, they begin with these bytes.
static bool has_half_width_kana(const char *text)
{
    return strstr(text, "\xEF\xBD") || strstr(text, "\xEF\xBE");
}

static EncodingGuess judge(const Reading *readings, size_t count, const Text *sample,
                           TextOrigin origin)
{
    const Reading *best = readings, *rival = readings + 1, *end = readings + count;
    while (rival < end && strcmp(rival->text, best->text) == 0)
        rival++;
    EncodingGuess guess = {best->page, rival < end ? rival->page : NULL, ENCODING_UNKNOWN};
    double lead = rival < end ? rival->score - best->score : INFINITY;
    double cost_per_byte = best->cost / (double)count_high_bytes(text_view(sample), sample->length);
    bool is_usual = best->page->rarity[origin] <= 1 &&
                    !(has_half_width_kana(best->text) && lead < LEAST_LEAD_OF_KANA);
    if (lead >= (is_usual ? SURE_LEAD_IF_USUAL : SURE_LEAD) &&
        cost_per_byte <= MOST_PER_BYTE_IF_SURE)
        guess.certainty = ENCODING_SURE;
    else if (is_usual && cost_per_byte <= MOST_PER_BYTE_IF_LIKELY)
        guess.certainty = ENCODING_LIKELY;
    return guess;
}

// A few characters in a code page can be valid UTF-8 by chance, but then they make no sense as
// UTF-8.
static bool is_partly_utf8(const Sample *sample, const CodePage *page)
{
    return cost_as(&code_page_utf8, &sample->utf8) + SURE_LEAD < cost_as(page, &sample->utf8) ||
           cost_as(&code_page_utf8, &sample->all) + SURE_LEAD < cost_as(page, &sample->all);
}

EncodingGuess encoding_guess(const char *bytes, size_t size, TextOrigin origin)
{
    Sample sample = take_sample(bytes, size);
    Reading readings[CODE_PAGE_COUNT] = {0};
    size_t count = rank_readings(&sample.all, origin, readings);
    EncodingGuess guess = judge(readings, count, &sample.all, origin);
    if (is_partly_utf8(&sample, guess.page))
        guess = (EncodingGuess){&code_page_utf8, NULL, ENCODING_SURE};
    for (size_t i = 0; i < count; i++)
        free(readings[i].text);
    text_free(&sample.all);
    text_free(&sample.utf8);
    return guess;
}
