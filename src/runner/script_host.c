#include "runner/script_host.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/path.h"

SpecFile spec_file(const Settings *settings, const char *path, const char *folder)
{
    char *key = test_key(settings, path, folder);
    size_t ending =
        string_ends_with(key, SPEC_ENDING) ? strlen(SPEC_ENDING) : strlen(path_extension(key));
    if (strlen(path_name(key)) > ending)
        key[strlen(key) - ending] = '\0';
    bool needs_folder = !path_is_under(settings->root, path) && strchr(key, '/');
    return (SpecFile){path_for_user(path), key, path_for_user(needs_folder ? folder : path)};
}

void spec_file_free(SpecFile *spec)
{
    free(spec->path);
    free(spec->key);
    free(spec->found_at);
    *spec = (SpecFile){0};
}

void spec_file_pass(Message *message, SpecFile *spec)
{
    message_mutable_string(message, &spec->path);
    message_mutable_string(message, &spec->key);
    message_mutable_string(message, &spec->found_at);
}

static void machine_used(void *context, Session *session)
{
    test_use_machine(context, session);
}

static void file_wanted(void *context, const char *path)
{
    test_note_file(context, path);
}

static const char *name_of(const GoldenCheck *check)
{
    return check->picture ? check->picture->name : check->text->name;
}

static GoldenVerdict try_golden(void *context, const GoldenCheck *check)
{
    Error unused;
    TestRun *test = context;
    if (!golden_check_name(name_of(check), &unused))
        return VERDICT_FAILS;
    return check->picture ? golden_try(&test->goldens, check->picture)
                          : golden_try_text(&test->goldens, check->text);
}

static bool expect_in_script(void *context, const GoldenCheck *check, int line, Error *error)
{
    TestRun *test = context;
    (void)line;
    test->goldens.warnings = stderr; // Standard output belongs to the script.
    if (!golden_check_name(name_of(check), error))
        return false;
    return test_compare(test, check, error);
}

static bool expect_in_test(void *context, const GoldenCheck *check, int line, Error *error)
{
    TestRun *test = context;
    if (!golden_check_name(name_of(check), error))
        return false;
    test->goldens.machine_is_shared = check->machine_is_shared;
    if (!test_compare(test, check, error))
        result_fail(&test->result, error->text, line);
    return true;
}

LuaHost script_host(Run *run, const char *script, const Model *model, TestRun *test, bool is_spec)
{
    const Settings *settings = run->settings;
    BootOptions boot = settings_boot_options(settings, NULL);
    boot.model = model;
    boot.time_limit = &run->time_limit;
    return (LuaHost){.script = script,
                     .root = settings->root,
                     .boot = boot,
                     .context = test,
                     .machine_used = machine_used,
                     .file_wanted = file_wanted,
                     .try_golden = try_golden,
                     .expect = is_spec ? expect_in_test : expect_in_script};
}

Script *script_host_open(const LuaHost *host, const Settings *settings, Outcome *outcome)
{
    Script *script = script_open(host, outcome);
    if (outcome->kind == OUTCOME_PASSED)
        script_seed(script, script_seed_for(settings, ""));
    return script;
}

// The seed is the FNV-1a hash of the name, mixed with --seed.
uint64_t script_seed_for(const Settings *settings, const char *name)
{
    const uint64_t fnv_offset_basis = 0xCBF29CE484222325, fnv_prime = 0x100000001B3;
    uint64_t hash = fnv_offset_basis ^ settings->seed;
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * fnv_prime;
    return hash;
}

void script_take_outcome(TestRun *test, Outcome outcome)
{
    TestResult *result = &test->result;
    if (outcome.kind == OUTCOME_FAILED) {
        test->failure_subject = outcome.subject;
        result_fail(result, outcome.message, outcome.line);
    } else if (outcome.kind == OUTCOME_SKIPPED && result->status != TEST_FAILED) {
        result->status = TEST_SKIPPED;
        result->skip_reason = alloc_string(outcome.message);
    }
}

static void add_shell_word(Text *command, const char *word)
{
    char *quoted = path_shell_quote(word);
    text_add(command, quoted);
    free(quoted);
}

static void begin_plain(Run *run, const SpecFile *file, char *const *arguments, int argument_count,
                        TestRun *test)
{
    Text target = {0};
    add_shell_word(&target, file->path);
    for (int i = 0; i < argument_count; i++) {
        text_add(&target, " ");
        add_shell_word(&target, arguments[i]);
    }
    char *out_key = string_format("%s/0-script", file->key);
    test_begin(test, run,
               &(TestIdentity){file->path, file->path, 0, file->key, out_key, text_view(&target)});
    free(out_key);
    text_free(&target);
}

bool script_run_plain(Run *run, const char *path, char *const *arguments, int argument_count,
                      TestRun *test)
{
    char *folder = path_folder(path);
    SpecFile file = spec_file(run->settings, path, folder);
    LuaHost host = script_host(run, file.path, run->settings->models[0], test, false);
    host.arguments = arguments;
    host.argument_count = argument_count;
    begin_plain(run, &file, arguments, argument_count, test);
    Outcome outcome;
    Script *script = script_host_open(&host, run->settings, &outcome);
    bool compiled = outcome.kind == OUTCOME_PASSED;
    if (compiled)
        outcome = script_run(script);
    script_take_outcome(test, outcome);
    script_close(script);
    test_end(test);
    spec_file_free(&file);
    free(folder);
    return compiled;
}
