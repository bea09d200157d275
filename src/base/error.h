// The reason for a failure, in words for the user: the cause, then the way out.
#pragma once

#include <stdbool.h>

#include "base/compiler.h"

typedef struct {
    char text[4096];
} Error;

// The arguments may include the error's present text, to put context before it.
PRINTF_LIKE(2, 3) void error_set(Error *error, const char *format, ...);

// For `return FAIL(error, ...)` in a function that reports success.
#define FAIL(error, ...) (error_set((error), __VA_ARGS__), false)
