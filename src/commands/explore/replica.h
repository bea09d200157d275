// What a worker knows of the search. A snapshot cannot be sent, so the worker is told how each
// entry of the corpus is reached. It plays those moves when it first needs the entry, unless it has
// inherited the snapshot.
#pragma once

#include "commands/explore/worker.h"
#include "runner/message.h"

// In the parent, this is the context of `explore_worker`. A task's source is the index of a test
// case.
typedef struct {
    Executor *executor;
    Corpus *corpus;
    TestCase *test_cases;
    // Each change to the corpus and the known features since the search began. With each task, a
    // worker gets the part that it has not had yet.
    Message news;
} ReplicaSource;

void replica_announce_feature(ReplicaSource *source, uint32_t feature);
// Every entry but the root must be announced, in the order of the corpus.
void replica_announce_entry(ReplicaSource *source, const CorpusEntry *entry);
