// What a golden is of, in one form for pictures, text, memory and sound, so that a diagnosis can
// take it again from a fork and compare the results.
#pragma once

#include "lua/expectation.h"
#include "sound/score.h"

typedef struct Subject Subject;

// A value is a grid of numbers: pixels, characters, bytes, or the states of the sound channels.
struct Subject {
    Session *session;
    const char *noun;
    bool has_no_script; // so advice must not be about Lua
    uint64_t within;
    size_t tolerance; // how many numbers may differ
    Picture expected, actual;
    uint64_t first_tick; // A fork must not be past this time.
    // Runs the fork, and takes the value so many frames after the test did. The result has no
    // pixels if that cannot be done.
    Picture (*take)(const Subject *subject, Fork *fork, int64_t frames_later);

    // One of these is set.
    const PictureCheck *picture;
    const TextCheck *text;
};

Subject subject_of_picture(const PictureCheck *check, const Picture *expected);
// `take` is NULL if the text does not come from the computer.
Subject subject_of_text(const TextCheck *check, const char *expected);
Subject subject_of_sound(const TextCheck *check, const Score *expected);
void subject_free(Subject *subject);

bool subject_matches(const Subject *subject, const Picture *value);
// Takes over a picture of the whole screen, and returns it with the check's region and masks.
Picture subject_frame(const PictureCheck *check, Picture screen);
