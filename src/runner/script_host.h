// Connects a Lua file to the test that it is running.
#pragma once

#include "lua/script.h"
#include "runner/test_run.h"

typedef struct {
    char *path;
    char *key;      // the name of the file's subfolder in the golden folder and the output folder
    char *found_at; // what to name on the command line to run the file with the same key
} SpecFile;

#define SPEC_ENDING "_spec.lua"

// `folder` is where the search for the file began.
SpecFile spec_file(const Settings *settings, const char *path, const char *folder);
void spec_file_free(SpecFile *spec);
// Writes or reads it; see message.h.
void spec_file_pass(Message *message, SpecFile *spec);

// Whatever the script does is recorded for the test that is in `test` at that time. In a spec, a
// test continues after a golden does not match, so that one run shows all mismatches. A plain
// script gets an error instead, which it may catch.
LuaHost script_host(Run *run, const char *script, const Model *model, TestRun *test, bool is_spec);
// Opens the host's script as script_open does, and seeds math.random if the script compiled.
Script *script_host_open(const LuaHost *host, const Settings *settings, Outcome *outcome);
// Returns the seed of math.random for a test's name. It does not depend on what ran before.
uint64_t script_seed_for(const Settings *settings, const char *name);
void script_take_outcome(TestRun *test, Outcome outcome);

// Runs a plain script as one test, which the caller frees. Returns false if it did not compile.
bool script_run_plain(Run *run, const char *path, char *const *arguments, int argument_count,
                      TestRun *test);
