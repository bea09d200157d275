// The spec runs in a worker, so the limits of time and memory hold as they do in `test`. A task is
// a test's number, or 0 for what the file does outside its tests.
#include "commands/check/spec.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "commands/worker_main.h"
#include "os/path.h"
#include "runner/briefing.h"
#include "runner/script_host.h"
#include "session/input.h"
#include "systems/msx/input.h"
#include "systems/registry.h"

// On another machine, the same thing may happen a little later.
enum { FRAMES_AFTER_A_SPEC = 30 };

// A worker's answer. It is followed by `step_count` steps, each with its key's name and a NUL.
typedef struct {
    size_t test_count, step_count;
    uint64_t frames;
    bool has_failed;
    Error failure;
} Answer;

typedef struct {
    Run *run;
    const Model *model;
    SpecFile file;
    size_t test_count;

    // In the worker.
    LuaHost host;
    Script *script;
    TestRun test;
    bool ignored_last_failure;
    char *load_failure;
    Script *busted_script; // runs the tests, if the file needs busted's order

    // In the parent.
    size_t first_task;
    Timeline *longest;
    uint64_t frames;
    bool has_failed;
    Error *error;
} SpecInputs;

// Frames count from the program's start, also in a test that began at power-on.
static uint64_t take_inputs(const Session *session, Timeline *timeline)
{
    const Snapshot *now = &session->now;
    const Journal *journal = &now->history.journal;
    uint64_t start = computer_status(now->computer).started_in;
    HeldInputs held = {0};
    for (uint64_t number = journal->first; number < journal->end; number++) {
        const JournalEntry *entry = journal_entry(journal, number);
        Press press;
        while (input_next_press(&held, &entry->action, &press))
            timeline_append(timeline,
                            (TimelineStep){entry->frame - MIN(entry->frame, start),
                                           press.down ? TIMELINE_HOLD : TIMELINE_RELEASE,
                                           press.input.port,
                                           msx_input_name(&keyboard_international, press.input)});
    }
    uint64_t end = computer_time(now->computer).frame;
    return end - MIN(end, start);
}

static uint64_t take_longest_inputs(const TestRun *test, Timeline *longest)
{
    uint64_t most = 0;
    for (size_t i = 0; i < test->machine_count; i++) {
        Timeline own = {0};
        uint64_t frames = take_inputs(test->machines[i].session, &own);
        if (frames > most) {
            timeline_free(longest);
            *longest = own;
            most = frames;
        } else {
            timeline_free(&own);
        }
    }
    return most;
}

static bool has_found_a_fault(const TestRun *test)
{
    for (size_t i = 0; i < test->machine_count; i++) {
        const Session *session = test->machines[i].session;
        Level least = MIN(LEVEL_ERROR, MIN(session->fail_on, test->run->settings->boot.fail_on));
        for (size_t j = 0; j < session->findings.count; j++)
            if (session->findings.items[j].level >= least)
                return true;
    }
    return false;
}

// Goldens and findings do not matter here, but any other failure would cut the inputs short. When a
// block's setup fails, its later tests fail too, without a machine.
static bool can_ignore_failure(SpecInputs *spec, size_t number)
{
    bool follows_ignored = number && spec->ignored_last_failure && !spec->test.machine_count &&
                           script_test(spec->script, number).joins;
    return follows_ignored || has_found_a_fault(&spec->test);
}

static Outcome open_in_busted_order(SpecInputs *spec)
{
    Outcome outcome;
    script_close(spec->script);
    spec->script = script_host_open(&spec->host, spec->run->settings, &outcome);
    if (outcome.kind == OUTCOME_PASSED)
        outcome = script_collect_in_busted_order(spec->script, &spec->test_count);
    if (outcome.kind == OUTCOME_PASSED)
        spec->busted_script = script_host_open(&spec->host, spec->run->settings, &outcome);
    return outcome;
}

static Outcome open_spec(SpecInputs *spec)
{
    Outcome outcome;
    spec->host = script_host(spec->run, spec->file.path, spec->model, &spec->test, true);
    spec->host.boot.fail_on = LEVEL_NEVER;
    spec->script = script_host_open(&spec->host, spec->run->settings, &outcome);
    if (outcome.kind != OUTCOME_PASSED)
        return outcome;
    outcome = script_collect(spec->script, &spec->test_count);
    // The message belongs to the script, and the next call of the script may free it.
    spec->load_failure = alloc_string(outcome.message);
    outcome.message = spec->load_failure;
    if (script_needs_busted_order(spec->script, spec->test_count))
        return open_in_busted_order(spec);
    return outcome;
}

static Outcome run_test(SpecInputs *spec, size_t number)
{
    Script *script = spec->script;
    if (spec->busted_script) {
        const char *name = script_test(script, number).name;
        return script_run_in_busted_order(spec->busted_script, number, name,
                                          script_seed_for(spec->run->settings, name),
                                          number == spec->test_count);
    }
    bool next_joins = number < spec->test_count && script_test(script, number + 1).joins;
    script_seed(script, script_seed_for(spec->run->settings, script_test(script, number).name));
    return script_run_test(script, number, next_joins ? number + 1 : 0);
}

static void begin_test(SpecInputs *spec)
{
    const SpecFile *file = &spec->file;
    char *out_key = string_format("check/%s", file->key);
    test_begin(&spec->test, spec->run,
               &(TestIdentity){file->path, file->path, 0, file->key, out_key, ""});
    free(out_key);
}

static void work(void *context, const Task *task, Message *details, Text *reply)
{
    SpecInputs *spec = context;
    (void)details;
    Answer answer = {0};
    Timeline inputs = {0};
    begin_test(spec);
    Outcome outcome = task->test ? run_test(spec, task->test) : open_spec(spec);
    if (outcome.kind == OUTCOME_FAILED && outcome.line)
        error_set(&answer.failure, "%s:%d: %s", spec->file.path, outcome.line, outcome.message);
    else if (outcome.kind == OUTCOME_FAILED)
        error_set(&answer.failure, "%s", outcome.message);
    spec->ignored_last_failure =
        outcome.kind == OUTCOME_FAILED && can_ignore_failure(spec, task->test);
    answer.has_failed = outcome.kind == OUTCOME_FAILED && !spec->ignored_last_failure;
    answer.frames = take_longest_inputs(&spec->test, &inputs);
    answer.test_count = spec->test_count;
    answer.step_count = inputs.count;
    text_add_bytes(reply, &answer, sizeof answer);
    for (size_t i = 0; i < inputs.count; i++) {
        text_add_bytes(reply, &inputs.steps[i], sizeof(TimelineStep));
        text_add_bytes(reply, inputs.steps[i].what, strlen(inputs.steps[i].what) + 1);
    }
    timeline_free(&inputs);
    test_free(&spec->test);
}

static void pass_spec(void *context, Message *briefing)
{
    SpecInputs *spec = context;
    briefing_model(briefing, &spec->model, registry_find);
    spec_file_pass(briefing, &spec->file);
}

static void *open_worker(Run *run, Message *briefing, void *inherited, Error *error)
{
    (void)inherited;
    (void)error;
    SpecInputs *spec = alloc_zeroed(sizeof *spec);
    spec->run = run;
    pass_spec(spec, briefing);
    return spec;
}

static void close_worker(void *context)
{
    SpecInputs *spec = context;
    begin_test(spec); // for finalizers
    if (spec->script)
        script_close(spec->script);
    if (spec->busted_script)
        script_close(spec->busted_script);
    free(spec->load_failure);
    test_free(&spec->test);
    free(spec);
}

const WorkerKind check_spec_worker = {"check --spec", pass_spec, NULL,
                                      open_worker,    work,      close_worker};

static Task task_at(void *context, size_t index, bool *follows)
{
    *follows = false;
    return (Task){.test = (uint32_t)(((const SpecInputs *)context)->first_task + index)};
}

static void read_steps(const char *bytes, size_t count, Timeline *timeline)
{
    for (size_t i = 0; i < count; i++) {
        TimelineStep step;
        memcpy(&step, bytes, sizeof step);
        step.what = alloc_string(bytes + sizeof step);
        bytes += sizeof step + strlen(step.what) + 1;
        timeline_append(timeline, step);
    }
}

// What the spec prints goes to standard error, since a report may go to standard output.
static bool take_answer(void *context, size_t index, Reply *reply)
{
    SpecInputs *spec = context;
    Answer answer;
    (void)index;
    if (reply->printed)
        fputs(reply->printed, stderr);
    if (reply->loss) {
        spec->has_failed = true;
        return FAIL(spec->error, "%s: %s", spec->file.path, reply->loss);
    }
    memcpy(&answer, reply->answer.bytes, sizeof answer);
    if (answer.has_failed) {
        spec->has_failed = true;
        return FAIL(spec->error, "%s", answer.failure.text);
    }
    spec->test_count = answer.test_count;
    if (answer.frames > spec->frames) {
        spec->frames = answer.frames;
        timeline_free(spec->longest);
        read_steps(reply->answer.bytes + sizeof answer, answer.step_count, spec->longest);
    }
    return true;
}

static bool run_tasks(SpecInputs *spec, Pool *pool, size_t first, size_t count)
{
    spec->first_task = first;
    return pool_run(pool, &(TaskList){spec, count, task_at, take_answer}, spec->error) &&
           !spec->has_failed;
}

static bool run_spec(SpecInputs *spec)
{
    const Settings *settings = spec->run->settings;
    Error unused;
    Pool *pool = pool_new(&(WorkerProgram){&check_spec_worker, spec->run, spec},
                          (PoolLimits){1, settings->timeout});
    bool ok = run_tasks(spec, pool, 0, 1);
    if (ok && spec->test_count)
        ok = run_tasks(spec, pool, 1, spec->test_count);
    bool closed = pool_close(pool, ok ? spec->error : &unused);
    if (!ok || !closed)
        return false;
    if (!spec->frames)
        return FAIL(spec->error,
                    "%s runs no machine, so the spec has no inputs that check could play",
                    spec->file.path);
    return true;
}

bool check_inputs_of_spec(Run *run, const char *path, const Model *model, Timeline *timeline,
                          uint64_t *frames, Error *error)
{
    char *folder = path_folder(path);
    SpecInputs spec = {run, model, spec_file(run->settings, path, folder), .longest = timeline,
                       .error = error};
    bool ok = run_spec(&spec);
    *frames = spec.frames + FRAMES_AFTER_A_SPEC;
    spec_file_free(&spec.file);
    free(folder);
    return ok;
}
