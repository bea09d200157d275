#include "systems/msx/listing/unicode.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/text/character.h"
#include "formats/text/text_file.h"

// In text, a code below 20h is the prefix and then the code plus 40h.
enum { GRAPHIC_PREFIX = 0x01, GRAPHIC_OFFSET = 0x40, FIRST_BEYOND_ASCII = 0x80 };

// Unicode has the half-width katakana in the MSX's order.
enum { FIRST_HALF_WIDTH = 0xFF61, LAST_HALF_WIDTH = 0xFF9F, CODE_OF_FIRST_HALF_WIDTH = 0xA1 };

// The character of `to` at the place that `character` has in `from`, or 0.
static uint32_t translate(uint32_t character, const uint32_t *from, const uint32_t *to)
{
    int index = character_index(from, character);
    return index < 0 ? 0 : to[index];
}

bool unicode_add_from_set(Text *out, const Charset *charset, uint32_t character)
{
    int code = charset_code(charset, character);
    if (code < 0)
        return false;
    if (code < ' ')
        text_addf(out, "%c%c", GRAPHIC_PREFIX, code + GRAPHIC_OFFSET);
    else
        text_addf(out, "%c", code);
    return true;
}

// An MSX writes the marks of a voiced kana as characters of their own.
static bool add_kana(Text *out, uint32_t character)
{
    static const uint32_t voiced[] = U"がぎぐげござじずぜぞだぢづでどばびぶべぼ"
                                     U"ガギグゲゴザジズゼゾダヂヅデドバビブベボ";
    static const uint32_t half_voiced[] = U"ぱぴぷぺぽパピプペポ";
    const Charset *set = &charset_japanese;
    if (character >= FIRST_HALF_WIDTH && character <= LAST_HALF_WIDTH) {
        text_addf(out, "%c", (int)(character - FIRST_HALF_WIDTH + CODE_OF_FIRST_HALF_WIDTH));
        return true;
    }
    if (character_index(voiced, character) >= 0)
        return unicode_add_from_set(out, set, character - 1) &&
               unicode_add_from_set(out, set, U'゛');
    if (character_index(half_voiced, character) >= 0)
        return unicode_add_from_set(out, set, character - 2) &&
               unicode_add_from_set(out, set, U'゜');
    return character == U'ヴ' && unicode_add_from_set(out, set, U'ウ') &&
           unicode_add_from_set(out, set, U'゛');
}

static bool add_similar(Text *out, uint32_t character)
{
    uint32_t similar =
        translate(character, U"ÀÁÂÈÊËÌÍÎÏÒÓÔÙÚÛÝýØø‘’“”–—−\u00A0", U"AAAEEEIIIIOOOUUUYyOo''''--- ");
    return similar && unicode_add_from_set(out, &charset_international, similar);
}

// A character of another country's MSX gets the code that it has there, as if the program had been
// saved on such a machine.
static bool add_character(Text *out, const Charset *charset, uint32_t character)
{
    return unicode_add_from_set(out, charset, character) ||
           unicode_add_from_set(out, &charset_international, character) ||
           unicode_add_from_set(out, &charset_japanese, character) ||
           unicode_add_from_set(out, &charset_russian, character) || add_kana(out, character) ||
           add_similar(out, character);
}

typedef struct {
    bool is_open;
    bool is_typographic; // it began with “
} Quotes;

// Word processors and web pages change signs that BASIC needs. In a string they stay as they are.
static uint32_t restore_sign(const Quotes *quotes, uint32_t character)
{
    uint32_t sign = 0;
    if (!quotes->is_open)
        sign = translate(character, U"“”¥\u3000", U"\"\"\\ ");
    else if (quotes->is_typographic)
        sign = translate(character, U"“”", U"\"\"");
    return sign ? sign : character;
}

// In a string, a character that no MSX has keeps its bytes, which is what a real machine would
// load.
static void convert(const char *at, const Charset *charset, Text *out)
{
    Quotes quotes = {0};
    while (*at) {
        const char *start = at;
        uint32_t written = utf8_take(&at), character = restore_sign(&quotes, written);
        if (character == '"')
            quotes = (Quotes){!quotes.is_open, written != '"'};
        else if (character == '\r' || character == '\n')
            quotes = (Quotes){0};
        if (character < FIRST_BEYOND_ASCII)
            text_add_code_point(out, character);
        else if (add_character(out, charset, character))
            continue;
        else if (quotes.is_open)
            text_add_bytes(out, start, (size_t)(at - start));
        else
            text_add(out, "?");
    }
}

bool unicode_import_text(FileData *text, const Charset *charset, Error *error)
{
    if (!text_file_tidy(text, error))
        return false;
    char *string = (char *)text->bytes;
    size_t length = strcspn(string, "\x1A");
    if (string[length]) {
        string[length] = '\0';
        text->size = length;
    }
    if (length < text->size || string_is_ascii(string) || !string_is_utf8(string))
        return true;
    Text converted = {0};
    convert(string, charset, &converted);
    free(text->bytes);
    text->size = converted.length;
    text->bytes = (uint8_t *)text_take(&converted);
    return true;
}

uint32_t unicode_take_character(const uint8_t **at, const uint8_t *end, const Charset *charset)
{
    uint8_t code = *(*at)++;
    if (code >= ' ')
        return charset_character(charset, code);
    if (code != GRAPHIC_PREFIX || *at == end || (uint8_t)(**at - GRAPHIC_OFFSET) >= ' ')
        return 0;
    uint32_t character = charset_character(charset, **at - GRAPHIC_OFFSET);
    if (character)
        ++*at;
    return character;
}

char *unicode_export_line(const char *line, const Charset *charset)
{
    Text out = {0};
    text_add(&out, "");
    const uint8_t *at = (const uint8_t *)line, *end = at + strlen(line);
    while (at < end) {
        uint8_t code = *at;
        uint32_t character = unicode_take_character(&at, end, charset);
        if (character)
            text_add_code_point(&out, character);
        else if (code == '\t')
            text_add(&out, "\t");
        else
            text_addf(&out, "\\x%02X", code);
    }
    return text_take(&out);
}
