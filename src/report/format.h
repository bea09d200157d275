// The kinds of report that are files. Each is written as the results come.
#pragma once

#include <stdio.h>

#include "report/result_json.h"

typedef struct {
    FILE *stream;
    const char *folder; // from which its paths count
    size_t written;     // results so far
    void *state;        // the format's own: `state_size` bytes, zeroed at first
} ReportFile;

typedef struct {
    size_t state_size;
    // The first two may be NULL.
    void (*begin)(ReportFile *file);
    void (*add)(ReportFile *file, const TestResult *result);
    void (*end)(ReportFile *file, const RunSummary *summary);
} ReportFormat;

extern const ReportFormat report_json, report_junit, report_tap, report_html, report_lcov,
    report_callgrind;

enum { REPORT_SCHEMA_VERSION = 1 };

// The fields of the JSON report other than "schema" and "tests".
cJSON *report_json_summary(const RunSummary *summary, const char *folder);
