// The encodings that came before Unicode, and their conversion to UTF-8.
#pragma once

#include "base/text.h"
#include "formats/text/character.h"

// What a byte becomes if it has no meaning, or its meaning is not known.
enum { UNKNOWN_CHARACTER = REPLACEMENT_CHARACTER };
#define UNKNOWN_CHARACTER_UTF8 "\uFFFD"

// Where a name or a text comes from. Zip tools on Windows use the code pages of DOS.
typedef enum { ORIGIN_EDITOR, ORIGIN_ZIP, ORIGIN_COUNT } TextOrigin;

typedef struct {
    const char *name;  // for os/converter.h
    const char *title; // for messages
    const char
        *detected_as; // uchardet's names for it, between spaces; "" if its guess does not help
    int rarity[ORIGIN_COUNT];      // in bits: how much better than the commonest page it must fit
    uint16_t common_ideographs[2]; // the first and last code of its level 1, if it has two levels
    const uint32_t *frequent_ideographs;
} CodePage;

// Windows-1252 is the first, and Shift JIS the second.
enum { CODE_PAGE_COUNT = 19 };
extern const CodePage code_pages[CODE_PAGE_COUNT];
extern const CodePage code_page_utf8;

// A static executable may not find the C library's converters. Windows-1252 needs none.
bool code_page_is_available(const CodePage *page);
// Returns the next character, and moves `at` past it. The code page must be available.
Character code_page_take(const CodePage *page, const char **at, const char *end);
char *code_page_to_utf8(const CodePage *page, const char *string);
// NULL if the code page lacks one of the characters.
char *code_page_from_utf8(const CodePage *page, const char *string);
// Adds the bytes to `out` as UTF-8. They may include NULs.
void code_page_convert(const CodePage *page, const char *bytes, size_t size, Text *out);
