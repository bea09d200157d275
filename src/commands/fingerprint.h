// A worker repeats some of what its parent has emulated. A fingerprint shows whether it came to the
// same state, which it does unless a file has changed in between.
#pragma once

#include "base/sha1.h"
#include "computer/system.h"

// Covers the time, the program counter and the program's variables.
Sha1 fingerprint_of_state(const Computer *computer);
// Covers the program's file.
Sha1 fingerprint_of_program(const Computer *computer);
bool fingerprints_match(Sha1 a, Sha1 b);
// Sets the error for fingerprints that do not match. Returns false.
bool fingerprint_fail(const char *media, Error *error);
