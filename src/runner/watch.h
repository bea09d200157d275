// Runs the tests again whenever a file that they depend on changes, until Ctrl-C.
#pragma once

#include "runner/execute.h"

typedef RunVerdict Runner(Run *run, const StringList *paths, Error *error);

// It watches the files that the tests read, and those under `paths` that `is_test` accepts.
// Returns the verdict of the last run.
RunVerdict watch_run(Runner *runner, const Settings *settings, const StringList *paths,
                     bool (*is_test)(const char *path), Error *error);
