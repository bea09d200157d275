#include "debug/write_watch.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

static Write write_now(const Playback *playback, bool by_script)
{
    const Computer *computer = playback->computer;
    InterpreterState state = interpreter_state(computer);
    return (Write){.by_script = by_script,
                   .step = *computer->step,
                   .frame = computer_time(computer).frame,
                   .has_line = state.runs_program,
                   .line = state.line};
}

static MemoryCell cell_at(const Computer *computer, MemoryView view, uint16_t address)
{
    const SystemMemory *memory = computer->system->memory;
    if (memory->cell)
        return memory->cell(computer, view, address);
    return (MemoryCell){address, view, computer_locate(computer, address).memory == memory->ram};
}

MemoryCell *write_watch_cells(const Computer *computer, const WriteTarget *target)
{
    MemoryCell *cells = alloc_bytes(target->size * sizeof *cells);
    for (size_t i = 0; i < target->size; i++)
        cells[i] = cell_at(computer, target->view, (uint16_t)(target->address + i));
    return cells;
}

// Memory.

typedef struct {
    const Playback *playback;
    const WriteTarget *target;
    const MemoryCell *cells;
    uint8_t *bytes; // of the target, as the writes so far have left them
    Write *last;
    bool found;
    bool continues; // `last` is of the step, or the row of pokes, that is in progress.
} MemoryWatch;

static uint8_t peek_target(const MemoryWatch *watch, size_t index)
{
    const Computer *computer = watch->playback->computer;
    return computer->system->hardware.peek(computer, watch->cells[index].view,
                                           (uint16_t)(watch->target->address + index));
}

static uint64_t target_value(const MemoryWatch *watch, size_t index)
{
    if (watch->target->size > WIDEST_NUMBER)
        return watch->bytes[index];
    uint64_t value = 0;
    for (size_t i = watch->target->size; i-- > 0;)
        value = value << 8 | watch->bytes[i];
    return value;
}

static void note_byte(MemoryWatch *watch, size_t index, uint8_t value, bool by_script)
{
    uint64_t before = target_value(watch, index), bits = watch->target->bits;
    watch->bytes[index] = value;
    uint64_t after = target_value(watch, index);
    if (bits && !((before ^ after) & bits))
        return;
    Write *last = watch->last;
    if (!watch->continues) {
        *last = write_now(watch->playback, by_script);
        last->before = before;
    }
    last->address = (uint16_t)(watch->target->address + index);
    last->after = after;
    last->count++;
    watch->found = watch->continues = true;
}

// A bank may be mapped at several addresses, which all have the same offset in it.
static void note_access(MemoryWatch *watch, MemoryView view, uint16_t address, uint8_t value,
                        bool by_script)
{
    const Computer *computer = watch->playback->computer;
    size_t bank_size = computer->system->memory->smallest_bank;
    size_t stride = bank_size ? bank_size : UINT16_MAX + 1;
    size_t first = (uint16_t)(address - watch->target->address) % stride;
    for (size_t i = first; i < watch->target->size; i += stride)
        if (cell_at(computer, view, address).id == watch->cells[i].id)
            note_byte(watch, i, value, by_script);
}

static void on_memory_write(void *context, uint16_t address, uint8_t value)
{
    note_access(context, CPU_VIEW, address, value, false);
}

// Emulated firmware can write to memory that the CPU does not see, and then no observer is told.
static void on_memory_step(void *context, const CpuStep *step)
{
    enum { MOST_BYTES_COMPARED = 32 };
    MemoryWatch *watch = context;
    const Computer *computer = watch->playback->computer;
    const SystemMemory *memory = computer->system->memory;
    if (watch->target->size <= MOST_BYTES_COMPARED && memory->owner &&
        memory->owner(computer, step->at)) {
        for (size_t i = 0; i < watch->target->size; i++)
            if (watch->cells[i].is_ram && peek_target(watch, i) != watch->bytes[i])
                note_byte(watch, i, peek_target(watch, i), false);
    }
    watch->continues = false;
}

bool write_watch_memory(Playback *playback, Moment end, const WriteTarget *target,
                        const MemoryCell *cells, Write *last)
{
    MemoryWatch watch = {playback, target, cells, alloc_bytes(target->size), last};
    for (size_t i = 0; i < target->size; i++)
        watch.bytes[i] = peek_target(&watch, i);
    Observer observer = {.context = &watch, .stepped = on_memory_step, .write = on_memory_write};
    playback_observe(playback, &observer);
    for (const Action *action; (action = playback_run_to_action(playback, end));) {
        if (action->kind == ACTION_POKE)
            note_access(&watch, action->view, (uint16_t)action->where, (uint8_t)action->value,
                        true);
        playback_apply(playback);
        if (!playback_due_action(playback, end))
            watch.continues = false;
    }
    playback_observe(playback, NULL);
    free(watch.bytes);
    return watch.found;
}

// Variables. An interpreter makes them as it goes and moves them, so this looks the variable up
// again after each statement.

typedef struct {
    const Playback *playback;
    const char *name;
    VariableValue value; // at the last look
    Write statement;     // its start, or else its write to the bytes of `value`
    bool was_written;    // since the last look
    Write *last;
    bool found;
} VariableWatch;

// A variable that cannot be read, such as an element of an array that is not made yet, is empty.
static VariableValue look_up(const VariableWatch *watch)
{
    const Computer *computer = watch->playback->computer;
    VariableValue value = {0};
    Error unused;
    if (interpreter_state(computer).is_on)
        computer->system->interpreter->get(computer, watch->name, &value, &unused);
    return value;
}

static bool values_differ(const VariableValue *a, const VariableValue *b)
{
    return a->number != b->number || a->string.length != b->string.length ||
           memcmp(text_view(&a->string), text_view(&b->string), a->string.length) != 0;
}

static void look_again(VariableWatch *watch)
{
    VariableValue *old = &watch->value, value = look_up(watch);
    bool is_new = value.size && !old->size;
    bool is_assigned = watch->was_written && value.address == old->address;
    if (is_new || is_assigned || values_differ(old, &value)) {
        *watch->last = watch->statement;
        if (!watch->was_written)
            watch->last->frame = computer_time(watch->playback->computer).frame;
        watch->last->address = value.address;
        watch->found = true;
    }
    text_free(&old->string);
    *old = value;
    watch->was_written = false;
}

static void begin_statement(VariableWatch *watch, bool by_script)
{
    const SystemInterpreter *interpreter = watch->playback->computer->system->interpreter;
    watch->statement = write_now(watch->playback, by_script);
    watch->statement.step = (CpuStep){.at = interpreter->statement_start,
                                      .time = computer_time(watch->playback->computer).cycles};
}

static bool on_statement(void *context, uint16_t address)
{
    VariableWatch *watch = context;
    if (interpreter_begins_statement(watch->playback->computer, address)) {
        look_again(watch);
        begin_statement(watch, false);
    }
    return false;
}

static bool is_in_variable(const VariableWatch *watch, uint32_t address)
{
    return (uint16_t)(address - watch->value.address) < watch->value.size;
}

static void on_variable_write(void *context, uint16_t address, uint8_t value)
{
    VariableWatch *watch = context;
    (void)value;
    if (!is_in_variable(watch, address))
        return;
    watch->statement = write_now(watch->playback, false);
    watch->was_written = true;
}

static void ignore_step(void *context, const CpuStep *step)
{
    (void)context;
    (void)step;
}

// One assignment by the script is many pokes, and the variables make sense only after all of them.
static void apply_due_actions(VariableWatch *watch, Playback *playback, Moment end)
{
    look_again(watch);
    Write interrupted = watch->statement;
    begin_statement(watch, true);
    for (const Action *action; (action = playback_due_action(playback, end));) {
        if (action->kind == ACTION_POKE && is_in_variable(watch, action->where))
            watch->was_written = true;
        playback_apply(playback);
    }
    look_again(watch);
    watch->statement = interrupted;
}

bool write_watch_variable(Playback *playback, Moment end, const char *name, Write *last)
{
    VariableWatch watch = {playback, name, .last = last};
    watch.value = look_up(&watch);
    begin_statement(&watch, false);
    Observer observer = {.context = &watch,
                         .executing = on_statement,
                         .stepped = ignore_step,
                         .write = on_variable_write};
    MemoryRange statements = interpreter_statement_range(playback->computer);
    observer_trap_range(&observer, &statements);
    playback_observe(playback, &observer);
    while (playback_run_to_action(playback, end))
        apply_due_actions(&watch, playback, end);
    look_again(&watch);
    playback_observe(playback, NULL);
    text_free(&watch.value.string);
    return watch.found;
}
