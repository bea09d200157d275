// The result of one test, and the summary of a run. A result owns its strings, which may be NULL
// where noted. Paths are relative to the working directory.
#pragma once

#include "base/counts.h"
#include "base/sha1.h"
#include "base/text.h"
#include "report/film.h"

typedef enum { TEST_PASSED, TEST_FAILED, TEST_SKIPPED, TEST_STATUS_COUNT } TestStatus;

typedef enum {
    GOLDEN_MATCHED,
    GOLDEN_DIFFERS,
    GOLDEN_MISSING,
    GOLDEN_UNREADABLE,
    GOLDEN_WRITTEN
} GoldenStatus;

typedef struct {
    char *name, *path;
    GoldenStatus status;
    char *sha1; // of the file, if it matched or was written; or NULL
    uint64_t differing_pixels;
    char *expected, *actual, *diff; // the files that were kept, or NULL

    // For a sound that does not match: the channel and frame of the first difference, and WAV files
    // of the frames around it.
    char *channel; // or NULL
    uint64_t frame, sound_from, sound_to;
    char *expected_sound, *actual_sound; // or NULL
} GoldenResult;

typedef struct {
    char *rule, *level;
    uint64_t pc;
    int bank;              // -1 for none
    char *symbol, *source; // or NULL
    uint64_t frame, count;
    char *message;
    char *summary; // all of the above in one line, for the user
} FindingResult;

typedef struct {
    char *message;
    int line; // of the test's file, or 0
} Failure;

// A part of the machine's state after a failure, as text for the user.
typedef struct {
    char *title, *text;
    bool is_background; // It says little about the failure, so the console and JUnit leave it out.
} Explanation;

typedef struct {
    Counts coverage, profile;
} Measures;

// One picture of a filmstrip, and where it lies in the strip's file.
typedef struct {
    uint64_t frame, x, y, width, height;
} FilmFrame;

typedef struct {
    char *name, *file;
    char *variant;     // its machine in a matrix of several, or NULL
    int line;          // 0 for none
    uint64_t position; // among the tests of all shards
    TestStatus status;
    char *skip_reason; // or NULL
    char *note;        // a few words for its line on the console; or NULL
    char *spec;        // the path of a spec that was written to reproduce it; or NULL
    char *printed;     // by the script; or NULL
    double seconds;

    // These describe the machine that was used last. The strings are NULL if no machine was used.
    char *machine, *cbios, *bios_mode, *firmware, *firmware_sha1;
    char *media, *media_sha1, *mapper, *mapper_source;
    uint64_t frames;
    char *output;
    StringList *activity; // what the program did, such as "drew"; NULL if that was not watched
    char *screen, *filmstrip, *replay; // the paths of failure artifacts, or NULL

    Failure *failures;
    GoldenResult *goldens;
    FindingResult *findings;
    FilmFrame *film_frames;
    FilmInput *film_inputs;
    Film film;
    Explanation *explanations;
    size_t explanation_count, failure_count, golden_count, finding_count, film_frame_count,
        film_input_count;

    // These pass from a worker to the runner, but are not part of a test in a report.
    bool repeats; // an earlier test has the same findings, so the console omits them
    StringList files_read;
    Measures measures;
    bool could_not_write; // a golden or a picture could not be written
} TestResult;

typedef struct {
    uint64_t index, count; // from 1; both are 0 if the run is not a shard
    uint64_t tests;        // in all shards together
    Sha1 plan;             // a hash of their names and of the options that affect them
    const char *out;       // the folder of its pictures
    bool wants_coverage;
} Shard;

// Why a run ended early. These are also the values of "stopped" in the JSON report.
#define STOPPED_BY_INTERRUPT "interrupted"
#define STOPPED_BY_MAX_FAILURES "max-failures"

typedef struct {
    size_t counts[TEST_STATUS_COUNT];
    const char *stopped; // one of STOPPED_BY_..., or NULL
    size_t not_run;
    Shard shard;
    StringList unused_goldens;
    bool pruned; // the unused goldens have been removed
    Measures measures;
} RunSummary;

void result_fail(TestResult *result, const char *message, int line);
// Whether one of the result's failure messages already contains the finding's summary.
bool result_failure_quotes(const TestResult *result, const FindingResult *finding);
void result_free(TestResult *result);
void measures_add(Measures *measures, const Measures *more);
void measures_free(Measures *measures);
bool summary_was_interrupted(const RunSummary *summary);

// The caller frees the strings below. The title is the name, with the variant if there is one.
char *result_title(const TestResult *result);
// "game_spec.lua:12: message".
char *result_locate_failure(const TestResult *result, const Failure *failure);
// All failures in that form, one on each line.
char *result_locate_failures(const TestResult *result);
// "3 passed, 1 failed".
char *summary_counts(const RunSummary *summary);
// "Interrupted: 5 tests were not run", or NULL.
char *summary_why_stopped(const RunSummary *summary);
