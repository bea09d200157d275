// The kinds of characters. A character is a code point.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool is_one_of(uint32_t code, const char *ascii)
{
    return code > 0 && code < 0x80 && strchr(ascii, (int)code);
}

static inline bool is_space(uint32_t code)
{
    const uint32_t no_break_space = 0xA0, ideographic_space = 0x3000;
    return code == ' ' || code == no_break_space || code == ideographic_space;
}

static inline bool is_digit(uint32_t code)
{
    return code >= '0' && code <= '9';
}

static inline bool is_small_letter(uint32_t code)
{
    return code >= 'a' && code <= 'z';
}

static inline uint32_t capital_of(uint32_t code)
{
    return is_small_letter(code) ? code - 'a' + 'A' : code;
}

// Taught characters beyond Latin-1's signs count as letters.
static inline bool is_letter(uint32_t code)
{
    const uint32_t first_accented_letter = 0xC0;
    return (capital_of(code) >= 'A' && capital_of(code) <= 'Z') || code >= first_accented_letter;
}

static inline bool is_alphanumeric(uint32_t code)
{
    return is_letter(code) || is_digit(code);
}

// Some fonts have one glyph for both characters.
static inline bool characters_may_be_alike(uint32_t a, uint32_t b)
{
    static const char *const groups[] = {"O0", "Il1|", "S5", "Z2", ".,"};
    for (size_t i = 0; i < sizeof groups / sizeof groups[0]; i++) {
        if (is_one_of(a, groups[i]) && is_one_of(b, groups[i]))
            return true;
    }
    return capital_of(a) == capital_of(b);
}
