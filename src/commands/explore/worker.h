// Runs a test case in a worker process. The worker's reply is a sequence of observations.
#pragma once

#include "commands/explore/corpus.h"
#include "commands/explore/executor.h"

// The size of the `known` features of a Feedback.
enum { EXPLORE_KNOWN_BYTES = (1U << FEEDBACK_BITS) / 8 };

typedef struct {
    enum {
        OBSERVED_COVERAGE,      // features that were not known when the round began
        OBSERVED_LAST_COVERAGE, // the same, in a move that has ended the program
        OBSERVED_HIT,
        OBSERVED_POSSIBLE_HANG, // `hit` has the address at which the program may hang
        OBSERVED_CONDITION_ERROR,
        OBSERVED_OTHER_STATE, // the worker could not reach the state that the test case starts in
        OBSERVED_END,         // `nearest` is that of the whole test case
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
// A hit points to constants of the executable, which may lie elsewhere in a fresh process. This
// makes the hits of a reply valid in the process that has `rule_hang` at that address.
void explore_relocate_hits(Text *reply, uintptr_t hang_rule);
