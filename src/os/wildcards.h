// The paths of a command line. A POSIX shell expands their wildcards, but on Windows each program
// has to do that itself.
#pragma once

#include "base/text.h"

// Adds the paths that the operand stands for, sorted and with slashes. Returns false, and adds
// nothing, if it has wildcards that match nothing. On a POSIX host, it adds the operand as it is.
bool wildcards_expand(const char *operand, StringList *paths);
// Whether wildcards_expand has wildcards to expand in the operand.
bool wildcards_are_in(const char *operand);
// Whether the operand is no file, and seems to be a piece of a text in single quotes. cmd does not
// know those quotes, and splits such a text at its spaces.
bool wildcards_is_cut_quote(const char *operand);
