#include "cli/flags.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/path.h"
#include "base/suggest.h"
#include "cli/project.h"

enum { MOST_FRAMES = 1000000000 };

typedef enum {
    FLAG_MACHINE,
    FLAG_MAPPER,
    FLAG_SYMBOLS,
    FLAG_FRAMES,
    FLAG_GOLDEN,
    FLAG_UPDATE,
    FLAG_OUT,
    FLAG_JSON,
    FLAG_TIMEOUT,
    FLAG_SEED,
    FLAG_FAIL_ON,
    FLAG_NO_SHORTCUTS,
    FLAG_OUTPUT,
    FLAG_PRESS,
    FLAG_EVERY,
    FLAG_BORDER,
    FLAG_COUNT
} FlagId;

typedef struct {
    const char *name;
    const char *value;   // what it takes, or NULL
    const char *setting; // its name in msxtest.lua, or NULL
    bool is_path;
    const char *help;
} Flag;

// clang-format off
static const Flag flags[FLAG_COUNT] = {
    [FLAG_MACHINE] = {"--machine", "NAME", "machine", false,
                      "msx1, msx2 or msx2+ (default), each also with -jp or -br"},
    [FLAG_MAPPER] = {"--mapper", "NAME", "mapper", false,
                     "plain, konami, konami-scc, ascii8, ascii16, ..."},
    [FLAG_SYMBOLS] = {"--symbols", "FILE", "symbols", true,
                      "symbol file (default: the one named like the program)"},
    [FLAG_FRAMES] = {"--frames", "N", "frames", false, "frames to run (default 600)"},
    [FLAG_GOLDEN] = {"--golden", "DIR", "golden", true, "folder of the goldens"},
    [FLAG_UPDATE] = {"--update", NULL, NULL, false, "write the goldens that are missing or differ"},
    [FLAG_OUT] = {"--out", "DIR", "out", true, "folder for pictures (default msxtest-out)"},
    [FLAG_JSON] = {"--json", "FILE", "json", true, "write a JSON report"},
    [FLAG_TIMEOUT] = {"--timeout", "SECONDS", "timeout", false,
                      "host time for each test (default 60; 0 for no limit)"},
    [FLAG_SEED] = {"--seed", "N", "seed", false, "seed for math.random (default 0)"},
    [FLAG_FAIL_ON] = {"--fail-on", "LEVEL", "fail_on", false,
                      "least finding that fails: info, warning, error, fatal (default), never"},
    [FLAG_NO_SHORTCUTS] = {"--no-shortcuts", NULL, NULL, false,
                           "emulate the long way, to the same result; for checking msxtest"},
    [FLAG_OUTPUT] = {"-o", "PNG", NULL, true, "picture to write"},
    [FLAG_PRESS] = {"--press", "FRAME:KEY", NULL, false,
                    "press a key for 4 frames, or for N with FRAME:KEY:N; repeatable"},
    [FLAG_EVERY] = {"--every", "N", NULL, false, "make a contact sheet of every Nth frame"},
    [FLAG_BORDER] = {"--border", NULL, NULL, false, "include the border"},
};
// clang-format on

static bool takes(const Command *command, const Flag *flag)
{
    size_t length = strlen(flag->name);
    for (const char *name = command->flags; *name; name = strchr(name, ' ') + 1)
        if (strncmp(name, flag->name, length) == 0 && name[length] == ' ')
            return true;
    return false;
}

static const char *keep(Invocation *invocation, char *string)
{
    string_list_add(&invocation->strings, string);
    return string;
}

static bool parse_count(const char *text, int64_t least, int64_t most, uint64_t *count,
                        Error *error)
{
    int64_t value = 0;
    if (!string_to_integer(text, least, most, &value))
        return FAIL(error, "'%s' is not a whole number from %lld to %lld", text, (long long)least,
                    (long long)most);
    *count = (uint64_t)value;
    return true;
}

static bool parse_seconds(const char *text, double *seconds, Error *error)
{
    char *end = NULL;
    *seconds = strtod(text, &end);
    return (end != text && !*end && *seconds >= 0) ||
           FAIL(error, "'%s' is not a number of seconds", text);
}

static bool parse_machine(const char *name, Settings *settings, Error *error)
{
    if (strchr(name, ','))
        return FAIL(error, "'%s' names several machines; run msxtest once for each", name);
    settings->profile = msx_find_profile(name, error);
    return settings->profile;
}

static bool set_flag(Invocation *invocation, FlagId id, const char *value, Error *error)
{
    Settings *settings = &invocation->settings;
    invocation->timeout_given |= id == FLAG_TIMEOUT;
    switch (id) {
    case FLAG_MACHINE: return parse_machine(value, settings, error);
    case FLAG_MAPPER: return mapper_from_name(value, &settings->mapper, error);
    case FLAG_FRAMES: return parse_count(value, 0, MOST_FRAMES, &settings->frames, error);
    case FLAG_TIMEOUT: return parse_seconds(value, &settings->timeout, error);
    case FLAG_SEED: return parse_count(value, 0, INT64_MAX, &settings->seed, error);
    case FLAG_FAIL_ON: return level_from_name(value, &settings->fail_on, error);
    case FLAG_EVERY: return parse_count(value, 1, MOST_FRAMES, &invocation->every, error);
    case FLAG_SYMBOLS: settings->symbols = value; break;
    case FLAG_GOLDEN: settings->golden = value; break;
    case FLAG_UPDATE: settings->update = true; break;
    case FLAG_NO_SHORTCUTS: settings->no_shortcuts = true; break;
    case FLAG_OUT: settings->out = value; break;
    case FLAG_JSON: settings->json = value; break;
    case FLAG_OUTPUT: invocation->output = value; break;
    case FLAG_PRESS: string_list_add(&invocation->presses, alloc_string(value)); break;
    default: invocation->border = true; break;
    }
    return true;
}

static bool set_from_project(Invocation *invocation, const char *key, const char *value,
                             Error *error)
{
    Suggestion suggestion = {.word = key};
    for (FlagId id = 0; id < FLAG_COUNT; id++) {
        if (!flags[id].setting)
            continue;
        if (strcmp(key, flags[id].setting) == 0) {
            const char *folder = flags[id].is_path ? invocation->settings.root : ".";
            return set_flag(invocation, id, keep(invocation, path_join(folder, value)), error);
        }
        suggestion_offer(&suggestion, flags[id].setting);
    }
    return suggestion_fail(&suggestion, "setting", error);
}

static bool set_defaults(Invocation *invocation, Error *error)
{
    const char *root = keep(invocation, project_find_root());
    invocation->settings = (Settings){.root = root,
                                      .out = keep(invocation, path_join(root, "msxtest-out")),
                                      .timeout = 60,
                                      .profile = msx_default_profile(),
                                      .fail_on = LEVEL_FATAL,
                                      .frames = 600};
    StringList pairs = {0};
    bool ok = project_read_settings(root, &pairs, error);
    for (size_t i = 0; ok && i + 1 < pairs.count; i += 2)
        ok = set_from_project(invocation, pairs.items[i], pairs.items[i + 1], error) ||
             FAIL(error, "%s/" PROJECT_FILE ": %s", root, error->text);
    string_list_free(&pairs);
    return ok;
}

static const Flag *find_flag(const Command *command, const char *name, Error *error)
{
    Suggestion suggestion = {.word = name};
    for (const Flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
        if (strcmp(name, flag->name) == 0 && takes(command, flag))
            return flag;
        if (takes(command, flag))
            suggestion_offer(&suggestion, flag->name);
    }
    suggestion_fail(&suggestion, "option", error);
    return NULL;
}

typedef struct {
    const Command *command;
    char *const *next, *const *end;
    Text repeat; // the command line so far, without operands, --update and reports
} Parser;

static void add_word(Text *line, const char *word)
{
    char *quoted = path_shell_quote(word);
    text_addf(line, "%s%s", line->length ? " " : "", quoted);
    free(quoted);
}

// "--name", "--name value" or "--name=value".
static bool parse_flag(Parser *parser, Invocation *invocation, Error *error)
{
    const char *argument = *parser->next++, *equals = strchr(argument, '=');
    const char *name =
        keep(invocation, string_format("%.*s", (int)strcspn(argument, "="), argument));
    const Flag *flag = find_flag(parser->command, name, error);
    if (!flag)
        return false;
    const char *value = equals ? equals + 1 : "";
    if (equals && !flag->value)
        return FAIL(error, "%s takes no value", name);
    if (flag->value && !equals && parser->next < parser->end &&
        strncmp(*parser->next, "--", 2) != 0)
        value = *parser->next++;
    if (flag->value && !*value)
        return FAIL(error, "%s needs a value: %s %s", name, name, flag->value);
    if (flag->value && flag != &flags[FLAG_JSON]) {
        add_word(&parser->repeat, name);
        add_word(&parser->repeat, value);
    }
    return set_flag(invocation, (FlagId)(flag - flags), value, error) ||
           FAIL(error, "%s: %s", name, error->text);
}

static bool parse_arguments(Parser *parser, Invocation *invocation, Error *error)
{
    bool only_operands = false;
    while (parser->next < parser->end && !invocation->wants_help) {
        const char *argument = *parser->next;
        if (only_operands || argument[0] != '-') {
            string_list_add(&invocation->operands, alloc_string(*parser->next++));
            only_operands |= parser->command->passes_on_arguments;
        } else if (strcmp(argument, "--") == 0) {
            only_operands = true;
            parser->next++;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            invocation->wants_help = true;
        } else if (!parse_flag(parser, invocation, error)) {
            return false;
        }
    }
    return true;
}

bool flags_parse(const Command *command, const char *program, char *const *arguments, int count,
                 Invocation *invocation, Error *error)
{
    *invocation = (Invocation){0};
    Parser parser = {command, arguments, arguments + count, {0}};
    add_word(&parser.repeat, program);
    add_word(&parser.repeat, command->name);
    bool ok = set_defaults(invocation, error) && parse_arguments(&parser, invocation, error);
    invocation->settings.command = keep(invocation, text_take(&parser.repeat));
    size_t operands = invocation->operands.count;
    if (!ok || invocation->wants_help ||
        (operands >= command->least_operands && operands <= command->most_operands))
        return ok;
    return FAIL(error, "too %s arguments; usage: msxtest %s %s",
                operands < command->least_operands ? "few" : "many", command->name,
                command->operands);
}

void flags_free(Invocation *invocation)
{
    string_list_free(&invocation->operands);
    string_list_free(&invocation->presses);
    string_list_free(&invocation->strings);
}

void flags_print_help(const Command *command, FILE *stream)
{
    fprintf(stream, "Usage: msxtest %s [OPTION...] %s\n\n%s.\n\nOptions:\n", command->name,
            command->operands, command->summary);
    for (const Flag *flag = flags; flag < flags + FLAG_COUNT; flag++)
        if (takes(command, flag))
            fprintf(stream, "  %s %-*s %s\n", flag->name, 18 - (int)strlen(flag->name),
                    flag->value ? flag->value : "", flag->help);
    fprintf(stream, "\nExamples:\n%s", command->examples);
}
