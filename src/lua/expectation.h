// A picture or a text that a script wants to compare with a golden.
#pragma once

#include "session/fork.h"

typedef struct {
    const char *name;
    const Picture *actual;
    const Rect *masks;
    size_t mask_count;
    size_t max_diff;      // how many pixels may differ
    const Picture *given; // the expected picture, or NULL to use the golden
    const char *given_path;

    // How the picture was taken, so that a diagnosis can take it again.
    Session *session; // NULL if it is not of a computer's screen
    ScreenView view;
    Rect region;          // all zeroes for the whole screen
    uint64_t frames_back; // how long before the last finished frame
    uint64_t within;      // how many frames before that have been compared too

    bool has_no_script;        // so advice must not be about Lua
    const char *name_to_write; // if an update would write another golden; or NULL
} PictureCheck;

typedef enum { TEXT_OF_SCRIPT, TEXT_OF_SCREEN, TEXT_OF_MEMORY, TEXT_OF_VRAM } TextKind;

// Where a text came from, so that a diagnosis can read it again.
typedef struct {
    TextKind kind;
    uint32_t charmap[UINT8_MAX + 1]; // by tile; 0 for the usual character
    uint32_t address, length;
    MemoryView view;
} TextOrigin;

typedef struct {
    const char *name, *extension;
    const char *actual;
    const struct Recording *sound; // the recording, if the text is a sound log; or NULL
    Session *session;
    uint64_t within;
    TextOrigin origin;
} TextCheck;

// Exactly one of `picture` and `text` is set.
typedef struct {
    const PictureCheck *picture;
    const TextCheck *text;
    bool machine_is_shared; // with other tests, so the order of tests may cause a mismatch
} GoldenCheck;

typedef enum {
    VERDICT_MATCHES,
    VERDICT_FAILS,
    VERDICT_WOULD_BE_WRITTEN, // It does not match, and that golden is being updated.
} GoldenVerdict;
