// What the flags and the project's msxtest.lua ask for. Paths count from the working directory.
#pragma once

#include "formats/mapper_name.h"
#include "msx/profile.h"
#include "probe/findings.h"

typedef struct {
    const char *root;
    const char *golden; // NULL if no folder was named
    const char *out;
    const char *json; // NULL for no such report
    bool update;
    double timeout; // seconds for each test
    uint64_t seed;

    const MsxProfile *profile;
    Mapper mapper;
    const char *symbols; // or NULL
    Level fail_on;
    uint64_t frames;
    bool no_shortcuts;

    // How this run was called, up to its paths: the start of a command that repeats it.
    const char *command;
} Settings;
