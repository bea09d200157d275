// What `check` presses.
#pragma once

#include "runner/test_run.h"
#include "runner/timeline.h"

// The keys that start most games, and then a little play.
void check_usual_inputs(Timeline *timeline);
// Runs the spec, and takes the keys and joysticks of its longest test. `frames` is how long that
// ran.
bool check_inputs_of_spec(Run *run, const char *path, Timeline *timeline, uint64_t *frames,
                          Error *error);
