// In both directions, a message is sent as its length and then that many bytes.
#include "runner/worker.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/file.h"
#include "runner/briefing.h"

enum { PRINTED_BYTES_KEPT = 256 << 10, BYTES_PER_MEGABYTE = 1 << 20 };

// The length and the bytes are sent together, so that the other process wakes only once.
static void send_text(const Channel *channel, const Text *text)
{
    Text packet = {0};
    text_add_bytes(&packet, &text->length, sizeof text->length);
    text_add_bytes(&packet, text_view(text), text->length);
    channel_send(channel, packet.bytes, packet.length);
    text_free(&packet);
}

// The caller frees the text after a failure too.
static bool receive_text(const Channel *channel, Text *text)
{
    size_t length = 0;
    if (!channel_receive(channel, &length, sizeof length))
        return false;
    *text = (Text){alloc_zeroed(length + 1), length, length + 1};
    return channel_receive(channel, text->bytes, length);
}

static bool receive_message(const Channel *parent, Message *message)
{
    *message = (Message){.is_received = true};
    if (receive_text(parent, &message->bytes))
        return true;
    message_free(message);
    return false;
}

static void do_tasks(const Channel *parent, const WorkerKind *kind, void *context)
{
    Message details;
    while (receive_message(parent, &details)) {
        Task task = {0};
        Text reply = {0};
        MESSAGE_VALUE(&details, task);
        kind->work(context, &task, &details, &reply);
        fflush(NULL);
        send_text(parent, &reply);
        text_free(&reply);
        message_free(&details);
    }
}

static const WorkerKind *read_kind(Message *briefing, const WorkerKind *const *kinds)
{
    const char *name = NULL;
    message_string(briefing, &name);
    while (*kinds && strcmp((*kinds)->name, name) != 0)
        kinds++;
    assert(*kinds);
    return *kinds;
}

// The worker stays until its parent has read the reason, so that no task is sent to a closed
// channel.
static void refuse_tasks(const Channel *parent, const Error *reason)
{
    Text reply = {0};
    Message unwanted;
    text_add(&reply, reason->text);
    send_text(parent, &reply);
    text_free(&reply);
    while (receive_message(parent, &unwanted))
        message_free(&unwanted);
}

void worker_serve(const Channel *parent, void *inherited, const WorkerKind *const *kinds,
                  ModelFinder *find_model)
{
    Message briefing;
    if (!receive_message(parent, &briefing))
        return;
    const WorkerKind *kind = read_kind(&briefing, kinds);
    Settings settings = {0};
    Run run;
    Error error;
    void *context = NULL;
    if (briefing_read_run(&briefing, find_model, &settings, &run, &error))
        context = kind->open(&run, &briefing, inherited, &error);
    if (context) {
        worker_forget_printed(); // The parent has done the same work, and has printed the same.
        send_text(parent, &(Text){0});
        do_tasks(parent, kind, context);
        kind->close(context);
    } else {
        refuse_tasks(parent, &error);
    }
    string_set_free(&run.claimed_goldens);
    string_set_free(&run.programs_covered);
    message_free(&briefing);
}

Process *worker_start(const WorkerProgram *program, Error *error)
{
    uint64_t memory_limit = program->run->settings->memory * BYTES_PER_MEGABYTE;
    Process *worker = process_start(program->context, memory_limit, error);
    if (!worker) {
        error_set(error, "cannot start a worker process: %s", error->text);
        return NULL;
    }
    Message briefing = {0};
    const char *name = program->kind->name;
    message_string(&briefing, &name);
    briefing_write_run(&briefing, program->run);
    if (program->kind->brief)
        program->kind->brief(program->context, &briefing);
    send_text(process_channel(worker), &briefing.bytes);
    message_free(&briefing);
    return worker;
}

void worker_send(const Process *worker, const WorkerProgram *program, Task task, size_t *told)
{
    Message details = {0};
    MESSAGE_VALUE(&details, task);
    if (program->kind->describe)
        program->kind->describe(program->context, &task, told, &details);
    send_text(process_channel(worker), &details.bytes);
    message_free(&details);
}

bool worker_receive(const Process *worker, Text *reply)
{
    return receive_text(process_channel(worker), reply);
}

char *worker_take_printed(const Process *worker)
{
    uint64_t size = process_output_size(worker);
    if (!size)
        return NULL;
    char *bytes = alloc_bytes(PRINTED_BYTES_KEPT);
    size_t count = process_read_output(worker, bytes, PRINTED_BYTES_KEPT);
    Text text = {0};
    for (size_t i = 0; i < count; i++) {
        if (bytes[i])
            text_add_bytes(&text, &bytes[i], 1);
        else
            text_add(&text, "\\x00");
    }
    if (!process_clear_output(worker) || size > PRINTED_BYTES_KEPT)
        text_add(&text, "\n[the rest is left out]\n");
    free(bytes);
    return text_take(&text);
}

uint64_t worker_size(const Process *worker)
{
    return process_memory_size(worker) + process_output_size(worker);
}

void worker_forget_printed(void)
{
    if (!process_clear_own_output())
        fprintf(stderr, "msxtest: a worker's output: %s\n", file_failure_reason());
}
