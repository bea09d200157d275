// Requests to stop, such as Ctrl-C or a closed terminal. They are noted instead of ending the
// process, so that a run can stop its workers and finish its reports.
#pragma once

#include <stdbool.h>

// From now on, such a request is only noted.
void interrupt_catch(void);
// For a child process: from now on, it leaves such requests to its parent.
void interrupt_leave_to_parent(void);
// Whether a request has been noted.
bool interrupt_came(void);
