// Starts this executable again, in a job object.
#pragma once

#include <windows.h>

#include "base/error.h"

enum { LAUNCH_OTHER_HANDLES = 3 };

// The new process inherits no handle except these and standard error. They must be inheritable.
typedef struct {
    const char *arguments; // in ASCII
    HANDLE output;
    HANDLE others[LAUNCH_OTHER_HANDLES];
} LaunchRequest;

// When `job` is closed, also by the death of its owner, Windows kills the process and all the
// processes that it has started.
typedef struct {
    HANDLE process, job;
} Launched;

// Notes which file this process runs. Call it when the process starts.
void launch_set_up(void);
bool launch_self(const LaunchRequest *request, Launched *launched, Error *error);
// Sets the error to the reason for the last failure of Windows, and the advice. Returns false.
bool launch_fail(const char *advice, Error *error);
