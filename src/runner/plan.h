// The tests of a run, in the order in which they are reported.
#pragma once

#include "report/result.h"
#include "runner/settings.h"
#include "runner/worker.h"

typedef struct {
    Task task;
    char *name;
    const char *file, *golden_key;
    const char *variant; // its machine in a matrix, or NULL
    int line;
    uint32_t group;      // tests that must stay together have the same number
    uint32_t position;   // among the selected tests of all shards
    TestResult *failure; // for a file that gave no tests: why not
} PlannedTest;

typedef struct {
    PlannedTest *tests;
    size_t count;
    uint32_t groups;
    bool narrowed; // some tests are left out
    Shard shard;
    // What the files did as they declared their tests.
    Text printed;
    StringList goldens_used, files_read;
} Plan;

// It gets a group of its own unless it `joins` the one before.
PlannedTest *plan_add(Plan *plan, PlannedTest test, bool joins);
// Takes note of a file that declared its tests without a fault, and frees its result.
void plan_add_outside_tests(Plan *plan, TestResult *result);
// Keeps the tests that the settings select. It is an error if no shard has any.
bool plan_select(Plan *plan, const Settings *settings, Error *error);
void plan_free(Plan *plan);
