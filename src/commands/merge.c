// msxtest merge: joins the JSON reports of a run's shards into the reports of the whole run.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/json.h"
#include "base/sort.h"
#include "commands/command.h"
#include "formats/text/text_file.h"
#include "os/path.h"
#include "runner/execute.h"
#include "runner/sources.h"

enum { PICTURE_SIZE_LIMIT = 64 << 20 };

typedef struct {
    const char *path;
    Shard shard;
    char *out; // its output folder
    // The same folder as the messages of that shard spell it; NULL in a report of release 0.1.0.
    char *out_in_messages;
} ShardFile;

typedef struct {
    TestResult result;
    const ShardFile *from;
} MergedTest;

typedef struct {
    ShardFile *files;
    MergedTest *tests;
    size_t file_count, test_count;
    bool was_stopped, was_interrupted; // true if that holds for any shard
    size_t not_run;
    Measures measures;
} Merge;

static uint64_t count_in(const cJSON *object, const char *key)
{
    double value = cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
    return value >= 0 && value <= UINT32_MAX ? (uint64_t)value : 0;
}

static const char *text_in(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

static bool read_shard(const cJSON *report, const char *folder, ShardFile *file, Error *error)
{
    const cJSON *shard = cJSON_GetObjectItem(report, "shard");
    if (!count_in(report, "schema") || !cJSON_IsArray(cJSON_GetObjectItem(report, "tests")))
        return FAIL(error,
                    "this is not a complete JSON report from msxtest. Write a report with --json");
    if (count_in(report, "schema") > REPORT_SCHEMA_VERSION)
        return FAIL(error, "this report is from a later version of msxtest. Use that version to "
                           "merge the reports");
    file->shard =
        (Shard){count_in(shard, "index"), count_in(shard, "count"), count_in(shard, "tests")};
    snprintf(file->shard.plan.hex, sizeof file->shard.plan.hex, "%s", text_in(shard, "plan"));
    file->shard.wants_coverage = cJSON_IsTrue(cJSON_GetObjectItem(shard, "coverage"));
    file->out = path_join(folder, text_in(shard, "out"));
    file->out_in_messages =
        alloc_string(cJSON_GetStringValue(cJSON_GetObjectItem(shard, "out_in_messages")));
    if (!file->shard.index || file->shard.index > file->shard.count)
        return FAIL(error, "this is not the report of a shard. Run each part with --shard I/N");
    return true;
}

static bool read_tests(const cJSON *report, const char *folder, const ShardFile *file, Merge *merge,
                       Error *error)
{
    for (const cJSON *test = cJSON_GetObjectItem(report, "tests")->child; test; test = test->next) {
        MergedTest *merged = APPEND(merge->tests, merge->test_count);
        merged->from = file;
        if (!result_from_json(test, folder, &merged->result))
            return FAIL(
                error,
                "a test in this report lacks a field that msxtest writes. Run that shard again");
    }
    Measures measures;
    if (!measures_from_json(report, folder, &measures))
        return FAIL(error, "the coverage or profile in this report lacks a field that msxtest "
                           "writes. Run that shard again");
    measures_add(&merge->measures, &measures);
    measures_free(&measures);
    merge->not_run += count_in(report, "not_run");
    const char *stopped = text_in(report, "stopped");
    if (*stopped)
        merge->was_stopped = true;
    if (strcmp(stopped, STOPPED_BY_INTERRUPT) == 0)
        merge->was_interrupted = true;
    return true;
}

static bool read_file(Merge *merge, ShardFile *file, Error *error)
{
    FileData data;
    if (!text_file_read(file->path, &data, error))
        return false;
    cJSON *report = json_parse((const char *)data.bytes, error);
    free(data.bytes);
    if (!report)
        return FAIL(error, "%s: this is not a complete JSON report. The error is at line %s",
                    file->path, error->text);
    char *folder = path_folder(file->path);
    bool ok = read_shard(report, folder, file, error);
    if (ok)
        ok = read_tests(report, folder, file, merge, error);
    if (!ok)
        error_set(error, "%s: %s", file->path, error->text);
    free(folder);
    cJSON_Delete(report);
    return ok;
}

static const ShardFile *find_shard(const Merge *merge, uint64_t index)
{
    for (size_t i = 0; i < merge->file_count; i++)
        if (merge->files[i].shard.index == index)
            return &merge->files[i];
    return NULL;
}

static bool check_whole(const Merge *merge, Error *error)
{
    const ShardFile *first = merge->files;
    uint64_t count = first->shard.count;
    for (const ShardFile *file = first; file < first + merge->file_count; file++) {
        const ShardFile *twin = find_shard(merge, file->shard.index);
        if (file->shard.count != count || strcmp(file->shard.plan.hex, first->shard.plan.hex) != 0)
            return FAIL(error,
                        "%s and %s are shards of different runs. Run every shard with the same N, "
                        "tests and options",
                        first->path, file->path);
        if (twin != file)
            return FAIL(error,
                        "shard %" PRIu64 "/%" PRIu64
                        " is given twice, as %s and %s. Leave out one of these files",
                        file->shard.index, count, twin->path, file->path);
    }
    for (uint64_t index = 1; index <= count; index++)
        if (!find_shard(merge, index))
            return FAIL(error,
                        "shard %" PRIu64 "/%" PRIu64 " is missing. Name the reports of all shards",
                        index, count);
    if (merge->test_count + merge->not_run != first->shard.tests)
        return FAIL(error,
                    "the shards should have %" PRIu64
                    " tests, but they have %zu. Run the shards again",
                    first->shard.tests, merge->test_count + merge->not_run);
    return true;
}

// This is only a warning, since each shard's host may build the cartridge with a date in it.
static void warn_of_other_builds(const Merge *merge)
{
    const MergedTest **firsts = NULL; // one for each program
    size_t count = 0;
    for (const MergedTest *test = merge->tests; test < merge->tests + merge->test_count; test++) {
        size_t i = 0;
        if (!test->result.media || !test->result.media_sha1)
            continue;
        while (i < count && strcmp(firsts[i]->result.media, test->result.media) != 0)
            i++;
        if (i == count)
            *APPEND(firsts, count) = test;
        if (firsts[i]->from != test->from &&
            strcmp(firsts[i]->result.media_sha1, test->result.media_sha1) != 0) {
            console_say(stderr,
                        "%s and %s tested different builds of %s. One of the reports may be left "
                        "from an earlier run",
                        firsts[i]->from->path, test->from->path, test->result.media);
            firsts[i] = test;
        }
    }
    free(firsts);
}

// Where a message has the path of a file. `start` is NULL if the message does not have it.
typedef struct {
    const char *start, *end;
} PathInMessage;

// A report of release 0.1.0 does not say how its messages spell the output folder. In that release,
// the path follows a label such as "actual: ".
static PathInMessage find_path_in_old_message(const char *message, const char *relative)
{
    const char *found = strstr(message, relative);
    if (!found)
        return (PathInMessage){0};
    for (const char *start = found; start > message; start--)
        if (strncmp(start - 1, ": ", 2) == 0)
            return (PathInMessage){start + strspn(start, " "), found + strlen(relative)};
    return (PathInMessage){0};
}

// `relative` is the path of the file within the shard's output folder.
static PathInMessage find_path(const char *message, const ShardFile *shard, const char *relative)
{
    if (!shard->out_in_messages)
        return find_path_in_old_message(message, relative);
    char *path = path_join(shard->out_in_messages, relative);
    PathInMessage found = {strstr(message, path)};
    if (found.start)
        found.end = found.start + strlen(path);
    free(path);
    return found;
}

static void update_path_in_messages(MergedTest *test, const char *relative, const char *new_path)
{
    for (size_t i = 0; i < test->result.failure_count; i++) {
        char *message = test->result.failures[i].message;
        PathInMessage old = find_path(message, test->from, relative);
        if (!old.start)
            continue;
        test->result.failures[i].message =
            string_format("%.*s%s%s", (int)(old.start - message), message, new_path, old.end);
        free(message);
    }
}

// Copies a file from the shard's output folder to the same relative path in `out`, and updates
// `*path`, which may be NULL.
static bool copy_artifact(char **path, MergedTest *test, const char *out, Error *error)
{
    const ShardFile *from = test->from;
    FileData data;
    if (!*path)
        return true;
    if (!path_is_under(from->out, *path) || !file_read(*path, PICTURE_SIZE_LIMIT, &data, error)) {
        console_say(stderr,
                    "%s names %s, but that file is missing. Keep each shard's output folder with "
                    "its report",
                    from->path, *path);
        free(*path);
        *path = NULL;
        return true;
    }
    char *relative = path_relative(from->out, *path);
    free(*path);
    *path = path_join(out, relative);
    update_path_in_messages(test, relative, *path);
    bool ok = file_write(*path, data.bytes, data.size, error);
    free(relative);
    free(data.bytes);
    return ok;
}

static bool copy_each(char **const *paths, size_t count, MergedTest *test, const char *out,
                      Error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!copy_artifact(paths[i], test, out, error))
            return false;
    return true;
}

static bool copy_artifacts(MergedTest *test, const char *out, Error *error)
{
    TestResult *result = &test->result;
    char **of_test[] = {&result->screen, &result->filmstrip, &result->replay};
    if (!copy_each(of_test, COUNT_OF(of_test), test, out, error))
        return false;
    for (size_t i = 0; i < result->golden_count; i++) {
        GoldenResult *golden = &result->goldens[i];
        char **of_golden[] = {&golden->expected, &golden->actual, &golden->diff,
                              &golden->expected_sound, &golden->actual_sound};
        if (!copy_each(of_golden, COUNT_OF(of_golden), test, out, error))
            return false;
    }
    return true;
}

static int by_position(const void *a, const void *b)
{
    const MergedTest *first = a, *second = b;
    return COMPARE_NUMBERS(first->result.position, second->result.position);
}

static bool open_reports(const Merge *merge, const Settings *settings, Report *report, Error *error)
{
    char *lcov = path_join(settings->out, LCOV_FILE),
         *callgrind = path_join(settings->out, CALLGRIND_FILE);
    const char *paths[REPORT_KIND_COUNT];
    memcpy(paths, settings->reports, sizeof paths);
    paths[REPORT_LCOV] = merge->measures.coverage.count ? lcov : NULL;
    paths[REPORT_CALLGRIND] = merge->measures.profile.count ? callgrind : NULL;
    bool ok = report_open(report, paths, error);
    free(callgrind);
    free(lcov);
    return ok;
}

static RunVerdict report_all(Merge *merge, const Settings *settings, Error *error)
{
    Report report;
    warn_of_other_builds(merge);
    for (size_t i = 0; i < merge->test_count; i++)
        if (!copy_artifacts(&merge->tests[i], settings->out, error))
            return RUN_BROKE_DOWN;
    if (!open_reports(merge, settings, &report, error))
        return RUN_BROKE_DOWN;
    measures_add(&report.summary.measures, &merge->measures);
    sources_settle(
        &report.summary.measures.coverage,
        &(SourceOptions){settings->root, settings->coverage_exclude, .is_partial = true});
    sort_stable(merge->tests, merge->test_count, sizeof *merge->tests, by_position);
    for (size_t i = 0; i < merge->test_count; i++)
        report_add(&report, &merge->tests[i].result);
    if (merge->was_stopped)
        report.summary.stopped =
            merge->was_interrupted ? STOPPED_BY_INTERRUPT : STOPPED_BY_MAX_FAILURES;
    report.summary.not_run = merge->not_run;
    if (!report_close(&report, error))
        return RUN_BROKE_DOWN;
    if (merge->was_interrupted) {
        error_set(error,
                  "a shard was interrupted. The reports contain the tests that had finished");
        return RUN_BROKE_DOWN;
    }
    if (merge->files->shard.wants_coverage && !merge->measures.coverage.count) {
        error_set(error, NO_COVERAGE);
        return RUN_BROKE_DOWN;
    }
    return report.summary.counts[TEST_FAILED] ? RUN_FAILED : RUN_PASSED;
}

static RunVerdict merge_run(const Settings *settings, const StringList *paths, Error *error)
{
    Merge merge = {.files = alloc_zeroed(paths->count * sizeof *merge.files),
                   .file_count = paths->count};
    bool ok = true;
    for (size_t i = 0; ok && i < paths->count; i++) {
        merge.files[i].path = paths->items[i];
        ok = read_file(&merge, &merge.files[i], error);
    }
    RunVerdict verdict = RUN_BROKE_DOWN;
    if (ok && check_whole(&merge, error))
        verdict = report_all(&merge, settings, error);
    for (size_t i = 0; i < merge.test_count; i++)
        result_free(&merge.tests[i].result);
    for (size_t i = 0; i < merge.file_count; i++) {
        free(merge.files[i].out);
        free(merge.files[i].out_in_messages);
    }
    measures_free(&merge.measures);
    free(merge.tests);
    free(merge.files);
    return verdict;
}

static ExitStatus run_merge(const Invocation *invocation, Error *error)
{
    return command_status(merge_run(&invocation->settings, &invocation->operands, error));
}

const Command command_merge = {
    .name = "merge",
    .operands = "JSON...",
    .summary = "Join the JSON reports of all the shards of a run.",
    .description = "The pictures of the shards are copied to the output folder. Keep each shard's "
                   "output folder with its report.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = "--out --coverage-exclude " REPORT_FLAGS,
    .examples =
        HELP_ITEMS({"msxtest merge shard-*/report.json --html report.html --junit junit.xml",
                    "Write an HTML report and a JUnit report for the whole run."}),
    .run = run_merge,
};
