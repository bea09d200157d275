// A computer's past: a few checkpoints, and a journal of what was done to it.
//
// A running computer draws nothing and remembers nothing. To get a picture, or to learn which
// instruction did something, a second computer replays the journal from a checkpoint.
#pragma once

#include "computer/journal.h"
#include "computer/system.h"

typedef struct Checkpoint Checkpoint;

// A point in a computer's past. Several actions can be done at one tick, so they are counted too.
typedef struct {
    uint64_t tick, entries;
} Moment;

static inline bool moment_is_before(Moment a, Moment b)
{
    return a.tick < b.tick || (a.tick == b.tick && a.entries < b.entries);
}

// Entries that the journal has dropped, and the checkpoint to which they lead.
typedef struct {
    Journal journal;
    Checkpoint *end;
} Era;

enum { MOST_ERAS = 6 };

typedef struct History {
    Checkpoint *older, *newer;
    Checkpoint *far_older, *far_newer; // much further apart, for a filmstrip
    Journal journal;

    // The distant past, which only a Playback reaches. It goes back to `origin`.
    Checkpoint *first; // at or before `origin`
    Moment origin;
    Era eras[MOST_ERAS]; // the oldest is the first
    size_t era_count;
    bool has_forgotten; // There were too many actions, so `origin` has moved on.

    // The last replay, kept so that the next can go on from it.
    Computer *replay;
    uint64_t replayed; // entries, the forgotten ones included
    bool replay_is_valid;
    uint64_t frames_drawn; // the frame count at the end of the frame that it drew last; or 0
    uint64_t drawn_until;  // the tick at which it stopped after that frame
} History;

// Begins anew from the computer's present state. `history` may be all zeroes.
void history_start(History *history, const Computer *computer);
// Makes the present moment the origin. What came before it is of no interest to a script.
void history_set_origin(History *history, const Computer *computer);
// Frees the memory that only makes the next look at the past quicker.
void history_free_caches(History *history);
void history_free(History *history);
// `to` shares the checkpoints of `from`.
void history_copy(History *to, const History *from);

// Does the action, and writes it in the journal.
void history_apply(History *history, Computer *computer, const Action *action);
// Call it right after each vertical sync. `frames_ahead` more frames are certain to be run.
void history_frame_ended(History *history, const Computer *computer, uint64_t frames_ahead);

Moment history_now(const History *history, const Computer *computer);
// The latest checkpoint before that moment, or else the first. It sets `at` to its moment.
const Computer *history_checkpoint_before(const History *history, Moment moment, Moment *at);
// Any entry since the first checkpoint. It is NULL for one that is not made yet.
const JournalEntry *history_entry(const History *history, uint64_t number);

// The functions below reach only the recent past, and "the oldest checkpoint" is `far_older`.

// The computer at the oldest checkpoint, and the number of the first entry after that.
const Computer *history_earliest(const History *history);
uint64_t history_earliest_entry(const History *history);
// The computer as it was at that cycle, or at the oldest checkpoint if that is later. The result is
// valid until the next look at the past.
const Computer *history_at(History *history, uint64_t cycles);
// Runs the result of history_at on to `tick`, with an observer.
void history_watch(History *history, uint64_t tick, Observer *observer);
// The frame whose end made the count `frames`, which must be past the oldest checkpoint. For 0 it
// is a black picture. The caller frees it.
Picture history_picture(History *history, uint64_t frames, bool with_border);
// Where the instruction was that ended at that cycle, which lies in the present frame.
Location history_location_before(History *history, uint64_t cycles);
