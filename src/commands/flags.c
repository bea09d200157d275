#include "commands/flags.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "commands/batch/suite.h"
#include "commands/flag_table.h"
#include "commands/project.h"
#include "formats/media/media_file.h"
#include "lua/definitions.h"
#include "os/host.h"
#include "os/path.h"
#include "os/wildcards.h"
#include "systems/msx/models/cbios.h"
#include "systems/registry.h"

enum { DEFAULT_TIMEOUT_SECONDS = 60, DEFAULT_MEMORY_MB = 1024, DEFAULT_FRAMES = 600 };

static const char *keep(Invocation *invocation, char *string)
{
    return string_list_add(&invocation->strings, string);
}

static bool set_from_project(Invocation *invocation, const char *key, const char *value,
                             Error *error)
{
    Suggestion suggestion = {.word = key};
    for (const Flag *flag = flag_table; flag->name; flag++) {
        if (!flag->setting)
            continue;
        if (strcmp(key, flag->setting) == 0) {
            bool is_path = flag_takes_path(flag) && strcmp(value, "-") != 0;
            char *copy =
                is_path ? path_as_written(invocation->settings.root, value) : alloc_string(value);
            return flag->set(flag, invocation, keep(invocation, copy), error);
        }
        suggestion_offer(&suggestion, flag->setting);
    }
    return suggestion_fail(&suggestion, "setting", error);
}

static bool is_model(const char *name)
{
    Error unused;
    return registry_find(name, &unused) != NULL;
}

static bool set_defaults(Invocation *invocation, Error *error)
{
    registry_set_library(definitions_add_library);
    const char *root = keep(invocation, project_find_root());
    invocation->settings =
        (Settings){.root = root,
                   .out = keep(invocation, path_join(root, "msxtest-out")),
                   .timeout = DEFAULT_TIMEOUT_SECONDS,
                   .jobs = host_core_count(),
                   .memory = DEFAULT_MEMORY_MB,
                   .models = {registry_default_model()},
                   .model_count = 1,
                   .is_model = is_model,
                   .boot = {.cbios = cbios_names[CBIOS_0_28], .fail_on = LEVEL_FATAL},
                   .frames = DEFAULT_FRAMES};
    StringList pairs = {0};
    bool ok = project_read_settings(root, &pairs, error);
    for (size_t i = 0; ok && i + 1 < pairs.count; i += 2) {
        ok = set_from_project(invocation, pairs.items[i], pairs.items[i + 1], error);
        if (!ok)
            error_set(error, "%s/" PROJECT_FILE ": %s", root, error->text);
    }
    string_list_free(&pairs);
    return ok;
}

static const Flag *find_flag(const Command *command, const char *name, Error *error)
{
    Suggestion suggestion = {.word = name};
    for (const Flag *flag = flag_table; flag->name; flag++) {
        if (!flag_is_taken_by(flag, command))
            continue;
        if (strcmp(name, flag->name) == 0)
            return flag;
        suggestion_offer(&suggestion, flag->name);
    }
    suggestion_fail(&suggestion, "option", error);
    return NULL;
}

// A flag that takes a list, with all the values that it has been given so far.
typedef struct {
    const Flag *flag;
    const char *values;
} GivenList;

typedef struct {
    const Command *command;
    char *const *next, *const *end; // the arguments that are left
    Text repeat;                    // the command line so far, with only the repeated flags
    GivenList *lists;
    size_t list_count;
} Parser;

static void add_word(Text *line, const char *word)
{
    char *quoted = path_shell_quote(word);
    text_addf(line, "%s%s", line->length ? " " : "", quoted);
    free(quoted);
}

// Adds `value` to the values that the flag was given before, and returns the whole list.
static const char *extend_list(Parser *parser, Invocation *invocation, const Flag *flag,
                               const char *value)
{
    for (size_t i = 0; i < parser->list_count; i++) {
        GivenList *list = &parser->lists[i];
        if (list->flag == flag) {
            list->values = keep(invocation, string_format("%s,%s", list->values, value));
            return list->values;
        }
    }
    *APPEND(parser->lists, parser->list_count) = (GivenList){flag, value};
    return value;
}

// Some commands have their own default for a flag, so they must know whether the flag was given.
static void note_given(Invocation *invocation, const char *name)
{
    if (strcmp(name, "--machine") == 0 && !invocation->machine_given) {
        invocation->project_model = invocation->settings.models[0];
        invocation->machine_given = true;
    } else if (strcmp(name, "--frames") == 0) {
        invocation->frames_given = true;
    } else if (strcmp(name, "--fail-on") == 0) {
        invocation->fail_on_given = true;
    }
}

static bool apply_flag(Parser *parser, Invocation *invocation, const Flag *flag, const char *value,
                       Error *error)
{
    const char *name = flag->name;
    if (flag_takes_path(flag))
        value = keep(invocation, path_in_true_case(keep(invocation, path_from_user(value))));
    if (strcmp(name, "--filter") == 0 && invocation->settings.selection.filter)
        return FAIL(error, "--filter is given twice. To choose several tests, give them a #tag and "
                           "use --tags");
    if (flag->is_repeated && strncmp(value, "--", 2) == 0) {
        add_word(&parser->repeat, keep(invocation, string_format("%s=%s", name, value)));
    } else if (flag->is_repeated) {
        add_word(&parser->repeat, name);
        add_word(&parser->repeat, value);
    }
    if (flag_takes_list(flag))
        value = extend_list(parser, invocation, flag, value);
    note_given(invocation, name);
    if (!flag->set(flag, invocation, value, error))
        return FAIL(error, "%s: %s", name, error->text);
    if (strcmp(name, "--machine") == 0 && invocation->settings.model_count != 1 &&
        !parser->command->takes_matrix)
        return FAIL(error,
                    "--machine: '%s' names several machines. Only test, batch and check can use "
                    "more than one machine",
                    value);
    return true;
}

// Returns the value in "--name=value" or "-j4", or NULL if the argument is only a name.
static const char *split_flag(const char *argument, int *name_length)
{
    if (strncmp(argument, "-j", 2) == 0 && isdigit((unsigned char)argument[2])) {
        *name_length = 2;
        return argument + 2;
    }
    *name_length = (int)strcspn(argument, "=");
    return argument[*name_length] ? argument + *name_length + 1 : NULL;
}

// Parses "--name", "--name value", "--name=value" or "-j4".
static bool parse_flag(Parser *parser, Invocation *invocation, Error *error)
{
    const char *argument = *parser->next++;
    int name_length = 0;
    const char *value = split_flag(argument, &name_length);
    const char *name = keep(invocation, string_format("%.*s", name_length, argument));
    const Flag *flag = find_flag(parser->command, name, error);
    if (!flag)
        return false;
    if (!flag->value) {
        if (value)
            return FAIL(error, "%s takes no value", name);
        return apply_flag(parser, invocation, flag, "", error);
    }
    if (!value && parser->next < parser->end && strncmp(*parser->next, "--", 2) != 0)
        value = *parser->next++;
    if (!value || !*value)
        return FAIL(error, "%s needs a value: %s %s", name, name, flag->value);
    return apply_flag(parser, invocation, flag, value, error);
}

// An argument of a script need not be a path. As in a POSIX shell, it stays as it is unless it has
// wildcards that match.
static bool add_operand(const Command *command, StringList *operands, const char *word,
                        Error *error)
{
    if (command->passes_on_arguments && operands->count > 0) {
        if (!wildcards_are_in(word) || !wildcards_expand(word, operands))
            string_list_add(operands, alloc_string(word));
        return true;
    }
    size_t before = operands->count;
    if (!wildcards_expand(word, operands))
        return FAIL(error, "%s: no file matches this pattern", word);
    size_t added = operands->count - before;
    if (added > 1 && operands->count > command->most_operands)
        return FAIL(error, "%s matches %zu files, which is too many; usage: msxtest %s %s", word,
                    added, command->name, command->operands);
    if (wildcards_is_cut_quote(word))
        return FAIL(error, "%s: no such file. In cmd, write double quotes instead of single quotes",
                    word);
    return true;
}

// "/?" is how a user of Windows asks. Where the shell expands wildcards, it is a path.
static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 ||
           (strcmp(word, "/?") == 0 && wildcards_are_in(word));
}

static bool parse_arguments(Parser *parser, Invocation *invocation, Error *error)
{
    bool only_operands = false;
    while (parser->next < parser->end && !invocation->wants_help) {
        const char *argument = *parser->next;
        if (!only_operands && asks_for_help(argument)) {
            invocation->wants_help = true;
        } else if (only_operands || argument[0] != '-') {
            if (!add_operand(parser->command, &invocation->operands, *parser->next++, error))
                return false;
            if (parser->command->passes_on_arguments)
                only_operands = true;
        } else if (strcmp(argument, "--") == 0) {
            only_operands = true;
            parser->next++;
        } else if (!parse_flag(parser, invocation, error)) {
            return false;
        }
    }
    return true;
}

static void name_measure_files(Invocation *invocation)
{
    Settings *settings = &invocation->settings;
    if (settings->coverage)
        settings->reports[REPORT_LCOV] = keep(invocation, path_join(settings->out, LCOV_FILE));
    if (settings->profile)
        settings->reports[REPORT_CALLGRIND] =
            keep(invocation, path_join(settings->out, CALLGRIND_FILE));
}

// Refuses to write over a program, a suite or a script. That would happen with "--junit
// *_spec.lua", where the user has forgotten the name of the report. `path` may be NULL.
static bool check_output(const Command *command, const char *path, Error *error)
{
    if (!path || !file_exists(path))
        return true;
    bool is_input = media_file_is_named_as_program(path) ||
                    strcmp(path_name(path), SUITE_FILE_NAME) == 0 ||
                    (path_has_extension(path, ".lua") && command != &command_import);
    if (is_input)
        return FAIL(
            error,
            "%s would be overwritten. Put the name of the output file directly after its option",
            path);
    return true;
}

static bool check_outputs(const Command *command, const Invocation *invocation, Error *error)
{
    for (int kind = 0; kind < REPORT_KIND_COUNT; kind++)
        if (!check_output(command, invocation->settings.reports[kind], error))
            return false;
    return check_output(command, invocation->output, error);
}

static bool check_operand_count(const Command *command, size_t count, Error *error)
{
    if (count >= command->least_operands && count <= command->most_operands)
        return true;
    return FAIL(error, "too %s arguments; usage: msxtest %s %s",
                count < command->least_operands ? "few" : "many", command->name, command->operands);
}

bool flags_parse(const Command *command, const char *program, char *const *arguments, int count,
                 Invocation *invocation, Error *error)
{
    *invocation = (Invocation){0};
    Parser parser = {command, arguments, arguments + count, {0}};
    text_add(&parser.repeat, keep(invocation, path_shell_program(program)));
    add_word(&parser.repeat, command->name);
    bool ok = set_defaults(invocation, error) && parse_arguments(&parser, invocation, error) &&
              check_outputs(command, invocation, error);
    free(parser.lists);
    invocation->settings.command = keep(invocation, text_take(&parser.repeat));
    name_measure_files(invocation);
    if (!ok || invocation->wants_help)
        return ok;
    if (invocation->settings.only && !invocation->settings.update)
        return FAIL(error, "--only chooses the golden that --update writes, so add --update");
    return check_operand_count(command, invocation->operands.count, error);
}

void flags_free(Invocation *invocation)
{
    string_list_free(&invocation->operands);
    string_list_free(&invocation->presses);
    string_list_free(&invocation->settings.boot.allow);
    string_list_free(&invocation->strings);
}
