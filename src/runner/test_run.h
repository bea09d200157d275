// One test while it runs: its time limit, its goldens, the machines that it uses, and its result.
#pragma once

#include "report/report.h"
#include "runner/golden.h"
#include "runner/settings.h"

// What all the tests of a run share.
typedef struct {
    const Settings *settings;
    Report *report; // NULL if results go nowhere
    TimeLimit time_limit;
    StringList claimed_goldens;
    bool could_not_write; // a golden or a picture, so the run cannot be trusted
} Run;

typedef struct {
    Session *session;
    size_t findings_before; // which belong to earlier tests
} UsedMachine;

typedef struct {
    Run *run;
    TestResult result;
    GoldenStore goldens;
    bool keeps_screen; // even if it passes
    double started_at;
    UsedMachine machines[8]; // the latest last
    size_t machine_count;
    char *golden_folder, *out_folder, *accept_command;
} TestRun;

typedef struct {
    const char *name, *file;
    int line;
    const char *golden_key, *out_key; // its folders, under those for goldens and for output
    const char *accept_target;        // what to name on the command line to run it
} TestIdentity;

void test_begin(TestRun *test, Run *run, const TestIdentity *identity);
void test_use_machine(TestRun *test, Session *session);
// Returns whether it passed. A failure is in the result too.
bool test_check_picture(TestRun *test, const PictureCheck *check, int line, Error *error);
// Completes the result, and keeps the last screen if the test failed.
void test_end(TestRun *test);
// Ends the test, reports its result, and frees it.
void test_report(TestRun *test);
void test_free(TestRun *test);

// A file's place under the folders for goldens and output: its path from the project's root, or if
// it lies outside the project, from `fallback_folder`. The caller frees it.
char *test_key(const Settings *settings, const char *path, const char *fallback_folder);
