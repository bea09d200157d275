// Finds the source files that coverage names. Toolchains give their names, but not always their
// folders.
#pragma once

#include "base/counts.h"

// A file that is not where its name says is looked for under `root`.
void sources_find(Counts *coverage, const char *root);
