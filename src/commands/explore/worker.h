// Runs a test case in a worker process. The worker's reply is a sequence of observations.
#pragma once

#include "commands/explore/corpus.h"
#include "commands/explore/executor.h"

typedef struct {
    enum {
        OBSERVED_COVERAGE,      // features that were not known when the round began
        OBSERVED_LAST_COVERAGE, // the same, in a move that has ended the program
        OBSERVED_HIT,
        OBSERVED_POSSIBLE_HANG, // `hit` has the address at which the program may hang
        OBSERVED_CONDITION_ERROR,
        OBSERVED_END, // `nearest` is that of the whole test case
    } kind;
    uint32_t moves;         // how many moves of the test case had been played
    uint32_t feature_count; // In the reply, this many uint32_t features follow the observation.
    bool has_read_input;
    Hit hit;
    Approach nearest;
} Observation;

// The feedback's known features are the same afterwards, so no test case affects the next one.
void explore_run_test_case(Executor *executor, Feedback *feedback, const CorpusEntry *from,
                           const Moves *moves, Text *reply);
