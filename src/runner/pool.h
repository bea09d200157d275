// Spreads tasks over workers, and hands back their replies in the order of the tasks.
#pragma once

#include "runner/worker.h"

typedef struct {
    Text answer;
    char *loss;    // why there is no answer, or NULL
    char *printed; // or NULL
    double seconds;
} Reply;

typedef struct {
    void *context;
    size_t count;
    // Sets `follows` if the task must be done by the worker that did the one before.
    Task (*task)(void *context, size_t index, bool *follows);
    // Returns false to want no more. It may keep the reply's strings, leaving NULL in their place.
    bool (*take)(void *context, size_t index, Reply *reply);
    // Called several times a second; may be NULL.
    void (*tick)(void *context, size_t finished);
} TaskList;

typedef struct {
    size_t workers;
    double seconds;     // for a task; 0 for no limit
    uint64_t megabytes; // for a worker
} PoolLimits;

typedef struct Pool Pool;

// Workers are started when there is work for them, and replaced when they are lost.
Pool *pool_new(const WorkerProgram *program, PoolLimits limits);
// After an interrupt, it hands over the replies that it has, and returns.
bool pool_run(Pool *pool, const TaskList *tasks, Error *error);
// Fails if a worker does not end well.
bool pool_close(Pool *pool, Error *error);
