// A second computer that repeats a session's past and can run on beyond the present, so that we can
// ask what would have happened. Nothing that it does reaches the session. It has no hooks and no
// rules, and after the present its inputs stay as they are.
#pragma once

#include "session/session.h"

// A change from outside that the session's computer did not get.
typedef struct {
    uint64_t tick;
    void (*apply)(Computer *computer, const void *context, int amount);
    const void *context;
    int amount;
} Nudge;

enum { FORK_MOST_NUDGES = 2 };

typedef struct {
    Computer *computer;
    const Journal *journal;
    uint64_t next_entry;
    int64_t delay;                  // ticks by which each entry of the journal comes late
    Nudge nudges[FORK_MOST_NUDGES]; // those still to come, the earliest first
    size_t nudge_count;
} Fork;

// Which picture of a frame is meant.
typedef struct {
    bool with_border, hides_sprites;
} ScreenView;

// A fork is valid until the session runs again. If the history does not reach back to that time,
// the fork begins where the history does.
Fork fork_at(Session *session, uint64_t cycles);
// It begins before the frame whose end makes the count `frames`.
Fork fork_before_frame(Session *session, uint64_t frames);
// It begins where the script got the computer, or else at the start of the history.
Fork fork_at_hand_over(Session *session);
Fork fork_copy(const Fork *fork);
void fork_free(Fork *fork);

void fork_add_nudge(Fork *fork, Nudge nudge);
// Runs to that frame or that tick, whichever comes first.
void fork_run(Fork *fork, uint64_t frame, uint64_t tick);
void fork_watch(Fork *fork, uint64_t tick, Observer *observer);
// Runs to the end of the frame that makes the count `frames`, and returns that frame. The picture
// has no pixels if the fork is already past the frame's start. The caller frees it.
Picture fork_picture(Fork *fork, uint64_t frames, ScreenView view);
// Runs to the tick `from`, and then records until the tick `to`. The caller frees the recording.
Recording fork_record(Fork *fork, uint64_t from, uint64_t to);

// The session's last finished frame, or one so many frames before it. The picture has no pixels if
// the history does not reach back that far. The caller frees it.
Picture fork_past_picture(Session *session, uint64_t frames_back, ScreenView view);
// The length of a frame now.
uint64_t fork_frame_ticks(const Computer *computer);
