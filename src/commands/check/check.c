// msxtest check: runs one program with all rules on many machines. Each machine is one test.
#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "commands/check/compare.h"
#include "commands/check/needs.h"
#include "commands/check/spec.h"
#include "commands/command.h"
#include "commands/fingerprint.h"
#include "commands/worker_main.h"
#include "os/path.h"
#include "runner/briefing.h"
#include "systems/registry.h"

static const char *const standard_names[GENERATIONS] = {"msx1", "msx2", "msx2+", "turbor"};
static const char *const generation_names[GENERATIONS] = {"an MSX1", "an MSX2", "an MSX2+",
                                                          "a turbo R"};

// A task's source is an index into `machines`.
typedef struct {
    Run *run;
    const Invocation *invocation; // NULL in a worker
    CheckJob job;
    char *key; // its subfolder in the output folder
    Needs needs;
    References references;
    const MsxModel **machines;
    size_t machine_count;
    Trial **trials; // all that this process has run
    size_t trial_count;
    // Each trial reads the program again, and all of them must get the same program.
    Sha1 program;
    bool program_has_changed;
    // Of the trials of the survey. It is empty if they ran out of time.
    Sha1 survey;
} Check;

static const MsxModel *standard_of(int generation)
{
    Error unused;
    return msx_find_model(standard_names[generation], &unused);
}

static bool check_same_program(Check *check, const Trial *trial, Error *error)
{
    Sha1 program = fingerprint_of_program(trial->session->now.computer);
    if (!*check->program.hex)
        check->program = program;
    if (fingerprints_match(program, check->program))
        return true;
    check->program_has_changed = true;
    return fingerprint_fail(check->job.media, error);
}

// Runs the trial, unless it has been run before. Returns NULL if the machine cannot be built, or if
// the program has changed.
static Trial *trial_on(Check *check, const MsxModel *model, Error *error)
{
    for (size_t i = 0; i < check->trial_count; i++)
        if (check->trials[i]->model == model)
            return check->trials[i];
    const Trial *parent = model->like ? trial_on(check, model->like, error) : NULL;
    Trial trial;
    if (!trial_run(&check->job, model, &check->run->time_limit, &trial, error))
        return NULL;
    if (!check_same_program(check, &trial, error)) {
        trial_free(&trial);
        return NULL;
    }
    compare_with_references(&trial, &check->references);
    if (parent)
        compare_with_parent(&trial, parent);
    Trial *kept = alloc_copy(&trial, sizeof trial);
    *APPEND(check->trials, check->trial_count) = kept;
    return kept;
}

static const MsxModel *variant_of(const MsxModel *standard, const char *ending)
{
    Error unused;
    char *name = string_format("%s-%s", standard->base.name, ending);
    const Model *variant = registry_find(name, &unused);
    free(name);
    return variant ? msx_model(variant) : NULL;
}

// As in an experiment, the control is a machine that differs from the tested one in only one thing.
typedef struct {
    const MsxModel *model;  // NULL if there is no control
    const char *difference; // what the tested machine has, and the control does not
} ControlMachine;

// A standard machine has several possible controls. If it fails, a control that passes says most
// about the cause.
static ControlMachine control_for_standard(Check *check, const Trial *trial)
{
    int generation = trial->model->generation;
    if (generation > check->needs.generation)
        return (ControlMachine){standard_of(generation - 1), generation_names[generation]};
    ControlMachine later = {generation + 1 < GENERATIONS ? standard_of(generation + 1) : NULL,
                            generation_names[generation]};
    if (!trial->failed)
        return later;
    ControlMachine variants[] = {
        {variant_of(trial->model, "zeroes"), "RAM that does not start as 00h"},
        {variant_of(trial->model, "br"), "50 Hz"}};
    Error unused;
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        const Trial *on_variant =
            variants[i].model ? trial_on(check, variants[i].model, &unused) : NULL;
        if (on_variant && !on_variant->failed)
            return variants[i];
    }
    const Trial *on_later = later.model ? trial_on(check, later.model, &unused) : NULL;
    if (on_later && on_later->failed)
        return (ControlMachine){NULL};
    return later;
}

static ControlMachine control_for(Check *check, const Trial *trial)
{
    const MsxModel *model = trial->model, *standard = standard_of(model->generation);
    if (model == standard)
        return control_for_standard(check, trial);
    if (model->like)
        return (ControlMachine){model->like, model->difference};
    return (ControlMachine){standard, model->keyboard == standard->keyboard
                                          ? "60 Hz"
                                          : "60 Hz and the Japanese keyboard"};
}

static bool is_listed_before(const Check *check, const MsxModel *earlier, const MsxModel *model)
{
    for (size_t i = 0; check->machines[i] != model; i++)
        if (check->machines[i] == earlier)
            return true;
    return false;
}

// Whether all the findings of the trial are also those of a control that is listed earlier. The
// console then shows them only under that control.
static bool repeats_control(const Check *check, const Trial *trial, const Trial *control)
{
    if (!control || trial->problem || !is_listed_before(check, control->model, trial->model))
        return false;
    const Findings *findings = &trial->session->findings;
    for (size_t i = 0; i < findings->count; i++)
        if (!trial_has_finding(control, &findings->items[i]))
            return false;
    return true;
}

// Whether the difference between the trial and its control is the likely cause of the finding.
static bool difference_explains(const Finding *finding, const Trial *trial, const Trial *control)
{
    if (!control || trial_has_finding(control, finding))
        return false;
    return !control->failed || control->model->generation == trial->model->generation;
}

// `control` may be NULL.
static void judge(const Check *check, const Trial *trial, const Trial *control,
                  const char *difference, TestResult *result)
{
    const Findings *findings = &trial->session->findings;
    for (size_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->items[i];
        if (finding->level < check->job.fail_on)
            continue;
        char *text = finding_describe(finding);
        char *with_cause = NULL;
        if (difference_explains(finding, trial, control))
            with_cause = string_format("with %s, but not on %s: %s", difference,
                                       control->model->base.name, text);
        result_fail(result, with_cause ? with_cause : text, 0);
        free(with_cause);
        free(text);
    }
    if (trial->problem)
        result_fail(result, trial->problem, 0);
    result->repeats = repeats_control(check, trial, control);
    bool is_standard = trial->model == standard_of(trial->model->generation);
    if (result->repeats && trial->failed)
        result->note = string_format("as on %s", control->model->base.name);
    else
        result->note = alloc_string(is_standard ? "" : difference);
}

// Takes over `need`.
static void skip(TestResult *result, char *need)
{
    result->status = TEST_SKIPPED;
    result->skip_reason = string_format("it needs %s", need);
    result->note = alloc_string(result->skip_reason);
    free(need);
}

static bool test_machine(Check *check, const MsxModel *model, TestRun *test, Error *error)
{
    const Trial *standard = trial_on(check, standard_of(model->generation), error);
    if (!standard)
        return false;
    if (needs_more_ram(standard, model)) {
        skip(&test->result, needs_describe_ram(standard));
        return true;
    }
    Trial *trial = trial_on(check, model, error);
    if (!trial)
        return false;
    const Trial *parent = model->like ? trial_on(check, model->like, error) : NULL;
    if (needs_probed_ram(standard, trial, parent)) {
        skip(&test->result, needs_describe_ram(standard));
        return true;
    }
    ControlMachine control = control_for(check, trial);
    const Trial *on_control = control.model ? trial_on(check, control.model, error) : NULL;
    if (check->program_has_changed)
        return fingerprint_fail(check->job.media, error);
    judge(check, trial, on_control, control.difference, &test->result);
    Session *stopped =
        trial->failed && !test->result.repeats ? trial_run_to_failure(&check->job, trial) : NULL;
    test_use_whole_machine(test, stopped ? stopped : trial->session);
    session_release(stopped);
    return true;
}

static char *name_for(const Check *check, const MsxModel *model)
{
    return string_format("%s on %s", path_name(check->job.media), model->base.name);
}

// If the user names only machines that are too old for a statement of BASIC, findings say which.
static bool is_too_old(const Check *check, const MsxModel *model)
{
    bool has_newer = !check->needs.is_by_reading;
    for (size_t i = 0; i < check->machine_count; i++)
        has_newer |= check->machines[i]->generation >= check->needs.generation;
    return has_newer && model->generation < check->needs.generation;
}

static void run_task(void *context, const Task *task, Message *details, Text *reply)
{
    Check *check = context;
    (void)details;
    const MsxModel *model = check->machines[task->source];
    char *name = name_for(check, model),
         *out_key = string_format("%s/%s", check->key, model->base.name);
    TestRun test;
    Error error;
    test_begin(&test, check->run,
               &(TestIdentity){name, check->job.media, 0, check->key, out_key, ""});
    if (is_too_old(check, model))
        skip(&test.result,
             string_format("%s: %s", generation_names[check->needs.generation], check->needs.why));
    else if (!test_machine(check, model, &test, &error))
        result_fail(&test.result, error.text, 0);
    if (!test.machine_count)
        test.result.machine = alloc_string(model->base.name);
    test_answer(&test, reply);
    free(out_key);
    free(name);
}

// By default, awkward machines are used only of the generation that the program needs, and of the
// latest generation whose features it uses.
static bool choose_machines(Check *check, Error *error)
{
    const Settings *settings = check->run->settings;
    ModelSet set = {settings->models, settings->model_count};
    if (!check->invocation->machine_given && !registry_find_set("portable", &set, error))
        return false;
    for (size_t i = 0; i < set.count; i++) {
        if (set.items[i]->system != &msx_system)
            return FAIL(error, "check is only for the MSX, and %s is not an MSX",
                        set.items[i]->name);
        const MsxModel *model = msx_model(set.items[i]);
        if (check->invocation->machine_given || !model->like || model->starts_r800 ||
            model->generation == check->needs.generation || model->generation == check->needs.best)
            *APPEND(check->machines, check->machine_count) = model;
    }
    return true;
}

// A blank screen or a hang is a fault only if a reference trial shows that the program can do
// better. Some programs work only where RAM starts as 00h, so that machine is a candidate too.
static void find_references(Check *check)
{
    const MsxModel *own = standard_of(check->needs.generation);
    const MsxModel *candidates[] = {own, variant_of(own, "zeroes"), standard_of(MSX_2)};
    References found = {0};
    Error unused;
    for (size_t i = 0; i < COUNT_OF(candidates) && !(found.with_picture && found.responsive); i++) {
        const Trial *trial = candidates[i] ? trial_on(check, candidates[i], &unused) : NULL;
        if (trial && !found.with_picture && trial->shows_picture)
            found.with_picture = trial;
        if (trial && !found.responsive && trial->model->generation == own->generation &&
            trial_is_responsive(trial))
            found.responsive = trial;
    }
    check->references = found;
    for (size_t i = 0; i < check->trial_count; i++)
        compare_with_references(check->trials[i], &check->references);
}

static Sha1 fingerprint_of_trials(const Check *check)
{
    Text all = {0};
    for (size_t i = 0; i < check->trial_count; i++) {
        Sha1 state = fingerprint_of_state(check->trials[i]->session->now.computer);
        text_add(&all, state.hex);
    }
    Sha1 sum = sha1_of(text_view(&all), all.length);
    text_free(&all);
    return sum;
}

// The survey is the first few trials. They show what the program needs, and all others are compared
// with them.
static bool run_survey(Check *check, Error *error)
{
    Error late;
    check->run->time_limit = time_limit_start(check->run->settings->timeout);
    const Trial *msx1 = trial_on(check, standard_of(MSX_1), error);
    if (!msx1)
        return false;
    const Trial *msx2 = trial_on(check, standard_of(MSX_2), error);
    if (!msx2)
        return false;
    if (check->invocation) // A worker has been told the needs.
        check->needs = needs_of(msx1, msx2);
    find_references(check);
    if (check->program_has_changed)
        return fingerprint_fail(check->job.media, error);
    bool is_complete = time_limit_check(&check->run->time_limit, &late);
    check->survey = is_complete ? fingerprint_of_trials(check) : (Sha1){""};
    return true;
}

static void free_trials(Check *check)
{
    for (size_t i = 0; i < check->trial_count; i++) {
        trial_free(check->trials[i]);
        free(check->trials[i]);
    }
    free(check->trials);
}

static void pass_check(void *context, Message *briefing)
{
    Check *check = context;
    message_string(briefing, &check->job.media);
    MESSAGE_VALUE(briefing, check->job.fail_on);
    briefing_timeline(briefing, &check->job.inputs);
    MESSAGE_VALUE(briefing, check->job.frames);
    message_mutable_string(briefing, &check->key);
    MESSAGE_VALUE(briefing, check->needs);
    message_string(briefing, &check->needs.why);
    MESSAGE_VALUE(briefing, check->program);
    MESSAGE_VALUE(briefing, check->survey);
    MESSAGE_ARRAY(briefing, check->machines, check->machine_count);
    for (size_t i = 0; i < check->machine_count; i++) {
        const Model *model = briefing->is_received ? NULL : &check->machines[i]->base;
        briefing_model(briefing, &model, registry_find);
        check->machines[i] = msx_model(model);
    }
}

static void inherit_survey(Check *check, Check *parent)
{
    check->references = parent->references;
    check->trials = parent->trials;
    check->trial_count = parent->trial_count;
    for (size_t i = 0; i < check->trial_count; i++)
        check->trials[i]->session->time_limit = &check->run->time_limit;
}

// A trial has a whole machine, which cannot be sent. So a fresh worker runs the survey again.
static bool repeat_survey(Check *check, Error *error)
{
    Sha1 expected = check->survey;
    if (!run_survey(check, error))
        return false;
    if (*expected.hex && *check->survey.hex && !fingerprints_match(expected, check->survey))
        return fingerprint_fail(check->job.media, error);
    return true;
}

static void close_worker(void *check)
{
    free_trials(check);
    free(check);
}

static void *open_worker(Run *run, Message *briefing, void *inherited, Error *error)
{
    Check *check = alloc_zeroed(sizeof *check);
    check->run = run;
    check->job.settings = run->settings;
    pass_check(check, briefing);
    if (inherited) {
        inherit_survey(check, inherited);
    } else if (!repeat_survey(check, error)) {
        close_worker(check);
        return NULL;
    }
    return check;
}

const WorkerKind check_worker = {"check", pass_check, NULL, open_worker, run_task, close_worker};

static bool plan_machines(void *context, Pool *pool, Plan *plan, Error *error)
{
    Check *check = context;
    (void)pool;
    if (!run_survey(check, error) || !choose_machines(check, error))
        return false;
    for (uint32_t i = 0; i < check->machine_count; i++)
        plan_add(
            plan,
            (PlannedTest){{i}, name_for(check, check->machines[i]), check->job.media, check->key},
            false);
    return true;
}

// These are the keys that start most games, followed by a little play.
static void add_default_inputs(Timeline *timeline)
{
    static const struct {
        uint64_t frame;
        int port;
        const char *keys;
        uint64_t hold;
    } presses[] = {{100, 0, "space", 6},  {160, 1, "a", 6},    {220, 0, "return", 6},
                   {280, 0, "space", 6},  {340, 0, "1", 6},    {400, 0, "space", 6},
                   {430, 0, "right", 30}, {470, 0, "up", 20},  {500, 0, "space", 6},
                   {520, 0, "left", 30},  {560, 0, "down", 20}};
    for (size_t i = 0; i < COUNT_OF(presses); i++)
        timeline_add_press(timeline, presses[i].frame, presses[i].port, presses[i].keys,
                           presses[i].hold);
}

static bool choose_inputs(Check *check, Error *error)
{
    const Invocation *invocation = check->invocation;
    const Settings *settings = &invocation->settings;
    // --machine chooses the machines to check. The spec runs on its usual machine.
    const Model *spec_model =
        invocation->machine_given ? invocation->project_model : settings->models[0];
    uint64_t frames = settings->frames;
    if (!invocation->spec)
        add_default_inputs(&check->job.inputs);
    else if (!check_inputs_of_spec(check->run, invocation->spec, spec_model, &check->job.inputs,
                                   &frames, error))
        return false;
    if (invocation->frames_given)
        frames = settings->frames;
    check->job.frames = MAX(frames, TRIAL_PICTURES);
    return true;
}

static ExitStatus run_check(const Invocation *invocation, Error *error)
{
    const char *media = invocation->operands.items[0];
    Run run = {.settings = &invocation->settings};
    Check check = {
        .run = &run,
        .invocation = invocation,
        .job = {run.settings, media, command_strict_level(invocation)},
        .key = string_format("check/%s", path_name(media)),
    };
    RunVerdict verdict = RUN_BROKE_DOWN;
    if (choose_inputs(&check, error))
        verdict = execute(&(TestSet){{&check_worker, &run, &check}, plan_machines}, &run, error);
    if (verdict == RUN_PASSED && run.skipped_all) {
        error_set(error, "the program runs on none of those machines. Name a machine that has what "
                         "the program needs");
        verdict = RUN_BROKE_DOWN;
    }
    free_trials(&check);
    timeline_free(&check.job.inputs);
    free(check.machines);
    free(check.key);
    string_list_free(&run.files_read);
    return command_status(verdict);
}

const Command command_check = {
    .name = "check",
    .operands = "MEDIA",
    .summary = "Check whether a program runs on every MSX.",
    .description = "msxtest runs the program with all rules on many machines that are unusual but "
                   "follow the MSX standard. Each machine is one test. A machine is skipped if it "
                   "does not have what the program needs. msxtest also reads a BASIC program, and "
                   "finds mistakes in lines that never run.",
    .least_operands = 1,
    .most_operands = 1,
    .flags =
        "--machine --cbios --bios-mode --mapper --symbols --frames --spec --seed --fail-on --allow "
        "--timeout --no-shortcuts --out -j --memory " LAUNCH_FLAGS
        "--list --shard --trace " REPORT_FLAGS,
    .takes_matrix = true,
    .flag_help = HELP_ITEMS(
        {"--machine",
         MACHINES_HELP " By default, msxtest chooses the machines that suit the program."},
        {"--frames", "Run each machine for this many frames. The default is 600. With --spec, the "
                     "default is 30 frames more than the spec's test takes."},
        {"--fail-on", STRICT_FAIL_ON_HELP},
        {"--seed", "Change the numbers that math.random returns in the spec. The default is 0."}),
    .examples = HELP_ITEMS(
        {"msxtest check game.rom", "Check the start of the game."},
        {"msxtest check game.bas", "Check a BASIC program, and read all its lines."},
        {"msxtest check game.rom --spec tests/level1_spec.lua --html report.html",
         "Play the inputs of a spec on each machine, and write a report."},
        {"msxtest check game.rom --machine portable --allow psg-port-direction@play_music",
         "Use the whole set 'portable', and ignore one finding in the routine play_music."}),
    .run = run_check,
};
