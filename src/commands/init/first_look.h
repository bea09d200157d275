// Chooses the picture for a program's first golden.
#pragma once

#include "image/picture.h"
#include "session/boot.h"

typedef enum { LOOK_SHOWS_PROGRAM, LOOK_SHOWS_BIOS, LOOK_IS_BLANK } LookContent;

typedef struct {
    Picture picture;
    LookContent content;
    uint64_t within;  // the frames that a spec should wait for it, with room for a slower build
    bool is_still;    // the picture stays the same for about a second or more
    bool is_of_lines; // An interpreter runs the program.
    uint16_t line;    // its first
} FirstLook;

// Runs the started machine up to that frame, and chooses the picture that the program shows
// longest.
bool first_look(Session *session, uint64_t frames, FirstLook *look, Error *error);
