// Chooses the frames of a filmstrip, and replays a trace to take their pictures.
#pragma once

#include "report/film.h"
#include "session/trace.h"

#define NO_ACTION SIZE_MAX

typedef struct {
    TraceTime time;
    FilmReason reason;
    size_t action;     // the index of the action that it shows, or NO_ACTION
    uint64_t position; // the frames that the test had run, in all takes
    uint64_t worth;    // for the choice among shots of the same reason
    Picture picture;
} Shot;

typedef struct {
    Shot *items;
    size_t count;
} Shots;

// The shots are in the order of the test. `presses` stand in for the actions of a test that has no
// script. The cost is at most one replay of the trace's clips.
Shots shots_take(Trace *trace, const TraceTime *presses, size_t press_count);
void shots_free(Shots *shots);

static inline bool trace_time_is_before(TraceTime a, TraceTime b)
{
    return a.take == b.take ? a.frame < b.frame : a.take < b.take;
}
