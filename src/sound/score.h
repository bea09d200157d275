// A recording as text: what each channel does, frame by frame. docs/sound.md has the format.
#pragma once

#include "base/text.h"
#include "sound/channels.h"

typedef struct {
    uint32_t frame;
    unsigned channel; // in sound_channels
    char *state;      // "A4 period=254 volume=12"
} ScoreLine;

typedef struct {
    ScoreLine *lines; // by frame, then by channel
    size_t count;
    uint32_t frames;
} Score;

#define SCORE_OFF "off"
#define SCORE_RESTARTS "again"

Score score_of(const Recording *recording);
// Makes a recording that sounds like the one that the score was taken from.
Recording score_perform(const Score *score, uint32_t frame_cycles);

// The caller frees it.
char *score_to_text(const Score *score);
// The caller frees the score, also after an error.
bool score_from_text(const char *text, Score *score, Error *error);
void score_free(Score *score);
// Whether nothing can be heard in the score that has this text.
bool score_is_silent(const char *text);

typedef struct {
    uint32_t frame;
    const char *channel; // NULL if only their lengths differ
    char *description;   // NULL if they are the same; the caller frees it
} ScoreDifference;

ScoreDifference score_compare(const Score *expected, const Score *actual);
