// A result as JSON, and back.
#pragma once

#include <cJSON.h>

#include "report/result.h"

// With a `folder` it is for a report there: paths count from it, and all text is printable. With
// NULL it is for another process of this run, and nothing is changed or left out.
cJSON *result_to_json(const TestResult *result, const char *folder);
// Returns false, with an empty result, unless it has the fields that every result has.
bool result_from_json(const cJSON *json, const char *folder, TestResult *result);

// As the fields "coverage" and "profile" of an object.
void measures_add_to_json(const Measures *measures, const char *folder, cJSON *json);
bool measures_from_json(const cJSON *json, const char *folder, Measures *measures);

// A path as a report in `folder` has it.
cJSON *json_path(const char *path, const char *folder);
// Adds `json` to `text` on one line, and deletes it.
void json_print_and_delete(cJSON *json, Text *text);
