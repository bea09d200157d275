// Hands each result to every kind of report that was asked for, and counts them.
#pragma once

#include "report/console.h"
#include "report/json.h"

typedef struct {
    Console console;
    JsonReport json;
    bool has_json;
    size_t counts[TEST_STATUS_COUNT];
} Report;

// `json_path` may be NULL.
bool report_open(Report *report, const char *json_path, Error *error);
void report_add(Report *report, const TestResult *result);
bool report_close(Report *report, Error *error);
