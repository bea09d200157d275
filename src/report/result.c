#include "report/result.h"

#include <stdlib.h>

#include "base/alloc.h"

void result_fail(TestResult *result, const char *message, int line)
{
    result->status = TEST_FAILED;
    *APPEND(result->failures, result->failure_count) = (Failure){alloc_string(message), line};
}

void result_free(TestResult *result)
{
    for (size_t i = 0; i < result->failure_count; i++)
        free(result->failures[i].message);
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        free(golden->name);
        free(golden->path);
        free(golden->expected);
        free(golden->actual);
        free(golden->diff);
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        free(result->findings[i].symbol);
        free(result->findings[i].message);
        free(result->findings[i].summary);
    }
    free(result->failures);
    free(result->goldens);
    free(result->findings);
    free(result->name);
    free(result->file);
    free(result->skip_reason);
    free(result->media);
    free(result->output);
    free(result->screen);
    *result = (TestResult){0};
}
