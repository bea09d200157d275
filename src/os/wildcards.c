#include "os/wildcards.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/native.h"
#include "os/path.h"
#include "os/pattern.h"

// Brackets are no wildcards on Windows, and many ROMs have them in their names.
static const char wildcards[] = "*?";

// As in a POSIX shell, a name that starts with a dot needs a pattern that starts with one. As in
// cmd, "*.*" also matches a name without a dot.
static bool name_matches(const char *pattern, const char *name)
{
    if (name[0] == '.' && pattern[0] != '.')
        return false;
    char *folded_pattern = path_fold_case(pattern), *folded_name = path_fold_case(name);
    bool matches =
        strcmp(pattern, "*.*") == 0 || pattern_matches(folded_pattern, folded_name, false);
    free(folded_name);
    free(folded_pattern);
    return matches;
}

// Expands the first name that has a wildcard, and then the rest of the path for each match.
static void expand(const char *path, StringList *found)
{
    const char *names = path + path_root_length(path), *start = strpbrk(names, wildcards);
    if (!start) {
        if (file_exists(path))
            string_list_add(found, path_in_true_case(path));
        return;
    }
    while (start > names && start[-1] != '/')
        start--;
    int length = (int)strcspn(start, "/");
    char *folder = string_format("%.*s", (int)(start - path), path);
    char *pattern = string_format("%.*s", length, start);
    StringList children = {0};
    file_list_folder(*folder ? folder : ".", &children);
    for (size_t i = 0; i < children.count; i++) {
        const char *child = children.items[i];
        if (strpbrk(child, wildcards) || !name_matches(pattern, child))
            continue;
        char *longer = string_format("%s%s%s", folder, child, start + length);
        expand(longer, found);
        free(longer);
    }
    string_list_free(&children);
    free(pattern);
    free(folder);
}

bool wildcards_are_in(const char *operand)
{
    char *path = path_from_user(operand);
    bool found = native_leaves_wildcards() && strpbrk(path + path_root_length(path), wildcards);
    free(path);
    return found;
}

bool wildcards_expand(const char *operand, StringList *paths)
{
    char *path = path_from_user(operand);
    StringList found = {0};
    if (wildcards_are_in(operand))
        expand(path, &found);
    else
        string_list_add(&found, path_in_true_case(path));
    string_list_sort_unique(&found);
    for (size_t i = 0; i < found.count; i++)
        string_list_add(paths, alloc_string(found.items[i]));
    bool has_match = found.count > 0;
    string_list_free(&found);
    free(path);
    return has_match;
}

bool wildcards_is_cut_quote(const char *operand)
{
    bool has_quote = operand[0] == '\'' || string_ends_with(operand, "'");
    return native_has_windows_shells() && has_quote && !file_exists(operand);
}
