// Finds out whether a golden differs because the program seeds its random numbers from the time.
#pragma once

#include "golden/subject.h"

// Adds a diagnosis to `out` and returns true if another seed brings the golden back. Unless it
// `needs_proof`, it is enough that other seeds change much of what differs.
bool seed_diagnose(const Subject *subject, bool needs_proof, Text *out);
