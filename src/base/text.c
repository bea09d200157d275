#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE_POINT = 0x10FFFF,
    LONGEST_UTF8 = 4,
    CONTINUATION_MARK = 0x80,
    CONTINUATION_BITS = 6,
    CONTINUATION_MASK = 0x3F,
};

// The forms of a UTF-8 character, indexed by its length in bytes.
static const struct {
    uint8_t lead_mark; // the high bits of the first byte
    uint32_t least_code;
} utf8_forms[LONGEST_UTF8 + 1] = {
    [1] = {0x00, 0}, [2] = {0xC0, 0x80}, [3] = {0xE0, 0x800}, [4] = {0xF0, 0x10000}};

static char *make_room(Text *text, size_t length)
{
    size_t needed = text->length + length + 1;
    if (!text->bytes || needed > text->capacity) {
        text->capacity = needed * 2;
        text->bytes = alloc_resize(text->bytes, text->capacity);
    }
    return text->bytes + text->length;
}

void text_add_bytes(Text *text, const void *bytes, size_t length)
{
    char *end = make_room(text, length);
    memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_code_point(Text *text, uint32_t code)
{
    int length = 1;
    while (length < LONGEST_UTF8 && code >= utf8_forms[length + 1].least_code)
        length++;
    uint8_t bytes[LONGEST_UTF8];
    for (int i = length - 1; i > 0; i--) {
        bytes[i] = CONTINUATION_MARK | (code & CONTINUATION_MASK);
        code >>= CONTINUATION_BITS;
    }
    bytes[0] = (uint8_t)(utf8_forms[length].lead_mark | code);
    text_add_bytes(text, bytes, (size_t)length);
}

void text_addv(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    vsnprintf(make_room(text, length), length + 1, format, arguments);
    text->length += length;
}

void text_addf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_addv(text, format, arguments);
    va_end(arguments);
}

const char *text_view(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

char *text_take(Text *text)
{
    char *string = text->bytes ? text->bytes : alloc_zeroed(1);
    *text = (Text){0};
    return string;
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

char *string_format(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_addv(&text, format, arguments);
    va_end(arguments);
    return text_take(&text);
}

bool string_ends_with(const char *string, const char *ending)
{
    size_t length = strlen(string), tail = strlen(ending);
    return length >= tail && strcmp(string + length - tail, ending) == 0;
}

void string_replace_characters(char *string, const char *characters, char replacement)
{
    for (char *c = strpbrk(string, characters); c; c = strpbrk(c + 1, characters))
        *c = replacement;
}

static int ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

int string_compare_nocase(const char *a, const char *b)
{
    while (*a && ascii_lower(*a) == ascii_lower(*b)) {
        a++;
        b++;
    }
    return ascii_lower(*a) - ascii_lower(*b);
}

bool string_equals_nocase(const char *a, const char *b)
{
    return string_compare_nocase(a, b) == 0;
}

bool string_starts_with_nocase(const char *string, const char *start)
{
    for (; *start; string++, start++)
        if (ascii_lower(*string) != ascii_lower(*start))
            return false;
    return true;
}

bool string_contains_nocase(const char *string, const char *part)
{
    for (; !string_starts_with_nocase(string, part); string++)
        if (!*string)
            return false;
    return true;
}

char *string_next_field(char **rest, const char *separators)
{
    char *field = *rest;
    if (!field)
        return NULL;
    char *end = field + strcspn(field, separators);
    *rest = *end ? end + 1 : NULL;
    *end = '\0';
    return field;
}

char *string_next_word(char **rest, const char *separators)
{
    char *word = string_next_field(rest, separators);
    while (word && !*word)
        word = string_next_field(rest, separators);
    return word;
}

void *bytes_find(const void *bytes, size_t size, const void *wanted, size_t wanted_size)
{
    if (wanted_size > size)
        return NULL;
    if (!wanted_size)
        return (void *)bytes;
    const uint8_t *at = bytes, *last = at + (size - wanted_size);
    for (; at <= last; at++) {
        at = memchr(at, *(const uint8_t *)wanted, (size_t)(last - at) + 1);
        if (!at || memcmp(at, wanted, wanted_size) == 0)
            return (void *)at;
    }
    return NULL;
}

bool string_to_integer(const char *string, int64_t least, int64_t most, int64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoll(string, &end, 10);
    return end != string && !*end && !errno && *value >= least && *value <= most;
}

// The length that the first byte of a character announces, or 0 if no character starts so.
static int announced_length(uint8_t lead)
{
    enum { FIRST_INVALID_LEAD = 0xF8 };
    if (utf8_is_continuation(lead) || lead >= FIRST_INVALID_LEAD)
        return 0;
    int length = 1;
    while (length < LONGEST_UTF8 && lead >= utf8_forms[length + 1].lead_mark)
        length++;
    return length;
}

static uint32_t decode(const uint8_t *bytes, int length)
{
    uint32_t code = bytes[0] - utf8_forms[length].lead_mark;
    for (int i = 1; i < length; i++)
        code = code << CONTINUATION_BITS | (bytes[i] & CONTINUATION_MASK);
    return code;
}

int utf8_length(const char *string)
{
    const uint8_t *bytes = (const uint8_t *)string;
    if (bytes[0] < 0x80)
        return 1;
    int length = announced_length(bytes[0]);
    if (!length)
        return 0;
    for (int i = 1; i < length; i++)
        if (!utf8_is_continuation(bytes[i]))
            return 0;
    uint32_t code = decode(bytes, length);
    bool is_surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    if (code < utf8_forms[length].least_code || code > LAST_CODE_POINT || is_surrogate)
        return 0;
    return length;
}

bool string_is_utf8(const char *string)
{
    while (*string && utf8_length(string))
        string += utf8_length(string);
    return !*string;
}

bool string_is_ascii(const char *string)
{
    while (*string && !(*string & 0x80))
        string++;
    return !*string;
}

uint32_t utf8_take(const char **string)
{
    const uint8_t *bytes = (const uint8_t *)*string;
    int length = utf8_length(*string);
    *string += MAX(length, 1);
    return length ? decode(bytes, length) : REPLACEMENT_CHARACTER;
}

// `bytes` is a valid UTF-8 character.
static bool is_control(const uint8_t *bytes)
{
    bool is_c0 = (bytes[0] < ' ' && bytes[0] != '\n' && bytes[0] != '\t') || bytes[0] == 0x7F;
    bool is_c1 = bytes[0] == 0xC2 && bytes[1] < 0xA0; // U+0080 to U+009F
    bool banned_in_xml = bytes[0] == 0xEF && bytes[1] == 0xBF && bytes[2] >= 0xBE; // U+FFFE, U+FFFF
    return is_c0 || is_c1 || banned_in_xml;
}

char *string_printable(const char *string)
{
    Text text = {0};
    while (*string) {
        int length = utf8_length(string);
        if (length && !is_control((const uint8_t *)string)) {
            text_add_bytes(&text, string, (size_t)length);
            string += length;
        } else {
            text_addf(&text, "\\x%02X", (uint8_t)*string++);
        }
    }
    return text_take(&text);
}

char *string_quote(const char *text)
{
    Text out = {0};
    text_add(&out, "\"");
    for (const char *c = text; *c; c += MAX(utf8_length(c), 1)) {
        if ((uint8_t)*c < ' ' || !utf8_length(c))
            text_addf(&out, "\\x%02X", (uint8_t)*c);
        else
            text_addf(&out, "%s%.*s", strchr("\"\\", *c) ? "\\" : "", utf8_length(c), c);
    }
    text_add(&out, "\"");
    return text_take(&out);
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

char *string_list_add(StringList *list, char *string)
{
    *APPEND(list->items, list->count) = string;
    return string;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void string_list_sort_unique(StringList *list)
{
    if (!list->count)
        return;
    sort_stable(list->items, list->count, sizeof *list->items, compare_strings);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++) {
        if (strcmp(list->items[i], list->items[kept - 1]) == 0)
            free(list->items[i]);
        else
            list->items[kept++] = list->items[i];
    }
    list->count = kept;
}

bool string_list_has(const StringList *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], string) == 0)
            return true;
    return false;
}

void string_list_add_new(StringList *list, const StringList *more)
{
    for (size_t i = 0; i < more->count; i++)
        if (!string_list_has(list, more->items[i]))
            string_list_add(list, alloc_string(more->items[i]));
}

void string_list_free(StringList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (StringList){0};
}

void string_list_add_split(StringList *list, const char *parts)
{
    char *copy = alloc_string(parts), *rest = copy;
    for (char *part = string_next_word(&rest, ", "); part; part = string_next_word(&rest, ", "))
        string_list_add(list, alloc_string(part));
    free(copy);
}
