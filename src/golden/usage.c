// If we are not sure, a golden counts as used. Keeping an unused golden does less harm than
// removing a golden that is needed.
#include "golden/usage.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/string_set.h"
#include "golden/golden.h"
#include "os/file.h"
#include "os/path.h"

static GoldenOwner *find_owner(const GoldenUsage *usage, const char *key)
{
    for (size_t i = usage->owner_count; i-- > 0;)
        if (strcmp(usage->owners[i].key, key) == 0)
            return &usage->owners[i];
    return NULL;
}

static void report_name_clash(const GoldenUsage *usage, const GoldenResult *golden,
                              TestResult *result)
{
    for (size_t i = 0; i < usage->use_count; i++) {
        const GoldenUse *use = &usage->uses[i];
        if (!use->matched_by || strcmp(use->path, golden->path) != 0)
            continue;
        char *message =
            string_format("%s: the test \"%s\" uses the same golden, and matches it. Give each "
                          "picture a name of its own, or pass per_machine = true",
                          golden->name, use->matched_by);
        result_fail(result, message, 0);
        free(message);
        return;
    }
}

void golden_usage_note(GoldenUsage *usage, const char *key, TestResult *result)
{
    GoldenOwner *owner = find_owner(usage, key);
    if (!owner) {
        owner = APPEND(usage->owners, usage->owner_count);
        *owner = (GoldenOwner){key, true};
    }
    if (result->status != TEST_PASSED)
        owner->complete = false;
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        // With --update there is no actual file, and the clash has been reported already.
        if (golden->status == GOLDEN_DIFFERS && golden->actual)
            report_name_clash(usage, golden, result);
    }
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        bool matches = golden->status == GOLDEN_MATCHED || golden->status == GOLDEN_WRITTEN;
        *APPEND(usage->uses, usage->use_count) =
            (GoldenUse){alloc_string(golden->path), matches ? result_title(result) : NULL};
    }
}

void golden_usage_check_names(GoldenUsage *usage, const char *golden_folder,
                              const TestResult *result, Text *warnings)
{
    // A picture that the option `file` names may be anywhere.
    for (size_t i = 0; i < result->golden_count; i++)
        if (path_is_under(golden_folder, result->goldens[i].path))
            portable_check(&usage->names, golden_folder, result->goldens[i].path, warnings);
}

bool golden_usage_check_only(const GoldenUsage *usage, const char *only, Error *error)
{
    for (size_t i = 0; only && i < usage->use_count; i++)
        if (golden_is_named(only, usage->uses[i].path))
            return true;
    if (only)
        return FAIL(error,
                    "--only: no test of this run compared with %s, so nothing was written. Give "
                    "the golden's path as a failure shows it",
                    only);
    return true;
}

void golden_usage_note_used(GoldenUsage *usage, const StringList *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        APPEND(usage->uses, usage->use_count)->path = alloc_string(paths->items[i]);
}

static bool is_golden(const char *path)
{
    return string_ends_with(path, ".png") || string_ends_with(path, ".txt") ||
           string_ends_with(path, ".hex") || string_ends_with(path, ".sound");
}

static bool is_last_picture(const char *path)
{
    return strncmp(path_name(path), GOLDEN_LAST_PICTURE ".", strlen(GOLDEN_LAST_PICTURE ".")) == 0;
}

bool golden_folder_is_of_batch(const char *folder)
{
    StringList found = {0};
    Error unused;
    bool has_one = false;
    file_find(folder, is_last_picture, &found, &unused);
    for (size_t i = 0; i < found.count; i++) {
        const char *relative = found.items[i] + strlen(folder) + 1;
        if (!strchr(relative, '/'))
            has_one = true;
    }
    string_list_free(&found);
    return has_one;
}

// Returns the absolute path without the model's name, so "title.msx1.png" becomes "title.png". A
// run on one model must not make the goldens of other models look unused.
static char *without_model_name(const char *path, const OtherGoldens *others)
{
    char *absolute = path_absolute(path);
    char *stem = path_without_extension(absolute);
    const char *suffix = path_extension(stem);
    size_t length = strlen(stem);
    if (*suffix && others->is_model(suffix + 1))
        length = (size_t)(suffix - stem);
    char *general = string_format("%.*s%s", (int)length, stem, path_extension(absolute));
    free(stem);
    free(absolute);
    return general;
}

// Returns whether this run would have used the golden if any test needed it. A golden's name can
// contain folders, so the search for its owner goes up through the folders above the file.
static bool can_be_judged(const GoldenUsage *usage, const char *golden_folder, const char *path,
                          const OtherGoldens *others)
{
    char *key = path_relative(golden_folder, path);
    FolderVerdict verdict = FOLDER_OF_NOBODY_KNOWN;
    const GoldenOwner *owner = NULL;
    while (!owner && verdict != FOLDER_OF_ANOTHER) {
        char *slash = strrchr(key, '/');
        if (!slash)
            break;
        *slash = '\0';
        char *folder = path_join(golden_folder, key);
        owner = find_owner(usage, key);
        FolderVerdict of_folder = others->judge(others->context, key, folder, owner != NULL);
        if (of_folder != FOLDER_OF_NOBODY_KNOWN)
            verdict = of_folder;
        free(folder);
    }
    free(key);
    if (!owner)
        return verdict == FOLDER_ABANDONED;
    return owner->complete && verdict != FOLDER_OF_ANOTHER;
}

// Where the host ignores case, the golden "Title" opens the file title.png. Returns the folded
// names of the goldens that were opened under a name that the folder's listing does not have.
static StringSet used_in_another_case(const GoldenUsage *usage, const StringList *found,
                                      const OtherGoldens *others)
{
    StringSet listed = {0}, used = {0};
    for (size_t i = 0; i < found->count; i++) {
        char *absolute = path_absolute(found->items[i]);
        string_set_add(&listed, absolute);
        free(absolute);
    }
    for (size_t i = 0; i < usage->use_count; i++) {
        char *path = path_absolute(usage->uses[i].path);
        if (!string_set_has(&listed, path) && file_exists(path)) {
            char *general = without_model_name(path, others), *folded = portable_fold_case(general);
            string_set_add(&used, folded);
            free(folded);
            free(general);
        }
        free(path);
    }
    string_set_free(&listed);
    return used;
}

void golden_usage_find_unused(const GoldenUsage *usage, const char *golden_folder,
                              const OtherGoldens *others, StringList *unused)
{
    StringList found = {0};
    StringSet used = {0};
    Error ignored;
    if (file_is_folder(golden_folder))
        file_find(golden_folder, is_golden, &found, &ignored);
    for (size_t i = 0; i < usage->use_count; i++) {
        char *general = without_model_name(usage->uses[i].path, others);
        string_set_add(&used, general);
        free(general);
    }
    StringSet used_folded = used_in_another_case(usage, &found, others);
    for (size_t i = 0; i < found.count; i++) {
        char *general = without_model_name(found.items[i], others);
        char *folded = portable_fold_case(general);
        if (!string_set_has(&used, general) && !string_set_has(&used_folded, folded) &&
            can_be_judged(usage, golden_folder, found.items[i], others))
            string_list_add(unused, alloc_string(found.items[i]));
        free(folded);
        free(general);
    }
    string_set_free(&used_folded);
    string_set_free(&used);
    string_list_free(&found);
}

static void remove_empty_folders(const char *path, const char *golden_folder)
{
    char *folder = path_folder(path);
    if (!path_is_under(folder, golden_folder) && file_remove_folder(folder))
        remove_empty_folders(folder, golden_folder);
    free(folder);
}

bool golden_usage_prune(const StringList *unused, const char *golden_folder, Error *error)
{
    for (size_t i = 0; i < unused->count; i++) {
        if (!file_remove(unused->items[i]))
            return FAIL(error, "%s: cannot remove: %s", unused->items[i], file_failure_reason());
        remove_empty_folders(unused->items[i], golden_folder);
    }
    return true;
}

void golden_usage_free(GoldenUsage *usage)
{
    for (size_t i = 0; i < usage->use_count; i++) {
        free(usage->uses[i].path);
        free(usage->uses[i].matched_by);
    }
    free(usage->uses);
    free(usage->owners);
    portable_free(&usage->names);
}
