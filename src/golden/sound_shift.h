// Finds the sound of a golden at another time than that of the recording.
#pragma once

#include "lua/expectation.h"
#include "sound/score.h"

typedef struct {
    int64_t frames_later;
    uint64_t within; // the least that allows this shift, and the difference in length
} SoundShift;

// The recording must have ended just now. All of the golden must be heard: a fork supplies what the
// computer played before the recording, and what it would play after it.
bool sound_shift_find(const TextCheck *check, const Score *expected, uint64_t within,
                      SoundShift *shift);
