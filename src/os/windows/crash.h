// A crash of a child process. Windows makes the exception's code the exit status.
#pragma once

#include <stdint.h>

#include "os/process.h"

// From now on, a crash ends this process at once, with no dialog and no debugger.
void crash_end_quietly(void);
// Tells a crash from an ordinary exit, and describes it.
ProcessEnd crash_interpret_status(uint32_t status);
