#include "runner/spec_worker.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "golden/artifacts.h"
#include "os/path.h"
#include "os/terminal.h"

// The test's number keeps apart the folders of tests with similar names. Number 0 is the file
// itself.
static void begin_in(Specs *specs, SpecTest declared, size_t number, const char *subfolder)
{
    const SpecFile *spec = specs_file_of(specs, specs->source);
    const char *variant = test_variant(specs->run->settings, specs_model_of(specs, specs->source));
    char *slug = path_slug(number ? declared.name : "script");
    char *target = path_shell_quote(spec->found_at);
    char *out_key = string_format("%s/%s%zu-%s%s%s", spec->key, subfolder, number, slug,
                                  variant ? "." : "", variant ? variant : "");
    test_begin(
        &specs->test, specs->run,
        &(TestIdentity){declared.name, spec->path, declared.line, spec->key, out_key, target});
    specs->test.goldens.machine = variant;
    free(out_key);
    free(target);
    free(slug);
}

static void begin(Specs *specs, SpecTest declared, size_t number)
{
    begin_in(specs, declared, number, "");
}

static void begin_outside_tests(Specs *specs, size_t number)
{
    begin(specs, (SpecTest){specs_file_of(specs, specs->source)->path}, number);
    specs->test.is_measured = false;
}

static void close_source(Specs *specs)
{
    if (!specs->script)
        return;
    begin_outside_tests(specs, specs->test_count + 1); // Closing a script runs its finalizers.
    script_close(specs->script);
    if (specs->busted_script)
        script_close(specs->busted_script);
    test_free(&specs->test);
    free(specs->behind);
    specs->script = NULL;
    specs->busted_script = NULL;
    specs->behind = NULL;
    specs->behind_count = 0;
}

// If the file fails in both orders, the failure at the later line is reported.
static void collect_in_busted_order(Specs *specs)
{
    bool is_needed = script_compare_with_busted_order(specs->script) == BUSTED_ORDER_NEEDED;
    TestRun usual = specs->test;
    int failed_at = usual.result.failure_count ? usual.result.failures[0].line : 0;
    worker_forget_printed();
    begin_outside_tests(specs, 0);
    Outcome outcome;
    Script *script = script_host_open(&specs->host, specs->run->settings, &outcome);
    if (outcome.kind == OUTCOME_PASSED)
        outcome = script_collect_in_busted_order(script, &specs->test_count);
    if (!is_needed && outcome.kind == OUTCOME_FAILED && outcome.line < failed_at)
        outcome = (Outcome){OUTCOME_FAILED, usual.result.failures[0].message, failed_at};
    script_take_outcome(&specs->test, outcome);
    if (specs->test_count)
        worker_forget_printed(); // The blocks print the same text again when the tests run.
    script_close(specs->script);
    specs->script = script;
    specs->in_busted_order = true;
    test_free(&usual);
}

static void collect(Specs *specs)
{
    script_take_outcome(&specs->test, script_collect(specs->script, &specs->test_count));
    Error late;
    if (!time_limit_check(&specs->run->time_limit, &late))
        return;
    if (script_needs_busted_order(specs->script, specs->test_count))
        collect_in_busted_order(specs);
}

// The code outside the file's tests is recorded like a test. Its result is left in `specs->test`.
static void open_source(Specs *specs, uint32_t source)
{
    close_source(specs);
    worker_forget_printed();
    specs->source = source;
    specs->test_count = 0;
    specs->in_busted_order = false;
    specs->host = script_host(specs->run, specs_file_of(specs, source)->path,
                              specs_model_of(specs, source), &specs->test, true);
    begin_outside_tests(specs, 0);
    Outcome outcome;
    specs->script = script_host_open(&specs->host, specs->run->settings, &outcome);
    if (outcome.kind == OUTCOME_PASSED)
        collect(specs);
    else
        script_take_outcome(&specs->test, outcome);
    if (specs->test.result.status == TEST_PASSED && !specs->test_count)
        result_fail(&specs->test.result,
                    "no tests in this file: declare a test with it(\"...\", function() ... end), "
                    "or run a plain script with 'msxtest run'",
                    0);
}

static void list_tests(Specs *specs, uint32_t source, Text *reply)
{
    open_source(specs, source);
    test_answer(&specs->test, reply);
    text_add(reply, "\n");
    for (size_t i = 0; i < specs->test_count; i++) {
        SpecTest test = script_test(specs->script, i + 1);
        ListedTest listed = {test.line, test.joins, strlen(test.name)};
        text_add_bytes(reply, &listed, sizeof listed);
        text_add(reply, test.name);
    }
}

static void run_in_busted_order(Specs *specs, size_t number, bool is_last)
{
    Outcome outcome = {OUTCOME_PASSED};
    if (!specs->busted_script)
        specs->busted_script = script_host_open(&specs->host, specs->run->settings, &outcome);
    const char *name = specs->test.result.name;
    if (outcome.kind == OUTCOME_PASSED)
        outcome = script_run_in_busted_order(specs->busted_script, number, name,
                                             script_seed_for(specs->run->settings, name), is_last);
    script_take_outcome(&specs->test, outcome);
}

// Runs a test again in busted's order, and leaves its result in `specs->test`. This try writes no
// golden, and it shares the time limit of the first try.
static void try_again(Specs *specs, size_t number, bool is_last)
{
    TimeLimit limit = specs->run->time_limit;
    begin_in(specs, script_test(specs->script, number), number, "busted-order/");
    specs->run->time_limit = limit;
    specs->test.goldens.update = false;
    terminal_mute_output();
    run_in_busted_order(specs, number, is_last);
    terminal_unmute_output();
}

static void discard(TestRun *test)
{
    artifacts_remove(test->out_folder);
    test->is_measured = false;
    test_free(test);
}

// We cannot know for which order a spec was written, and specs of both kinds must pass. The second
// Lua state first catches up by running the earlier tests.
static void give_second_try(Specs *specs, size_t number)
{
    TestRun first = specs->test;
    for (size_t i = 0; i < specs->behind_count; i++) {
        try_again(specs, specs->behind[i], false);
        discard(&specs->test);
    }
    specs->behind_count = 0;
    try_again(specs, number, number == specs->test_count);
    if (specs->test.result.status == TEST_PASSED) {
        discard(&first);
        puts("warning: this test failed, and then passed when the file was run in busted's order.\n"
             "To use that order from the start, begin the file with: require \"busted\"");
        fflush(stdout);
    } else {
        discard(&specs->test);
        specs->test = first;
    }
}

static bool has_unmatched_golden(const TestResult *result)
{
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].status != GOLDEN_MATCHED)
            return true;
    return false;
}

// A second try must not hide that a golden differs, or that the test timed out.
static bool deserves_second_try(Specs *specs)
{
    const TestResult *result = &specs->test.result;
    if (result->status != TEST_FAILED || has_unmatched_golden(result))
        return false;
    Error late;
    if (!time_limit_check(&specs->run->time_limit, &late))
        return false;
    return script_compare_with_busted_order(specs->script) != BUSTED_ORDER_SAME;
}

static void run_in_usual_order(Specs *specs, const Task *task)
{
    script_seed(specs->script, task->check);
    script_take_outcome(&specs->test, script_run_test(specs->script, task->test, task->next_test));
    if (deserves_second_try(specs))
        give_second_try(specs, task->test);
    else
        *APPEND(specs->behind, specs->behind_count) = task->test;
}

static void run_test(Specs *specs, const Task *task, Text *reply)
{
    if (!specs->script || specs->source != task->source) {
        open_source(specs, task->source);
        test_free(&specs->test);
        worker_forget_printed();
    }
    bool exists = task->test <= specs->test_count;
    SpecTest test = exists ? script_test(specs->script, task->test) : (SpecTest){""};
    // The seed is a hash of the name, so it shows whether this is the test that was planned.
    uint64_t seed = script_seed_for(specs->run->settings, test.name);
    begin(specs, test, task->test);
    if (seed != task->check || !exists)
        result_fail(&specs->test.result,
                    "the file declared other tests when it was loaded again. The names and order "
                    "of tests must not depend on the time, or on what tests have done",
                    0);
    else if (specs->in_busted_order)
        run_in_busted_order(specs, task->test, !task->next_test);
    else
        run_in_usual_order(specs, task);
    test_answer(&specs->test, reply);
}

static void work(void *specs, const Task *task, Message *details, Text *reply)
{
    (void)details;
    if (task->test == SPEC_LIST_TESTS)
        list_tests(specs, task->source, reply);
    else if (task->test != SPEC_NO_TEST)
        run_test(specs, task, reply);
}

static void pass_files(void *context, Message *briefing)
{
    Specs *specs = context;
    MESSAGE_ARRAY(briefing, specs->files, specs->file_count);
    for (size_t i = 0; i < specs->file_count; i++)
        spec_file_pass(briefing, &specs->files[i]);
}

static void *open_worker(Run *run, Message *briefing, void *inherited, Error *error)
{
    (void)inherited;
    (void)error;
    Specs *specs = alloc_zeroed(sizeof *specs);
    specs->run = run;
    pass_files(specs, briefing);
    return specs;
}

static void close_worker(void *specs)
{
    close_source(specs);
    free(specs);
}

const WorkerKind spec_worker = {"specs", pass_files, NULL, open_worker, work, close_worker};
