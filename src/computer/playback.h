// A computer that plays any part of a history again, and lets its owner see each action.
#pragma once

#include "computer/history.h"

typedef struct {
    const History *history;
    Computer *computer;
    uint64_t entries; // how many have been applied
} Playback;

// It stands at that moment, or at the history's first checkpoint if that is later.
Playback playback_open(const History *history, Moment moment);
Playback playback_copy(const Playback *playback);
void playback_close(Playback *playback);

Moment playback_now(const Playback *playback);
// The action that comes before the next instruction and before `end`, or NULL.
const Action *playback_due_action(const Playback *playback, Moment end);
// Applies the action that is due.
void playback_apply(Playback *playback);
// Runs until an action is due, and returns it. At `end`, it returns NULL.
const Action *playback_run_to_action(Playback *playback, Moment end);
void playback_run(Playback *playback, Moment end);
// NULL is no observer.
void playback_observe(Playback *playback, Observer *observer);
