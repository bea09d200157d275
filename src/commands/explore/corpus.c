#include "commands/explore/corpus.h"

#include <assert.h>
#include <stdlib.h>

#include "base/alloc.h"

enum { MOST_SNAPSHOTS = 400 };

// Numbers of moves.
enum { SHORT_TEST_CASE = 4, LONG_TEST_CASE = 32, RECENT_MOVES = 20 };

// A test case is made by one of eight equally likely strategies. The first three mutate earlier
// moves, and the last two make a long test case. The odd ones use all inputs, and the even ones use
// only short presses of the main keys.
enum { STRATEGIES = 8, MUTATING_STRATEGIES = 3, FIRST_LONG_STRATEGY = 6 };

enum { BASE_WEIGHT_BITS = 20 };

static bool one_in(uint64_t *random, uint64_t count)
{
    return random_below(random, count) == 0;
}

// Each better kind of feature makes the weight four times as large. The weight falls each time the
// entry is chosen, so new entries are preferred.
static uint64_t weight_of(const CorpusEntry *entry)
{
    if (!entry->snapshot)
        return 0;
    uint64_t full_weight = UINT64_C(1) << (BASE_WEIGHT_BITS + 2 * entry->best_feature);
    return full_weight / (2 + entry->times_chosen) + 1;
}

static void evict_snapshot(Corpus *corpus, CorpusEntry *entry)
{
    if (!entry->snapshot)
        return;
    snapshot_free(entry->snapshot);
    free(entry->snapshot);
    entry->snapshot = NULL;
    corpus->snapshot_count--;
}

void corpus_add(Corpus *corpus, CorpusEntry entry)
{
    entry.depth = entry.moves.count;
    if (corpus->count)
        entry.depth += corpus->entries[entry.parent].depth;
    *APPEND(corpus->entries, corpus->count) = entry;
    if (entry.snapshot)
        corpus->snapshot_count++;
}

void corpus_add_root(Corpus *corpus, const Snapshot *start)
{
    assert(corpus->count == CORPUS_ROOT);
    CorpusEntry root = {.snapshot = alloc_zeroed(sizeof(Snapshot)), .best_feature = FEATURE_CODE};
    snapshot_copy(root.snapshot, start);
    history_free(&root.snapshot->history);
    corpus_add(corpus, root);
}

// The root is never evicted.
void corpus_trim(Corpus *corpus)
{
    while (corpus->snapshot_count > MOST_SNAPSHOTS) {
        CorpusEntry *least = &corpus->entries[corpus->count - 1];
        for (CorpusEntry *entry = least; entry > corpus->entries; entry--)
            if (entry->snapshot && (!least->snapshot || weight_of(entry) <= weight_of(least)))
                least = entry;
        evict_snapshot(corpus, least);
    }
}

// When a search is stuck, the newest entries that reached new code or data are nearest to the
// obstacle. Returns CORPUS_ROOT if it chooses none of them.
static uint32_t choose_recent_entry(const Corpus *corpus, uint64_t *random)
{
    for (uint32_t index = (uint32_t)corpus->count - 1; index != CORPUS_ROOT; index--) {
        const CorpusEntry *entry = &corpus->entries[index];
        if (entry->snapshot && entry->best_feature != FEATURE_VALUE && one_in(random, 3))
            return index;
    }
    return CORPUS_ROOT;
}

static uint32_t choose_weighted_entry(Corpus *corpus, uint64_t *random)
{
    uint64_t total = 0;
    uint32_t chosen = 0;
    for (size_t i = 0; i < corpus->count; i++)
        total += weight_of(&corpus->entries[i]);
    for (uint64_t left = random_below(random, total); left >= weight_of(&corpus->entries[chosen]);
         chosen++)
        left -= weight_of(&corpus->entries[chosen]);
    corpus->entries[chosen].times_chosen++;
    return chosen;
}

static Moves path_from(const Corpus *corpus, uint32_t ancestor, uint32_t entry)
{
    Moves path = {0};
    for (; entry != ancestor; entry = corpus->entries[entry].parent)
        for (size_t i = corpus->entries[entry].moves.count; i-- > 0;)
            moves_add(&path, &corpus->entries[entry].moves.items[i], 1);
    for (size_t i = 0; i < path.count / 2; i++) {
        Move later = path.items[i];
        path.items[i] = path.items[path.count - 1 - i];
        path.items[path.count - 1 - i] = later;
    }
    return path;
}

Moves corpus_path(const Corpus *corpus, uint32_t entry)
{
    return path_from(corpus, CORPUS_ROOT, entry);
}

// Progress may depend on the last few keys, as with a password. So this restarts the test case from
// an ancestor, and replaces one of the recent moves or inserts a move among them. Returns false,
// and leaves the test case unchanged, if no ancestor with a snapshot is near enough.
static bool mutate_recent_moves(const Corpus *corpus, TestCase *test_case, uint64_t *random)
{
    const CorpusEntry *entries = corpus->entries;
    size_t depth = entries[test_case->entry].depth;
    size_t back = 1 + random_below(random, MIN(depth, RECENT_MOVES));
    uint32_t from = test_case->entry;
    while (from != CORPUS_ROOT && (entries[from].depth + back > depth || !entries[from].snapshot))
        from = entries[from].parent;
    if (!depth || depth - entries[from].depth > LONG_TEST_CASE + RECENT_MOVES)
        return false;
    Moves path = path_from(corpus, from, test_case->entry);
    assert(back <= path.count);
    size_t at = path.count - back;
    bool replaces = one_in(random, 2);
    Move move = one_in(random, 2) ? move_shortest(move_random(random)) : move_random_tap(random);
    *test_case = (TestCase){from};
    for (size_t i = 0; i < path.count; i++) {
        if (i == at)
            moves_add(&test_case->moves, &move, 1);
        if (i != at || !replaces)
            moves_add(&test_case->moves, &path.items[i], 1);
    }
    free(path.items);
    return true;
}

static uint32_t choose_entry(Corpus *corpus, uint64_t *random)
{
    if (one_in(random, 2))
        return choose_weighted_entry(corpus, random);
    uint32_t recent = choose_recent_entry(corpus, random);
    return recent != CORPUS_ROOT ? recent : choose_weighted_entry(corpus, random);
}

// The results for a seed depend on the order in which the random numbers are drawn.
TestCase corpus_generate_test_case(Corpus *corpus, uint64_t *random)
{
    TestCase test_case = {choose_entry(corpus, random)};
    uint64_t strategy = random_below(random, STRATEGIES);
    if (strategy < MUTATING_STRATEGIES && mutate_recent_moves(corpus, &test_case, random))
        return test_case;
    uint64_t most = strategy >= FIRST_LONG_STRATEGY ? LONG_TEST_CASE : SHORT_TEST_CASE;
    uint64_t count = 1 + random_below(random, most);
    for (uint64_t i = 0; i < count; i++) {
        Move move = strategy % 2 ? move_random(random) : move_random_tap(random);
        moves_add(&test_case.moves, &move, 1);
    }
    return test_case;
}

void corpus_free(Corpus *corpus)
{
    for (size_t i = 0; i < corpus->count; i++) {
        evict_snapshot(corpus, &corpus->entries[i]);
        free(corpus->entries[i].moves.items);
    }
    free(corpus->entries);
}
