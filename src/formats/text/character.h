// Characters that were decoded from a code page.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How often a character is used in the language of its code page. This is known only for ideographs
// and kana.
typedef enum { USAGE_COMMON, USAGE_FREQUENT, USAGE_RARE } CharacterUsage;

typedef struct {
    uint32_t code;
    CharacterUsage usage;
} Character;

typedef struct {
    uint32_t before, code, after;
} CharacterContext;

// The neighbour beyond either end of the text is a space.
static inline CharacterContext character_context(const Character *text, size_t count, size_t index)
{
    return (CharacterContext){index ? text[index - 1].code : ' ', text[index].code,
                              index + 1 < count ? text[index + 1].code : ' '};
}

// The index of the character in a list that ends with 0, or -1.
static inline int character_index(const uint32_t *list, uint32_t code)
{
    for (int i = 0; list[i]; i++)
        if (list[i] == code)
            return i;
    return -1;
}

static inline bool character_is_ascii_letter(uint32_t code)
{
    return (code >= 'A' && code <= 'Z') || (code >= 'a' && code <= 'z');
}
