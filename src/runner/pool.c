#include "runner/pool.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "os/clock.h"
#include "os/interrupt.h"
#include "runner/test_run.h"

enum { TICK_MILLISECONDS = 50 };

// A worker gets this much extra time to report a timeout itself, since it can tell where it was.
static const double grace_seconds = 1;
// Starting does not count towards a task's time. With a virus scanner or many workers, it is slow.
static const double seconds_to_start = 60;
// How long a worker may take to end after its last task.
static const double seconds_to_end = 5;

// A slot is given a group of tasks: one task, and those that must follow it in the same worker.
typedef struct {
    Process *worker;  // NULL until there is work, and after the worker has died
    bool is_starting; // The worker has not answered its briefing yet.
    size_t told;      // for the `describe` of the worker's kind
    bool busy;
    size_t index; // of the current task
    size_t last;  // the index of the last task of the group
    double started_at, checked_at;
} WorkerSlot;

struct Pool {
    WorkerProgram program;
    PoolLimits limits;
    WorkerSlot *slots;
    // The arguments of process_wait_for_any, with an element for each slot.
    Process **busy_workers;
    bool *is_ready;

    const TaskList *tasks;
    Reply **replies; // for each task; NULL until its reply has arrived
    // How many tasks have been given to a slot, have a reply, and have had their reply delivered.
    size_t given, finished, delivered;
    bool wants_replies; // false once `take` has returned false
};

Pool *pool_new(const WorkerProgram *program, PoolLimits limits)
{
    Pool *pool = alloc_bytes(sizeof *pool);
    *pool = (Pool){.program = *program,
                   .limits = limits,
                   .slots = alloc_zeroed(limits.workers * sizeof(WorkerSlot)),
                   .busy_workers = alloc_zeroed(limits.workers * sizeof(Process *)),
                   .is_ready = alloc_zeroed(limits.workers * sizeof(bool))};
    return pool;
}

static ProcessEnd stop_worker(WorkerSlot *slot, double seconds)
{
    ProcessEnd end = process_stop(slot->worker, seconds);
    slot->worker = NULL;
    return end;
}

static bool follows_previous(const Pool *pool, size_t index)
{
    bool follows = false;
    if (index < pool->tasks->count)
        pool->tasks->task(pool->tasks->context, index, &follows);
    return follows;
}

static void assign_next_group(Pool *pool, WorkerSlot *slot)
{
    slot->index = pool->given++;
    while (follows_previous(pool, pool->given))
        pool->given++;
    slot->last = pool->given - 1;
}

static bool start_worker(const Pool *pool, WorkerSlot *slot, Error *error)
{
    slot->worker = worker_start(&pool->program, error);
    slot->is_starting = true;
    slot->told = 0;
    return slot->worker != NULL;
}

static void send_task(const Pool *pool, WorkerSlot *slot)
{
    bool unused;
    Task task = pool->tasks->task(pool->tasks->context, slot->index, &unused);
    worker_send(slot->worker, &pool->program, task, &slot->told);
}

static bool give_work(Pool *pool, WorkerSlot *slot, Error *error)
{
    bool group_has_more = slot->index < slot->last;
    if (slot->busy || (!group_has_more && pool->given == pool->tasks->count))
        return true;
    if (!slot->worker && !start_worker(pool, slot, error))
        return false;
    if (group_has_more)
        slot->index++;
    else
        assign_next_group(pool, slot);
    slot->busy = true;
    slot->started_at = slot->checked_at = clock_seconds();
    if (!slot->is_starting)
        send_task(pool, slot);
    return true;
}

// The reply takes over `printed`.
static Reply *add_reply(Pool *pool, WorkerSlot *slot, char *printed)
{
    assert(slot->busy && !pool->replies[slot->index]);
    Reply *reply = alloc_zeroed(sizeof *reply);
    reply->printed = printed;
    reply->seconds = clock_seconds() - slot->started_at;
    pool->replies[slot->index] = reply;
    pool->finished++;
    slot->busy = false;
    return reply;
}

static uint64_t megabytes_allowed(const Pool *pool)
{
    return pool->program.run->settings->memory;
}

static char *describe_excess_memory(const Pool *pool)
{
    return string_format("the test used over %" PRIu64
                         " MB of memory. If the test needs that much, raise --memory",
                         megabytes_allowed(pool));
}

static char *describe_end(const Pool *pool, ProcessEnd end)
{
    if (end.reached_memory_limit)
        return describe_excess_memory(pool);
    if (end.was_killed)
        return string_format("the worker process was killed by %s", end.killed_by);
    return string_format("the worker process ended with status %d", end.status);
}

// Takes over the worker's answer to its briefing.
static bool finish_starting(const Pool *pool, WorkerSlot *slot, Text *answer, Error *error)
{
    bool is_ready = !answer->length;
    if (is_ready) {
        slot->is_starting = false;
        slot->started_at = slot->checked_at = clock_seconds();
        send_task(pool, slot);
    } else {
        error_set(error, "%s", answer->bytes);
    }
    text_free(answer);
    return is_ready;
}

// If an interrupt has killed the worker, its task has not failed, and gets no reply.
static void note_death(Pool *pool, WorkerSlot *slot)
{
    char *printed = worker_take_printed(slot->worker);
    ProcessEnd end = stop_worker(slot, grace_seconds);
    if (interrupt_came()) {
        slot->busy = false;
        free(printed);
    } else {
        add_reply(pool, slot, printed)->loss = describe_end(pool, end);
    }
}

static bool receive(Pool *pool, WorkerSlot *slot, Error *error)
{
    Text answer = {0};
    if (!worker_receive(slot->worker, &answer)) {
        text_free(&answer);
        note_death(pool, slot);
        return true;
    }
    if (slot->is_starting)
        return finish_starting(pool, slot, &answer, error);
    add_reply(pool, slot, worker_take_printed(slot->worker))->answer = answer;
    return true;
}

// Returns NULL if the worker is within its limits.
static char *describe_exceeded_limit(const Pool *pool, const WorkerSlot *slot)
{
    double limit = pool->limits.seconds, seconds = slot->checked_at - slot->started_at;
    if (limit > 0 && seconds > limit + (slot->is_starting ? seconds_to_start : grace_seconds))
        return string_format("timed out after %g s. If the test needs more time, raise --timeout",
                             limit);
    if (worker_size(slot->worker) >> 20 >= megabytes_allowed(pool))
        return describe_excess_memory(pool);
    return NULL;
}

static void enforce_limits(Pool *pool, WorkerSlot *slot)
{
    double now = clock_seconds();
    if (now - slot->checked_at < TICK_MILLISECONDS / 1000.0)
        return;
    slot->checked_at = now;
    char *reason = describe_exceeded_limit(pool, slot);
    if (reason) {
        add_reply(pool, slot, worker_take_printed(slot->worker))->loss = reason;
        stop_worker(slot, 0);
    }
}

static bool wait_for_replies(Pool *pool, Error *error)
{
    size_t count = pool->limits.workers;
    for (size_t i = 0; i < count; i++)
        pool->busy_workers[i] = pool->slots[i].busy ? pool->slots[i].worker : NULL;
    process_wait_for_any(pool->busy_workers, pool->is_ready, count, TICK_MILLISECONDS);
    for (size_t i = 0; i < count; i++) {
        if (pool->is_ready[i] && !receive(pool, &pool->slots[i], error))
            return false;
        if (!pool->is_ready[i] && pool->slots[i].busy)
            enforce_limits(pool, &pool->slots[i]);
    }
    return true;
}

// Delivers the reply of the next task, if there is one and it is wanted, and frees it.
static void deliver_next(Pool *pool)
{
    size_t index = pool->delivered++;
    Reply *reply = pool->replies[index];
    if (!reply)
        return;
    if (pool->wants_replies)
        pool->wants_replies = pool->tasks->take(pool->tasks->context, index, reply);
    text_free(&reply->answer);
    free(reply->loss);
    free(reply->printed);
    free(reply);
}

static bool awaits_replies(const Pool *pool)
{
    return pool->wants_replies && pool->delivered < pool->tasks->count;
}

// Kills the workers that are still busy, and keeps the idle ones for the next run.
static void end_run(Pool *pool)
{
    for (size_t i = 0; i < pool->limits.workers; i++) {
        WorkerSlot *slot = &pool->slots[i];
        if (slot->busy)
            stop_worker(slot, 0);
        *slot = (WorkerSlot){.worker = slot->worker, .told = slot->told};
    }
    while (pool->delivered < pool->tasks->count)
        deliver_next(pool);
    free(pool->replies);
}

bool pool_run(Pool *pool, const TaskList *tasks, Error *error)
{
    bool ok = true;
    pool->tasks = tasks;
    pool->replies = alloc_zeroed(tasks->count * sizeof(Reply *));
    pool->given = pool->finished = pool->delivered = 0;
    pool->wants_replies = true;
    while (ok && awaits_replies(pool) && !interrupt_came()) {
        // Workers get their next task first, so that they need not wait for the reports.
        for (size_t i = 0; ok && i < pool->limits.workers; i++)
            ok = give_work(pool, &pool->slots[i], error);
        while (awaits_replies(pool) && pool->replies[pool->delivered])
            deliver_next(pool);
        if (tasks->tick)
            tasks->tick(tasks->context, pool->finished);
        if (ok && awaits_replies(pool))
            ok = wait_for_replies(pool, error);
    }
    end_run(pool);
    return ok;
}

bool pool_end_workers(Pool *pool, Error *error)
{
    bool ok = true;
    for (size_t i = 0; i < pool->limits.workers; i++)
        if (pool->slots[i].worker)
            process_close_input(pool->slots[i].worker);
    for (size_t i = 0; i < pool->limits.workers; i++) {
        if (!pool->slots[i].worker)
            continue;
        ProcessEnd end = stop_worker(&pool->slots[i], interrupt_came() ? 0 : seconds_to_end);
        if (end.status != 0)
            ok = FAIL(error, "after its last test, a worker process ended with status %d",
                      end.status);
    }
    return ok;
}

bool pool_close(Pool *pool, Error *error)
{
    bool ok = pool_end_workers(pool, error);
    free(pool->slots);
    free(pool->busy_workers);
    free(pool->is_ready);
    free(pool);
    return ok;
}
