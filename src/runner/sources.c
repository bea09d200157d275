#include "runner/sources.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/path.h"
#include "report/console.h"

static bool is_any_file(const char *path)
{
    (void)path;
    return true;
}

typedef struct {
    const char *root;
    StringList files; // under it; listed when the first is missed
    StringList names; // of all the sources
} Search;

// The folders in which two paths end alike.
static size_t shared_folders(const char *a, const char *b)
{
    size_t folders = 0;
    for (size_t x = strlen(a), y = strlen(b); x-- > 0 && y-- > 0 && a[x] == b[y];)
        folders += a[x] == '/';
    return folders;
}

static size_t sources_beside(const Search *search, const char *path)
{
    char *folder = path_folder(path);
    size_t count = 0;
    for (size_t i = 0; i < search->names.count; i++) {
        char *other = path_join(folder, search->names.items[i]);
        count += file_exists(other);
        free(other);
    }
    free(folder);
    return count;
}

// Of those with its name, the one whose path ends most like it, or else that lies beside most of
// the other sources. A tie is none.
static const char *best_match(const Search *search, const char *wanted)
{
    const char *best = NULL;
    size_t best_score = 0;
    for (size_t i = 0; i < search->files.count; i++) {
        const char *path = search->files.items[i];
        if (strcmp(path_name(path), path_name(wanted)) != 0)
            continue;
        size_t score =
            1 + search->names.count * shared_folders(path, wanted) + sources_beside(search, path);
        best = score > best_score ? path : score == best_score ? NULL : best;
        best_score = MAX(score, best_score);
    }
    return best;
}

static char *find(Search *search, const char *named)
{
    char *path = alloc_string(named);
    Error unused;
    for (char *c = path; !file_exists(named) && (c = strchr(c, '\\'));)
        *c = '/';
    if (!file_exists(path) && !search->files.count)
        file_find(search->root, is_any_file, &search->files, &unused);
    const char *match = file_exists(path) ? path : best_match(search, path);
    if (!match)
        console_say(stderr,
                    "The source %s was not found, or not just once, under the project's root.",
                    path_name(path));
    char *found = path_for_user(match ? match : path);
    free(path);
    return found;
}

void sources_find(Counts *coverage, const char *root)
{
    Search search = {root};
    counts_fold(coverage, false);
    for (size_t i = 0; i < coverage->count; i++)
        if (!i || strcmp(coverage->items[i].file, coverage->items[i - 1].file) != 0)
            string_list_add(&search.names, alloc_string(path_name(coverage->items[i].file)));
    for (size_t i = 0; i < coverage->count;) {
        char *named = alloc_string(coverage->items[i].file), *found = find(&search, named);
        for (; i < coverage->count && strcmp(coverage->items[i].file, named) == 0; i++) {
            free(coverage->items[i].file);
            coverage->items[i].file = alloc_string(found);
        }
        free(found);
        free(named);
    }
    string_list_free(&search.files);
    string_list_free(&search.names);
}
