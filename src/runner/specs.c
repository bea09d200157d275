#include "runner/specs.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/path.h"
#include "lua/script.h"

#define SPEC_ENDING "_spec.lua"

static bool is_spec(const char *path)
{
    return string_ends_with(path, SPEC_ENDING);
}

static SpecFile spec_file(const Settings *settings, const char *path, const char *folder)
{
    char *key = test_key(settings, path, folder);
    size_t ending = is_spec(key) ? strlen(SPEC_ENDING) : strlen(path_extension(key));
    if (strlen(path_name(key)) > ending)
        key[strlen(key) - ending] = '\0';
    return (SpecFile){path_for_user(path), key};
}

static void add_spec(SpecList *specs, SpecFile spec)
{
    for (size_t i = 0; i < specs->count; i++) {
        if (strcmp(specs->files[i].path, spec.path) == 0) {
            free(spec.path);
            free(spec.key);
            return;
        }
    }
    *APPEND(specs->files, specs->count) = spec;
}

static bool find_under(const Settings *settings, const char *path, SpecList *specs, Error *error)
{
    StringList found = {0};
    bool is_folder = file_is_folder(path), ok = true;
    if (is_folder)
        ok = file_find(path, is_spec, &found, error) &&
             (found.count || FAIL(error,
                                  "no tests: there is no file named *" SPEC_ENDING " under %s. "
                                  "To test cartridges without a script, use 'msxtest batch'",
                                  path));
    else if (!file_exists(path))
        ok = file_fail_missing(path, error);
    else if (!string_ends_with(path, ".lua"))
        ok = FAIL(error,
                  "%s is not a Lua spec. To test a cartridge without a script, use 'msxtest batch'",
                  path);
    else
        string_list_add(&found, alloc_string(path));
    char *folder = is_folder ? alloc_string(path) : path_folder(path);
    for (size_t i = 0; i < found.count; i++)
        add_spec(specs, spec_file(settings, found.items[i], folder));
    free(folder);
    string_list_free(&found);
    return ok;
}

bool specs_find(const Settings *settings, const StringList *paths, SpecList *specs, Error *error)
{
    *specs = (SpecList){0};
    for (size_t i = 0; i < paths->count; i++)
        if (!find_under(settings, paths->items[i], specs, error))
            return false;
    return paths->count || find_under(settings, ".", specs, error);
}

void specs_free(SpecList *specs)
{
    for (size_t i = 0; i < specs->count; i++) {
        free(specs->files[i].path);
        free(specs->files[i].key);
    }
    free(specs->files);
}

static void machine_used(void *context, Session *session)
{
    test_use_machine(context, session);
}

static PictureVerdict try_picture(void *context, const PictureCheck *check)
{
    Error unused;
    return golden_check_name(check->name, &unused)
               ? golden_try(&((TestRun *)context)->goldens, check)
               : PICTURE_FAILS;
}

// A test goes on after a mismatch, so that one run shows them all.
static bool expect_in_test(void *context, const PictureCheck *check, int line, Error *error)
{
    if (!golden_check_name(check->name, error))
        return false;
    test_check_picture(context, check, line, error);
    return true;
}

// A plain script gets an error instead, which it may catch.
static bool expect_in_script(void *context, const PictureCheck *check, int line, Error *error)
{
    TestRun *test = context;
    (void)line;
    if (!golden_check_name(check->name, error))
        return false;
    GoldenCheckOutcome outcome = golden_check(&test->goldens, check, &test->result, error);
    test->run->could_not_write |= outcome == GOLDEN_CHECK_CANNOT_WRITE;
    return outcome == GOLDEN_CHECK_PASSED;
}

static LuaHost host_for(Run *run, const char *script, TestRun *test)
{
    const Settings *settings = run->settings;
    return (LuaHost){.script = script,
                     .root = settings->root,
                     .profile = settings->profile,
                     .mapper = settings->mapper,
                     .symbols = settings->symbols,
                     .fail_on = settings->fail_on,
                     .no_shortcuts = settings->no_shortcuts,
                     .time_limit = &run->time_limit,
                     .context = test,
                     .machine_used = machine_used,
                     .try_picture = try_picture,
                     .expect_picture = expect_in_test};
}

// FNV-1a, so that a test gets the same random numbers whatever runs before it.
static uint64_t seed_for(const Run *run, const char *name)
{
    uint64_t hash = 0xCBF29CE484222325 ^ run->settings->seed;
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * 0x100000001B3;
    return hash;
}

static void take_outcome(TestResult *result, Outcome outcome)
{
    if (outcome.kind == OUTCOME_FAILED) {
        result_fail(result, outcome.message, outcome.line);
    } else if (outcome.kind == OUTCOME_SKIPPED && result->status != TEST_FAILED) {
        result->status = TEST_SKIPPED;
        result->skip_reason = alloc_string(outcome.message);
    }
}

// The test's number keeps apart the folders of tests with similar names. Number 0 is the file
// itself.
static void begin(TestRun *test, Run *run, const SpecFile *spec, SpecTest declared, size_t number,
                  const char *accept_target)
{
    char *slug = path_slug(declared.name);
    char *out_key = string_format("%s/%zu-%s", spec->key, number, number ? slug : "script");
    test_begin(test, run,
               &(TestIdentity){declared.name, spec->path, declared.line, spec->key, out_key,
                               accept_target});
    free(out_key);
    free(slug);
}

// What the file does outside its tests is a test of its own, which shows only if it fails.
static size_t collect(Script *script, Outcome outcome, TestRun *test)
{
    size_t count = 0;
    if (outcome.kind == OUTCOME_PASSED) {
        script_seed(script, seed_for(test->run, ""));
        outcome = script_collect(script, &count);
    }
    take_outcome(&test->result, outcome);
    if (outcome.kind == OUTCOME_PASSED && !count)
        result_fail(&test->result,
                    "no tests in this file: declare one with it(\"...\", function() "
                    "... end), or run a plain script with 'msxtest run'",
                    0);
    if (test->result.status == TEST_FAILED)
        test_report(test);
    else
        test_free(test);
    return count;
}

void specs_run_file(Run *run, const SpecFile *spec)
{
    TestRun test;
    LuaHost host = host_for(run, spec->path, &test);
    char *target = path_shell_quote(spec->path);
    Outcome outcome;
    begin(&test, run, spec, (SpecTest){spec->path, 0}, 0, target);
    Script *script = script_open(&host, &outcome);
    size_t count = collect(script, outcome, &test);
    for (size_t i = 0; i < count; i++) {
        begin(&test, run, spec, script_test(script, i), i + 1, target);
        script_seed(script, seed_for(run, test.result.name));
        take_outcome(&test.result, script_run_test(script, i));
        test_report(&test);
    }
    begin(&test, run, spec, (SpecTest){spec->path, 0}, count + 1, target); // for finalizers
    script_close(script);
    test_free(&test);
    free(target);
}

bool specs_run_script(Run *run, const char *path, char *const *arguments, int argument_count,
                      TestRun *test)
{
    char *folder = path_folder(path);
    SpecFile file = spec_file(run->settings, path, folder);
    LuaHost host = host_for(run, file.path, test);
    host.arguments = arguments;
    host.argument_count = argument_count;
    host.expect_picture = expect_in_script;
    Text target = {0};
    for (int i = -1; i < argument_count; i++) {
        char *word = path_shell_quote(i < 0 ? file.path : arguments[i]);
        text_addf(&target, "%s%s", i < 0 ? "" : " ", word);
        free(word);
    }
    begin(test, run, &file, (SpecTest){file.path, 0}, 0, text_view(&target));
    Outcome outcome;
    Script *script = script_open(&host, &outcome);
    bool compiled = outcome.kind == OUTCOME_PASSED;
    if (compiled) {
        script_seed(script, seed_for(run, ""));
        outcome = script_run(script);
    }
    take_outcome(&test->result, outcome);
    script_close(script);
    test_end(test);
    text_free(&target);
    free(file.path);
    free(file.key);
    free(folder);
    return compiled;
}
