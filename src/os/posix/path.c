#include "os/path.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text.h"

char *path_join(const char *folder, const char *name)
{
    if (name[0] == '/' || strcmp(folder, ".") == 0)
        return alloc_string(name);
    return string_format("%s%s%s", folder, string_ends_with(folder, "/") ? "" : "/", name);
}

// A backslash may also be part of a real name, so they are replaced only until the file is found.
char *path_as_written(const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    char *backslash = strchr(path + strlen(path) - strlen(name), '\\');
    while (backslash && access(path, F_OK) != 0) {
        *backslash = '/';
        backslash = strchr(backslash, '\\');
    }
    return path;
}

char *path_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return alloc_string(".");
    return string_format("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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

// The text is empty or an absolute path.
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
    char here[PATH_MAX];
    char *whole = path_join(getcwd(here, sizeof here) ? here : "/", path), *rest = whole;
    Text clean = {0};
    for (char *part = string_next_word(&rest, "/"); part; part = string_next_word(&rest, "/")) {
        if (strcmp(part, "..") == 0)
            drop_last_part(&clean);
        else if (strcmp(part, ".") != 0)
            text_addf(&clean, "/%s", part);
    }
    free(whole);
    if (!clean.length)
        text_add(&clean, "/");
    return text_take(&clean);
}

char *path_resolve_links(const char *path)
{
    return realpath(path, NULL);
}

// The absolute path with one slash at its end.
static char *as_prefix(const char *path)
{
    char *absolute = path_absolute(path), *prefix = path_join(absolute, "");
    free(absolute);
    return prefix;
}

char *path_relative(const char *folder, const char *path)
{
    char *from = as_prefix(folder), *to = as_prefix(path);
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/')
            shared = i + 1;
    Text relative = {0};
    for (const char *c = from + shared; *c; c++)
        if (*c == '/')
            text_add(&relative, "../");
    text_add(&relative, to + shared);
    if (relative.length)
        relative.bytes[--relative.length] = '\0';
    else
        text_add(&relative, ".");
    free(from);
    free(to);
    return text_take(&relative);
}

bool path_is_under(const char *folder, const char *path)
{
    char *prefix = as_prefix(folder), *whole = as_prefix(path);
    bool under = strncmp(whole, prefix, strlen(prefix)) == 0;
    free(prefix);
    free(whole);
    return under;
}

char *path_for_user(const char *path)
{
    return path_is_under(".", path) ? path_relative(".", path) : path_absolute(path);
}

bool path_matches_pattern(const char *path, const char *pattern)
{
    return fnmatch(pattern, path, FNM_PATHNAME | FNM_LEADING_DIR | FNM_NOESCAPE) == 0;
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

static bool needs_quotes(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("_-+./,:=@", *c))
            return true;
    return *word == '\0';
}

char *path_shell_quote(const char *word)
{
    if (!needs_quotes(word))
        return alloc_string(word);
    Text quoted = {0};
    text_add(&quoted, "'");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            text_add(&quoted, "'\\''");
        else
            text_add_bytes(&quoted, c, 1);
    }
    text_add(&quoted, "'");
    return text_take(&quoted);
}
