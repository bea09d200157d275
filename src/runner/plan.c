#include "runner/plan.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "os/path.h"
#include "runner/last_failed.h"

PlannedTest *plan_add(Plan *plan, PlannedTest test, bool joins)
{
    PlannedTest *added = APPEND(plan->tests, plan->count);
    *added = test;
    if (!joins)
        plan->groups++;
    added->group = plan->groups;
    return added;
}

void plan_add_outside_tests(Plan *plan, TestResult *result)
{
    text_add(&plan->printed, result->printed ? result->printed : "");
    for (size_t i = 0; i < result->golden_count; i++)
        string_list_add(&plan->goldens_used, alloc_string(result->goldens[i].path));
    string_list_add_new(&plan->files_read, &result->files_read);
    result_free(result);
}

static void free_test(PlannedTest *test)
{
    if (test->failure)
        result_free(test->failure);
    free(test->failure);
    free(test->name);
}

void plan_free(Plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free_test(&plan->tests[i]);
    free(plan->tests);
    text_free(&plan->printed);
    string_list_free(&plan->goldens_used);
    string_list_free(&plan->files_read);
    *plan = (Plan){0};
}

// The filter is plain text, except for a ^ at its start and a $ at its end. A name that contains
// the whole filter, with those characters, matches too.
static bool matches(const char *name, const char *filter)
{
    if (strstr(name, filter))
        return true;
    bool at_start = *filter == '^';
    bool at_end = string_ends_with(filter, "$");
    if (!at_start && !at_end)
        return false;
    char *text = alloc_string(at_start ? filter + 1 : filter);
    if (at_end)
        text[strlen(text) - 1] = '\0';
    bool found;
    if (at_start && at_end)
        found = strcmp(name, text) == 0;
    else if (at_start)
        found = strncmp(name, text, strlen(text)) == 0;
    else
        found = string_ends_with(name, text);
    free(text);
    return found;
}

static bool is_tag_character(unsigned char character)
{
    enum { LAST_ASCII = 0x7F };
    return isalnum(character) || character == '_' || character == '-' || character > LAST_ASCII;
}

static size_t tag_length(const char *tag)
{
    size_t length = 0;
    while (is_tag_character((unsigned char)tag[length]))
        length++;
    return length;
}

static void add_tags_of(const char *name, StringList *tags)
{
    for (const char *hash = strchr(name, '#'); hash; hash = strchr(hash + 1, '#'))
        if (tag_length(hash + 1))
            string_list_add(tags, string_format("%.*s", (int)tag_length(hash + 1), hash + 1));
}

static StringList split_tags(const char *list)
{
    StringList tags = {0};
    string_list_add_split(&tags, list);
    for (size_t i = 0; i < tags.count; i++)
        if (tags.items[i][0] == '#')
            memmove(tags.items[i], tags.items[i] + 1, strlen(tags.items[i]));
    return tags;
}

static bool has_any_tag(const char *name, const StringList *wanted)
{
    StringList tags = {0};
    bool found = false;
    add_tags_of(name, &tags);
    for (size_t i = 0; !found && i < tags.count; i++)
        found = string_list_has(wanted, tags.items[i]);
    string_list_free(&tags);
    return found;
}

static bool check_tag_exists(const StringList *known, const char *tag, Error *error)
{
    if (string_list_has(known, tag))
        return true;
    if (!known->count)
        return FAIL(error, "no test has a tag. Write #%s in the name of a test or a describe block",
                    tag);
    Suggestion suggestion = {.word = tag};
    for (size_t i = 0; i < known->count; i++)
        suggestion_offer(&suggestion, known->items[i]);
    return suggestion_fail(&suggestion, "tag", error);
}

static bool has_failed_file(const Plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->tests[i].failure)
            return true;
    return false;
}

// Without this check, a misspelt tag would silently leave out its tests. The check is skipped if a
// file failed to load, because that file may have the tag.
static bool check_tags_exist(const Plan *plan, const StringList *wanted, Error *error)
{
    if (!wanted->count || has_failed_file(plan))
        return true;
    StringList known = {0};
    for (size_t i = 0; i < plan->count; i++)
        add_tags_of(plan->tests[i].name, &known);
    string_list_sort_unique(&known);
    bool ok = true;
    for (size_t i = 0; ok && i < wanted->count; i++)
        ok = check_tag_exists(&known, wanted->items[i], error);
    string_list_free(&known);
    return ok;
}

typedef struct {
    const Selection *selection;
    StringList tags, excluded;
    LastFailed failed; // empty unless --last-failed narrows the run
} Criteria;

static bool is_wanted(const PlannedTest *test, const Criteria *criteria)
{
    // A file that failed to load may contain wanted tests, so its failure is always reported.
    if (test->failure)
        return true;
    const char *filter = criteria->selection->filter;
    if (filter && !matches(test->name, filter))
        return false;
    if (criteria->tags.count && !has_any_tag(test->name, &criteria->tags))
        return false;
    if (has_any_tag(test->name, &criteria->excluded))
        return false;
    return !criteria->failed.keys.sorted.count || last_failed_has(&criteria->failed, test);
}

static void keep_if(Plan *plan, PlannedTest *test, bool wanted, Plan *kept)
{
    if (wanted) {
        *APPEND(kept->tests, kept->count) = *test;
    } else {
        free_test(test);
        plan->narrowed = true;
    }
}

static void take_kept(Plan *plan, const Plan *kept)
{
    free(plan->tests);
    plan->tests = kept->tests;
    plan->count = kept->count;
}

// If none of the planned tests failed last time, all are run, because a run of no tests would pass.
static void read_last_failed(const Plan *plan, const Settings *settings, LastFailed *failed)
{
    last_failed_read(failed, settings);
    for (size_t i = 0; i < plan->count; i++)
        if (last_failed_has(failed, &plan->tests[i]))
            return;
    last_failed_free(failed);
    console_say(stderr, "None of these tests failed last time, so all of them are run.");
}

// Describes the options that can change a result. Paths are made relative to the project root,
// because the root may differ between hosts.
static void describe_options(const Settings *settings, Text *out)
{
    const LaunchOptions *launch = &settings->boot.launch;
    const char *const words[] = {settings->models[0]->name, launch->args, launch->run,
                                 settings->boot.cbios, settings->boot.bios_mode};
    const char *const paths[] = {settings->golden, settings->boot.symbols, launch->drives[0],
                                 launch->tape};
    text_addf(out, MSXTEST_VERSION " %d %d %" PRIu64 " %" PRIu64 " %" PRIu64 " %d%d%d%d\n",
              settings->boot.mappers[0].kind, settings->boot.fail_on, settings->seed,
              settings->frames, launch->dos, settings->coverage, settings->profile,
              settings->update, settings->boot.all_rules);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        text_addf(out, "%s\n", words[i] ? words[i] : "");
    for (size_t i = 0; i < settings->boot.allow.count; i++)
        text_addf(out, "%s\n", settings->boot.allow.items[i]);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        char *path = paths[i] ? path_relative(settings->root, paths[i]) : NULL;
        text_addf(out, "%s\n", path ? path : "");
        free(path);
    }
    if (settings->coverage && settings->coverage_exclude)
        text_add(out, settings->coverage_exclude);
}

// All shards of one run have the same fingerprint, because they have the same options and tests.
static Sha1 fingerprint(const Plan *plan, const Settings *settings)
{
    Text text = {0};
    describe_options(settings, &text);
    for (size_t i = 0; i < plan->count; i++) {
        const PlannedTest *test = &plan->tests[i];
        bool joins = i > 0 && plan->tests[i - 1].group == test->group;
        text_addf(&text, "%d\t%s\t%s\t%s\n", joins, test->golden_key, test->name,
                  test->variant ? test->variant : "");
    }
    Sha1 sum = sha1_of(text_view(&text), text.length);
    text_free(&text);
    return sum;
}

// The groups of tests go to the shards in turn.
static void keep_shard(Plan *plan, const Settings *settings)
{
    const Selection *selection = &settings->selection;
    plan->shard = (Shard){selection->shard_index, selection->shard_count, plan->count,
                          fingerprint(plan, settings)};
    Plan kept = {0};
    size_t turn = 0;
    for (size_t i = 0; i < plan->count; i++) {
        if (i > 0 && plan->tests[i].group != plan->tests[i - 1].group)
            turn++;
        bool is_in_shard = turn % selection->shard_count + 1 == selection->shard_index;
        keep_if(plan, &plan->tests[i], is_in_shard, &kept);
    }
    take_kept(plan, &kept);
}

bool plan_select(Plan *plan, const Settings *settings, Error *error)
{
    const Selection *selection = &settings->selection;
    Criteria criteria = {selection, split_tags(selection->tags),
                         split_tags(selection->exclude_tags)};
    Plan kept = {0};
    size_t total = plan->count;
    // The command that accepts a golden names one spec, which need not have all the tags.
    bool ok = settings->only || check_tags_exist(plan, &criteria.tags, error);
    if (selection->last_failed)
        read_last_failed(plan, settings, &criteria.failed);
    for (size_t i = 0; i < total; i++) {
        plan->tests[i].position = (uint32_t)kept.count;
        keep_if(plan, &plan->tests[i], is_wanted(&plan->tests[i], &criteria), &kept);
    }
    take_kept(plan, &kept);
    string_list_free(&criteria.tags);
    string_list_free(&criteria.excluded);
    last_failed_free(&criteria.failed);
    if (selection->shard_count)
        keep_shard(plan, settings);
    if (!ok)
        return false;
    if (!kept.count)
        return FAIL(error,
                    "the options select none of the %zu test%s. To see the names of all tests, use "
                    "--list without those options",
                    total, plural(total));
    return true;
}
