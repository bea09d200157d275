// How far a long run has come, on standard error: in place on a terminal, and now and then in a
// log.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double started_at, next_at;
    bool in_place, showing;
} Progress;

void progress_start(Progress *progress);
// Call it often; it knows when to speak.
void progress_show(Progress *progress, size_t finished, size_t total, size_t failed);
void progress_show_words(Progress *progress, const char *words, size_t failed);
// Before anything else is printed.
void progress_hide(Progress *progress);
