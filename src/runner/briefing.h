// The structs that workers are told, as parts of a message. See message.h.
#pragma once

#include "runner/message.h"
#include "runner/test_run.h"
#include "session/timeline.h"

// Finds a model by its name. It is called only while a message is read.
typedef const Model *ModelFinder(const char *name, Error *error);

// The model may be NULL.
void briefing_model(Message *message, const Model **model, ModelFinder *find);
void briefing_boot_options(Message *message, BootOptions *options, ModelFinder *find);
void briefing_timeline(Message *message, Timeline *timeline);

// What every worker needs: the project's machines, the settings, and the state of the run.
void briefing_write_run(Message *message, const Run *run);
// `run` will point to `settings`. The caller frees the sets of `run`.
bool briefing_read_run(Message *message, ModelFinder *find, Settings *settings, Run *run,
                       Error *error);
