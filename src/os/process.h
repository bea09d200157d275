// Child processes that run this executable. Each has a channel to its parent, and the parent
// collects what it prints.
//
// A child gets no Ctrl-C, reads nothing from standard input, and dies when its parent dies.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

// One end of a stream of bytes in both directions.
typedef struct Channel Channel;

// These wait until all bytes have passed. They return false if the other end is closed.
bool channel_send(const Channel *channel, const void *bytes, size_t size);
bool channel_receive(const Channel *channel, void *bytes, size_t size);

typedef struct Process Process;

// What a child does. When it returns, the child ends with status 0. `inherited` is NULL, unless the
// child is a copy of its parent.
typedef void ProcessMain(const Channel *parent, void *inherited);

// The executable calls this before it looks at its arguments. In a child, it calls `run` and does
// not return.
void process_set_up(int argc, char *const *argv, ProcessMain *run);

// On Windows, the child is a fresh process that has nothing of its parent's memory. Elsewhere it is
// a copy of its parent, which starts sooner, unless the variable MSXTEST_WORKERS is "fresh". Only a
// copy gets `inherited`.
//
// `memory_limit` is in bytes. It is for a host on which process_memory_size does not work: the
// child then watches its own size, and ends when it reaches the limit.
//
// On failure, this returns NULL and sets the error.
Process *process_start(void *inherited, uint64_t memory_limit, Error *error);
// Whether children are meant to be copies of their parent.
bool process_starts_copies(void);
// The parent's end of the channel.
const Channel *process_channel(const Process *process);
// Tells the child that nothing more will be sent: its channel_receive then returns false.
void process_close_input(const Process *process);

// Waits until one of the children has sent something or has ended, but at most for that long. Sets
// `is_ready` for each child. An entry of `processes` may be NULL, and is then never ready.
void process_wait_for_any(Process *const *processes, bool *is_ready, size_t count,
                          int milliseconds);

// The bytes of physical memory that the child occupies, or 0 if the host does not tell.
uint64_t process_memory_size(const Process *process);

// The child's standard output is stored until one of the two processes clears it.
uint64_t process_output_size(const Process *process);
// Copies up to `size` bytes from the start of the output, and returns their number.
size_t process_read_output(const Process *process, void *bytes, size_t size);
bool process_clear_output(const Process *process);
// The same, called by the child. On failure, errno has the reason.
bool process_clear_own_output(void);

typedef struct {
    bool was_killed;
    int status;         // its exit status, or 0 if it was killed
    char killed_by[96]; // in words, such as "signal 9 (Killed)" or "a stack overflow"
    bool reached_memory_limit;
} ProcessEnd;

// Waits at most that long for the child to end, then kills it and all the processes that it
// started. Frees `process`.
ProcessEnd process_stop(Process *process, double seconds);
