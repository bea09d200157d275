#include "session/trace.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

// A history reaches back further than either of these.
enum { FRAMES_BETWEEN_SAVES = 2048, ENTRIES_BETWEEN_SAVES = 1024 };

enum { LATEST_CLIPS_KEPT = 2 };

static uint64_t frame_of(const Snapshot *now)
{
    return computer_time(now->computer).frame - now->first_frame;
}

static void start_take(Trace *trace, const Snapshot *now, uint64_t frame)
{
    trace->start_frame = trace->saved_frame = frame;
    trace->start_entry = trace->saved_entry = now->history.journal.end;
    trace->is_jumping = false;
}

Trace *trace_new(const Snapshot *now)
{
    Trace *trace = alloc_zeroed(sizeof *trace);
    // Until the computer is switched on, its time is undefined.
    start_take(trace, now, now->history.newer ? frame_of(now) : 0);
    return trace;
}

void trace_include_past(Trace *trace)
{
    trace->start_frame = trace->start_entry = 0;
}

void trace_free(Trace *trace)
{
    if (!trace)
        return;
    for (size_t i = 0; i < trace->clip_count; i++)
        history_free(&trace->clips[i].history);
    for (size_t i = 0; i < trace->typing_count; i++)
        free(trace->typings[i].text);
    free(trace->typings);
    action_log_free(&trace->log);
    free(trace);
}

static void remove_clip(Trace *trace, size_t index)
{
    history_free(&trace->clips[index].history);
    trace->clip_count--;
    memmove(&trace->clips[index], &trace->clips[index + 1],
            (trace->clip_count - index) * sizeof(Clip));
}

// Removes the clip whose neighbours are closest, so that the others stay spread over the test.
static void thin_clips(Trace *trace)
{
    size_t best = 1;
    uint64_t least = UINT64_MAX;
    for (size_t i = 1; i + LATEST_CLIPS_KEPT < trace->clip_count; i++) {
        uint64_t gap = trace->clips[i + 1].frames_before - trace->clips[i - 1].frames_before;
        if (gap < least) {
            least = gap;
            best = i;
        }
    }
    remove_clip(trace, best);
}

// The later clip is right where two overlap: a method may have tried something and gone back.
static void make_way_for(Trace *trace, const Clip *later)
{
    while (trace->clip_count) {
        Clip *last = &trace->clips[trace->clip_count - 1];
        if (last->take != later->take)
            return;
        if (last->from < later->from) {
            last->to = MIN(last->to, later->from - 1);
            last->end_entry = MIN(last->end_entry, later->first_entry);
            return;
        }
        remove_clip(trace, trace->clip_count - 1);
    }
}

// Frames from before the script got the computer are left out.
static uint64_t first_picture(const Trace *trace, const Snapshot *now)
{
    uint64_t age =
        computer_time(now->computer).frame - computer_time(history_earliest(&now->history)).frame;
    uint64_t earliest = frame_of(now) - MIN(age, frame_of(now));
    return MAX(earliest + 1, trace->start_frame);
}

static void save_clip(Trace *trace, const Snapshot *now)
{
    const History *history = &now->history;
    trace->saved_frame = frame_of(now);
    trace->saved_entry = history->journal.end;
    if (!history->newer) // The computer was never switched on.
        return;
    Clip clip = {.take = trace->take,
                 .from = first_picture(trace, now),
                 .to = frame_of(now),
                 .first_entry = MAX(trace->start_entry, history_earliest_entry(history)),
                 .end_entry = history->journal.end,
                 .first_frame = now->first_frame};
    if (clip.from > clip.to)
        return;
    clip.frames_before = trace->frames_before + clip.from - trace->start_frame;
    history_copy(&clip.history, history);
    make_way_for(trace, &clip);
    trace->clips[trace->clip_count++] = clip;
    if (trace->clip_count > TRACE_MOST_CLIPS)
        thin_clips(trace);
}

// A jump is said to happen where it lands. Where it came from may depend on an earlier test.
static void land(Trace *trace, const Snapshot *now, uint64_t frame)
{
    start_take(trace, now, frame);
    trace->log.actions[trace->log.count - 1].start.frame = frame;
}

static TraceTime catch_up(Trace *trace, const Snapshot *now)
{
    uint64_t frame = frame_of(now);
    if (trace->is_jumping)
        land(trace, now, frame);
    action_log_extend(&trace->log, frame);
    return (TraceTime){trace->take, frame};
}

static void end_take(Trace *trace, const Snapshot *now)
{
    uint64_t frame = frame_of(now);
    if (trace->log.count)
        save_clip(trace, now);
    trace->frames_before += frame - MIN(frame, trace->start_frame) + 1;
    trace->take++;
    trace->is_jumping = true;
}

void trace_add_action(Trace *trace, const Snapshot *now, const CallSite *site)
{
    TraceTime time = catch_up(trace, now);
    if (site->kind == SCRIPT_ACTION_JUMP) {
        end_take(trace, now);
        time.take = trace->take;
    }
    action_log_add(&trace->log, site, time);
    trace->action_entry = now->history.journal.end;
}

void trace_add_typing(Trace *trace, const Snapshot *now, const char *text)
{
    if (trace->typing_count == TRACE_MOST_TYPINGS) {
        free(trace->typings[0].text);
        trace->typing_count--;
        memmove(trace->typings, trace->typings + 1, trace->typing_count * sizeof(Typing));
    }
    *APPEND(trace->typings, trace->typing_count) =
        (Typing){alloc_string(text), trace->take, trace->action_entry, now->history.journal.end};
}

void trace_add_failure(Trace *trace, const Snapshot *now, ScriptLine line)
{
    action_log_fail_at(&trace->log, line, catch_up(trace, now));
}

void trace_frame_ended(Trace *trace, const Snapshot *now)
{
    uint64_t frame = frame_of(now);
    if (trace->is_jumping)
        land(trace, now, frame - 1);
    if (frame >= trace->saved_frame + FRAMES_BETWEEN_SAVES ||
        now->history.journal.end >= trace->saved_entry + ENTRIES_BETWEEN_SAVES)
        save_clip(trace, now);
}

void trace_update(Trace *trace, const Snapshot *now)
{
    catch_up(trace, now);
    save_clip(trace, now);
}

Clip *trace_find_clip(Trace *trace, TraceTime time)
{
    for (size_t i = 0; i < trace->clip_count; i++) {
        Clip *clip = &trace->clips[i];
        if (clip->take == time.take && clip->from <= time.frame && time.frame <= clip->to)
            return clip;
    }
    return NULL;
}

Picture clip_picture(Clip *clip, uint64_t frame)
{
    assert(clip->from <= frame && frame <= clip->to);
    return history_picture(&clip->history, frame + clip->first_frame, false);
}
