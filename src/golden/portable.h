// Finds the names of goldens that would give trouble in a checkout on Windows or macOS.
#pragma once

#include "base/string_set.h"

// All paths are relative to the golden folder, and each folder above a file counts too.
typedef struct {
    bool has_scanned;
    StringSet exact, folded;
    StringSet clashing; // folded paths that have several spellings
    StringSet warned;
} PortableNames;

// The path in small letters. The caller frees it.
char *portable_fold_case(const char *path);
// Adds the files that are in the folder now. Only the first call does anything.
void portable_scan(PortableNames *names, const char *golden_folder);
// Adds a line to `warnings` for each problem of a golden's path that has not been reported yet.
void portable_check(PortableNames *names, const char *golden_folder, const char *path,
                    Text *warnings);
void portable_free(PortableNames *names);
