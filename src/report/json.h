// The JSON report. Each test is written as it ends, so a long run needs no more memory than a
// short.
#pragma once

#include "base/file.h"
#include "report/result.h"

typedef struct {
    FileDraft draft;
    char *folder; // from which its paths count
    size_t written;
} JsonReport;

bool json_open(JsonReport *report, const char *path, Error *error);
void json_add(JsonReport *report, const TestResult *result);
bool json_close(JsonReport *report, const size_t counts[TEST_STATUS_COUNT], Error *error);
