#include "report/result.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void result_fail(TestResult *result, const char *message, int line)
{
    result->status = TEST_FAILED;
    *APPEND(result->failures, result->failure_count) = (Failure){alloc_string(message), line};
}

// A finding stops a script as a Lua error. The script may catch that error, or raise it again with
// other words around it, so only the final message shows whether the user has seen the finding.
// This compares two generated texts, and does not depend on their wording.
bool result_failure_quotes(const TestResult *result, const FindingResult *finding)
{
    for (size_t i = 0; i < result->failure_count; i++)
        if (strstr(result->failures[i].message, finding->summary))
            return true;
    return false;
}

static void free_each(void *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(blocks[i]);
}

#define FREE_ALL(...) free_each((void *[]){__VA_ARGS__}, COUNT_OF(((void *[]){__VA_ARGS__})))

void result_free(TestResult *result)
{
    for (size_t i = 0; i < result->failure_count; i++)
        free(result->failures[i].message);
    for (size_t i = 0; i < result->film_input_count; i++)
        free(result->film_inputs[i].input);
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        free(golden->sha1);
        FREE_ALL(golden->name, golden->path, golden->expected, golden->actual, golden->diff,
                 golden->channel, golden->expected_sound, golden->actual_sound);
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        const FindingResult *finding = &result->findings[i];
        FREE_ALL(finding->rule, finding->level, finding->symbol, finding->source, finding->message,
                 finding->summary);
    }
    for (size_t i = 0; i < result->explanation_count; i++)
        FREE_ALL(result->explanations[i].title, result->explanations[i].text);
    FREE_ALL(result->name, result->file, result->variant, result->skip_reason, result->printed,
             result->machine, result->cbios, result->bios_mode, result->firmware,
             result->firmware_sha1, result->media, result->media_sha1, result->mapper,
             result->mapper_source, result->output, result->screen, result->filmstrip,
             result->failures, result->goldens, result->findings, result->film_frames,
             result->film_inputs, result->replay, result->note, result->spec, result->explanations);
    if (result->activity)
        string_list_free(result->activity);
    free(result->activity);
    film_free(&result->film);
    measures_free(&result->measures);
    string_list_free(&result->files_read);
    *result = (TestResult){0};
}

void measures_add(Measures *measures, const Measures *more)
{
    counts_add_all(&measures->coverage, &more->coverage);
    counts_add_all(&measures->profile, &more->profile);
}

void measures_free(Measures *measures)
{
    counts_free(&measures->coverage);
    counts_free(&measures->profile);
}

bool summary_was_interrupted(const RunSummary *summary)
{
    return summary->stopped && strcmp(summary->stopped, STOPPED_BY_INTERRUPT) == 0;
}

char *result_title(const TestResult *result)
{
    return result->variant ? string_format("%s [%s]", result->name, result->variant)
                           : alloc_string(result->name);
}

char *result_locate_failure(const TestResult *result, const Failure *failure)
{
    int line = failure->line ? failure->line : result->line;
    return line ? string_format("%s:%d: %s", result->file, line, failure->message)
                : alloc_string(failure->message);
}

char *result_locate_failures(const TestResult *result)
{
    Text all = {0};
    for (size_t i = 0; i < result->failure_count; i++) {
        char *one = result_locate_failure(result, &result->failures[i]);
        text_addf(&all, "%s%s", i ? "\n" : "", one);
        free(one);
    }
    return text_take(&all);
}

char *summary_counts(const RunSummary *summary)
{
    Text text = {0};
    text_addf(&text, "%zu passed, %zu failed", summary->counts[TEST_PASSED],
              summary->counts[TEST_FAILED]);
    if (summary->counts[TEST_SKIPPED])
        text_addf(&text, ", %zu skipped", summary->counts[TEST_SKIPPED]);
    return text_take(&text);
}

char *summary_why_stopped(const RunSummary *summary)
{
    if (!summary->stopped)
        return NULL;
    return string_format("%s: %zu test%s not run",
                         summary_was_interrupted(summary) ? "Interrupted"
                                                          : "Stopped by --max-failures",
                         summary->not_run, summary->not_run == 1 ? " was" : "s were");
}
