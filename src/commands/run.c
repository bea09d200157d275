// msxtest run: runs one ordinary Lua script.
#include <stdlib.h>

#include "commands/command.h"
#include "formats/media/media_file.h"
#include "golden/usage.h"
#include "os/path.h"
#include "runner/script_host.h"

static void describe_failure(const TestResult *result, Error *error)
{
    char *located = result_locate_failure(result, &result->failures[0]);
    error_set(error, "%s", located);
    free(located);
}

// The notes go to standard error, because standard output belongs to the script.
static void print_notes(const TestResult *result)
{
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].status == GOLDEN_WRITTEN)
            console_say(stderr, "wrote %s", result->goldens[i].path);
    Console console;
    console_open(&console, stderr);
    console_show_artifacts(&console, result);
}

// Warns of the goldens' names. Fails if --only names none of the script's goldens.
static bool check_goldens(const Settings *settings, const TestResult *result, Error *error)
{
    GoldenUsage usage = {0};
    Text warnings = {0};
    char *folder = test_golden_folder(settings);
    golden_usage_check_names(&usage, folder, result, &warnings);
    if (warnings.length)
        console_say(stderr, "%.*s", (int)warnings.length - 1, warnings.bytes);
    for (size_t i = 0; i < result->golden_count; i++)
        golden_usage_note_used(&usage, &(StringList){&result->goldens[i].path, 1});
    bool ok =
        result->status == TEST_FAILED || golden_usage_check_only(&usage, settings->only, error);
    free(folder);
    text_free(&warnings);
    golden_usage_free(&usage);
    return ok;
}

// A script may have any name, so the name counts only after the file has failed to compile.
static bool is_named_as_program(const char *path)
{
    return path_has_extension(path, ".bas") || path_has_extension(path, ".asc") ||
           media_file_is_named_as_program(path);
}

static void explain_program(const char *path, Error *error)
{
    char *quoted = path_shell_quote(path);
    error_set(error,
              "%s is not a Lua script. To run this program, use 'msxtest batch %s'. To see its "
              "screen, use 'msxtest shot %s -o screen.png'",
              path, quoted, quoted);
    free(quoted);
}

static ExitStatus run_script(const Invocation *invocation, Error *error)
{
    Settings settings = invocation->settings;
    if (!invocation->timeout_given)
        settings.timeout = 0;
    Run run = {.settings = &settings};
    TestRun test;
    char *const *operands = invocation->operands.items;
    bool compiled = script_run_plain(&run, operands[0], operands + 1,
                                     (int)invocation->operands.count - 1, &test);
    ExitStatus status = EXIT_PASSED;
    if (test.result.status == TEST_FAILED) {
        describe_failure(&test.result, error);
        status = compiled && !test.result.could_not_write ? EXIT_FAILED : EXIT_CANNOT_RUN;
    }
    if (!compiled && is_named_as_program(operands[0]) && file_exists(operands[0]))
        explain_program(operands[0], error);
    if (status == EXIT_FAILED)
        console_say(stderr, "%s", error->text);
    print_notes(&test.result);
    if (!check_goldens(&settings, &test.result, error))
        status = EXIT_CANNOT_RUN;
    test_free(&test);
    string_set_free(&run.claimed_goldens);
    return status;
}

const Command command_run = {
    .name = "run",
    .operands = "SCRIPT [ARG...]",
    .summary = "Run one ordinary Lua script.",
    .description = "Put the options of msxtest before the script. Everything after the script is "
                   "passed to the script. The exit status is 1 if the script raises an error, and "
                   "2 if the script does not compile.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .passes_on_arguments = true,
    .flags = "--golden --update --only --out --trace --seed " MACHINE_FLAGS,
    .flag_help = HELP_ITEMS(
        {"--timeout",
         "Limit the real time that the script may take. By default, there is no limit."},
        {"--trace",
         "Save a filmstrip and an openMSX script, even if the Lua script does not fail."}),
    .examples =
        HELP_ITEMS({"msxtest run dump.lua game.rom", "Run the script, and pass 'game.rom' to it."},
                   {"msxtest run --machine msx1 dump.lua",
                    "Run the script with msx1 as the default machine."}),
    .run = run_script,
};
