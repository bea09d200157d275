// Spreads tasks over workers, and hands back their replies in the order of the tasks.
#pragma once

#include "runner/worker.h"

typedef struct {
    Text answer;
    char *loss;    // why the worker gave no answer, or NULL if it gave one
    char *printed; // or NULL
    double seconds;
} Reply;

typedef struct {
    void *context;
    size_t count;
    // Sets `follows` if the task must go to the same worker as the task before it.
    Task (*task)(void *context, size_t index, bool *follows);
    // Receives a reply, and returns false to stop the run. It may take over the reply's strings by
    // setting them to NULL.
    bool (*take)(void *context, size_t index, Reply *reply);
    // Called several times a second; may be NULL.
    void (*tick)(void *context, size_t finished);
} TaskList;

typedef struct {
    size_t workers;
    double seconds; // for a task; 0 for no limit
} PoolLimits;

typedef struct Pool Pool;

// Workers are started when there is work for them, and replaced when they die. The limit on their
// memory is that of the settings.
Pool *pool_new(const WorkerProgram *program, PoolLimits limits);
// Runs all the tasks. After an interrupt, it delivers the replies that have arrived, and returns.
// It fails if a worker cannot be started, or cannot follow its briefing.
bool pool_run(Pool *pool, const TaskList *tasks, Error *error);
// The next run starts new workers. Fails if a worker exits with a status other than 0.
bool pool_end_workers(Pool *pool, Error *error);
// Ends the workers in the same way, and frees the pool.
bool pool_close(Pool *pool, Error *error);
