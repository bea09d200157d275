// The executable: finds the command and runs it.
#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "commands/flags.h"
#include "commands/help.h"
#include "commands/worker_main.h"
#include "os/host.h"
#include "os/path.h"
#include "runner/specs.h"

static const Command *const commands[] = {
    &command_test,  &command_run,     &command_batch,  &command_shot,  &command_diff, &command_info,
    &command_check, &command_explore, &command_import, &command_merge, &command_init};

static const Command *find_command(const char *name, Error *error)
{
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return commands[i];
        suggestion_offer(&suggestion, commands[i]->name);
    }
    suggestion_fail(&suggestion, "command", error);
    return NULL;
}

// Whether the first argument is a path for `msxtest test` rather than a command. A folder whose
// name is close to a command, such as "shots", counts as a mistyped command unless it has specs.
static bool is_path_to_test(const char *word)
{
    Suggestion suggestion = {.word = word};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(word, commands[i]->name) == 0)
            return false;
        suggestion_offer(&suggestion, commands[i]->name);
    }
    if (strpbrk(word, "./") || path_looks_like_one(word))
        return true;
    return file_exists(word) && (!suggestion.best || specs_are_under(word));
}

static ExitStatus run_with_arguments(const Command *command, const char *program,
                                     char *const *arguments, int count, Error *error)
{
    Invocation invocation;
    ExitStatus status = EXIT_PASSED;
    if (!flags_parse(command, program, arguments, count, &invocation, error))
        status = EXIT_CANNOT_RUN;
    else if (invocation.wants_help)
        help_print_command(command);
    else
        status = command->run(&invocation, error);
    flags_free(&invocation);
    return status;
}

static ExitStatus run_command(int argc, char **argv, Error *error)
{
    if (argc < 2 || argv[1][0] == '-' || is_path_to_test(argv[1]))
        return run_with_arguments(&command_test, argv[0], argv + 1, argc - 1, error);
    const Command *command = find_command(argv[1], error);
    if (!command)
        return EXIT_CANNOT_RUN;
    return run_with_arguments(command, argv[0], argv + 2, argc - 2, error);
}

static bool is_only_argument(int argc, char **argv, const char *word)
{
    return argc == 2 && strcmp(argv[1], word) == 0;
}

int main(int argc, char **argv)
{
    ExitStatus status = EXIT_PASSED;
    Error error;
    host_set_up();
    argv = host_arguments(&argc, argv);
    // With its own allocator, cJSON would silently leave out fields when memory runs out.
    cJSON_InitHooks(&(cJSON_Hooks){alloc_bytes, free});
    process_set_up(argc, argv, worker_main);
    if (is_only_argument(argc, argv, "--help") || is_only_argument(argc, argv, "-h") ||
        is_only_argument(argc, argv, "help"))
        help_print_overview(commands, COUNT_OF(commands));
    else if (argc == 3 && strcmp(argv[1], "help") == 0)
        status = run_command(3, (char *[]){argv[0], argv[2], "--help"}, &error);
    else if (is_only_argument(argc, argv, "--version"))
        puts("msxtest " MSXTEST_VERSION);
    else
        status = run_command(argc, argv, &error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set(&error, "cannot write the results: %s", file_failure_reason());
        status = EXIT_CANNOT_RUN;
    }
    if (status == EXIT_CANNOT_RUN)
        console_say(stderr, "msxtest: %s", error.text);
    return (int)status;
}
