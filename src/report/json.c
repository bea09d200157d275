#include "report/json.h"

#include <cJSON.h>
#include <stdlib.h>

#include "base/path.h"

enum { SCHEMA_VERSION = 1 };

bool json_open(JsonReport *report, const char *path, Error *error)
{
    *report = (JsonReport){0};
    if (!file_draft_open(&report->draft, path, error))
        return false;
    report->folder = path_folder(report->draft.path ? path : "");
    fprintf(report->draft.stream, "{\n  \"schema\": %d,\n  \"tests\": [", SCHEMA_VERSION);
    return true;
}

// Both leave the field out if there is no value.
static void add_text(cJSON *object, const char *key, const char *value)
{
    char *safe = value ? string_printable(value) : NULL;
    if (safe)
        cJSON_AddStringToObject(object, key, safe);
    free(safe);
}

static void add_path(const JsonReport *report, cJSON *object, const char *key, const char *path)
{
    char *relative = path ? path_relative(report->folder, path) : NULL;
    add_text(object, key, relative);
    free(relative);
}

static cJSON *add_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_golden(const JsonReport *report, cJSON *object, const GoldenResult *golden)
{
    static const char *const statuses[] = {"matched", "differs", "missing", "unreadable",
                                           "written"};
    add_text(object, "name", golden->name);
    add_text(object, "status", statuses[golden->status]);
    add_path(report, object, "golden", golden->path);
    cJSON_AddNumberToObject(object, "differing_pixels", (double)golden->differing_pixels);
    add_path(report, object, "expected", golden->expected);
    add_path(report, object, "actual", golden->actual);
    add_path(report, object, "diff", golden->diff);
}

static void add_finding(cJSON *object, const FindingResult *finding)
{
    add_text(object, "rule", finding->rule);
    add_text(object, "level", finding->level);
    cJSON_AddNumberToObject(object, "pc", finding->pc);
    if (finding->bank >= 0)
        cJSON_AddNumberToObject(object, "bank", finding->bank);
    add_text(object, "symbol", finding->symbol);
    cJSON_AddNumberToObject(object, "frame", (double)finding->frame);
    cJSON_AddNumberToObject(object, "count", (double)finding->count);
    add_text(object, "message", finding->message);
}

static void add_failures(cJSON *test, const TestResult *result)
{
    Text all = {0};
    cJSON *failures = cJSON_AddArrayToObject(test, "failures");
    for (size_t i = 0; i < result->failure_count; i++) {
        cJSON *failure = add_object(failures);
        add_text(failure, "message", result->failures[i].message);
        if (result->failures[i].line)
            cJSON_AddNumberToObject(failure, "line", result->failures[i].line);
        text_addf(&all, "%s%s", i ? "\n" : "", result->failures[i].message);
    }
    add_text(test, "message", result->failure_count ? text_view(&all) : result->skip_reason);
    text_free(&all);
}

static cJSON *describe(const JsonReport *report, const TestResult *result)
{
    static const char *const statuses[] = {"passed", "failed", "skipped"};
    cJSON *test = cJSON_CreateObject();
    add_text(test, "name", result->name);
    add_path(report, test, "file", result->file);
    if (result->line)
        cJSON_AddNumberToObject(test, "line", result->line);
    add_text(test, "machine", result->machine);
    add_text(test, "status", statuses[result->status]);
    add_failures(test, result);
    cJSON_AddNumberToObject(test, "frames", (double)result->frames);
    cJSON_AddNumberToObject(test, "duration", (double)(int64_t)(result->seconds * 1e6) / 1e6);
    add_path(report, test, "media", result->media);
    add_text(test, "mapper", result->mapper);
    add_text(test, "mapper_source", result->mapper_source);
    add_path(report, test, "screen", result->screen);
    add_text(test, "output", result->output);
    cJSON *goldens = cJSON_AddArrayToObject(test, "goldens");
    for (size_t i = 0; i < result->golden_count; i++)
        add_golden(report, add_object(goldens), &result->goldens[i]);
    cJSON *findings = cJSON_AddArrayToObject(test, "findings");
    for (size_t i = 0; i < result->finding_count; i++)
        add_finding(add_object(findings), &result->findings[i]);
    return test;
}

void json_add(JsonReport *report, const TestResult *result)
{
    cJSON *test = describe(report, result);
    char *text = cJSON_PrintUnformatted(test);
    fprintf(report->draft.stream, "%s\n    %s", report->written++ ? "," : "", text);
    cJSON_free(text);
    cJSON_Delete(test);
}

bool json_close(JsonReport *report, const size_t counts[TEST_STATUS_COUNT], Error *error)
{
    fprintf(report->draft.stream,
            "\n  ],\n  \"summary\": {\"passed\": %zu, \"failed\": %zu, \"skipped\": %zu}\n}\n",
            counts[TEST_PASSED], counts[TEST_FAILED], counts[TEST_SKIPPED]);
    free(report->folder);
    return file_draft_commit(&report->draft, error);
}
