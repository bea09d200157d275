#include "os/win32_path.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

bool win32_path_has_drive(const char *path)
{
    return isalpha((unsigned char)path[0]) && path[1] == ':';
}

char *win32_path_tidy(const char *path)
{
    static const char long_prefix[] = "//?/", long_share_prefix[] = "//?/UNC/";
    char *tidy = alloc_string(path);
    string_replace_characters(tidy, "\\", '/');
    const char *start = tidy;
    char *after_slashes = tidy + strspn(tidy, "/");
    if (string_starts_with_nocase(tidy, long_share_prefix))
        memmove(after_slashes, tidy + strlen(long_share_prefix),
                strlen(tidy) - strlen(long_share_prefix) + 1);
    else if (string_starts_with_nocase(tidy, long_prefix) &&
             win32_path_has_drive(tidy + strlen(long_prefix)))
        start += strlen(long_prefix);
    memmove(tidy, start, strlen(start) + 1);
    if (win32_path_has_drive(tidy) && tidy[2] == '/')
        tidy[0] = (char)toupper((unsigned char)tidy[0]);
    return tidy;
}

// The length of the first name of the path, with the slash after it.
static size_t part_length(const char *path)
{
    size_t length = strcspn(path, "/");
    return path[length] ? length + 1 : length;
}

static bool is_on_share(const char *path)
{
    return path[0] == '/' && path[1] == '/' && path[2] != '/' && path[2] != '\0';
}

size_t win32_path_root_length(const char *path)
{
    if (win32_path_has_drive(path))
        return path[2] == '/' ? 3 : 2;
    if (!is_on_share(path))
        return path[0] == '/';
    size_t server_end = 2 + part_length(path + 2);
    return server_end + part_length(path + server_end);
}

const char *win32_path_device(const char *path)
{
    static const char *const devices[][2] = {
        {"NUL", "NUL"}, {"NUL:", "NUL"}, {"//./NUL", "NUL"}, {"/dev/null", "NUL"},
        {"CON", "CON"}, {"CON:", "CON"}, {"//./CON", "CON"}, {"CONOUT$", "CON"}};
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        if (string_equals_nocase(path, devices[i][0]))
            return devices[i][1];
    return NULL;
}

// With a colon, a name would mean a hidden stream within another file.
static bool is_forbidden(char character)
{
    return (unsigned char)character < ' ' || strchr("<>:\"|?*", character);
}

static bool has_only_allowed_characters(const char *names)
{
    for (const char *c = names; *c; c++)
        if (is_forbidden(*c))
            return false;
    return true;
}

// Other programs drop the dots and spaces at the end of a name, and could not open such a file.
static void add_name(Text *path, const char *name)
{
    size_t length = strlen(name);
    while (length > 1 && strchr(". ", name[length - 1]))
        length--;
    if (!string_ends_with(text_view(path), "/"))
        text_add(path, "/");
    text_add_bytes(path, name, length);
}

char *win32_path_extended(const char *absolute)
{
    size_t root = win32_path_root_length(absolute);
    if (!has_only_allowed_characters(absolute + root))
        return NULL;
    bool is_in_device_space =
        is_on_share(absolute) && strchr(".?", absolute[2]) && absolute[3] == '/';
    Text path = {0};
    if (is_on_share(absolute) && !is_in_device_space)
        text_addf(&path, "//?/UNC%.*s", (int)root - 1, absolute + 1);
    else
        text_addf(&path, "%s%.*s", is_in_device_space ? "" : "//?/", (int)root, absolute);
    char *names = alloc_string(absolute + root), *rest = names;
    for (char *name = string_next_word(&rest, "/"); name; name = string_next_word(&rest, "/"))
        add_name(&path, name);
    free(names);
    string_replace_characters(path.bytes, "/", '\\');
    return text_take(&path);
}
