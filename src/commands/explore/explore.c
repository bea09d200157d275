// msxtest explore: a coverage-guided fuzzer whose inputs are key presses.
//
// The search runs in rounds. This process generates the test cases of a round, and workers run
// them. It then processes the workers' observations in the order of the test cases, so the number
// of workers changes only the speed and never the result.
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "commands/command.h"
#include "commands/explore/hit.h"
#include "commands/explore/nearest.h"
#include "commands/explore/replica.h"
#include "commands/fingerprint.h"
#include "commands/worker_main.h"
#include "os/interrupt.h"
#include "os/path.h"
#include "report/progress.h"
#include "session/hang.h"
#include "session/lines.h"

enum { TEST_CASES_PER_ROUND = 96, MOST_HITS_PER_RULE = 3, MOST_HANG_TESTS_PER_ADDRESS = 3 };

enum { ENTRIES_WORTH_NEW_WORKERS = 3 };

// A search that has a hit ends after this many frames without new coverage or a new hit.
enum { PLATEAU_FRAMES = 300000 };

typedef struct {
    Run *run;
    Executor executor;
    Corpus corpus;
    Feedback feedback;
    TestCase test_cases[TEST_CASES_PER_ROUND];
    Text answers[TEST_CASES_PER_ROUND];
    ReplicaSource for_workers;
    uint64_t random; // the state of the generator
    uint64_t frames, frames_at_last_progress;
    uint64_t instructions; // how many different ones have been reached
    Hit *hits;
    size_t hit_count;
    bool has_condition_hit;
    Nearest nearest;                    // to the condition of --reach
    uint8_t hang_tests[UINT16_MAX + 1]; // how many have been run at each address
    Report report;
    Progress progress;
    Error *error;
    bool broke_down; // `error` has the reason
} Search;

// Whether the hit is a duplicate, or its rule has been reported often enough.
static bool is_redundant(const Search *search, const Hit *hit)
{
    if (hit->is_condition)
        return search->has_condition_hit;
    size_t of_same_rule = 0;
    for (size_t i = 0; i < search->hit_count; i++) {
        const Hit *known = &search->hits[i];
        if (known->is_condition || known->finding.rule != hit->finding.rule)
            continue;
        if (findings_are_alike(&known->finding, &hit->finding))
            return true;
        of_same_rule++;
    }
    return of_same_rule >= MOST_HITS_PER_RULE;
}

// Workers send no snapshots. To get the state after a move, this process replays the test case from
// the last corpus entry on its way.
typedef struct {
    const TestCase *test_case;
    uint32_t entry;
    size_t played; // how many moves of the test case lead to that entry
} ReplayPoint;

static void replay(Search *search, const ReplayPoint *from, size_t moves)
{
    executor_load(&search->executor, search->corpus.entries[from->entry].snapshot);
    for (size_t i = from->played; i < moves; i++)
        executor_play(&search->executor, from->test_case->moves.items[i]);
}

// Returns false if an earlier test case of this round has already covered all the features.
static bool learn_features(Search *search, const char *features, uint32_t count, FeatureKind *best)
{
    bool any_new = false;
    *best = FEATURE_VALUE;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t feature;
        memcpy(&feature, features + i * sizeof feature, sizeof feature);
        if (!feedback_learn(search->feedback.known, feature))
            continue;
        any_new = true;
        replica_announce_feature(&search->for_workers, feature);
        *best = MAX(*best, feature_kind(feature));
        if (feature_kind(feature) == FEATURE_CODE)
            search->instructions++;
    }
    return any_new;
}

static void keep_nearest(Search *search, const TestCase *test_case, size_t moves, Approach approach)
{
    free(search->nearest.moves.items);
    search->nearest = (Nearest){approach, corpus_path(&search->corpus, test_case->entry)};
    moves_add(&search->nearest.moves, test_case->moves.items, moves);
}

// Of states that are equally near, the one that found new code last has most likely come furthest.
static void offer_new_code(Search *search, const TestCase *test_case, size_t moves)
{
    const Executor *executor = &search->executor;
    if (executor->request->wants_condition &&
        executor->latest.distance <= search->nearest.approach.distance)
        keep_nearest(search, test_case, moves, executor->latest);
}

static void process_coverage(Search *search, ReplayPoint *point, const Observation *observation,
                             const char *features)
{
    CorpusEntry entry = {.parent = point->entry, .has_read_input = observation->has_read_input};
    if (!learn_features(search, features, observation->feature_count, &entry.best_feature))
        return;
    replay(search, point, observation->moves);
    if (entry.best_feature == FEATURE_CODE)
        offer_new_code(search, point->test_case, observation->moves);
    entry.snapshot = alloc_zeroed(sizeof(Snapshot));
    executor_save(&search->executor, entry.snapshot);
    entry.fingerprint = fingerprint_of_state(search->executor.session->now.computer);
    moves_add(&entry.moves, point->test_case->moves.items + point->played,
              observation->moves - point->played);
    corpus_add(&search->corpus, entry);
    replica_announce_entry(&search->for_workers, &entry);
    point->entry = (uint32_t)search->corpus.count - 1;
    point->played = observation->moves;
    search->frames_at_last_progress = search->frames;
}

// A hit is reported only if it can be reproduced from the program's start.
static void process_hit(Search *search, const TestCase *test_case, size_t moves, const Hit *hit)
{
    Executor *executor = &search->executor;
    Moves path = corpus_path(&search->corpus, test_case->entry);
    moves_add(&path, test_case->moves.items, moves);
    executor_minimise(executor, &path, hit);
    if (executor_reproduce(executor, &path, hit, HANG_FULL_PATIENCE) != NOT_REPRODUCED) {
        *APPEND(search->hits, search->hit_count) = *hit;
        if (hit->is_condition)
            search->has_condition_hit = true;
        search->frames_at_last_progress = search->frames;
        progress_hide(&search->progress);
        if (!hit_report(executor, search->run, &path, hit, search->hit_count, &search->report,
                        search->error))
            search->broke_down = true;
    }
    free(path.items);
}

static void process_possible_hang(Search *search, const ReplayPoint *point,
                                  const Observation *observation)
{
    Session *session = search->executor.session;
    uint8_t *hang_tests = &search->hang_tests[observation->hit.finding.pc];
    HangVerdict verdict;
    Error unused;
    if (*hang_tests == MOST_HANG_TESTS_PER_ADDRESS || executor_is_out_of_time(&search->executor))
        return;
    ++*hang_tests;
    replay(search, point, observation->moves);
    if (!hang_detect(session, HANG_FULL_PATIENCE, &verdict, &unused) || !verdict.hangs)
        return;
    *hang_tests = MOST_HANG_TESTS_PER_ADDRESS;
    uint16_t pc = verdict.fault.pc;
    Location location = computer_locate(session->now.computer, pc);
    FindingLine line = lines_blame(session->now.computer, &location);
    Hit hit = {.finding = {&rule_hang, location.address, location.bank, .last_pc = location.address,
                           .level = rule_hang.level, .line = line}};
    if (is_redundant(search, &hit))
        return;
    if (verdict.handler_reads_input && executor_idles_at(&search->executor, pc))
        return;
    process_hit(search, point->test_case, observation->moves, &hit);
}

static bool is_over(const Search *search)
{
    const ExploreRequest *request = search->executor.request;
    uint64_t most_hits = search->run->settings->max_failures;
    if (search->broke_down || search->executor.condition_error || search->has_condition_hit ||
        interrupt_came())
        return true;
    if (most_hits && search->hit_count >= most_hits)
        return true;
    if (request->frames && search->frames >= request->frames)
        return true;
    return search->hit_count && !request->condition &&
           search->frames - search->frames_at_last_progress > PLATEAU_FRAMES;
}

static void process_answer(Search *search, const TestCase *test_case, const Text *answer)
{
    ReplayPoint point = {test_case, test_case->entry};
    size_t at = 0;
    while (at < answer->length && !search->broke_down) {
        Observation observation;
        memcpy(&observation, answer->bytes + at, sizeof observation);
        at += sizeof observation;
        switch (observation.kind) {
        case OBSERVED_COVERAGE:
            process_coverage(search, &point, &observation, answer->bytes + at);
            break;
        case OBSERVED_LAST_COVERAGE:
            learn_features(search, answer->bytes + at, observation.feature_count,
                           &(FeatureKind){0});
            break;
        case OBSERVED_HIT:
            if (!is_redundant(search, &observation.hit))
                process_hit(search, test_case, observation.moves, &observation.hit);
            break;
        case OBSERVED_POSSIBLE_HANG: process_possible_hang(search, &point, &observation); break;
        case OBSERVED_CONDITION_ERROR:
            // The replay raises the same error in this process.
            replay(search, &point, observation.moves);
            break;
        case OBSERVED_OTHER_STATE:
            search->broke_down = true;
            fingerprint_fail(search->executor.request->media, search->error);
            break;
        case OBSERVED_END:
            search->frames += moves_frames(test_case->moves.items, observation.moves);
            if (observation.nearest.distance < search->nearest.approach.distance)
                keep_nearest(search, test_case, observation.moves, observation.nearest);
            break;
        }
        at += observation.feature_count * sizeof(uint32_t);
    }
}

// A task's source is the index of a test case.
static Task task_at(void *context, size_t index, bool *follows)
{
    (void)context;
    *follows = false;
    return (Task){(uint32_t)index};
}

static bool keep_answer(void *context, size_t index, Reply *reply)
{
    Search *search = context;
    if (reply->loss) {
        search->broke_down = true;
        return FAIL(search->error, "the search failed: %s", reply->loss);
    }
    search->answers[index] = reply->answer;
    reply->answer = (Text){0};
    return true;
}

static void run_round(Search *search, Pool *pool)
{
    Text *answers = search->answers;
    for (size_t i = 0; i < TEST_CASES_PER_ROUND; i++)
        search->test_cases[i] = corpus_generate_test_case(&search->corpus, &search->random);
    if (!pool_run(pool, &(TaskList){search, TEST_CASES_PER_ROUND, task_at, keep_answer},
                  search->error))
        search->broke_down = true;
    for (size_t i = 0; i < TEST_CASES_PER_ROUND; i++) {
        if (!is_over(search))
            process_answer(search, &search->test_cases[i], &answers[i]);
        text_free(&answers[i]);
        free(search->test_cases[i].moves.items);
    }
    corpus_trim(&search->corpus);
}

static char *describe_effort(const Search *search)
{
    bool is_of_basic = interpreter_state(search->executor.start.computer).is_on;
    return string_format("%" PRIu64 " frames, %" PRIu64 " %s reached", search->frames,
                         search->instructions,
                         is_of_basic ? "statements and instructions" : "instructions");
}

// A copy of this process inherits the new snapshots, which is quicker than to replay their moves.
static void renew_workers(Search *search, Pool *pool)
{
    if (process_starts_copies() && !search->broke_down && !pool_end_workers(pool, search->error))
        search->broke_down = true;
}

static void run_search(Search *search)
{
    Error unused;
    corpus_add_root(&search->corpus, &search->executor.start);
    search->for_workers = (ReplicaSource){&search->executor, &search->corpus, search->test_cases};
    Pool *pool = pool_new(&(WorkerProgram){&explore_worker, search->run, &search->for_workers},
                          (PoolLimits){search->run->settings->jobs});
    progress_start(&search->progress);
    while (!is_over(search) && !executor_is_out_of_time(&search->executor)) {
        size_t entries_before = search->corpus.count;
        run_round(search, pool);
        if (search->corpus.count >= entries_before + ENTRIES_WORTH_NEW_WORKERS)
            renew_workers(search, pool);
        char *effort = describe_effort(search);
        progress_show_words(&search->progress, effort, search->hit_count);
        free(effort);
    }
    progress_hide(&search->progress);
    if (!pool_close(pool, search->broke_down ? &unused : search->error))
        search->broke_down = true;
    message_free(&search->for_workers.news);
}

// The condition may read a variable that the program never sets. The search has then proved
// nothing, and the note says so.
static char *describe_result(Search *search)
{
    Executor *executor = &search->executor;
    char *effort = describe_effort(search);
    if (executor->ignored_address == NO_ADDRESS || search->has_condition_hit)
        return effort;
    char *location = session_describe(
        executor->session, (Location){(uint16_t)executor->ignored_address,
                                      session_system(executor->session)->memory->ram, -1});
    char *note = string_format("%s; the condition did not count while %s was uninitialised", effort,
                               location);
    free(location);
    free(effort);
    return note;
}

// Adds a result for the search as a whole, so that the report is not empty if there is no hit.
static void report_effort(Search *search)
{
    const ExploreRequest *request = search->executor.request;
    TestResult result = {string_format("%s is explored", path_name(request->media)),
                         alloc_string(request->media),
                         .position = search->hit_count,
                         .frames = search->frames,
                         .note = describe_result(search),
                         .machine = alloc_string(search->run->settings->models[0]->name)};
    if (!search->frames && !search->hit_count && !interrupt_came())
        result_fail(&result, "no frame was run. Increase --timeout or --frames", 0);
    else if (request->condition && request->wants_condition && !search->has_condition_hit)
        nearest_report(&search->executor, search->run, &search->nearest, &result);
    report_add(&search->report, &result);
    result_free(&result);
}

static RunVerdict search_and_report(Search *search, const ExploreRequest *request, Error *error)
{
    const Settings *settings = search->run->settings;
    if (!executor_open(&search->executor, settings, request, error) ||
        !report_open(&search->report, settings->reports, error))
        return RUN_BROKE_DOWN;
    run_search(search);
    const char *condition_error = search->executor.condition_error;
    if (!condition_error)
        report_effort(search);
    search->report.summary.stopped = interrupt_came() ? STOPPED_BY_INTERRUPT : NULL;
    if (!report_close(&search->report, error) || search->broke_down)
        return RUN_BROKE_DOWN;
    if (condition_error) {
        error_set(error, "%s", condition_error);
        return RUN_BROKE_DOWN;
    }
    if (interrupt_came()) {
        error_set(error, "the search was interrupted. The reports contain what was found so far");
        return RUN_BROKE_DOWN;
    }
    return search->report.summary.counts[TEST_FAILED] ? RUN_FAILED : RUN_PASSED;
}

static RunVerdict explore(Run *run, const ExploreRequest *request, Error *error)
{
    Search *search = alloc_zeroed(sizeof *search);
    search->run = run;
    search->error = error;
    search->nearest.approach.distance = INFINITY;
    search->random = run->settings->seed;
    search->feedback.known = alloc_zeroed(EXPLORE_KNOWN_BYTES);
    interrupt_catch();
    RunVerdict verdict = search_and_report(search, request, error);
    executor_close(&search->executor);
    corpus_free(&search->corpus);
    free(search->feedback.known);
    free(search->hits);
    free(search->nearest.moves.items);
    free(search);
    return verdict;
}

static ExitStatus run_explore(const Invocation *invocation, Error *error)
{
    Settings settings = invocation->settings;
    if (invocation->frames_given && !invocation->timeout_given)
        settings.timeout = 0;
    ExploreRequest request = {
        .media = invocation->operands.items[0],
        .mapper_name = invocation->mapper_name,
        .condition = invocation->reach ? invocation->reach : invocation->never,
        .wants_condition = invocation->reach != NULL,
        .fail_on = command_strict_level(invocation),
        .frames = invocation->frames_given ? MAX(settings.frames, 1) : 0,
    };
    return command_status(explore(&(Run){.settings = &settings}, &request, error));
}

const Command command_explore = {
    .name = "explore",
    .operands = "MEDIA",
    .summary = "Search for inputs that make a program crash or hang.",
    .description =
        "msxtest presses random keys, and continues from each state that reaches new code or data. "
        "For each problem that it finds, it writes a spec that reproduces the problem.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = "--reach --never --seed --frames --max-failures --out -j --memory " MACHINE_FLAGS
        LAUNCH_FLAGS REPORT_FLAGS,
    .flag_help = HELP_ITEMS(
        {"--frames", "Limit the search to this many emulated frames, in place of a time limit. The "
                     "same --seed then gives the same result with any -j."},
        {"--fail-on", STRICT_FAIL_ON_HELP},
        {"--seed", "Change the random inputs that the search tries. The default is 0."},
        {"--max-failures", "Stop after this many failures."},
        {"--timeout",
         "Limit the real time of the whole search. The default is 60, and 0 means no limit."}),
    .examples =
        HELP_ITEMS({"msxtest explore game.rom --timeout 300", "Search for up to five minutes."},
                   {"msxtest explore game.rom --seed 1 --frames 1000000",
                    "Run a search that gives the same result every time."},
                   {"msxtest explore game.rom --never \"m:peek('lives') > 9\"",
                    "Also fail if the player can get more than 9 lives."},
                   {"msxtest explore game.rom --reach \"m:peek('level') == 2\"",
                    "Find inputs that lead to level 2."}),
    .run = run_explore,
};
