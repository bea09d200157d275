// Matching one file name against a pattern with wildcards.
#pragma once

#include <stdbool.h>

// * matches any number of characters, and ? matches one. With `has_sets`, [...] matches one
// character of the set, as in a POSIX shell. Case matters.
bool pattern_matches(const char *pattern, const char *name, bool has_sets);
