#include "runner/test_run.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/path.h"
#include "image/png.h"
#include "probe/screen.h"

enum { OUTPUT_BYTES_KEPT = 8192 };

char *test_key(const Settings *settings, const char *path, const char *fallback_folder)
{
    return path_relative(path_is_under(settings->root, path) ? settings->root : fallback_folder,
                         path);
}

static bool is_kept_picture(const char *path)
{
    return string_ends_with(path, ".actual.png") || string_ends_with(path, ".expected.png") ||
           string_ends_with(path, ".diff.png") || strcmp(path_name(path), "screen.png") == 0;
}

// Pictures of an earlier failure would mislead.
static void remove_old_pictures(const char *folder)
{
    StringList old = {0};
    Error unused;
    if (file_is_folder(folder))
        file_find(folder, is_kept_picture, &old, &unused);
    for (size_t i = 0; i < old.count; i++)
        unlink(old.items[i]);
    if (old.count)
        rmdir(folder);
    string_list_free(&old);
}

void test_begin(TestRun *test, Run *run, const TestIdentity *identity)
{
    const Settings *settings = run->settings;
    char *usual = path_join(settings->root, "golden");
    *test =
        (TestRun){.run = run,
                  .result = {alloc_string(identity->name), alloc_string(identity->file),
                             .line = identity->line},
                  .started_at = clock_seconds(),
                  .golden_folder =
                      path_join(settings->golden ? settings->golden : usual, identity->golden_key),
                  .out_folder = path_join(settings->out, identity->out_key),
                  .accept_command =
                      string_format("%s --update %s", settings->command, identity->accept_target)};
    test->goldens = (GoldenStore){test->golden_folder, test->out_folder, settings->update,
                                  test->accept_command, &run->claimed_goldens};
    run->time_limit = time_limit_start(settings->timeout);
    remove_old_pictures(test->out_folder);
    free(usual);
}

static void take_findings(TestResult *result, const UsedMachine *used)
{
    const Findings *findings = &used->session->findings;
    for (size_t i = used->findings_before; i < findings->count; i++) {
        const Finding *finding = &findings->items[i];
        *APPEND(result->findings, result->finding_count) =
            (FindingResult){rule_names[finding->rule],
                            level_names[rule_level(finding->rule)],
                            finding->pc,
                            finding->bank,
                            alloc_string(finding->symbol),
                            finding->frame,
                            finding->count,
                            alloc_string(finding->message),
                            finding_describe(finding)};
    }
}

static UsedMachine take_out(TestRun *test, size_t index)
{
    UsedMachine used = test->machines[index];
    memmove(&test->machines[index], &test->machines[index + 1],
            (--test->machine_count - index) * sizeof used);
    return used;
}

static void let_go_of_oldest(TestRun *test)
{
    UsedMachine used = take_out(test, 0);
    take_findings(&test->result, &used);
    history_free_caches(&used.session->now.history); // Lua may take a while to collect it
    session_release(used.session);
}

// A test may boot thousands of machines, so only the latest few are held.
void test_use_machine(TestRun *test, Session *session)
{
    for (size_t i = test->machine_count; i-- > 0;) {
        if (test->machines[i].session == session) {
            UsedMachine used = take_out(test, i);
            test->machines[test->machine_count++] = used;
            return;
        }
    }
    if (test->machine_count == COUNT_OF(test->machines))
        let_go_of_oldest(test);
    test->machines[test->machine_count++] =
        (UsedMachine){session_share(session), session->findings.count};
}

bool test_check_picture(TestRun *test, const PictureCheck *check, int line, Error *error)
{
    GoldenCheckOutcome outcome = golden_check(&test->goldens, check, &test->result, error);
    test->run->could_not_write |= outcome == GOLDEN_CHECK_CANNOT_WRITE;
    if (outcome != GOLDEN_CHECK_PASSED)
        result_fail(&test->result, error->text, line);
    return outcome == GOLDEN_CHECK_PASSED;
}

static void keep_screen(TestRun *test, Session *session)
{
    Picture screen = screen_picture(&session->now, false);
    char *path = path_join(test->out_folder, "screen.png");
    Error error;
    if (png_save(path, &screen, &error)) {
        test->result.screen = path;
    } else {
        result_fail(&test->result, error.text, 0);
        test->run->could_not_write = true;
        free(path);
    }
    picture_free(&screen);
}

static char *tail_of(const Text *output)
{
    Text tail = {0};
    for (size_t i = output->length - MIN(output->length, OUTPUT_BYTES_KEPT); i < output->length;
         i++)
        if (output->bytes[i] && output->bytes[i] != '\r')
            text_add_bytes(&tail, &output->bytes[i], 1);
    return tail.bytes;
}

static void describe_machine(TestResult *result, const Session *session)
{
    const Program *program = session->now.programs[0];
    result->machine = session->now.msx->setup.profile->name;
    result->media = alloc_string(program->path);
    result->mapper = mapper_name(program->mapper.kind);
    result->mapper_source = program_mapper_source(program);
    result->frames = session_frame(session);
    result->output = tail_of(&session->now.output.debug);
}

void test_end(TestRun *test)
{
    test->run->time_limit.ends_at = 0;
    if (test->machine_count) {
        Session *last = test->machines[test->machine_count - 1].session;
        describe_machine(&test->result, last);
        if (test->keeps_screen || test->result.status == TEST_FAILED)
            keep_screen(test, last);
    }
    while (test->machine_count)
        let_go_of_oldest(test);
    test->result.seconds = clock_seconds() - test->started_at;
}

void test_report(TestRun *test)
{
    test_end(test);
    report_add(test->run->report, &test->result);
    test_free(test);
}

void test_free(TestRun *test)
{
    while (test->machine_count)
        let_go_of_oldest(test);
    result_free(&test->result);
    free(test->golden_folder);
    free(test->out_folder);
    free(test->accept_command);
    *test = (TestRun){0};
}
