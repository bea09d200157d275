// A phrase, as the characters that leave ink.
#pragma once

#include "sight/band.h"
#include "sight/character.h"

typedef struct {
    uint32_t code;
    int spaces_before; // 0 for the first
} Letter;

typedef struct {
    Letter letters[SIGHT_LONGEST_PHRASE];
    int count;
} Phrase;

// `text` must have passed `sight_check_phrase`.
Phrase phrase_of(const char *text);
// Returns false if that changes nothing.
bool phrase_make_capitals(Phrase *phrase);
Outline phrase_outline(const Phrase *phrase);
