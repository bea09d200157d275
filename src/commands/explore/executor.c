#include "commands/explore/executor.h"

#include <math.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "debug/debugger.h"
#include "os/interrupt.h"
#include "runner/settings.h"
#include "session/boot.h"
#include "session/hang.h"

enum { QUICK_HANG_TEST_FRAMES = 30, FRAMES_TO_SETTLE = 300, MOST_FRAMES_TO_MINIMISE = 250000 };

// The program does not control what RAM holds at power-on. So a condition that reads uninitialised
// RAM counts only if it is true for every value of that RAM. The value that last made the condition
// false is tried first.
static Outcome holds_for_any_power_on(Executor *executor, bool *holds)
{
    UnwrittenPeeks *peeks = &executor->session->unwritten_peeks;
    peeks->happened = false;
    Outcome outcome = script_condition_holds(executor->condition, holds);
    if (outcome.kind != OUTCOME_PASSED || !*holds || !peeks->happened)
        return outcome;
    peeks->pretends = true;
    for (unsigned tried = 0; *holds && tried <= UINT8_MAX; tried++) {
        if (script_condition_holds(executor->condition, holds).kind != OUTCOME_PASSED)
            *holds = false;
        if (*holds)
            peeks->value++;
    }
    peeks->pretends = false;
    if (!*holds && !executor->condition_held) {
        executor->ignored_until = session_frame(executor->session);
        executor->ignored_address = peeks->address;
    }
    return (Outcome){OUTCOME_PASSED};
}

// A value that the program has not written yet says nothing about its progress.
static void measure_approach(Executor *executor)
{
    UnwrittenPeeks *peeks = &executor->session->unwritten_peeks;
    Approach *latest = &executor->latest;
    const char *words = NULL;
    *latest = (Approach){.frame = session_frame(executor->session)};
    bool is_stop = latest->frame == executor->stop_frame;
    peeks->happened = false;
    if (!script_condition_distance(executor->condition, executor->request->condition,
                                   &latest->distance, is_stop ? &words : NULL) ||
        peeks->happened) {
        latest->distance = INFINITY;
        return;
    }
    if (latest->distance < executor->nearest.distance)
        executor->nearest = *latest;
    if (words && *words) {
        free(executor->values_at_stop);
        executor->values_at_stop = alloc_string(words);
    }
}

static bool test_condition(void *context, const HookEvent *event, Error *error)
{
    Executor *executor = context;
    bool holds = false;
    (void)event;
    Outcome outcome = holds_for_any_power_on(executor, &holds);
    if (holds && !executor->condition_held) {
        executor->held_from = session_frame(executor->session);
        executor->condition_held = true;
    }
    if (outcome.kind == OUTCOME_PASSED && executor->request->wants_condition)
        measure_approach(executor);
    if (executor->stop_frame && session_frame(executor->session) == executor->stop_frame)
        return FAIL(error, "the frame to stop at has come");
    if (outcome.kind == OUTCOME_PASSED)
        return true;
    if (!executor->condition_error)
        executor->condition_error = string_format("the condition failed: %s", outcome.message);
    return FAIL(error, "%s", executor->condition_error);
}

static bool open_condition(Executor *executor, Error *error)
{
    Outcome outcome;
    executor->host = (LuaHost){.script = "the condition", .root = executor->settings->root};
    executor->condition = script_open_condition(&executor->host, executor->request->condition,
                                                executor->session, &outcome);
    if (outcome.kind != OUTCOME_PASSED)
        return FAIL(error,
                    "the condition must be a Lua expression, such as \"m:peek('level') == 2\": %s",
                    outcome.message);
    Debugger *debugger = debugger_of(executor->session);
    debugger_add_hook(debugger, HOOK_FRAME, (MemoryRange){0});
    debugger->hooks.deliver = test_condition;
    debugger->hooks.context = executor;
    return true;
}

bool executor_open(Executor *executor, const Settings *settings, const ExploreRequest *request,
                   Error *error)
{
    BootOptions options = settings_boot_options(settings, request->media);
    options.fail_on = LEVEL_FATAL;
    *executor = (Executor){settings, request, boot_prepare(&options, error)};
    executor->time_limit = time_limit_start(settings->timeout);
    executor->ignored_address = NO_ADDRESS;
    if (!executor->session)
        return false;
    executor->session->harness.tracks_writes = request->condition != NULL;
    if (!boot_start(executor->session, error))
        return false;
    snapshot_copy(&executor->start, &executor->session->now);
    if (!request->condition)
        return true;
    return open_condition(executor, error);
}

void executor_close(Executor *executor)
{
    if (executor->condition)
        script_close(executor->condition);
    snapshot_free(&executor->start);
    session_release(executor->session);
    free(executor->condition_error);
    free(executor->values_at_stop);
}

bool executor_is_out_of_time(const Executor *executor)
{
    Error unused;
    return !time_limit_check(&executor->time_limit, &unused) || interrupt_came();
}

void executor_save(const Executor *executor, Snapshot *snapshot)
{
    snapshot_copy(snapshot, &executor->session->now);
    history_free(&snapshot->history);
}

static void restore(Executor *executor, const Snapshot *snapshot)
{
    session_restore(executor->session, snapshot);
    findings_free(&executor->session->findings);
    executor->condition_held = false;
    executor->ignored_until = 0;
    executor->nearest = executor->latest = (Approach){INFINITY};
}

void executor_load(Executor *executor, const Snapshot *snapshot)
{
    restore(executor, snapshot);
    history_start(&executor->session->now.history, executor->session->now.computer);
}

static void restart(Executor *executor)
{
    restore(executor, &executor->start);
}

bool executor_play(Executor *executor, Move move)
{
    Error unused;
    return move_play(executor->session, move, &unused);
}

void executor_play_to_frame(Executor *executor, const Moves *moves, uint64_t frame)
{
    restart(executor);
    executor->stop_frame = frame;
    size_t played = 0;
    while (played < moves->count && executor_play(executor, moves->items[played]))
        played++;
    executor->stop_frame = 0;
}

static bool has_hit(const Executor *executor, const Hit *hit)
{
    if (hit->is_condition)
        return executor->condition_held;
    const Findings *findings = &executor->session->findings;
    for (size_t i = 0; i < findings->count; i++)
        if (findings_are_alike(&findings->items[i], &hit->finding))
            return true;
    return false;
}

// A hang that the user ignores with --allow leaves no finding.
static void look_for_hang(Executor *executor, uint64_t hang_frames)
{
    HangVerdict verdict;
    Error unused;
    if (hang_detect(executor->session, hang_frames, &verdict, &unused) && verdict.hangs)
        session_report(executor->session, &verdict.fault, &unused);
}

bool executor_idles_at(Executor *executor, uint16_t address)
{
    uint64_t frames = session_frame(executor->session) + FRAMES_TO_SETTLE;
    HangVerdict verdict;
    Error unused;
    restart(executor);
    if (!session_run(executor->session, frames, &unused) ||
        !hang_detect(executor->session, QUICK_HANG_TEST_FRAMES, &verdict, &unused))
        return false;
    return verdict.fault.pc == address;
}

size_t executor_reproduce(Executor *executor, const Moves *moves, const Hit *hit,
                          uint64_t hang_frames)
{
    size_t played = 0;
    bool running = true;
    restart(executor);
    while (running && played < moves->count && !has_hit(executor, hit))
        running = executor_play(executor, moves->items[played++]);
    if (running && !hit->is_condition && hit->finding.rule == &rule_hang)
        look_for_hang(executor, hang_frames);
    return has_hit(executor, hit) ? played : NOT_REPRODUCED;
}

typedef struct {
    Executor *executor;
    Moves *moves;
    const Hit *hit;
    uint64_t frames_spent;
} Minimiser;

// Replaces `count` moves by one move, or by none if `replacement` is NULL. The change is kept only
// if the moves still lead to the hit.
static bool try_change(Minimiser *minimiser, size_t first, size_t count, const Move *replacement)
{
    const Moves *moves = minimiser->moves;
    Moves changed = {0};
    if (minimiser->frames_spent > MOST_FRAMES_TO_MINIMISE ||
        executor_is_out_of_time(minimiser->executor))
        return false;
    moves_add(&changed, moves->items, first);
    if (replacement)
        moves_add(&changed, replacement, 1);
    moves_add(&changed, moves->items + first + count, moves->count - first - count);
    changed.count =
        executor_reproduce(minimiser->executor, &changed, minimiser->hit, QUICK_HANG_TEST_FRAMES);
    minimiser->frames_spent += session_frame(minimiser->executor->session) + QUICK_HANG_TEST_FRAMES;
    if (changed.count == NOT_REPRODUCED) {
        free(changed.items);
        return false;
    }
    free(moves->items);
    *minimiser->moves = changed;
    return true;
}

// Tries to remove each chunk of `size` moves. Returns whether any chunk was removed.
static bool remove_chunks(Minimiser *minimiser, size_t size)
{
    bool removed = false;
    size_t first = 0;
    while (first < minimiser->moves->count) {
        if (try_change(minimiser, first, MIN(size, minimiser->moves->count - first), NULL))
            removed = true;
        else
            first += size;
    }
    return removed;
}

// A move that only lets time pass becomes a wait. Other moves are made as short as possible.
static void simplify(Minimiser *minimiser)
{
    for (size_t i = 0; i < minimiser->moves->count; i++) {
        Move move = minimiser->moves->items[i];
        Move wait = {MOVE_WAIT, (uint8_t)move_frames(move)};
        if (move.input != MOVE_WAIT && try_change(minimiser, i, 1, &wait))
            continue;
        Move shortest = move_shortest(move);
        if (move.frames > shortest.frames)
            try_change(minimiser, i, 1, &shortest);
    }
}

void executor_minimise(Executor *executor, Moves *moves, const Hit *hit)
{
    Minimiser minimiser = {executor, moves, hit};
    for (size_t size = moves->count; size > 1; size = (size + 1) / 2)
        remove_chunks(&minimiser, size);
    remove_chunks(&minimiser, 1);
    simplify(&minimiser);
    while (remove_chunks(&minimiser, 1))
        continue;
}
