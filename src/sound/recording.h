// What was written to the sound chips in a stretch of time. Samples are made from it on request.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chips/sound/adpcm.h"
#include "chips/sound/sound_chip.h"

typedef struct {
    uint8_t of[SOUND_CHIP_COUNT][SOUND_REGISTERS];
} SoundRegisters;

typedef struct {
    uint64_t time; // in cycles
    // Here a frame ends with the vertical interrupt, so that one run of a music driver is in one
    // frame.
    uint32_t frame;
    uint8_t chip, number, value;
} SoundWrite;

typedef struct Recording {
    SoundWrite *writes; // by time
    size_t count;
    // Writes before the start set the chips up, and give their envelopes time to settle.
    uint64_t start, end;
    int64_t origin; // the cycles from power-on to the recording's time 0
    uint32_t frames;
    uint32_t frame_cycles;
    bool has[SOUND_CHIP_COUNT];
    Adpcm adpcm; // as it was at time 0, so its registers need no writes then
} Recording;

void recording_add(Recording *recording, SoundWrite write);
// Whether anything except zeroes was written to the chip.
bool recording_uses(const Recording *recording, SoundChip chip);
void recording_free(Recording *recording);

// The cycles from power-on to its start.
static inline uint64_t recording_first_cycle(const Recording *recording)
{
    return (uint64_t)recording->origin + recording->start;
}

// A part of a recording.
typedef struct {
    unsigned voices[SOUND_CHIP_COUNT]; // a bit for each voice
    uint64_t start, end;
} Excerpt;

// All voices, from the start of one frame to that of another.
Excerpt recording_excerpt(const Recording *recording, uint64_t from, uint64_t to);
