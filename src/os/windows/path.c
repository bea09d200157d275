#include "os/path.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "base/alloc.h"
#include "os/native.h"
#include "os/win32_path.h"
#include "os/windows/file.h"
#include "os/windows/wide.h"

char *path_from_user(const char *path)
{
    return win32_path_tidy(path);
}

bool path_looks_like_one(const char *word)
{
    return strpbrk(word, "\\*?") || win32_path_has_drive(word);
}

size_t path_root_length(const char *path)
{
    return win32_path_root_length(path);
}

// File systems compare names in upper case, by the same table for every language.
char *path_fold_case(const char *path)
{
    if (string_is_ascii(path)) {
        char *folded = alloc_string(path);
        for (char *c = folded; *c; c++)
            *c = (char)toupper((unsigned char)*c);
        return folded;
    }
    wchar_t *wide = wide_from_utf8(path);
    int length = (int)wcslen(wide);
    LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, wide, length, wide, length);
    char *folded = wide_to_utf8(wide);
    free(wide);
    return folded;
}

// Takes over `path`, which may be NULL.
static char *tidied(char *path)
{
    char *tidy = path ? win32_path_tidy(path) : NULL;
    free(path);
    return tidy;
}

static DWORD fill_final_path(const void *handle, wchar_t *buffer, DWORD size)
{
    return GetFinalPathNameByHandleW((HANDLE)handle, buffer, size, 0);
}

// Some drivers, such as those of RAM disks, cannot name an open file.
char *path_resolve_links(const char *path)
{
    HANDLE file = windows_file_inspect(path);
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    char *final = tidied(wide_fetch(fill_final_path, file));
    CloseHandle(file);
    return final ? final : path_absolute(path);
}

static DWORD fill_full_path(const void *path, wchar_t *buffer, DWORD size)
{
    return GetFullPathNameW(path, size, buffer, NULL);
}

static DWORD fill_working_directory(const void *unused, wchar_t *buffer, DWORD size)
{
    (void)unused;
    return GetCurrentDirectoryW(size, buffer);
}

// The folder where a path that is not whole starts. Each drive has a working directory of its own.
static char *start_of(const char *path)
{
    char *start = NULL;
    if (win32_path_has_drive(path))
        start = tidied(wide_fetch(fill_full_path, (wchar_t[]){(wchar_t)path[0], L':', L'\0'}));
    else
        start = tidied(wide_fetch(fill_working_directory, NULL));
    if (!start)
        return alloc_string("/");
    if (path[0] == '/')
        start[win32_path_root_length(start)] = '\0';
    return start;
}

char *native_whole_path(const char *path)
{
    char *tidy = win32_path_tidy(path);
    size_t root = win32_path_root_length(tidy);
    if (root > strlen("C:"))
        return tidy;
    char *start = start_of(tidy), *whole = string_format("%s/%s", start, tidy + root);
    free(start);
    free(tidy);
    return whole;
}

bool native_is_device_name(const char *path)
{
    return win32_path_device(path) != NULL;
}

bool native_leaves_wildcards(void)
{
    return true;
}

// Adds the name as its folder has it. A short name such as PROGRA~1 stays, because the working
// directory may be written with it too.
static void add_true_name(Text *path, const char *name)
{
    char *whole = string_format("%s%s", text_view(path), name), *stored = NULL;
    WIN32_FIND_DATAW entry;
    if (name[strspn(name, ".")] && windows_file_find_entry(whole, &entry))
        stored = wide_to_utf8(entry.cFileName);
    char *folded_name = path_fold_case(name), *folded_stored = path_fold_case(stored ? stored : "");
    text_add(path, stored && strcmp(folded_name, folded_stored) == 0 ? stored : name);
    free(folded_stored);
    free(folded_name);
    free(stored);
    free(whole);
}

// Test names and goldens are named after paths, and must not depend on how the user typed them.
char *path_in_true_case(const char *path)
{
    size_t root = win32_path_root_length(path);
    Text corrected = {0};
    text_add_bytes(&corrected, path, root);
    char *names = alloc_string(path + root);
    for (char *rest = names; rest;) {
        add_true_name(&corrected, string_next_field(&rest, "/"));
        text_add(&corrected, rest ? "/" : "");
    }
    free(names);
    return text_take(&corrected);
}
