// The computer that msxtest runs on: its environment variables, cores and random numbers.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Adjusts the process to the needs of msxtest. The executable calls this first. The Lua module does
// not call it, because the process belongs to another program.
void host_set_up(void);
// The arguments of main in UTF-8. This may change their number. They last until the process ends.
char **host_arguments(int *count, char **arguments);

// The value of an environment variable, or NULL if it is not set. It is UTF-8 on Windows.
const char *host_variable(const char *name);
bool host_variable_is(const char *name, const char *value);

// How many cores this process may use; at least 1.
size_t host_core_count(void);
// Fills at most 256 bytes with unpredictable values. Nothing emulated may depend on them.
bool host_random_bytes(void *bytes, size_t size);
