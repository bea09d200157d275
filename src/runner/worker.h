// A process that does tasks for its parent, one at a time. Whatever a task does, the parent lives
// on.
#pragma once

#include <sys/types.h>

#include "base/error.h"
#include "base/text.h"

// What the numbers mean is between those who give the tasks and those who do them.
typedef struct {
    uint32_t source, test, next_test;
    uint64_t check;
} Task;

// These run in the worker, which begins as a copy of its parent.
typedef struct {
    void *context;
    void (*work)(void *context, const Task *task, Text *reply);
    void (*finish)(void *context); // may be NULL
} WorkerProgram;

typedef struct {
    pid_t pid; // 0 while there is no process
    int socket, printed;
} Worker;

bool worker_start(Worker *worker, const WorkerProgram *program, Error *error);
void worker_send(const Worker *worker, const Task *task);
// Call it when the socket is readable. Returns false if the worker has died instead.
bool worker_receive(const Worker *worker, Text *reply);
// What it wrote to standard output since the last call, or NULL. The caller frees it.
char *worker_take_printed(const Worker *worker);
// The bytes that it occupies, with what it has printed.
uint64_t worker_size(const Worker *worker);

// Tells it that no task will follow.
void worker_dismiss(const Worker *worker);
// Gives it so long to end, then kills it and all that it started. Returns its wait status.
int worker_stop(Worker *worker, double seconds);

// In a worker: what has been printed for this task is not to be shown.
void worker_forget_printed(void);
