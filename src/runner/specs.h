// Finds and runs Lua files: specs, and plain scripts.
#pragma once

#include "runner/test_run.h"

typedef struct {
    char *path;
    char *key; // its folder under those for goldens and output
} SpecFile;

typedef struct {
    SpecFile *files;
    size_t count;
} SpecList;

// The *_spec.lua files under the paths; a file that is named counts whatever it is called.
bool specs_find(const Settings *settings, const StringList *paths, SpecList *specs, Error *error);
void specs_free(SpecList *specs);
void specs_run_file(Run *run, const SpecFile *spec);

// Runs a plain script as one test, which the caller frees. Returns false if it did not compile.
bool specs_run_script(Run *run, const char *path, char *const *arguments, int argument_count,
                      TestRun *test);
