// msxtest batch: tests programs without a script.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "commands/batch/find.h"
#include "commands/command.h"
#include "commands/worker_main.h"
#include "debug/debugger.h"
#include "formats/media/media_file.h"
#include "image/png.h"
#include "os/file_name.h"
#include "os/path.h"
#include "runner/briefing.h"
#include "session/screen.h"
#include "systems/registry.h"

// In a task, `source` is the index of a job, and `test` is the index of a machine in the matrix.
typedef struct {
    Run *run;

    // In the parent.
    const StringList *paths;
    BatchJobs jobs;

    // In a worker, which is told a job with each task.
    TestRun test;
    const Model *model;
    const char *variant;
} Batch;

// All machines share one golden, unless there is a golden for this machine. An update with several
// machines writes a golden for each machine.
static void check_picture(Batch *batch, Session *session, const char *name, const Picture *screen)
{
    const Settings *settings = batch->run->settings;
    char *own = string_format("%s.%s", name, batch->model->name);
    char *path = string_format("%s/%s.png", batch->test.golden_folder, own);
    bool uses_own =
        (batch->variant && golden_may_write(&batch->test.goldens, path)) || file_exists(path);
    PictureCheck check = {.name = uses_own ? own : name,
                          .actual = screen,
                          .session = session,
                          .has_no_script = true,
                          .name_to_write = batch->variant ? own : NULL};
    Error error;
    if (settings->golden && !test_compare(&batch->test, &(GoldenCheck){.picture = &check}, &error))
        result_fail(&batch->test.result, error.text, 0);
    free(path);
    free(own);
}

static void at_checkpoint(void *context, Session *session, const TimelineStep *step)
{
    TestRun *test = &((Batch *)context)->test;
    Picture screen = screen_picture(session, false);
    Error error;
    char *name = file_name_escape(step->what);
    char *path = string_format("%s/%s.actual.png", test->out_folder, name);
    free(name);
    if (!png_save(path, &screen, &error)) {
        result_fail(&test->result, error.text, 0);
        test->result.could_not_write = true;
    } else if (step->text && !screen_has_text(session, step->text)) {
        error_set(&error,
                  "%s: the screen does not have the text \"%s\" at frame %" PRIu64
                  ". See %s. For a bitmap mode or a game's own font, write a spec with m:find_text",
                  step->what, step->text, session_frame(session), path);
        result_fail(&test->result, error.text, 0);
    } else {
        check_picture(context, session, step->what, &screen);
    }
    free(path);
    picture_free(&screen);
}

static bool check_last_screen(Batch *batch, Session *session, Error *error)
{
    Picture screen = screen_picture(session, false);
    Fault blank = {&rule_blank_screen, .pc = computer_cpu(session->now.computer).pc,
                   .message = "the last picture is all one colour. The program may need more "
                              "frames, a key press, another mapper or a later MSX"};
    bool ok = true;
    if (picture_is_one_colour(&screen))
        ok = session_report(session, &blank, error);
    if (ok)
        check_picture(batch, session, GOLDEN_LAST_PICTURE, &screen);
    picture_free(&screen);
    return ok;
}

static bool check_exit(const BatchJob *job, Session *session, Error *error)
{
    ProgramStatus status = computer_status(session->now.computer);
    unsigned code = status.exit_code;
    if (job->exit_code == BATCH_ANY_EXIT) {
        if (!code)
            return true;
        Fault fault = {&rule_exit_code};
        snprintf(fault.message, sizeof fault.message, "the program ended with the exit code %u",
                 code);
        return session_report(session, &fault, error);
    }
    if (!status.has_exited)
        return FAIL(error,
                    "the program did not exit in %" PRIu64
                    " frames. If the program needs more time, increase \"frames\"",
                    job->frames);
    if (code != job->exit_code)
        return FAIL(error, "the program ended with the exit code %u, not %" PRIu64, code,
                    job->exit_code);
    return true;
}

static StringList activity_words(unsigned activity)
{
    static const struct {
        unsigned bit;
        const char *words;
    } kinds[] = {{ACTIVITY_DREW, "drew"},
                 {ACTIVITY_PRINTED, "printed"},
                 {ACTIVITY_READ_INPUT, "read input"},
                 {ACTIVITY_MADE_SOUND, "made sound"},
                 {ACTIVITY_ENDED, "ended"}};
    StringList list = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (activity & kinds[i].bit)
            string_list_add(&list, alloc_string(kinds[i].words));
    return list;
}

static bool play(Batch *batch, const BatchJob *job, Error *error)
{
    TestRun *test = &batch->test;
    BootOptions options = job->boot;
    options.model = batch->model;
    options.time_limit = &test->run->time_limit;
    Session *session = boot_prepare(&options, error);
    if (!session)
        return false;
    debugger_measure(session, &options);
    test_use_machine(test, session);
    session->harness.wants_activity = true;
    bool ok = boot_start(session, error) &&
              timeline_play(&job->timeline, session, job->frames, at_checkpoint, batch, error) &&
              check_exit(job, session, error) && check_last_screen(batch, session, error);
    StringList activity =
        activity_words(session_system(session)->rules->activity(session->now.computer));
    test->result.activity = alloc_copy(&activity, sizeof activity);
    session_release(session);
    return ok;
}

static const char *variant_of(const Settings *settings, const BatchJob *job, size_t machine)
{
    return job->boot.model ? NULL : test_variant(settings, settings->models[machine]);
}

static void run_job(Batch *batch, const BatchJob *job, const Task *task, Text *reply)
{
    batch->model = job->boot.model ? job->boot.model : batch->run->settings->models[task->test];
    batch->variant = variant_of(batch->run->settings, job, task->test);
    char *target = path_shell_quote(job->found_at);
    char *out_key = string_format("%s%s%s", job->name, batch->variant ? "." : "",
                                  batch->variant ? batch->variant : "");
    test_begin(&batch->test, batch->run,
               &(TestIdentity){job->name, job->file, 0, job->golden_key, out_key, target});
    free(out_key);
    free(target);
    test_note_file(&batch->test, job->file);
    test_note_file(&batch->test, job->boot.media[0]);
    Error error;
    if (job->problem)
        result_fail(&batch->test.result, job->problem, 0);
    else if (!play(batch, job, &error))
        result_fail(&batch->test.result, error.text, 0);
    test_answer(&batch->test, reply);
}

static void pass_job(Message *message, BatchJob *job)
{
    message_mutable_string(message, &job->name);
    message_mutable_string(message, &job->golden_key);
    message_mutable_string(message, &job->file);
    message_string(message, &job->found_at);
    briefing_boot_options(message, &job->boot, registry_find);
    MESSAGE_VALUE(message, job->exit_code);
    MESSAGE_VALUE(message, job->frames);
    briefing_timeline(message, &job->timeline);
    message_mutable_string(message, &job->problem);
}

static void describe_task(void *context, const Task *task, MAYBE_UNUSED size_t *told,
                          Message *details)
{
    pass_job(details, &((Batch *)context)->jobs.jobs[task->source]);
}

static void *open_worker(Run *run, Message *briefing, void *inherited, Error *error)
{
    (void)briefing;
    (void)inherited;
    (void)error;
    return alloc_copy(&(Batch){.run = run}, sizeof(Batch));
}

static void work(void *context, const Task *task, Message *details, Text *reply)
{
    BatchJob job = {0};
    pass_job(details, &job);
    run_job(context, &job, task, reply);
}

const WorkerKind batch_worker = {"batch", NULL, describe_task, open_worker, work, free};

static bool plan_jobs(void *context, Pool *pool, Plan *plan, Error *error)
{
    Batch *batch = context;
    const Settings *settings = batch->run->settings;
    (void)pool;
    if (!batch_find(settings, batch->paths, &batch->jobs, error))
        return false;
    for (uint32_t i = 0; i < batch->jobs.count; i++) {
        const BatchJob *job = &batch->jobs.jobs[i];
        size_t machines = job->boot.model ? 1 : settings->model_count;
        for (uint32_t machine = 0; machine < machines; machine++)
            plan_add(plan,
                     (PlannedTest){{i, machine},
                                   alloc_string(job->name),
                                   job->file,
                                   job->golden_key,
                                   variant_of(settings, job, machine)},
                     false);
    }
    return true;
}

static bool is_batch_file(const char *path)
{
    return media_file_is_named_as_program(path) || path_has_extension(path, ".bas") ||
           strcmp(path_name(path), SUITE_FILE_NAME) == 0;
}

// Whether `key` names a program that would be under the paths of this run, but no longer exists.
static bool is_removed_program(const Batch *batch, const char *key)
{
    if (!media_file_is_named_as_program(key) && !batch_includes(batch->run->settings, key))
        return false;
    char *media = path_join(batch->run->settings->root, key);
    bool is_under_paths = false;
    for (size_t i = 0; i < batch->paths->count && !is_under_paths; i++)
        is_under_paths = path_is_under(batch->paths->items[i], media);
    bool is_removed = is_under_paths && !media_file_exists(media);
    free(media);
    return is_removed;
}

// Only the goldens of a removed program are certainly unused.
static FolderVerdict judge_folder(void *context, const char *key, const char *folder, bool has_run)
{
    if (has_run)
        return FOLDER_OF_NOBODY_KNOWN;
    if (is_removed_program(context, key))
        return FOLDER_ABANDONED;
    return golden_folder_is_of_batch(folder) ? FOLDER_OF_ANOTHER : FOLDER_OF_NOBODY_KNOWN;
}

static RunVerdict batch_run(Run *run, const StringList *paths, Error *error)
{
    Batch batch = {.run = run, .paths = paths};
    run->keeps_screens = true;
    FolderJudge *judge = run->settings->golden ? judge_folder : NULL;
    RunVerdict verdict =
        execute(&(TestSet){{&batch_worker, run, &batch}, plan_jobs, judge}, run, error);
    suite_free_jobs(&batch.jobs);
    return verdict;
}

static ExitStatus run_batch(const Invocation *invocation, Error *error)
{
    const Settings *settings = &invocation->settings;
    if ((settings->update || settings->prune) && !settings->golden) {
        error_set(error, "%s needs --golden DIR, which names the folder of the goldens",
                  settings->update ? "--update" : "--prune");
        return EXIT_CANNOT_RUN;
    }
    return command_run_tests(invocation, batch_run, is_batch_file, error);
}

const Command command_batch = {
    .name = "batch",
    .operands = "PATH...",
    .summary = "Test every program under each PATH, without a script.",
    .description =
        "Each program is one test, which fails if the program has a fatal finding, such "
        "as a crash. A suite.json can give inputs and checkpoints to the programs. If a "
        "suite sets its own value for an option, the suite's value is used. The .bas files of a "
        "folder are tested if it has no other program, or with --include bas.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = "--frames --include " MACHINE_FLAGS LAUNCH_FLAGS RUN_FLAGS REPORT_FLAGS,
    .takes_matrix = true,
    .flag_help = HELP_ITEMS({"--machine", MACHINES_HELP " The default is msx2+."},
                            {"--golden", "Compare the pictures with the goldens in this folder. By "
                                         "default, batch uses no goldens."}),
    .examples = HELP_ITEMS(
        {"msxtest batch roms --html gallery.html",
         "Run every program in the folder, and write a report with their pictures."},
        {"msxtest batch listings --include bas", "Run the BASIC programs in the folder too."},
        {"msxtest batch roms --golden golden --update",
         "Save the last picture of each program as its golden."},
        {"msxtest batch suite.json --golden golden --shard 1/4 --json shard-1.json",
         "Run the first of four parts of a suite."}),
    .run = run_batch,
};
