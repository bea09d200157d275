// The file from which this process was started.
#pragma once

#include "os/file.h"

typedef struct {
    char *path; // NULL if it was not found
    FileInfo info;
} Executable;

// `name` is the process's first argument. The result lasts until the process ends.
Executable executable_find(const char *name);
// Whether the path still leads to the file that was found.
bool executable_is_unchanged(const Executable *executable);
