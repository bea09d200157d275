// A process that does tasks for its parent, one at a time. No task can crash or hang the parent.
//
// A worker may be a fresh process, so it is told all that it needs. It first gets a briefing, and
// answers that it is ready. It then gets tasks, and gives a reply to each.
#pragma once

#include "base/error.h"
#include "os/process.h"
#include "runner/message.h"

typedef struct Run Run;
struct Model;

// The pool and the worker only pass these numbers on. Each kind of test gives them its own meaning.
typedef struct {
    uint32_t source, test, next_test;
    uint64_t check;
} Task;

typedef struct {
    const char *name;

    // These two run in the parent, with the context of the WorkerProgram. Either may be NULL.
    // Writes what `open` reads.
    void (*brief)(void *context, Message *briefing);
    // Writes what `work` reads. `told` is a number that is kept for each worker, and starts as 0.
    void (*describe)(void *context, const Task *task, size_t *told, Message *details);

    // The rest run in the worker.
    // Returns the worker's own context, or NULL on failure. The briefing outlives that context. If
    // the worker is a copy of its parent, `inherited` is the parent's context, and otherwise NULL.
    // It may only be used to save work.
    void *(*open)(Run *run, Message *briefing, void *inherited, Error *error);
    void (*work)(void *context, const Task *task, Message *details, Text *reply);
    void (*close)(void *context);
} WorkerKind;

typedef struct {
    const WorkerKind *kind;
    const Run *run; // The worker gets a Run with the same settings.
    void *context;
} WorkerProgram;

// Returns NULL on failure. To end a worker, call process_close_input and then process_stop.
Process *worker_start(const WorkerProgram *program, Error *error);
// If the worker has died, this does nothing, and worker_receive then fails.
void worker_send(const Process *worker, const WorkerProgram *program, Task task, size_t *told);
// Call this when process_wait_for_any finds the worker ready. Returns false if the worker has died.
// The first reply is to the briefing. It is empty, or says why the worker cannot work.
bool worker_receive(const Process *worker, Text *reply);
// What the worker wrote to standard output since the last call, or NULL. The caller frees it.
char *worker_take_printed(const Process *worker);
// The bytes of memory that the worker occupies, including what it has printed.
uint64_t worker_size(const Process *worker);

// All that a worker process does. `kinds` ends with NULL.
void worker_serve(const Channel *parent, void *inherited, const WorkerKind *const *kinds,
                  const struct Model *(*find_model)(const char *name, Error *error));
// Called in a worker: discards what the current task has printed so far.
void worker_forget_printed(void);
