// A trace is the record of one test on one computer: the script's actions, and clips from which
// its pictures can be replayed.
//
// A history reaches back only a minute or two, and a restore replaces it. A clip is a copy of the
// history from before that happened. It shares the checkpoints and the journal, so nothing is
// copied or drawn while the test runs.
#pragma once

#include "session/action_log.h"
#include "session/snapshot.h"

enum { TRACE_MOST_CLIPS = 16, TRACE_MOST_TYPINGS = 256 };

typedef struct {
    History history;
    uint64_t take;
    uint64_t from, to;               // the first and last frame that it has a picture of
    uint64_t first_entry, end_entry; // its part of the journal
    uint64_t first_frame;            // as in Snapshot
    uint64_t frames_before;          // that the test had run at `from`, in all takes
} Clip;

// The journal has only keys, and which characters those make depends on the keyboard.
typedef struct {
    char *text;
    uint64_t take, first_entry, end_entry;
} Typing;

typedef struct {
    ActionLog log;
    uint64_t action_entry; // the end of the journal when the latest action began
    Typing *typings;       // the latest
    size_t typing_count;
    // In the order of the test. A very long test has gaps between them.
    Clip clips[TRACE_MOST_CLIPS + 1];
    size_t clip_count;

    // The present take.
    uint64_t take, start_frame, start_entry, frames_before;
    bool is_jumping; // Its start is not known yet.
    // Where the latest clip was saved.
    uint64_t saved_frame, saved_entry;
} Trace;

// The trace begins at the present moment. In all these functions, `now` is the same session's.
Trace *trace_new(const Snapshot *now);
// Makes the trace begin as early as the history reaches.
void trace_include_past(Trace *trace);
void trace_free(Trace *trace);

// Call this just before the script's action has its effect.
void trace_add_action(Trace *trace, const Snapshot *now, const CallSite *site);
// Tells that the latest action has typed the whole of that text.
void trace_add_typing(Trace *trace, const Snapshot *now, const char *text);
void trace_add_failure(Trace *trace, const Snapshot *now, ScriptLine line);
// Call this before history_frame_ended, which may forget the past.
void trace_frame_ended(Trace *trace, const Snapshot *now);
// Brings the actions and the clips up to the present. The trace can go on afterwards.
void trace_update(Trace *trace, const Snapshot *now);

// The clip that has that picture, or NULL.
Clip *trace_find_clip(Trace *trace, TraceTime time);
// Pictures are quickest in their order. The caller frees the result.
Picture clip_picture(Clip *clip, uint64_t frame);
