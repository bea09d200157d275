#include "os/path.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/native.h"
#include "os/pattern.h"

bool path_is_absolute(const char *path)
{
    return path_root_length(path) > 0;
}

// "C:" is the working directory of that drive, and a slash after it would mean its top folder.
static bool needs_slash(const char *folder)
{
    bool is_drive = path_root_length(folder) == strlen(folder) && string_ends_with(folder, ":");
    return !is_drive && !string_ends_with(folder, "/");
}

char *path_join(const char *folder, const char *name)
{
    if (path_is_absolute(name) || strcmp(folder, ".") == 0)
        return alloc_string(name);
    return string_format("%s%s%s", folder, needs_slash(folder) ? "/" : "", name);
}

// On a POSIX host, a backslash may also be part of a real name, so they are replaced only until
// the file is found.
char *path_as_written(const char *folder, const char *name)
{
    char *tidy = path_from_user(name);
    if (native_is_device_name(tidy))
        return tidy;
    char *path = path_join(folder, tidy);
    char *backslash = strchr(path + strlen(path) - strlen(tidy), '\\');
    while (backslash && !file_exists(path)) {
        *backslash = '/';
        backslash = strchr(backslash, '\\');
    }
    free(tidy);
    return path;
}

char *path_folder(const char *path)
{
    size_t root = path_root_length(path);
    const char *slash = strrchr(path + root, '/');
    if (!slash && !root)
        return alloc_string(".");
    return string_format("%.*s", slash ? (int)(slash - path) : (int)root, path);
}

const char *path_name(const char *path)
{
    const char *names = path + path_root_length(path), *slash = strrchr(names, '/');
    return slash ? slash + 1 : names;
}

const char *path_extension(const char *path)
{
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

bool path_has_extension(const char *path, const char *extension)
{
    return string_equals_nocase(path_extension(path), extension);
}

char *path_without_extension(const char *path)
{
    return string_format("%.*s", (int)(path_extension(path) - path), path);
}

// The text is empty or starts with a slash.
static void drop_last_part(Text *text)
{
    if (!text->length)
        return;
    char *slash = strrchr(text->bytes, '/');
    *slash = '\0';
    text->length = (size_t)(slash - text->bytes);
}

char *path_absolute(const char *path)
{
    char *whole = native_whole_path(path);
    size_t root = path_root_length(whole);
    assert(root > 0);
    char *rest = whole + root;
    Text names = {0};
    for (char *part = string_next_word(&rest, "/"); part; part = string_next_word(&rest, "/")) {
        if (strcmp(part, "..") == 0)
            drop_last_part(&names);
        else if (strcmp(part, ".") != 0)
            text_addf(&names, "/%s", part);
    }
    if (whole[root - 1] == '/')
        root--;
    char *absolute = string_format("%.*s%s", (int)root, whole, names.length ? names.bytes : "/");
    text_free(&names);
    free(whole);
    return absolute;
}

// The absolute path with one slash at its end.
static char *as_prefix(const char *path)
{
    char *absolute = path_absolute(path), *prefix = path_join(absolute, "");
    free(absolute);
    return prefix;
}

static size_t count_slashes(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += text[i] == '/';
    return count;
}

// The length of the start of `prefix` that names folders which `other` has too. Folding may change
// the length of a name, so the slashes are counted.
static size_t shared_length(const char *prefix, const char *other)
{
    char *a = path_fold_case(prefix), *b = path_fold_case(other);
    size_t same = 0, length = 0;
    while (a[same] && a[same] == b[same])
        same++;
    for (size_t slashes = count_slashes(a, same); slashes > 0; slashes--)
        length += strcspn(prefix + length, "/") + 1;
    free(a);
    free(b);
    return length;
}

// Goes up through the folders of `up`, and then down through those of `down`. Each of the two is
// empty or ends in a slash.
static char *route(const char *up, const char *down)
{
    Text relative = {0};
    for (size_t count = count_slashes(up, strlen(up)); count > 0; count--)
        text_add(&relative, "../");
    text_add(&relative, down);
    if (relative.length)
        relative.bytes[--relative.length] = '\0';
    else
        text_add(&relative, ".");
    return text_take(&relative);
}

char *path_relative(const char *folder, const char *path)
{
    char *from = as_prefix(folder), *to = as_prefix(path), *relative = NULL;
    size_t shared = shared_length(from, to);
    if (shared >= path_root_length(from))
        relative = route(from + shared, to + shared_length(to, from));
    else
        relative = path_absolute(path);
    free(from);
    free(to);
    return relative;
}

bool path_is_under(const char *folder, const char *path)
{
    char *prefix = as_prefix(folder), *whole = as_prefix(path);
    bool under = shared_length(prefix, whole) == strlen(prefix);
    free(prefix);
    free(whole);
    return under;
}

bool path_equals(const char *a, const char *b)
{
    return path_is_under(a, b) && path_is_under(b, a);
}

char *path_for_user(const char *path)
{
    if (native_is_device_name(path))
        return alloc_string(path);
    return path_is_under(".", path) ? path_relative(".", path) : path_absolute(path);
}

bool path_matches_pattern(const char *path, const char *pattern)
{
    char *names = path_fold_case(path), *patterns = path_fold_case(pattern);
    char *next_name = names, *next_pattern = patterns;
    bool matches = true;
    while (matches && next_pattern) {
        const char *wanted = string_next_field(&next_pattern, "/");
        const char *name = string_next_field(&next_name, "/");
        matches = name && pattern_matches(wanted, name, true);
    }
    free(patterns);
    free(names);
    return matches;
}

// Beyond ASCII, every character is kept except spaces, punctuation and invisible characters.
static bool belongs_in_slug(uint32_t code)
{
    static const uint32_t dropped[][2] = {
        {0x80, 0xBF},     {0x61C, 0x61C},   {0x2000, 0x206F}, {0x3000, 0x3003}, {0x3008, 0x3011},
        {0xFE00, 0xFE0F}, {0xFEFF, 0xFF0F}, {0xFF1A, 0xFF20}, {0xFF61, 0xFF64}, {0xFFF0, 0xFFFF}};
    for (size_t i = 0; i < COUNT_OF(dropped); i++)
        if (code >= dropped[i][0] && code <= dropped[i][1])
            return false;
    return code >= 0x80 || isalnum((int)code);
}

char *path_slug(const char *text)
{
    enum { LONGEST = 100 }; // in bytes
    Text slug = {0};
    bool gap = false;
    while (*text && slug.length < LONGEST) {
        uint32_t code = utf8_take(&text);
        if (!belongs_in_slug(code)) {
            gap = slug.length > 0;
            continue;
        }
        text_add(&slug, gap ? "-" : "");
        text_add_code_point(&slug, code < 0x80 ? (uint32_t)tolower((int)code) : code);
        gap = false;
    }
    if (!slug.length)
        text_add(&slug, "test");
    return text_take(&slug);
}

// Most words have one form for all the shells of Windows, so a report reads the same everywhere.
char *path_shell_quote(const char *word)
{
    bool is_portable = native_has_windows_shells() && shell_word_is_portable(word);
    bool differs_in_sh = strpbrk(word, "\\!") != NULL;
    return shell_quote(is_portable && !differs_in_sh ? SHELL_CMD : native_shell(), word);
}

char *path_shell_program(const char *called_as)
{
    char *name = native_program_name(called_as);
    char *quoted =
        strchr(name, '/') ? shell_quote_program(native_shell(), name) : path_shell_quote(name);
    free(name);
    return quoted;
}
