// The settings from the flags and from the project's msxtest.lua. Paths are relative to the working
// directory. A member that is a pointer needs a line in briefing.c, which tells it to the workers.
#pragma once

#include "computer/system.h"
#include "report/report.h"

enum { SETTINGS_MOST_MACHINES = 256 };

// Which tests to run. The strings are NULL if they were not given.
typedef struct {
    const char *filter;
    const char *tags, *exclude_tags; // "a,b"
    bool last_failed;
    uint64_t shard_index, shard_count; // from 1; both 0 for all tests
} Selection;

typedef struct {
    const char *root;
    const char *golden; // NULL if no folder was named
    const char *only;   // the one golden that --update may write, or NULL
    const char *out;
    const char *reports[REPORT_KIND_COUNT]; // NULL for no such report
    bool update, prune, trace, list, coverage, profile;
    const char *coverage_exclude; // "a,b", or NULL
    const char *include;          // more endings of programs, as "a,b"; or NULL
    Selection selection;

    uint64_t jobs;
    uint64_t max_failures; // 0 for no limit
    double timeout;        // seconds for each test
    uint64_t memory;       // megabytes for each worker
    uint64_t seed;

    const Model *models[SETTINGS_MOST_MACHINES];
    size_t model_count;
    bool (*is_model)(const char *name); // whether any model has that name; NULL in a worker
    BootOptions boot;                   // see settings_boot_options
    uint64_t frames;

    // The command line of this run without its paths. Messages use it to suggest a command.
    const char *command;
} Settings;

// Returns the options that boot `media` on the first model. `media` may be NULL.
static inline BootOptions settings_boot_options(const Settings *settings, const char *media)
{
    BootOptions options = settings->boot;
    options.model = settings->models[0];
    options.media[0] = media;
    options.wants_coverage = settings->coverage;
    options.wants_profile = settings->profile;
    return options;
}

// These names are in the output folder.
#define EXPLORE_FOLDER "explore"
#define LCOV_FILE "lcov.info"
#define CALLGRIND_FILE "callgrind.out"
