// What the files that compare each kind of golden share.
#pragma once

#include "golden/golden.h"

// These are in golden.c.

GoldenVerdict golden_verdict(const GoldenStore *store, GoldenStatus status, const char *path);
// With --update, decides about a golden that has been compared. Returns whether to write it. If
// not, `outcome` is set.
bool golden_begin_update(const GoldenStore *store, const GoldenResult *golden,
                         GoldenCheckOutcome *outcome, Error *error);
// Whether the result's last golden deserves the slow diagnoses. Later mismatches of a test mostly
// have the same cause as the first.
bool golden_is_early_mismatch(const TestResult *result);
// Sets the error to `message`, which this frees, and the way to accept the golden at `path`.
// `actual` is a noun for what the test produced, such as "picture".
void golden_fail(const GoldenStore *store, GoldenStatus status, const char *path,
                 const char *actual, Text *message, Error *error);

// These are in sound.c.

// Sets the status, and describes any mismatch in `error`.
void golden_inspect_sound(const TextCheck *check, const char *expected, GoldenResult *golden,
                          Error *error);
void golden_diagnose_sound(const TextCheck *check, const char *expected, bool is_thorough,
                           Text *out);
// Writes the failure artifacts of a sound.
bool golden_keep_sounds(const GoldenStore *store, const TextCheck *check, GoldenResult *golden,
                        Error *error);
