// What a search leaves when it has not reached its condition: the state that came nearest.
#pragma once

#include "commands/explore/executor.h"
#include "runner/execute.h"

typedef struct {
    Approach approach;
    Moves moves; // from the start. They may go on past that frame.
} Nearest;

// Fails the result, and adds that state's picture and filmstrip to it.
void nearest_report(Executor *executor, Run *run, const Nearest *nearest, TestResult *result);
