#include "runner/specs.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "lua/source.h"
#include "os/path.h"
#include "runner/spec_worker.h"

bool specs_is_spec(const char *path)
{
    return string_ends_with(path, SPEC_ENDING);
}

static bool is_spec_in_any_case(const char *path)
{
    size_t length = strlen(path), ending = strlen(SPEC_ENDING);
    return length >= ending && string_equals_nocase(path + length - ending, SPEC_ENDING);
}

bool specs_are_under(const char *folder)
{
    StringList found = {0};
    Error unused;
    bool has_one = file_find(folder, is_spec_in_any_case, &found, &unused) && found.count;
    string_list_free(&found);
    return has_one;
}

// A name such as GAME_SPEC.LUA counts only if no spec has the ending in small letters. Otherwise, a
// project that has both kinds of name would run tests that its author does not expect.
static bool accept_spec_name(const char *path, bool has_usual_spec)
{
    if (specs_is_spec(path) || !has_usual_spec)
        return true;
    console_say(
        stderr,
        "%s is not run. To run the file, end its name with " SPEC_ENDING " in small letters", path);
    return false;
}

static void add_spec(Specs *specs, SpecFile spec)
{
    for (size_t i = 0; i < specs->file_count; i++) {
        if (strcmp(specs->files[i].path, spec.path) == 0) {
            spec_file_free(&spec);
            return;
        }
    }
    source_warn(spec.path);
    *APPEND(specs->files, specs->file_count) = spec;
}

// `explore` writes failing specs into the output folder. Those specs run only if the user names a
// folder that is inside the output folder.
static bool find_in_folder(const Settings *settings, const char *path, StringList *found,
                           Error *error)
{
    StringList all = {0};
    char *explored = path_join(settings->out, EXPLORE_FOLDER);
    bool ok = file_find(path, is_spec_in_any_case, &all, error);
    bool wants_explored =
        path_is_under(settings->out, path) && !path_is_under(path, settings->root);
    bool has_usual_spec = false;
    for (size_t i = 0; i < all.count; i++)
        if (specs_is_spec(all.items[i]) && !path_is_under(explored, all.items[i]))
            has_usual_spec = true;
    for (size_t i = 0; i < all.count; i++) {
        if (!wants_explored && path_is_under(explored, all.items[i]))
            continue;
        if (accept_spec_name(all.items[i], has_usual_spec))
            string_list_add(found, alloc_string(all.items[i]));
    }
    free(explored);
    string_list_free(&all);
    return ok;
}

static bool add_folder(Specs *specs, const char *path, Error *error)
{
    const Settings *settings = specs->run->settings;
    StringList found = {0};
    bool ok = find_in_folder(settings, path, &found, error);
    if (ok && !found.count)
        ok = FAIL(error,
                  "no tests: there is no file named *" SPEC_ENDING
                  " under %s. To test cartridges without a script, use 'msxtest batch'",
                  path);
    for (size_t i = 0; i < found.count; i++)
        add_spec(specs, spec_file(settings, found.items[i], path));
    if (path_is_under(path, settings->root))
        specs->covers_root = true;
    string_list_free(&found);
    return ok;
}

static bool add_path(Specs *specs, const char *path, Error *error)
{
    if (file_is_folder(path))
        return add_folder(specs, path, error);
    if (!file_exists(path))
        return file_fail_missing(path, error);
    if (!path_has_extension(path, ".lua"))
        return FAIL(error,
                    "%s is not a Lua spec. To test a program without a script, use 'msxtest batch'",
                    path);
    char *folder = path_folder(path);
    add_spec(specs, spec_file(specs->run->settings, path, folder));
    free(folder);
    return true;
}

static bool add_paths(Specs *specs, const StringList *paths, Error *error)
{
    if (!paths->count)
        return add_path(specs, ".", error);
    for (size_t i = 0; i < paths->count; i++)
        if (!add_path(specs, paths->items[i], error))
            return false;
    return true;
}

typedef struct {
    const Specs *specs;
    Plan *plan;
} Listing;

static Task listing_task(void *context, size_t source, bool *follows)
{
    (void)context;
    *follows = false;
    return (Task){.source = (uint32_t)source, .test = SPEC_LIST_TESTS};
}

static void plan_listed_tests(const Listing *listing, PlannedTest test, const Text *answer)
{
    const char *end = answer->bytes + answer->length;
    for (const char *next = strchr(answer->bytes, '\n') + 1; next < end;) {
        ListedTest listed;
        memcpy(&listed, next, sizeof listed);
        test.name = string_format("%.*s", (int)listed.name_length, next + sizeof listed);
        test.line = listed.line;
        test.task.test++;
        test.task.check = script_seed_for(listing->specs->run->settings, test.name);
        plan_add(listing->plan, test, listed.joins);
        next += sizeof listed + listed.name_length;
    }
}

static bool take_listing(void *context, size_t source, Reply *reply)
{
    const Listing *listing = context;
    const SpecFile *spec = specs_file_of(listing->specs, source);
    PlannedTest test = {.task.source = (uint32_t)source,
                        .file = spec->path,
                        .golden_key = spec->key,
                        .variant = test_variant(listing->specs->run->settings,
                                                specs_model_of(listing->specs, source))};
    TestResult own = test_read_answer(reply, spec->path, spec->path, 0);
    if (!reply->loss)
        plan_listed_tests(listing, test, &reply->answer);
    if (own.status == TEST_PASSED) {
        plan_add_outside_tests(listing->plan, &own);
        return true;
    }
    test.name = alloc_string(spec->path);
    test.task.test = SPEC_NO_TEST;
    test.failure = alloc_copy(&own, sizeof own);
    plan_add(listing->plan, test, false);
    return true;
}

static bool plan_specs(void *context, Pool *pool, Plan *plan, Error *error)
{
    const Specs *specs = context;
    size_t sources = specs->file_count * specs->run->settings->model_count;
    return pool_run(pool, &(TaskList){&(Listing){specs, plan}, sources, listing_task, take_listing},
                    error);
}

static bool root_has(const Specs *specs, const char *key, const char *ending)
{
    char *path = string_format("%s/%s%s", specs->run->settings->root, key, ending);
    bool exists = file_exists(path) && !file_is_folder(path);
    free(path);
    return exists;
}

static bool root_has_script(const Specs *specs, const char *key)
{
    static const char *const endings[] = {".lua", ".LUA", ".Lua", ".LUa",
                                          ".LuA", ".lUA", ".lUa", ".luA"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (root_has(specs, key, endings[i]))
            return true;
    return false;
}

static FolderVerdict judge_folder(void *context, const char *key, const char *folder, bool has_run)
{
    const Specs *specs = context;
    // The plain script game.lua and the spec game_spec.lua have the same golden folder.
    bool has_spec = root_has(specs, key, SPEC_ENDING);
    bool has_script = root_has_script(specs, key);
    if (has_run)
        return has_spec && has_script ? FOLDER_OF_ANOTHER : FOLDER_OF_NOBODY_KNOWN;
    if (has_spec || has_script || root_has(specs, key, "") || golden_folder_is_of_batch(folder))
        return FOLDER_OF_ANOTHER;
    return specs->covers_root ? FOLDER_ABANDONED : FOLDER_OF_NOBODY_KNOWN;
}

RunVerdict specs_run(Run *run, const StringList *paths, Error *error)
{
    Specs specs = {.run = run};
    TestSet set = {{&spec_worker, run, &specs}, plan_specs, judge_folder};
    RunVerdict verdict = RUN_BROKE_DOWN;
    if (add_paths(&specs, paths, error))
        verdict = execute(&set, run, error);
    for (size_t i = 0; i < specs.file_count; i++)
        spec_file_free(&specs.files[i]);
    free(specs.files);
    return verdict;
}
