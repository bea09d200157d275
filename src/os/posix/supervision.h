// Ends a child process when its parent has died, and finds out when it uses too much memory.
//
// Linux does the first itself, and tells the parent a child's size. POSIX has neither, so there a
// thread of the child watches both.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

// For the child, which must lead its process group. The limit is in bytes.
bool supervision_start(pid_t parent, uint64_t memory_limit);
// Ends this process if it watches its own size and has ever reached its limit.
void supervision_check_memory(void);

// For the parent: the child's size in bytes, or 0 if the child watches its own size.
uint64_t supervision_memory_size(pid_t child);
// Whether a child that died of this signal has ended itself because of its size.
bool supervision_is_memory_signal(int number);
