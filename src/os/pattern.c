#include "os/pattern.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum { FIRST_NON_ASCII = 0x80 };

// If a class such as [:digit:] starts at `*at`, this moves past it and tests the character.
static bool take_class(const char **at, uint32_t code, bool *is_member)
{
    static const struct {
        const char *name;
        int (*has)(int character);
    } classes[] = {{"[:alnum:]", isalnum}, {"[:alpha:]", isalpha}, {"[:blank:]", isblank},
                   {"[:cntrl:]", iscntrl}, {"[:digit:]", isdigit}, {"[:graph:]", isgraph},
                   {"[:lower:]", islower}, {"[:print:]", isprint}, {"[:punct:]", ispunct},
                   {"[:space:]", isspace}, {"[:upper:]", isupper}, {"[:xdigit:]", isxdigit}};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (!string_starts_with_nocase(*at, classes[i].name))
            continue;
        *at += strlen(classes[i].name);
        *is_member |= code < FIRST_NON_ASCII && classes[i].has((int)code);
        return true;
    }
    return false;
}

// `set` follows the opening bracket. Returns the end of the set, or NULL if it is never closed.
static const char *test_set(const char *set, uint32_t code, bool *matches)
{
    bool is_negated = *set == '!' || *set == '^', is_member = false;
    const char *first = is_negated ? set + 1 : set, *at = first;
    while (*at && (*at != ']' || at == first)) {
        if (take_class(&at, code, &is_member))
            continue;
        uint32_t low = utf8_take(&at), high = low;
        if (at[0] == '-' && at[1] && at[1] != ']') {
            at++;
            high = utf8_take(&at);
        }
        is_member |= code >= low && code <= high;
    }
    *matches = is_member != is_negated;
    return *at ? at + 1 : NULL;
}

// Moves past one element of the pattern and one character of the name. Returns whether they match.
static bool take_match(const char **pattern, const char **name, bool has_sets)
{
    const char *character = *name, *element = *pattern;
    uint32_t code = utf8_take(name);
    bool matches = false;
    const char *set_end =
        has_sets && *element == '[' ? test_set(element + 1, code, &matches) : NULL;
    if (set_end) {
        *pattern = set_end;
        return matches;
    }
    if (!*element)
        return false;
    utf8_take(pattern);
    size_t length = (size_t)(*name - character);
    return *element == '?' || strncmp(element, character, length) == 0;
}

// After a mismatch, only the last star has to take one more character.
bool pattern_matches(const char *pattern, const char *name, bool has_sets)
{
    const char *after_star = NULL, *star_end = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = name;
        } else if (!take_match(&pattern, &name, has_sets)) {
            if (!after_star)
                return false;
            utf8_take(&star_end);
            pattern = after_star;
            name = star_end;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}
