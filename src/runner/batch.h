// Tests programs with no script.
#pragma once

#include "runner/suite.h"
#include "runner/test_run.h"

// A job for each entry of each suite under the paths, and for each other program there.
bool batch_find(const Settings *settings, const StringList *paths, BatchJobs *jobs, Error *error);
void batch_run_job(Run *run, const BatchJob *job);
