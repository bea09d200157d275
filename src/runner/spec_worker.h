// Runs specs inside a worker. A task's source stands for one file on one model. The task's test is
// a number from 1, or SPEC_LIST_TESTS.
#pragma once

#include "runner/script_host.h"

// This is the context of the parent and of a worker.
typedef struct {
    Run *run;
    SpecFile *files;
    size_t file_count;
    bool covers_root; // The search for the files covered the whole project.

    // The file that this worker has open.
    Script *script;
    uint32_t source;
    size_t test_count;
    LuaHost host;
    TestRun test;

    // Some files are run in busted's order, by a second Lua state. For other files, that state
    // retries a test that may have failed because of the order.
    bool in_busted_order;
    Script *busted_script; // NULL until it is needed
    uint32_t *behind;      // the tests that `script` has run and `busted_script` has not
    size_t behind_count;
} Specs;

// The reply to SPEC_LIST_TESTS starts with one line that has the result of loading the file. Then,
// for each test, it has this struct followed by the test's name.
typedef struct {
    int line;
    bool joins; // The same worker must run this test directly after the previous test.
    size_t name_length;
} ListedTest;

// The task asks for the file's list of tests.
#define SPEC_LIST_TESTS 0
// The task runs nothing and gets an empty reply. It stands for a file that failed to load.
#define SPEC_NO_TEST UINT32_MAX

extern const WorkerKind spec_worker;

static inline const SpecFile *specs_file_of(const Specs *specs, size_t source)
{
    return &specs->files[source / specs->run->settings->model_count];
}

static inline const Model *specs_model_of(const Specs *specs, size_t source)
{
    return specs->run->settings->models[source % specs->run->settings->model_count];
}
