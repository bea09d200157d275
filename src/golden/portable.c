#include "golden/portable.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/file.h"
#include "os/path.h"

// The capitals of Latin, Greek, Cyrillic and the wide Latin of Japanese. With a step of 2, capitals
// and small letters take turns.
static const struct {
    uint32_t first, last, step, to_small;
} capitals[] = {{'A', 'Z', 1, 32},     {0xC0, 0xD6, 1, 32},   {0xD8, 0xDE, 1, 32},
                {0x100, 0x12E, 2, 1},  {0x132, 0x136, 2, 1},  {0x139, 0x147, 2, 1},
                {0x14A, 0x176, 2, 1},  {0x179, 0x17D, 2, 1},  {0x391, 0x3AB, 1, 32},
                {0x400, 0x40F, 1, 80}, {0x410, 0x42F, 1, 32}, {0xFF21, 0xFF3A, 1, 32}};

static uint32_t small_letter(uint32_t code)
{
    for (size_t i = 0; i < COUNT_OF(capitals) && code >= capitals[i].first; i++)
        if (code <= capitals[i].last && (code - capitals[i].first) % capitals[i].step == 0)
            return code + capitals[i].to_small;
    return code;
}

char *portable_fold_case(const char *path)
{
    Text folded = {0};
    while (*path) {
        if (utf8_length(path))
            text_add_code_point(&folded, small_letter(utf8_take(&path)));
        else
            text_add_bytes(&folded, path++, 1);
    }
    return text_take(&folded);
}

// The folders above the file, the outermost first, and then the file.
static StringList steps_to(const char *golden_folder, const char *path)
{
    StringList steps = {0};
    char *relative = path_relative(golden_folder, path);
    for (const char *slash = strchr(relative, '/'); slash; slash = strchr(slash + 1, '/'))
        string_list_add(&steps, string_format("%.*s", (int)(slash - relative), relative));
    string_list_add(&steps, relative);
    return steps;
}

static void add_spellings(PortableNames *names, const StringList *steps)
{
    for (size_t i = 0; i < steps->count; i++) {
        if (!string_set_add(&names->exact, steps->items[i]))
            continue;
        char *folded = portable_fold_case(steps->items[i]);
        if (!string_set_add(&names->folded, folded))
            string_set_add(&names->clashing, folded);
        free(folded);
    }
}

static bool is_any_file(const char *path)
{
    (void)path;
    return true;
}

void portable_scan(PortableNames *names, const char *golden_folder)
{
    StringList found = {0};
    Error ignored;
    if (!names->has_scanned && file_is_folder(golden_folder))
        file_find(golden_folder, is_any_file, &found, &ignored);
    names->has_scanned = true;
    for (size_t i = 0; i < found.count; i++) {
        StringList steps = steps_to(golden_folder, found.items[i]);
        add_spellings(names, &steps);
        string_list_free(&steps);
    }
    string_list_free(&found);
}

// Another path that differs only in the case of its last part, or NULL.
static const char *other_spelling(const PortableNames *names, const char *path)
{
    char *folded = portable_fold_case(path);
    const char *other = NULL;
    size_t folder_length = (size_t)(path_name(path) - path);
    bool clashes = string_set_has(&names->clashing, folded);
    for (size_t i = 0; clashes && !other && i < names->exact.sorted.count; i++) {
        const char *known = names->exact.sorted.items[i];
        char *known_folded = portable_fold_case(known);
        if (strcmp(known_folded, folded) == 0 && strcmp(known, path) != 0 &&
            strncmp(known, path, folder_length) == 0)
            other = known;
        free(known_folded);
    }
    free(folded);
    return other;
}

// A device's name is reserved with any ending, as in "con.png".
static bool is_device(const char *name)
{
    static const char *const plain[] = {"con", "prn", "aux", "nul", "conin$", "conout$"};
    char *stem = string_format("%.*s", (int)strcspn(name, "."), name);
    for (size_t length = strlen(stem); length && stem[length - 1] == ' '; length--)
        stem[length - 1] = '\0';
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        found = found || string_equals_nocase(stem, plain[i]);
    if (string_starts_with_nocase(stem, "com") || string_starts_with_nocase(stem, "lpt")) {
        const char *digit = stem + strlen("com");
        found = *digit && utf8_length(digit) == (int)strlen(digit) && strstr("123456789¹²³", digit);
    }
    free(stem);
    return found;
}

// Why Windows forbids that name of a file or a folder, or NULL. The caller frees it.
static char *objection_to(const char *name)
{
    for (const char *at = name; *at; at++) {
        if ((uint8_t)*at < ' ')
            return alloc_string("has a control character");
        if (strchr("<>:\"\\|?*", *at))
            return string_format("has the character %c", *at);
    }
    if (string_ends_with(name, ".") || string_ends_with(name, " "))
        return alloc_string("ends with a dot or a space");
    return is_device(name) ? alloc_string("is the name of a device") : NULL;
}

static void check_step(PortableNames *names, const char *golden_folder, const char *step,
                       Text *warnings)
{
    char *objection = objection_to(path_name(step));
    const char *other = other_spelling(names, step);
    bool is_news = (objection || other) && string_set_add(&names->warned, step);
    if (is_news && objection)
        text_addf(warnings,
                  "warning: Windows forbids the name of %s/%s, because '%s' %s. Git cannot check "
                  "the project out there. Choose another name\n",
                  golden_folder, step, path_name(step), objection);
    if (is_news && other)
        text_addf(warnings,
                  "warning: %s/%s and %s/%s differ only in case, so they are the same on Windows "
                  "and macOS. Rename or remove one of them\n",
                  golden_folder, step, golden_folder, other);
    free(objection);
}

void portable_check(PortableNames *names, const char *golden_folder, const char *path,
                    Text *warnings)
{
    portable_scan(names, golden_folder);
    StringList steps = steps_to(golden_folder, path);
    add_spellings(names, &steps);
    for (size_t i = 0; i < steps.count; i++)
        check_step(names, golden_folder, steps.items[i], warnings);
    string_list_free(&steps);
}

void portable_free(PortableNames *names)
{
    string_set_free(&names->exact);
    string_set_free(&names->folded);
    string_set_free(&names->clashing);
    string_set_free(&names->warned);
}
