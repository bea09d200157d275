#include "golden/filmstrip.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "golden/film_actions.h"
#include "image/png.h"
#include "image/sheet.h"
#include "report/markup.h"
#include "session/input.h"

enum { MOST_INPUTS = 200, MOST_EARLIER_INPUTS = 1800, LONGEST_TYPING = 200 };

// The changes of keys and joysticks in a trace.
typedef struct {
    Press *presses;
    uint64_t *entries; // of the journal
    TraceTime *times;
    size_t count;
} Inputs;

// Returns a name such as "space" or "joy1 up". The caller frees it.
static char *name_input(const Computer *computer, Input input)
{
    char *name = computer->system->input->name(computer, input);
    if (input.port == INPUT_KEYBOARD)
        return name;
    char *with_port = string_format("joy%d %s", input.port, name);
    free(name);
    return with_port;
}

static void find_inputs(const Clip *clip, Inputs *inputs)
{
    const History *history = &clip->history;
    const Computer *earliest = history_earliest(history);
    HeldInputs held = earliest->system->input->held(earliest);
    for (uint64_t i = history_earliest_entry(history); i < clip->end_entry; i++) {
        const JournalEntry *entry = journal_entry(&history->journal, i);
        Press press;
        while (input_next_press(&held, &entry->action, &press)) {
            if (i < clip->first_entry)
                continue;
            inputs->times = alloc_grow(inputs->times, inputs->count, sizeof(TraceTime));
            inputs->times[inputs->count] =
                (TraceTime){clip->take, entry->frame - clip->first_frame};
            inputs->entries = alloc_grow(inputs->entries, inputs->count, sizeof(uint64_t));
            inputs->entries[inputs->count] = i;
            *APPEND(inputs->presses, inputs->count) = press;
        }
    }
}

// The latest inputs matter most.
static void add_inputs(const Computer *computer, const Inputs *inputs, TestResult *result)
{
    Film *film = &result->film;
    film->omitted_inputs = inputs->count - MIN(inputs->count, MOST_INPUTS + MOST_EARLIER_INPUTS);
    for (size_t i = film->omitted_inputs; i < inputs->count; i++) {
        Press press = inputs->presses[i];
        FilmInput input = {inputs->times[i].frame, name_input(computer, press.input), press.down};
        if (i + MOST_INPUTS < inputs->count)
            *APPEND(film->earlier_inputs, film->earlier_input_count) = input;
        else
            *APPEND(result->film_inputs, result->film_input_count) = input;
    }
}

static void add_typing(const Typing *typing, const Inputs *inputs, Film *film)
{
    FilmTyping found = {0};
    for (size_t i = inputs->count; i-- > film->omitted_inputs;) {
        uint64_t entry = inputs->entries[i];
        if (inputs->times[i].take == typing->take && typing->first_entry <= entry &&
            entry < typing->end_entry) {
            found.first_input = i - film->omitted_inputs;
            found.input_count++;
        }
    }
    if (!found.input_count)
        return;
    found.text = alloc_string(typing->text);
    markup_shorten(found.text, LONGEST_TYPING);
    *APPEND(film->typings, film->typing_count) = found;
}

static void count_inputs_before_shots(const Inputs *inputs, const Shots *shots, Film *film)
{
    size_t next = film->omitted_inputs;
    for (size_t i = 0; i < shots->count; i++) {
        const Shot *shot = &shots->items[i];
        while (next < inputs->count && (shot->reason == FILM_AT_END ||
                                        trace_time_is_before(inputs->times[next], shot->time)))
            next++;
        film->captions[i].inputs = next - film->omitted_inputs;
    }
}

static Shots take_shots(Trace *trace, const Inputs *inputs)
{
    TraceTime *presses = NULL;
    size_t count = 0;
    for (size_t i = 0; i < inputs->count; i++)
        if (inputs->presses[i].down)
            *APPEND(presses, count) = inputs->times[i];
    Shots shots = shots_take(trace, presses, count);
    free(presses);
    return shots;
}

static bool save_sheet(const Shots *shots, const char *path, TestResult *result, Error *error)
{
    SheetCell *cells = alloc_zeroed(shots->count * sizeof *cells);
    for (size_t i = 0; i < shots->count; i++)
        cells[i] = (SheetCell){shots->items[i].picture, shots->items[i].time.frame};
    Picture sheet = sheet_draw(cells, shots->count);
    bool ok = png_save(path, &sheet, error);
    picture_free(&sheet);
    for (size_t i = 0; i < shots->count; i++) {
        Rect at = cells[i].place;
        *APPEND(result->film_frames, result->film_frame_count) =
            (FilmFrame){cells[i].number, (uint64_t)at.x, (uint64_t)at.y, (uint64_t)at.width,
                        (uint64_t)at.height};
    }
    free(cells);
    result->filmstrip = ok ? alloc_string(path) : NULL;
    return ok;
}

static bool keep_trace(const Session *session, Trace *trace, const char *path, TestResult *result,
                       Error *error)
{
    trace_update(trace, &session->now);
    Inputs inputs = {0};
    for (size_t i = 0; i < trace->clip_count; i++)
        find_inputs(&trace->clips[i], &inputs);
    Shots shots = take_shots(trace, &inputs);
    film_describe_actions(&trace->log, &shots, &result->film);
    add_inputs(session->now.computer, &inputs, result);
    for (size_t i = 0; i < trace->typing_count; i++)
        add_typing(&trace->typings[i], &inputs, &result->film);
    count_inputs_before_shots(&inputs, &shots, &result->film);
    bool ok = !shots.count || save_sheet(&shots, path, result, error);
    shots_free(&shots);
    free(inputs.presses);
    free(inputs.entries);
    free(inputs.times);
    return ok;
}

bool filmstrip_keep(Session *session, const char *path, TestResult *result, Error *error)
{
    if (session->trace)
        return keep_trace(session, session->trace, path, result, error);
    Trace *past = trace_new(&session->now);
    trace_include_past(past);
    bool ok = keep_trace(session, past, path, result, error);
    trace_free(past);
    return ok;
}
