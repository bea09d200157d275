#include "debug/last_write.h"

#include <inttypes.h>
#include <stdlib.h>

// Watching is several times slower than running, so a longer span is halved first.
enum { LONGEST_WATCH_SECONDS = 20 };

typedef struct {
    const Session *session;
    const WriteTarget *target;
    MemoryCell *cells; // NULL for a variable
    LastWrite *result;
    Error *error;
} Search;

// Uses up the playback. It returns false if the host's time is up.
static bool search_span(Search *search, Playback *playback, Moment end)
{
    const System *system = session_system(search->session);
    uint64_t longest = (uint64_t)LONGEST_WATCH_SECONDS * system->hz * system->ticks_per_cycle;
    uint64_t start = playback_now(playback).tick;
    LastWrite *result = search->result;
    if (!time_limit_check(search->session->time_limit, search->error))
        return false;
    if (end.tick <= start + longest) {
        const WriteTarget *target = search->target;
        result->exists =
            target->variable
                ? write_watch_variable(playback, end, target->variable, &result->write)
                : write_watch_memory(playback, end, target, search->cells, &result->write);
        return true;
    }
    Playback later = playback_copy(playback);
    playback_run(&later, (Moment){start + (end.tick - start) / 2});
    Moment middle = playback_now(&later);
    bool ok = search_span(search, &later, end);
    playback_close(&later);
    return ok && (result->exists || search_span(search, playback, middle));
}

// Goes back from checkpoint to checkpoint, since most writes are recent.
static bool search_back(Search *search, Moment end)
{
    const History *history = &search->session->now.history;
    bool ok = true;
    while (ok && !search->result->exists && moment_is_before(history->origin, end)) {
        Moment start;
        const Computer *checkpoint = history_checkpoint_before(history, end, &start);
        Playback playback = {history, computer_copy(NULL, checkpoint, COPY_HARDWARE),
                             start.entries};
        playback_run(&playback, history->origin);
        ok = search_span(search, &playback, end);
        playback_close(&playback);
        end = start;
    }
    return ok;
}

static MemoryCell *cells_at(const Session *session, const WriteTarget *target, Moment moment)
{
    const Snapshot *now = &session->now;
    if (!moment_is_before(moment, history_now(&now->history, now->computer)))
        return write_watch_cells(now->computer, target);
    Playback playback = playback_open(&now->history, moment);
    MemoryCell *cells = write_watch_cells(playback.computer, target);
    playback_close(&playback);
    return cells;
}

static bool fail_as_forgotten(const Session *session, Error *error)
{
    Playback playback = playback_open(&session->now.history, session->now.history.origin);
    uint64_t frame = computer_time(playback.computer).frame - session->now.first_frame;
    playback_close(&playback);
    return FAIL(error,
                "nothing has written there since frame %" PRIu64
                ". The frames before it cannot be replayed, because the test has made too many "
                "pokes, calls and inputs. Ask earlier, or use m:on_write",
                frame);
}

bool last_write_find(const Session *session, const WriteTarget *target, Moment moment,
                     LastWrite *result, Error *error)
{
    assert(target->variable || target->size);
    Search search = {session, target, .result = result, .error = error};
    *result = (LastWrite){.is_ram = true};
    if (!target->variable) {
        search.cells = cells_at(session, target, moment);
        result->is_ram = search.cells[0].is_ram;
    }
    bool ok = search_back(&search, moment);
    free(search.cells);
    if (ok && !result->exists && session->now.history.has_forgotten)
        return fail_as_forgotten(session, error);
    return ok;
}
