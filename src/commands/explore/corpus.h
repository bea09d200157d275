// The corpus holds each machine state that had new coverage. Its entries form a tree: an entry is
// reached by playing some moves from its parent.
#pragma once

#include "base/sha1.h"
#include "commands/explore/moves.h"
#include "computer/feedback.h"

enum { CORPUS_ROOT = 0 }; // the entry for the program's start

typedef struct {
    uint32_t parent;
    Moves moves;              // from the parent
    size_t depth;             // the number of moves from the root
    Snapshot *snapshot;       // NULL after it has been evicted, and in a worker until it is needed
    FeatureKind best_feature; // the most valuable kind among its new features
    uint64_t times_chosen;
    bool has_read_input; // the program has read input at some time since its start
    Sha1 fingerprint;    // of the snapshot
} CorpusEntry;

typedef struct {
    CorpusEntry *entries;
    size_t count, snapshot_count;
} Corpus;

// Moves for a worker to play, starting from an entry's snapshot.
typedef struct {
    uint32_t entry;
    Moves moves;
} TestCase;

// Adds the first entry, with a copy of the snapshot.
void corpus_add_root(Corpus *corpus, const Snapshot *start);
// The corpus takes over the entry's moves and snapshot.
void corpus_add(Corpus *corpus, CorpusEntry entry);
// Evicts the snapshots of the least promising entries, if there are too many snapshots.
void corpus_trim(Corpus *corpus);
// The caller frees the items of its moves.
TestCase corpus_generate_test_case(Corpus *corpus, uint64_t *random);
// All the moves from the root to that entry. The caller frees the items.
Moves corpus_path(const Corpus *corpus, uint32_t entry);
void corpus_free(Corpus *corpus);
