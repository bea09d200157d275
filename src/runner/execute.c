#include "runner/execute.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/interrupt.h"
#include "os/path.h"
#include "report/progress.h"
#include "runner/last_failed.h"
#include "runner/sources.h"

typedef struct {
    Run *run;
    Plan plan;
    Report report;
    Progress progress;
    GoldenUsage usage;
    char *golden_folder;
    LastFailed last_failed;
    size_t reported;
    bool could_not_write;
} Execution;

static Task task_at(void *context, size_t index, bool *follows)
{
    const Plan *plan = &((const Execution *)context)->plan;
    const PlannedTest *test = &plan->tests[index];
    Task task = test->task;
    *follows = index > 0 && test[-1].group == test->group;
    task.next_test =
        index + 1 < plan->count && test[1].group == test->group ? test[1].task.test : 0;
    return task;
}

static TestResult result_of(PlannedTest *test, Reply *reply)
{
    TestResult result;
    if (test->failure) {
        result = *test->failure;
        *test->failure = (TestResult){0};
    } else {
        result = test_read_answer(reply, test->name, test->file, test->line);
    }
    result.position = test->position;
    result.variant = alloc_string(test->variant);
    if (!result.machine)
        result.machine = alloc_string(test->variant);
    return result;
}

// A worker that replaces a dead one must be told which goldens have been claimed.
static void remember_files(Run *run, const TestResult *result)
{
    for (size_t i = 0; run->settings->update && i < result->golden_count; i++)
        string_set_add(&run->claimed_goldens, result->goldens[i].path);
    string_list_add_new(&run->files_read, &result->files_read);
}

static void warn_of_golden_names(Execution *execution, TestResult *result)
{
    Text printed = {0};
    text_add(&printed, result->printed ? result->printed : "");
    size_t length = printed.length;
    golden_usage_check_names(&execution->usage, execution->golden_folder, result, &printed);
    if (printed.length > length) {
        free(result->printed);
        result->printed = text_take(&printed);
    }
    text_free(&printed);
}

static bool take_result(void *context, size_t index, Reply *reply)
{
    Execution *execution = context;
    PlannedTest *test = &execution->plan.tests[index];
    TestResult result = result_of(test, reply);
    golden_usage_note(&execution->usage, test->golden_key, &result);
    warn_of_golden_names(execution, &result);
    last_failed_note(&execution->last_failed, test, result.status);
    remember_files(execution->run, &result);
    if (result.could_not_write)
        execution->could_not_write = true;
    execution->reported++;
    progress_hide(&execution->progress);
    report_add(&execution->report, &result);
    result_free(&result);
    uint64_t most = execution->run->settings->max_failures;
    return !most || execution->report.summary.counts[TEST_FAILED] < most;
}

static void show_progress(void *context, size_t finished)
{
    Execution *execution = context;
    progress_show(&execution->progress, finished, execution->plan.count,
                  execution->report.summary.counts[TEST_FAILED]);
}

// If the folder also holds the project or its tests, their pictures and texts would look like
// unused goldens.
static bool holds_more_than_goldens(const Execution *execution, const char *folder)
{
    if (path_is_under(folder, execution->run->settings->root))
        return true;
    for (size_t i = 0; i < execution->plan.count; i++)
        if (path_is_under(folder, execution->plan.tests[i].file))
            return true;
    return false;
}

static bool prune(Execution *execution, const char *folder, bool is_shared, Error *error)
{
    RunSummary *summary = &execution->report.summary;
    if (is_shared)
        error_set(error,
                  "nothing is pruned, because %s also contains tests. Give the goldens a folder of "
                  "their own",
                  folder);
    else
        summary->pruned = golden_usage_prune(&summary->unused_goldens, folder, error);
    if (summary->counts[TEST_PASSED] < execution->reported)
        console_say(stderr, "Nothing is pruned from the golden folder of a test that failed or was "
                            "skipped. That test may need those goldens.");
    return summary->pruned;
}

static bool look_for_unused_goldens(Execution *execution, const TestSet *set, Error *error)
{
    const Settings *settings = execution->run->settings;
    RunSummary *summary = &execution->report.summary;
    if (!set->judge || execution->plan.narrowed || summary->stopped)
        return true;
    char *folder = test_golden_folder(settings);
    bool is_shared = holds_more_than_goldens(execution, folder);
    golden_usage_note_used(&execution->usage, &execution->run->files_read);
    if (!is_shared)
        golden_usage_find_unused(
            &execution->usage, folder,
            &(OtherGoldens){set->judge, set->worker.context, execution->run->settings->is_model},
            &summary->unused_goldens);
    bool ok = true;
    if (settings->prune)
        ok = prune(execution, folder, is_shared, error);
    free(folder);
    return ok;
}

static bool run_tests(Execution *execution, Pool *pool, Error *error)
{
    const Settings *settings = execution->run->settings;
    console_add_printed(&execution->report.console, execution->plan.printed.bytes);
    string_list_add_new(&execution->run->files_read, &execution->plan.files_read);
    golden_usage_note_used(&execution->usage, &execution->plan.goldens_used);
    last_failed_read(&execution->last_failed, settings);
    progress_start(&execution->progress);
    TaskList tasks = {execution, execution->plan.count, task_at, take_result, show_progress};
    bool ok = pool_run(pool, &tasks, error);
    progress_hide(&execution->progress);
    last_failed_write(&execution->last_failed, settings);
    return ok;
}

static void complete_summary(Execution *execution, bool interrupted)
{
    const Settings *settings = execution->run->settings;
    RunSummary *summary = &execution->report.summary;
    summary->shard = execution->plan.shard;
    summary->shard.out = settings->out;
    summary->shard.wants_coverage = settings->coverage;
    summary->not_run = execution->plan.count - execution->reported;
    if (interrupted)
        summary->stopped = STOPPED_BY_INTERRUPT;
    else if (summary->not_run)
        summary->stopped = STOPPED_BY_MAX_FAILURES;
    execution->run->skipped_all = execution->reported &&
                                  summary->counts[TEST_SKIPPED] == execution->reported &&
                                  !settings->selection.shard_count;
}

// Fails if the results cannot be trusted, whether the tests passed or not.
static bool check_complete(const Execution *execution, bool lacks_coverage, Error *error)
{
    if (lacks_coverage)
        return FAIL(error, NO_COVERAGE);
    if (summary_was_interrupted(&execution->report.summary))
        return FAIL(error,
                    "the run was interrupted. The reports contain the tests that had finished");
    if (execution->could_not_write)
        return FAIL(error, "some pictures could not be written. See the failures above");
    return golden_usage_check_only(&execution->usage, execution->run->settings->only, error);
}

// Once the reports are open, they are finished even if a step fails.
static RunVerdict run_plan(Execution *execution, const TestSet *set, Pool *pool, Error *error)
{
    const Settings *settings = execution->run->settings;
    RunSummary *summary = &execution->report.summary;
    if (!report_open(&execution->report, settings->reports, error))
        return RUN_BROKE_DOWN;
    bool ok = run_tests(execution, pool, error);
    complete_summary(execution, interrupt_came() || !ok);
    if (!look_for_unused_goldens(execution, set, error))
        ok = false;
    if (execution->run->keeps_screens)
        console_say(execution->report.console.stream, "\nThe pictures are in %s", settings->out);
    bool lacks_coverage =
        settings->coverage && !summary->measures.coverage.count && !settings->selection.shard_count;
    sources_settle(&summary->measures.coverage,
                   &(SourceOptions){settings->root, settings->coverage_exclude,
                                    .is_partial = execution->plan.narrowed});
    if (!report_close(&execution->report, error))
        ok = false;
    if (!ok || !check_complete(execution, lacks_coverage, error))
        return RUN_BROKE_DOWN;
    return summary->counts[TEST_FAILED] ? RUN_FAILED : RUN_PASSED;
}

static RunVerdict list_plan(const Plan *plan)
{
    RunVerdict verdict = RUN_PASSED;
    for (size_t i = 0; i < plan->count; i++) {
        const PlannedTest *test = &plan->tests[i];
        char *title =
            result_title(&(TestResult){.name = test->name, .variant = (char *)test->variant});
        string_replace_characters(title, "\n", ' ');
        char *problem = test->failure ? result_locate_failures(test->failure) : NULL;
        if (problem)
            console_say(stderr, "%s cannot be listed: %s", title, problem);
        else if (test->line)
            console_say(stdout, "%s:%d: %s", test->file, test->line, title);
        else
            console_say(stdout, "%s", title);
        if (problem)
            verdict = RUN_FAILED;
        free(problem);
        free(title);
    }
    return verdict;
}

static bool check_prune(const Settings *settings, Error *error)
{
    const Selection *selection = &settings->selection;
    bool selects = selection->filter || selection->tags || selection->exclude_tags ||
                   selection->last_failed || selection->shard_count;
    if (settings->prune && selects)
        return FAIL(error, "--prune needs a run of all tests. Leave out --filter, --tags, "
                           "--exclude-tags, --last-failed and --shard");
    return true;
}

static RunVerdict plan_and_run(Execution *execution, const TestSet *set, Pool *pool, Error *error)
{
    const Settings *settings = execution->run->settings;
    if (!check_prune(settings, error))
        return RUN_BROKE_DOWN;
    if (!set->plan(set->worker.context, pool, &execution->plan, error))
        return RUN_BROKE_DOWN;
    // After an interrupt the plan may be incomplete, and selecting from it could fail wrongly.
    if (!interrupt_came() && !plan_select(&execution->plan, settings, error))
        return RUN_BROKE_DOWN;
    if (settings->list)
        return list_plan(&execution->plan);
    return run_plan(execution, set, pool, error);
}

RunVerdict execute(const TestSet *set, Run *run, Error *error)
{
    const Settings *settings = run->settings;
    Execution execution = {.run = run, .golden_folder = test_golden_folder(settings)};
    if (settings->update) // Later, what the folder has would depend on timing.
        portable_scan(&execution.usage.names, execution.golden_folder);
    // When tests share a golden, which of them writes it must not depend on timing.
    PoolLimits limits = {settings->update ? 1 : settings->jobs, settings->timeout};
    interrupt_catch();
    Pool *pool = pool_new(&set->worker, limits);
    RunVerdict verdict = plan_and_run(&execution, set, pool, error);
    if (!pool_close(pool, error))
        verdict = RUN_BROKE_DOWN;
    golden_usage_free(&execution.usage);
    free(execution.golden_folder);
    last_failed_free(&execution.last_failed);
    plan_free(&execution.plan);
    string_set_free(&run->claimed_goldens);
    return verdict;
}
