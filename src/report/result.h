// What came of one test. It owns its strings, which may be NULL where noted; paths count from the
// working directory.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
    size_t differing_pixels;
    char *expected, *actual, *diff; // the pictures that were kept, or NULL
} GoldenResult;

typedef struct {
    const char *rule, *level; // constants
    unsigned pc;
    int bank;     // -1 for none
    char *symbol; // or NULL
    uint64_t frame, count;
    char *message;
    char *summary; // all of the above, for a person
} FindingResult;

typedef struct {
    char *message;
    int line; // of the test's file, or 0
} Failure;

typedef struct {
    char *name, *file;
    int line; // 0 for none
    TestStatus status;
    char *skip_reason; // or NULL
    double seconds;

    // Of the machine that was used last; NULL if none was.
    const char *machine, *mapper, *mapper_source; // constants
    char *media;
    uint64_t frames;
    char *output;
    char *screen; // the last picture, if it was kept

    Failure *failures;
    size_t failure_count;
    GoldenResult *goldens;
    size_t golden_count;
    FindingResult *findings;
    size_t finding_count;
} TestResult;

void result_fail(TestResult *result, const char *message, int line);
void result_free(TestResult *result);
