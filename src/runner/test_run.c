#include "runner/test_run.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "debug/debugger.h"
#include "formats/symbols/sources.h"
#include "golden/artifacts.h"
#include "os/clock.h"
#include "os/file_name.h"
#include "os/path.h"

// In the output folder. It has the text of each interpreted program that has no text file.
#define LISTINGS_FOLDER "listings"

enum { OUTPUT_BYTES_KEPT = 8192 };

char *test_key(const Settings *settings, const char *path, const char *fallback_folder)
{
    return path_relative(path_is_under(settings->root, path) ? settings->root : fallback_folder,
                         path);
}

const char *test_variant(const Settings *settings, const Model *model)
{
    return settings->model_count > 1 ? model->name : NULL;
}

char *test_golden_folder(const Settings *settings)
{
    return settings->golden ? alloc_string(settings->golden) : path_join(settings->root, "golden");
}

void test_begin(TestRun *test, Run *run, const TestIdentity *identity)
{
    const Settings *settings = run->settings;
    char *goldens = test_golden_folder(settings);
    bool names_dash = identity->accept_target[strspn(identity->accept_target, "'\"")] == '-';
    char *out_key = file_name_escape(identity->out_key);
    *test = (TestRun){.run = run,
                      .result = {alloc_string(identity->name), alloc_string(identity->file),
                                 .line = identity->line},
                      .is_measured = true,
                      .started_at = clock_seconds(),
                      .golden_folder = path_join(goldens, identity->golden_key),
                      .out_folder = path_join(settings->out, out_key),
                      .accept_start = string_format("%s --update --only ", settings->command),
                      .accept_end =
                          string_format("%s%s", names_dash ? "-- " : "", identity->accept_target)};
    test->goldens = (GoldenStore){.folder = test->golden_folder,
                                  .out_folder = test->out_folder,
                                  .update = settings->update,
                                  .only = settings->only,
                                  .accept_start = test->accept_start,
                                  .accept_end = test->accept_end,
                                  .claimed = &run->claimed_goldens,
                                  .warnings = stdout};
    run->time_limit = time_limit_start(settings->timeout);
    artifacts_remove(test->out_folder);
    free(out_key);
    free(goldens);
}

static void take_findings(TestResult *result, const UsedMachine *used)
{
    const Findings *findings = &used->session->findings;
    for (size_t i = used->findings_before; i < findings->count; i++) {
        const Finding *finding = &findings->items[i];
        *APPEND(result->findings, result->finding_count) =
            (FindingResult){alloc_string(finding->rule->name),
                            alloc_string(level_names[finding->level]),
                            finding->pc,
                            finding->bank,
                            alloc_string(finding->symbol),
                            alloc_string(finding->source),
                            finding->frame,
                            finding->count,
                            alloc_string(finding->message),
                            finding_describe(finding)};
    }
}

static void take_line_coverage(TestRun *test, Session *session)
{
    char *folder = path_join(test->run->settings->out, LISTINGS_FOLDER);
    Error error;
    if (!line_counts_take_coverage(&debugger_of(session)->lines, session->now.computer, folder,
                                   test->is_measured, &test->result.measures.coverage, &error)) {
        result_fail(&test->result, error.text, 0);
        test->result.could_not_write = true;
    }
    free(folder);
}

// The list of all lines is the same for every test of a program. So a worker sends the lines that
// have not run only with the first such test.
static void take_measures(TestRun *test, Session *session)
{
    Measures *measures = &test->result.measures;
    const Computer *computer = session->now.computer;
    Debugger *debugger = debugger_of(session);
    if (debugger->wants_profile) {
        profiler_take(&debugger->profiler, session_symbols(session), computer, &measures->profile);
        line_counts_take_profile(&debugger->lines, computer, &measures->profile);
    }
    if (!debugger->wants_coverage)
        return;
    take_line_coverage(test, session);
    Symbols *symbols = session->symbols;
    symbols_locate_sources(symbols, test->run->settings->root);
    char *key = string_format("%s %s", computer->system->program->facts(computer).sha1,
                              symbols->paths.count ? symbols->paths.items[0] : "");
    bool is_new = false;
    if (test->is_measured)
        is_new = string_set_add(&test->run->programs_covered, key);
    coverage_take(&debugger->coverage, symbols, computer, is_new, &measures->coverage);
    free(key);
}

static UsedMachine remove_machine(TestRun *test, size_t index)
{
    assert(index < test->machine_count);
    UsedMachine used = test->machines[index];
    test->machine_count--;
    memmove(&test->machines[index], &test->machines[index + 1],
            (test->machine_count - index) * sizeof used);
    return used;
}

static void release_oldest_machine(TestRun *test)
{
    UsedMachine used = remove_machine(test, 0);
    take_findings(&test->result, &used);
    take_measures(test, used.session);
    trace_free(used.session->trace);
    used.session->trace = NULL;
    history_free_caches(&used.session->now.history); // Lua may collect the session much later.
    session_release(used.session);
}

// A test may boot thousands of machines, so only the latest few are held.
void test_use_machine(TestRun *test, Session *session)
{
    for (size_t i = test->machine_count; i-- > 0;) {
        if (test->machines[i].session == session) {
            UsedMachine used = remove_machine(test, i);
            test->machines[test->machine_count++] = used;
            return;
        }
    }
    if (test->machine_count == COUNT_OF(test->machines))
        release_oldest_machine(test);
    test->machines[test->machine_count++] =
        (UsedMachine){session_share(session), session->findings.count};
    if (!session->trace)
        session->trace = trace_new(&session->now);
}

void test_use_whole_machine(TestRun *test, Session *session)
{
    test_use_machine(test, session);
    test->machines[test->machine_count - 1].findings_before = 0;
    trace_include_past(session->trace);
}

void test_note_file(TestRun *test, const char *path)
{
    if (path && !string_list_has(&test->result.files_read, path))
        string_list_add(&test->result.files_read, alloc_string(path));
}

bool test_compare(TestRun *test, const GoldenCheck *check, Error *error)
{
    GoldenCheckOutcome outcome =
        check->picture ? golden_check(&test->goldens, check->picture, &test->result, error)
                       : golden_check_text(&test->goldens, check->text, &test->result, error);
    if (outcome == GOLDEN_CHECK_CANNOT_WRITE)
        test->result.could_not_write = true;
    if (outcome != GOLDEN_CHECK_PASSED && test->machine_count)
        action_log_fail_expectation(&test->machines[test->machine_count - 1].session->trace->log);
    return outcome == GOLDEN_CHECK_PASSED;
}

// Returns the end of the output without NULs and carriage returns, or NULL if nothing is left.
static char *tail_of(const Text *output)
{
    Text tail = {0};
    size_t start = output->length - MIN(output->length, OUTPUT_BYTES_KEPT);
    for (size_t i = start; i < output->length; i++)
        if (output->bytes[i] && output->bytes[i] != '\r')
            text_add_bytes(&tail, &output->bytes[i], 1);
    return tail.bytes;
}

static void describe_machine(TestResult *result, const Session *session)
{
    const Computer *computer = session->now.computer;
    const SystemProgram *program = computer->system->program;
    ProgramFacts facts = program->facts(computer);
    result->machine = alloc_string(computer->model->name);
    result->cbios = alloc_string(facts.cbios);
    result->bios_mode = alloc_string(facts.bios_mode);
    result->firmware = alloc_string(facts.firmware);
    result->firmware_sha1 = alloc_string(facts.firmware_sha1.hex);
    result->media_sha1 = alloc_string(facts.sha1);
    result->media = alloc_string(computer->program_path);
    result->mapper = alloc_string(facts.mapper);
    result->mapper_source = alloc_string(facts.mapper_source);
    result->frames = session_frame(session);
    result->output = tail_of(program->output(computer));
}

static void keep_artifacts(TestRun *test, Session *session)
{
    ArtifactsWanted wanted = ARTIFACTS_NONE;
    if (test->result.status == TEST_FAILED && !test->result.repeats)
        wanted = ARTIFACTS_OF_FAILURE;
    else if (test->run->settings->trace)
        wanted = ARTIFACTS_OF_TRACE;
    else if (test->run->keeps_screens)
        wanted = ARTIFACTS_SCREEN;
    artifacts_keep(session, wanted, test->out_folder, &test->result);
}

static bool failed_by_goldens_alone(const TestResult *result)
{
    size_t mismatches = 0;
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].actual)
            mismatches++;
    return mismatches >= result->failure_count;
}

// A fatal finding counts even if the script went on, since the program has crashed.
static bool failed_by_finding(const TestResult *result)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        const FindingResult *finding = &result->findings[i];
        if (strcmp(finding->level, level_names[LEVEL_FATAL]) == 0 ||
            result_failure_quotes(result, finding))
            return true;
    }
    return false;
}

// The registers explain a crash or a hang. After a failed assertion they are those of whatever
// routine happened to be running. After a wait, the first part tells where the program is instead.
static void mark_background(TestRun *test, bool is_late)
{
    TestResult *result = &test->result;
    size_t relevant = result->explanation_count;
    if (is_late || failed_by_finding(result))
        return;
    if (test->failure_subject == ABOUT_SCRIPT || failed_by_goldens_alone(result))
        relevant = 0;
    else if (test->failure_subject == ABOUT_WAIT)
        relevant = 1;
    for (size_t i = relevant; i < result->explanation_count; i++)
        result->explanations[i].is_background = true;
}

void test_end(TestRun *test)
{
    // The script may have caught the error of the time limit, so the limit is checked again.
    Error late;
    bool is_late = !time_limit_check(&test->run->time_limit, &late);
    if (test->result.status != TEST_FAILED && is_late)
        result_fail(&test->result, late.text, 0);
    test->run->time_limit.ends_at = 0;
    if (test->machine_count) {
        Session *last = test->machines[test->machine_count - 1].session;
        describe_machine(&test->result, last);
        keep_artifacts(test, last);
    }
    while (test->machine_count)
        release_oldest_machine(test);
    mark_background(test, is_late);
    test->result.seconds = clock_seconds() - test->started_at;
}

void test_answer(TestRun *test, Text *reply)
{
    test_end(test);
    json_print_and_delete(result_to_json(&test->result, NULL), reply);
    test_free(test);
}

TestResult test_read_answer(Reply *reply, const char *name, const char *file, int line)
{
    TestResult result = {0};
    cJSON *json = reply->loss ? NULL : cJSON_Parse(text_view(&reply->answer));
    if (result_from_json(json, NULL, &result)) {
        free(result.name);
    } else {
        result = (TestResult){.file = alloc_string(file), .line = line, .seconds = reply->seconds};
        result_fail(&result, reply->loss ? reply->loss : "the worker process gave no result", 0);
    }
    cJSON_Delete(json);
    result.name = alloc_string(name);
    result.printed = reply->printed;
    reply->printed = NULL;
    return result;
}

void test_free(TestRun *test)
{
    while (test->machine_count)
        release_oldest_machine(test);
    result_free(&test->result);
    free(test->golden_folder);
    free(test->out_folder);
    free(test->accept_start);
    free(test->accept_end);
    *test = (TestRun){0};
}
