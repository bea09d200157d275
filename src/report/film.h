// What a result tells of a test's course, besides the pictures of its filmstrip.
#pragma once

#include "base/text.h"

typedef struct {
    uint64_t frame;
    char *input;
    bool down;
} FilmInput;

typedef struct {
    char *file;
    int line;
    char *text; // or NULL if the file cannot be read
} FilmLine;

// The calls that a script made from one place, between two pictures.
typedef struct {
    char *name, *kind;
    uint64_t frame, end_frame, count;
    uint64_t picture; // the index of the first picture that shows it
    bool failed;
    FilmLine *lines; // the call's own line, and then those of its callers
    size_t line_count;
} FilmAction;

// A text that the script typed, and the inputs that did it. They count as in FilmCaption.
typedef struct {
    char *text;
    uint64_t first_input, input_count;
} FilmTyping;

// Why a frame was chosen.
typedef enum {
    FILM_AT_ACTION,
    FILM_AT_SCENE,
    FILM_AT_INTERVAL,
    FILM_AT_END,
    FILM_REASON_COUNT
} FilmReason;

typedef struct {
    FilmReason reason;
    int action;               // the index of the action that it shows, or -1
    uint64_t inputs;          // how many came before it, the earlier inputs included
    uint64_t omitted_actions; // since the picture before
    bool is_unchanged;        // The picture before is the same.
} FilmCaption;

typedef struct {
    FilmAction *actions;
    FilmCaption *captions;     // one for each picture
    FilmInput *earlier_inputs; // those before the result's `film_inputs`
    FilmTyping *typings;
    size_t action_count, caption_count, earlier_input_count, typing_count;
    uint64_t omitted_inputs; // those before the earlier inputs
} Film;

void film_free(Film *film);
