// Compares pictures, texts and sounds with their goldens, and writes the failure artifacts. With
// --update, it writes the goldens instead.
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "base/string_set.h"
#include "image/compare.h"
#include "lua/expectation.h"
#include "report/result.h"

typedef struct {
    const char *folder;     // of the goldens
    const char *out_folder; // for the pictures of a mismatch
    bool update;
    const char *only; // the path of the one golden that an update may write, or NULL for any
    // The command that accepts a golden has the golden's path between these two.
    const char *accept_start, *accept_end;
    StringSet *claimed; // the goldens that this update has written or matched
    FILE *warnings;
    const char *machine;    // its name, if the run has several machines; or NULL
    bool machine_is_shared; // this test uses the same machine as other tests
} GoldenStore;

// Whether `only`, as the user wrote it, names the golden at `path`.
bool golden_is_named(const char *only, const char *path);
bool golden_may_write(const GoldenStore *store, const char *path);

// Compares only: it writes and records nothing.
GoldenVerdict golden_try(const GoldenStore *store, const PictureCheck *check);
GoldenVerdict golden_try_text(const GoldenStore *store, const TextCheck *check);

typedef enum {
    GOLDEN_CHECK_PASSED,
    GOLDEN_CHECK_FAILED,
    GOLDEN_CHECK_CANNOT_WRITE
} GoldenCheckOutcome;

// These add the golden to the result. Unless the check passed, `error` tells the user why not.
GoldenCheckOutcome golden_check(const GoldenStore *store, const PictureCheck *check,
                                TestResult *result, Error *error);
GoldenCheckOutcome golden_check_text(const GoldenStore *store, const TextCheck *check,
                                     TestResult *result, Error *error);

// A name may have folders in it, but cannot lead out of the store.
bool golden_check_name(const char *name, Error *error);
