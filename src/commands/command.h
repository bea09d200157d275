// The commands, and the parsed command line that each command receives.
#pragma once

#include "base/text.h"
#include "runner/settings.h"
#include "runner/watch.h"

typedef enum { EXIT_PASSED, EXIT_FAILED, EXIT_CANNOT_RUN } ExitStatus;

// A parsed command line, on top of the defaults from msxtest.lua.
typedef struct {
    Settings settings;
    StringList operands;
    const char *output; // -o
    StringList presses; // each --press
    uint64_t every;     // 0 if --every is not given
    bool border, watch;
    const char *ci, *source; // --ci and --from
    const char *spec, *reach, *never;
    const char *mapper_name;    // as the user wrote it
    const Model *project_model; // the default machine, if --machine has replaced it
    bool timeout_given, machine_given, frames_given, fail_on_given;
    bool wants_help;
    StringList strings; // owns the strings that the other fields point to
} Invocation;

// An option or an example in a command's help, with the sentences that explain it.
typedef struct {
    const char *subject; // NULL ends a list
    const char *text;
} HelpItem;

typedef struct {
    const char *name, *operands;
    const char *summary;     // one sentence, for the list of commands
    const char *description; // more sentences, for the command's own help
    size_t least_operands, most_operands;
    bool passes_on_arguments;  // everything after the first operand is an operand too
    bool takes_matrix;         // --machine may name several machines
    const char *flags;         // the flags that it takes, each followed by a space
    const HelpItem *flag_help; // replaces the usual help of some flags; may be NULL
    const HelpItem *examples;
    // Sets the error if it returns EXIT_CANNOT_RUN.
    ExitStatus (*run)(const Invocation *invocation, Error *error);
} Command;

#define HELP_ITEMS(...) ((const HelpItem[]){__VA_ARGS__, {NULL}})

// The help of --machine, for a command that takes several machines.
#define MACHINES_HELP                                                                              \
    "Run each test on each of these machines: msx1, msx2, msx2+ or turbor. A name can end in "     \
    "-jp, -br or -60hz. You can also name a set of machines, such as 'portable'."

// The help of --fail-on, for a command that uses command_strict_level.
#define STRICT_FAIL_ON_HELP                                                                        \
    "Set the lowest severity that fails a test: info, warning, error, fatal or never. The "        \
    "default is error."

#define MACHINE_FLAGS                                                                              \
    "--machine --cbios --bios-mode --mapper --symbols --timeout --fail-on --rules --allow "        \
    "--no-shortcuts "
#define LAUNCH_FLAGS "--args --dos --drive --run --tape "
#define RUN_FLAGS                                                                                  \
    "--golden --update --only --prune --out --trace -j --memory --filter --tags --exclude-tags "   \
    "--last-failed --shard --max-failures --list --watch --coverage --coverage-exclude --profile "
#define REPORT_FLAGS "--json --junit --tap --html "

extern const Command command_test, command_run, command_batch, command_shot, command_diff,
    command_info, command_check, command_explore, command_import, command_merge, command_init;

ExitStatus command_status(RunVerdict verdict);
// The level at which `check` and `explore` fail: errors fail too, unless --fail-on is given.
Level command_strict_level(const Invocation *invocation);
// Runs the tests once. With --watch, it runs them again after every change.
ExitStatus command_run_tests(const Invocation *invocation, Runner *runner,
                             bool (*is_test)(const char *path), Error *error);
