#include "commands/flag_table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "base/text.h"
#include "systems/msx/models/cbios.h"
#include "systems/registry.h"

enum { MOST_FRAMES = 1000000000, MOST_JOBS = 256, MOST_SHARDS = 100000 };

// Every setter has the same parameters, and few need them all.
#define SETTER(name)                                                                               \
    static bool name(MAYBE_UNUSED const Flag *flag, Invocation *invocation,                        \
                     MAYBE_UNUSED const char *value, MAYBE_UNUSED Error *error)

static void *target(const Flag *flag, Invocation *invocation)
{
    return (char *)invocation + flag->offset;
}

SETTER(set_switch)
{
    *(bool *)target(flag, invocation) = true;
    return true;
}

SETTER(set_text)
{
    *(const char **)target(flag, invocation) = value;
    return true;
}

// This is a function of its own so that flag_takes_path can recognise it.
SETTER(set_path)
{
    return set_text(flag, invocation, value, error);
}

SETTER(set_condition)
{
    if (invocation->reach || invocation->never)
        return FAIL(error, "you can give only one --reach or one --never. Join several conditions "
                           "with 'and' or 'or'");
    return set_text(flag, invocation, value, error);
}

bool flag_takes_path(const Flag *flag)
{
    return flag->set == set_path;
}

bool flag_takes_list(const Flag *flag)
{
    return flag->value && strcmp(flag->value, "A,B") == 0;
}

bool flag_is_taken_by(const Flag *flag, const Command *command)
{
    size_t length = strlen(flag->name);
    for (const char *name = command->flags; *name; name = strchr(name, ' ') + 1)
        if (strncmp(name, flag->name, length) == 0 && name[length] == ' ')
            return true;
    return false;
}

SETTER(set_count)
{
    int64_t count = 0;
    if (!string_to_integer(value, flag->least, flag->most, &count))
        return FAIL(error, "'%s' is not a whole number from %lld to %lld", value,
                    (long long)flag->least, (long long)flag->most);
    *(uint64_t *)target(flag, invocation) = (uint64_t)count;
    return true;
}

SETTER(set_timeout)
{
    char *end = NULL;
    invocation->timeout_given = true;
    invocation->settings.timeout = strtod(value, &end);
    bool is_valid = end != value && !*end && invocation->settings.timeout >= 0;
    if (!is_valid)
        return FAIL(error, "'%s' is not a number of seconds", value);
    return true;
}

static bool add_machines(Settings *settings, const char *name, Error *error)
{
    ModelSet set;
    if (!registry_find_set(name, &set, error))
        return false;
    for (size_t added = 0; added < set.count; added++) {
        for (size_t i = 0; i < settings->model_count; i++)
            if (settings->models[i] == set.items[added])
                return FAIL(error, "%s is named twice", set.items[added]->name);
        if (settings->model_count == SETTINGS_MOST_MACHINES)
            return FAIL(error, "the list has more than %d machines", SETTINGS_MOST_MACHINES);
        settings->models[settings->model_count++] = set.items[added];
    }
    return true;
}

SETTER(set_machines)
{
    bool ok = true;
    invocation->settings.model_count = 0;
    char *names = alloc_string(value);
    for (char *rest = names; ok && rest;) {
        const char *name = string_next_field(&rest, ",");
        ok = add_machines(&invocation->settings, name + strspn(name, " "), error);
    }
    free(names);
    return ok;
}

SETTER(set_cbios)
{
    invocation->settings.boot.cbios = value;
    return cbios_from_name(value, &(CbiosVersion){0}, error);
}

SETTER(set_bios_mode)
{
    invocation->settings.boot.bios_mode = value;
    return bios_mode_from_name(value, &(BiosMode){0}, error);
}

SETTER(set_allow)
{
    StringList *allow = &invocation->settings.boot.allow;
    string_list_free(allow);
    StringList words = {0};
    string_list_add_split(&words, value);
    // Spaces separate the entries, except in "line 100".
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i], *at = strrchr(word, '@');
        bool is_line = string_equals_nocase(at ? at + 1 : word, "line") && i + 1 < words.count &&
                       isdigit((unsigned char)words.items[i + 1][0]);
        string_list_add(allow, is_line ? string_format("%s %s", word, words.items[++i])
                                       : alloc_string(word));
    }
    string_list_free(&words);
    return true;
}

SETTER(set_mapper)
{
    invocation->mapper_name = value;
    return mapper_from_name(value, &invocation->settings.boot.mappers[0], error);
}

SETTER(set_level)
{
    return level_from_name(value, &invocation->settings.boot.fail_on, error);
}

SETTER(set_rules)
{
    enum { USUAL_RULES, ALL_RULES };
    static const char *const names[] = {[USUAL_RULES] = "usual", [ALL_RULES] = "all", NULL};
    int index = suggest_lookup(value, names, "set of rules", error);
    invocation->settings.boot.all_rules = index == ALL_RULES;
    return index >= 0;
}

SETTER(set_shard)
{
    const char *slash = strchr(value, '/');
    char *first = string_format("%.*s", (int)strcspn(value, "/"), value);
    int64_t index = 0, count = 0;
    bool ok = slash && string_to_integer(slash + 1, 1, MOST_SHARDS, &count) &&
              string_to_integer(first, 1, count, &index);
    free(first);
    invocation->settings.selection.shard_index = (uint64_t)index;
    invocation->settings.selection.shard_count = (uint64_t)count;
    if (!ok)
        return FAIL(error, "'%s' is not I/N with I from 1 to N, such as 2/4", value);
    return true;
}

SETTER(add_press)
{
    string_list_add(&invocation->presses, alloc_string(value));
    return true;
}

#define AT(member) offsetof(Invocation, member)
#define REPEATED .is_repeated = true

// clang-format off
const Flag flag_table[] = {
    {"--machine", "A,B", "machine", set_machines, REPEATED,
     .help = "Use this machine: msx1, msx2, msx2+ or turbor. A name can end in -jp, -br or "
             "-60hz. The default is msx2+."},
    {"--cbios", "VERSION", "cbios", set_cbios, REPEATED,
     .help = "Use this version of C-BIOS: 0.28 or 0.29a. The default is 0.28."},
    {"--bios-mode", "MODE", "bios_mode", set_bios_mode, REPEATED,
     .help = "With 'stock', use C-BIOS as it is, with its faults and gaps. The default is 'corrected'."},
    {"--mapper", "NAME", "mapper", set_mapper, REPEATED,
     .help = "Use this mapper, such as plain, konami, konami-scc, ascii8 or ascii16. By "
             "default, msxtest chooses the mapper."},
    {"--symbols", "FILE", "symbols", set_path, AT(settings.boot.symbols), REPEATED,
     .help = "Read this symbol file. By default, msxtest reads the symbol files that are "
             "beside the program and have its name."},
    {"--args", "TEXT", NULL, set_text, AT(settings.boot.launch.args), REPEATED,
     .help = "Pass this command line to an MSX-DOS program."},
    {"--dos", "VERSION", NULL, set_count, AT(settings.boot.launch.dos), 1, 2, REPEATED,
     .help = "Use this version of MSX-DOS: 1 or 2. The default is 1 on an MSX1, and 2 on other "
             "machines."},
    {"--drive", "PATH", NULL, set_path, AT(settings.boot.launch.drives), REPEATED,
     .help = "Use this folder or disk image as drive A:. The default is the program's own "
             "folder."},
    {"--run", "NAME", NULL, set_text, AT(settings.boot.launch.run), REPEATED,
     .help = "Start this file from the disk or tape."},
    {"--tape", "FILE", NULL, set_path, AT(settings.boot.launch.tape), REPEATED,
     .help = "Let the BIOS read this tape image."},
    {"--frames", "N", "frames", set_count, AT(settings.frames), 0, MOST_FRAMES, REPEATED,
     .help = "Run for this many frames, counted from the program's first instruction. The "
             "default is 600."},
    {"--fail-on", "LEVEL", "fail_on", set_level, REPEATED,
     .help = "Set the lowest severity that fails a test: info, warning, error, fatal or never. "
             "The default is fatal."},
    {"--rules", "SET", "rules", set_rules, REPEATED,
     .help = "With 'all', also use the rules that slow the machine down. The default is "
             "'usual'."},
    {"--allow", "A,B", "allow", set_allow, REPEATED,
     .help = "Ignore these findings. Write each one as RULE, LOCATION or RULE@LOCATION. A location can be a line of BASIC, such as 'line 100'."},
    {"--seed", "N", "seed", set_count, AT(settings.seed), 0, INT64_MAX, REPEATED,
     .help = "Change the numbers that math.random returns. The default is 0."},
    {"--golden", "DIR", "golden", set_path, AT(settings.golden), REPEATED,
     .help = "Use the goldens in this folder. The default is 'golden'."},
    {"--update", NULL, NULL, set_switch, AT(settings.update),
     .help = "Write the goldens that are missing or do not match."},
    {"--only", "FILE", NULL, set_path, AT(settings.only),
     .help = "With --update, write only this golden. Other goldens that do not match stay as they "
             "are, with a warning."},
    {"--prune", NULL, NULL, set_switch, AT(settings.prune),
     .help = "Remove the goldens that no test uses."},
    {"--include", "A,B", NULL, set_text, AT(settings.include), REPEATED,
     .help = "In a folder, also test the files that have these endings, such as 'bas'."},
    {"--filter", "TEXT", NULL, set_text, AT(settings.selection.filter), REPEATED,
     .help = "Run only the tests whose name contains this text."},
    {"--tags", "A,B", "tags", set_text, AT(settings.selection.tags), REPEATED,
     .help = "Run only the tests that have one of these #tags."},
    {"--exclude-tags", "A,B", "exclude_tags", set_text, AT(settings.selection.exclude_tags),
     REPEATED,
     .help = "Run only the tests that have none of these #tags."},
    {"--last-failed", NULL, NULL, set_switch, AT(settings.selection.last_failed),
     .help = "Run only the tests that failed when they were last run. If no test failed, run "
             "all tests."},
    {"--shard", "I/N", NULL, set_shard,
     .help = "Divide the tests into N parts, and run only part I. 'msxtest merge' joins the "
             "reports of the parts."},
    {"--list", NULL, NULL, set_switch, AT(settings.list),
     .help = "List the tests without running them."},
    {"--watch", NULL, NULL, set_switch, AT(watch),
     .help = "Run the tests again whenever a Lua file changes, or a file that the tests read."},
    {"-j", "N", "jobs", set_count, AT(settings.jobs), 1, MOST_JOBS,
     .help = "Use this many worker processes. The default is one for each core."},
    {"--max-failures", "N", "max_failures", set_count, AT(settings.max_failures), 0, INT32_MAX,
     .help = "Stop after this many tests have failed."},
    {"--timeout", "SECONDS", "timeout", set_timeout, REPEATED,
     .help = "Limit the real time that each test may take. The default is 60, and 0 means no "
             "limit."},
    {"--memory", "MB", "memory", set_count, AT(settings.memory), 1, INT32_MAX, REPEATED,
     .help = "Limit the host memory of each worker. The default is 1024."},
    {"--out", "DIR", "out", set_path, AT(settings.out), REPEATED,
     .help = "Write pictures and other output to this folder. The default is 'msxtest-out'."},
    {"--trace", NULL, NULL, set_switch, AT(settings.trace),
     .help = "Save a filmstrip and an openMSX script for every test, and not only for failed "
             "tests."},
    {"--coverage", NULL, NULL, set_switch, AT(settings.coverage),
     .help = "Measure which lines and routines the tests ran, and write " LCOV_FILE " to the "
             "output folder."},
    {"--coverage-exclude", "A,B", "coverage_exclude", set_text, AT(settings.coverage_exclude),
     .help = "Leave these folders or files out of the coverage, such as 'engine' or "
             "'src/gen_*.c'."},
    {"--profile", NULL, NULL, set_switch, AT(settings.profile),
     .help = "Measure how many cycles each routine used, and write " CALLGRIND_FILE " to the "
             "output folder."},
    {"--json", "FILE", "json", set_path, AT(settings.reports[REPORT_JSON]),
     .help = "Write a JSON report. For any report, the file name '-' means standard output."},
    {"--junit", "FILE", "junit", set_path, AT(settings.reports[REPORT_JUNIT]),
     .help = "Write a JUnit XML report."},
    {"--tap", "FILE", "tap", set_path, AT(settings.reports[REPORT_TAP]),
     .help = "Write a TAP report."},
    {"--html", "FILE", "html", set_path, AT(settings.reports[REPORT_HTML]),
     .help = "Write an HTML report, which is one file that contains all the pictures."},
    {"-o", "FILE", NULL, set_path, AT(output),
     .help = "Write the picture to this PNG file."},
    {"--press", "FRAME:KEY", NULL, add_press,
     .help = "Hold KEY for 4 frames, starting at FRAME. With FRAME:KEY:N, hold the key for N "
             "frames. You can give this option several times."},
    {"--every", "N", NULL, set_count, AT(every), 1, MOST_FRAMES,
     .help = "Make a contact sheet, which is one picture that shows every Nth frame."},
    {"--border", NULL, NULL, set_switch, AT(border),
     .help = "Include the border of the screen."},
    {"--spec", "FILE", NULL, set_path, AT(spec),
     .help = "Play the inputs of the longest test in this spec. By default, msxtest presses "
             "the keys that start most games."},
    {"--reach", "LUA", NULL, set_condition, AT(reach),
     .help = "Search for inputs that make this Lua condition true, and write a spec that "
             "passes with those inputs. In the condition, m is the machine."},
    {"--never", "LUA", NULL, set_condition, AT(never),
     .help = "Also fail if this Lua condition is true at the end of a frame. In the condition, "
             "m is the machine."},
    {"--ci", "SYSTEM", NULL, set_text, AT(ci),
     .help = "Write the workflow for this CI system: github or gitlab. The default is gitlab "
             "if the project has a .gitlab-ci.yml, and github if it does not."},
    {"--from", "URL", NULL, set_text, AT(source),
     .help = "Make the workflow install msxtest from this Git repository."},
    {"--no-shortcuts", NULL, NULL, set_switch, AT(settings.boot.no_shortcuts),
     .help = "Turn off the emulator's shortcuts. The run is slower, and the result is the "
             "same. This option is for checking msxtest itself."},
    {NULL},
};
// clang-format on
