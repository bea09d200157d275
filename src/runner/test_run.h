// One test while it runs: its time limit, its goldens, the machines that it uses, and its result.
#pragma once

#include "golden/golden.h"
#include "lua/failure.h"
#include "runner/pool.h"
#include "runner/settings.h"
#include "session/boot.h"

// What all the tests of a run share.
struct Run {
    const Settings *settings;
    bool keeps_screens; // The last screen is saved even if a test passes.
    bool skipped_all;   // It is set after the run, if every test was skipped.
    TimeLimit time_limit;
    StringSet claimed_goldens, programs_covered;
    StringList files_read; // Media and other input files. The caller frees the list.
};

typedef struct {
    Session *session;
    size_t findings_before; // how many of the session's findings belong to earlier tests
} UsedMachine;

typedef struct {
    Run *run;
    TestResult result;
    GoldenStore goldens;
    FailureSubject failure_subject;

    bool is_measured; // Its coverage counts. This is false for the code outside a file's tests.
    double started_at;
    UsedMachine machines[8]; // The most recently used machine is last.
    size_t machine_count;
    char *golden_folder, *out_folder, *accept_start, *accept_end;
} TestRun;

typedef struct {
    const char *name, *file;
    int line;
    const char *golden_key, *out_key; // its subfolders in the golden folder and the output folder
    const char *accept_target;        // what to name on the command line to run it
} TestIdentity;

void test_begin(TestRun *test, Run *run, const TestIdentity *identity);
void test_use_machine(TestRun *test, Session *session);
// Like test_use_machine, but the session's earlier findings count for this test too.
void test_use_whole_machine(TestRun *test, Session *session);
// Records that the test reads the file. `path` may be NULL.
void test_note_file(TestRun *test, const char *path);
// Adds the golden to the result, but leaves it to the caller to fail the test.
bool test_compare(TestRun *test, const GoldenCheck *check, Error *error);
// Completes the result, and keeps the last screen if the test failed.
void test_end(TestRun *test);
void test_free(TestRun *test);

// In a worker: ends the test, adds its result to the reply, and frees it.
void test_answer(TestRun *test, Text *reply);
// In the parent. If the worker was lost, the result is a failure that says so.
TestResult test_read_answer(Reply *reply, const char *name, const char *file, int line);

// Returns the model's name if the run has several models, or else NULL.
const char *test_variant(const Settings *settings, const Model *model);
// Returns the folder that contains all goldens. The caller frees the result.
char *test_golden_folder(const Settings *settings);

// Returns the name of a file's subfolder in the golden folder and the output folder. That is the
// file's path from the project root, or from `fallback_folder` if the file is outside the project.
// The caller frees the result.
char *test_key(const Settings *settings, const char *path, const char *fallback_folder);
