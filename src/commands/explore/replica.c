#include "commands/explore/replica.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "commands/fingerprint.h"
#include "commands/worker_main.h"
#include "runner/test_run.h"

// An item of the news is a feature, or this number followed by an entry.
#define NEWS_OF_ENTRY UINT32_MAX

_Static_assert(FEEDBACK_BITS < 32, "no feature looks like the news of an entry");

typedef struct {
    ExploreRequest request;
    TimeLimit time_limit;
    Sha1 program, start; // fingerprints
    uintptr_t hang_rule; // its address in the parent
} Briefing;

typedef struct {
    Briefing briefing;
    Executor *executor; // `own_executor`, or the one that was inherited
    Executor own_executor;
    Corpus *inherited_corpus; // or NULL
    Corpus corpus;
    Feedback feedback;
} Replica;

static void pass_briefing(Message *message, Briefing *briefing)
{
    MESSAGE_VALUE(message, *briefing);
    message_string(message, &briefing->request.media);
    message_string(message, &briefing->request.mapper_name);
    message_string(message, &briefing->request.condition);
}

static void pass_entry(Message *message, CorpusEntry *entry)
{
    MESSAGE_VALUE(message, entry->parent);
    MESSAGE_ARRAY(message, entry->moves.items, entry->moves.count);
    MESSAGE_VALUE(message, entry->best_feature);
    MESSAGE_VALUE(message, entry->has_read_input);
    MESSAGE_VALUE(message, entry->fingerprint);
}

static void pass_test_case(Message *message, TestCase *test_case)
{
    MESSAGE_VALUE(message, test_case->entry);
    MESSAGE_ARRAY(message, test_case->moves.items, test_case->moves.count);
}

void replica_announce_feature(ReplicaSource *source, uint32_t feature)
{
    MESSAGE_VALUE(&source->news, feature);
}

void replica_announce_entry(ReplicaSource *source, const CorpusEntry *entry)
{
    uint32_t mark = NEWS_OF_ENTRY;
    CorpusEntry copy = *entry;
    MESSAGE_VALUE(&source->news, mark);
    pass_entry(&source->news, &copy);
}

static void brief(void *context, Message *message)
{
    const Executor *executor = ((ReplicaSource *)context)->executor;
    const Computer *start = executor->start.computer;
    Briefing briefing = {*executor->request, executor->time_limit, fingerprint_of_program(start),
                         fingerprint_of_state(start), (uintptr_t)&rule_hang};
    pass_briefing(message, &briefing);
}

static void describe_task(void *context, const Task *task, size_t *told, Message *details)
{
    ReplicaSource *source = context;
    const Text *news = &source->news.bytes;
    pass_test_case(details, &source->test_cases[task->source]);
    text_add_bytes(&details->bytes, text_view(news) + *told, news->length - *told);
    *told = news->length;
}

static bool open_own_executor(Replica *replica, const Settings *settings, Error *error)
{
    const Briefing *briefing = &replica->briefing;
    Executor *executor = &replica->own_executor;
    replica->executor = executor;
    if (!executor_open(executor, settings, &briefing->request, error))
        return fingerprint_fail(briefing->request.media, error); // It worked in the parent.
    executor->time_limit = briefing->time_limit;
    const Computer *start = executor->start.computer;
    if (!fingerprints_match(fingerprint_of_program(start), briefing->program) ||
        !fingerprints_match(fingerprint_of_state(start), briefing->start))
        return fingerprint_fail(briefing->request.media, error);
    return true;
}

static Snapshot *inherited_snapshot(const Replica *replica, size_t index)
{
    const Corpus *inherited = replica->inherited_corpus;
    return inherited && index < inherited->count ? inherited->entries[index].snapshot : NULL;
}

static void close_worker(void *context)
{
    Replica *replica = context;
    executor_close(replica->executor);
    // To free inherited snapshots would only make the host copy their pages.
    for (size_t i = CORPUS_ROOT + 1; i < replica->corpus.count; i++)
        if (replica->corpus.entries[i].snapshot == inherited_snapshot(replica, i))
            replica->corpus.entries[i].snapshot = NULL;
    corpus_free(&replica->corpus);
    free(replica->feedback.known);
    free(replica->feedback.fresh);
    free(replica);
}

static void *open_worker(Run *run, Message *briefing, void *inherited, Error *error)
{
    Replica *replica = alloc_zeroed(sizeof *replica);
    pass_briefing(briefing, &replica->briefing);
    if (inherited) {
        replica->executor = ((ReplicaSource *)inherited)->executor;
        replica->inherited_corpus = ((ReplicaSource *)inherited)->corpus;
    } else if (!open_own_executor(replica, run->settings, error)) {
        close_worker(replica);
        return NULL;
    }
    replica->feedback.known = alloc_zeroed(EXPLORE_KNOWN_BYTES);
    corpus_add_root(&replica->corpus, &replica->executor->start);
    return replica;
}

static void hear_entry(Replica *replica, Message *news)
{
    CorpusEntry entry = {0};
    pass_entry(news, &entry);
    Moves borrowed = entry.moves;
    entry.moves = (Moves){0};
    moves_add(&entry.moves, borrowed.items, borrowed.count);
    entry.snapshot = inherited_snapshot(replica, replica->corpus.count);
    corpus_add(&replica->corpus, entry);
}

static void hear_news(Replica *replica, Message *news)
{
    while (message_has_more(news)) {
        uint32_t item = 0;
        MESSAGE_VALUE(news, item);
        if (item == NEWS_OF_ENTRY)
            hear_entry(replica, news);
        else
            feedback_learn(replica->feedback.known, item);
    }
}

// Plays an entry's moves just as the parent did. Returns false if they lead to another state.
static bool make_snapshot(Replica *replica, CorpusEntry *entry)
{
    Executor *executor = replica->executor;
    executor->session->harness.feedback = NULL;
    executor_load(executor, replica->corpus.entries[entry->parent].snapshot);
    for (size_t i = 0; i < entry->moves.count; i++)
        executor_play(executor, entry->moves.items[i]);
    if (!fingerprints_match(fingerprint_of_state(executor->session->now.computer),
                            entry->fingerprint))
        return false;
    entry->snapshot = alloc_zeroed(sizeof(Snapshot));
    executor_save(executor, entry->snapshot);
    replica->corpus.snapshot_count++;
    return true;
}

// The root always has a snapshot.
static bool reach(Replica *replica, uint32_t wanted)
{
    CorpusEntry *entries = replica->corpus.entries;
    while (!entries[wanted].snapshot) {
        uint32_t next = wanted;
        while (!entries[entries[next].parent].snapshot)
            next = entries[next].parent;
        if (!make_snapshot(replica, &entries[next]))
            return false;
    }
    return true;
}

static void work(void *context, const Task *task, Message *details, Text *reply)
{
    Replica *replica = context;
    TestCase test_case = {0};
    (void)task;
    pass_test_case(details, &test_case);
    hear_news(replica, details);
    if (!reach(replica, test_case.entry)) {
        text_add_bytes(reply, &(Observation){OBSERVED_OTHER_STATE}, sizeof(Observation));
        return;
    }
    CorpusEntry *from = &replica->corpus.entries[test_case.entry];
    explore_run_test_case(replica->executor, &replica->feedback, from, &test_case.moves, reply);
    explore_relocate_hits(reply, replica->briefing.hang_rule);
    from->times_chosen++;
    corpus_trim(&replica->corpus);
}

const WorkerKind explore_worker = {"explore",   brief, describe_task,
                                   open_worker, work,  close_worker};
