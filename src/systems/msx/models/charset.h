// The character sets of the MSX, as Unicode.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    // The characters of codes 0 to 31, and of 128 to 255. A space marks a code that shows nothing.
    const uint32_t *low, *high;
    uint32_t backslash; // the character of code 5Ch
} Charset;

extern const Charset charset_international, charset_japanese, charset_russian;

// Returns 0 for a code that shows nothing.
uint32_t charset_character(const Charset *charset, uint8_t code);
// Returns -1 if the set does not have that character.
int charset_code(const Charset *charset, uint32_t character);
