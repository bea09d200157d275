// The commands, and what each is given.
#pragma once

#include "base/text.h"
#include "runner/settings.h"
#include "runner/test_run.h"

typedef enum { EXIT_PASSED, EXIT_FAILED, EXIT_CANNOT_RUN } ExitStatus;

typedef struct {
    Settings settings;
    StringList operands;
    const char *output; // -o
    StringList presses;
    uint64_t every; // 0 for one picture
    bool border;
    bool timeout_given;
    bool wants_help;
    StringList strings; // owns what the above point to
} Invocation;

typedef struct {
    const char *name, *operands, *summary;
    size_t least_operands, most_operands;
    bool passes_on_arguments; // all that follows the first operand is an operand
    const char *flags;        // those that it takes, each followed by a space
    const char *examples;
    // With EXIT_CANNOT_RUN, it sets the error.
    ExitStatus (*run)(const Invocation *invocation, Error *error);
} Command;

extern const Command command_test, command_run, command_batch, command_shot, command_diff,
    command_info;

// Closes the report of a run, and gives the status that its results deserve.
ExitStatus command_conclude(Run *run, Error *error);
