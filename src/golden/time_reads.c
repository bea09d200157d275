#include "golden/time_reads.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "computer/interpreter.h"

enum { ADDRESSES = TRAP_PAGE_SIZE * TRAP_PAGE_COUNT };

// Memory is sampled every few frames. A counter has gone up by that number several times.
enum { SAMPLE_FRAMES = 4, FEWEST_RISES = 2, MOST_COUNTERS = 12, MOST_READERS = 64 };

// A clock chip is read a digit at a time, which takes much less than this.
enum { FRAMES_TO_READ_CLOCK = 2 };

// What was read so shortly before the end is being shown, and is not a seed.
enum { FRAMES_OF_SHOWING = 8 };

typedef struct {
    uint8_t value;
    bool has_risen; // at the last sample
    uint16_t rises; // that followed another
} ByteHistory;

typedef struct {
    TimeRead first, last; // A read has no `after` until its step has ended.
} Reader;

typedef struct {
    const Computer *computer;
    uint16_t counters[MOST_COUNTERS];
    size_t counter_count;
    Reader readers[MOST_READERS];
    size_t reader_count;
    Reader *current; // the latest reader in the step that is in progress, or NULL
} Tracer;

static void sample_ram(const Computer *computer, ByteHistory *bytes)
{
    for (unsigned page = 0; page < ADDRESSES; page += TRAP_PAGE_SIZE) {
        if (computer_locate(computer, (uint16_t)page).memory != computer->system->memory->ram)
            continue;
        for (unsigned address = page; address < page + TRAP_PAGE_SIZE; address++) {
            ByteHistory *byte = &bytes[address];
            uint8_t value = computer_peek(computer, (uint16_t)address);
            bool has_risen = value == (uint8_t)(byte->value + SAMPLE_FRAMES);
            *byte = (ByteHistory){value, has_risen, byte->rises + (has_risen && byte->has_risen)};
        }
    }
}

// Keeps the bytes that have counted for the longest time.
static void find_counters(Tracer *tracer, const Fork *start, uint64_t end)
{
    ByteHistory *bytes = alloc_zeroed(ADDRESSES * sizeof *bytes);
    Fork fork = fork_copy(start);
    while (computer_time(fork.computer).tick < end) {
        sample_ram(fork.computer, bytes);
        fork_run(&fork, computer_time(fork.computer).frame + SAMPLE_FRAMES, end);
    }
    fork_free(&fork);
    while (tracer->counter_count < MOST_COUNTERS) {
        unsigned best = 0;
        for (unsigned address = 0; address < ADDRESSES; address++)
            if (bytes[address].rises > bytes[best].rises)
                best = address;
        if (bytes[best].rises + 1 < FEWEST_RISES)
            break;
        tracer->counters[tracer->counter_count++] = (uint16_t)best;
        bytes[best].rises = 0;
    }
    free(bytes);
}

static Reader *find_reader(Tracer *tracer, const TimeRead *read)
{
    for (Reader *known = tracer->readers; known < tracer->readers + tracer->reader_count; known++)
        if (known->first.kind == read->kind && known->first.address == read->address &&
            known->first.reader.address == read->reader.address &&
            known->first.reader.bank == read->reader.bank && known->first.line == read->line)
            return known;
    return tracer->reader_count < MOST_READERS ? &tracer->readers[tracer->reader_count++] : NULL;
}

// The firmware counts the frames in its interrupt routine, which is not the doing of a line.
static bool is_in_interrupt(const Computer *computer)
{
    const Cpu *cpu = computer->system->cpu;
    return !cpu->get_register(computer->cpu, cpu_register_number(cpu, cpu->interrupt_enables[0]));
}

static void note_read(Tracer *tracer, const CpuStep *step, TimeKind kind, uint16_t address)
{
    const Computer *computer = tracer->computer;
    TimeRead read = {.kind = kind,
                     .address = address,
                     .reader = step->at,
                     .before = step->time * computer->system->ticks_per_cycle};
    if (location_is_firmware(computer, step->at)) {
        InterpreterState interpreter = interpreter_state(computer);
        if (!interpreter.runs_program || is_in_interrupt(computer))
            return;
        read.is_in_line = true;
        read.line = interpreter.line;
    }
    Reader *reader = find_reader(tracer, &read);
    if (!reader)
        return;
    read.count = reader->last.count + 1;
    reader->last = read;
    if (read.count == 1)
        reader->first = read;
    tracer->current = reader;
}

static bool on_read(void *context, uint16_t address, uint8_t value)
{
    Tracer *tracer = context;
    (void)value;
    // A register that was saved on the stack may count too, but to change it would break the
    // program.
    if ((uint16_t)(address - tracer->computer->step->sp) < sizeof(uint16_t))
        return true;
    if (tracer->current && address == tracer->current->last.address + 1)
        tracer->current->last.is_word = true;
    for (size_t i = 0; i < tracer->counter_count; i++)
        if (address == tracer->counters[i])
            note_read(tracer, tracer->computer->step, TIME_IN_MEMORY, address);
    return true;
}

static void on_in(void *context, uint8_t port, uint8_t value)
{
    Tracer *tracer = context;
    (void)value;
    if (port == tracer->computer->system->hardware.clock_port)
        note_read(tracer, tracer->computer->step, TIME_IN_CLOCK, 0);
}

// One step of an interpreter may have made many reads.
static void end_reads(Tracer *tracer)
{
    uint64_t now = computer_time(tracer->computer).tick;
    uint64_t clock_ticks = FRAMES_TO_READ_CLOCK * fork_frame_ticks(tracer->computer);
    for (size_t i = 0; i < tracer->reader_count; i++) {
        Reader *reader = &tracer->readers[i];
        if (!reader->last.after)
            reader->last.after = reader->last.kind == TIME_IN_CLOCK ? now + clock_ticks : now;
        if (!reader->first.after)
            reader->first = reader->last;
    }
    tracer->current = NULL;
}

static void on_step(void *context, const CpuStep *step)
{
    Tracer *tracer = context;
    const Computer *computer = tracer->computer;
    const RefreshCounter *refresh = computer->system->cpu->refresh;
    if (refresh && step->kind == STEP_INSTRUCTION && refresh->is_read_by(step->bytes))
        note_read(tracer, step, TIME_IN_REGISTER, 0);
    if (tracer->current)
        end_reads(tracer);
}

static void trace_reads(Tracer *tracer, const Fork *start, uint64_t end)
{
    Fork fork = fork_copy(start);
    const System *system = fork.computer->system;
    Observer observer = {.context = tracer, .read = on_read, .in = on_in, .stepped = on_step};
    for (size_t i = 0; i < tracer->counter_count; i++)
        observer_trap(&observer, system->memory->ram, tracer->counters[i], tracer->counters[i]);
    observer.watched_ports[system->hardware.clock_port] = system->hardware.move_clock != NULL;
    tracer->computer = fork.computer;
    fork_watch(&fork, end, &observer);
    end_reads(tracer);
    fork_free(&fork);
}

// Any read of the refresh counter is for a random number, so those come before all others.
static int compare_reads(const void *a_read, const void *b_read)
{
    const TimeRead *a = a_read, *b = b_read;
    if ((a->kind == TIME_IN_REGISTER) != (b->kind == TIME_IN_REGISTER))
        return a->kind == TIME_IN_REGISTER ? -1 : 1;
    if (a->kind != TIME_IN_REGISTER && a->count != b->count)
        return a->count < b->count ? -1 : 1;
    if (a->before != b->before)
        return a->before < b->before ? -1 : 1;
    return a->address - b->address;
}

TimeReads time_reads_find(const Fork *start, uint64_t end)
{
    Tracer tracer = {0};
    TimeReads reads = {0};
    find_counters(&tracer, start, end);
    trace_reads(&tracer, start, end);
    uint64_t showing = FRAMES_OF_SHOWING * fork_frame_ticks(start->computer);
    for (Reader *reader = tracer.readers; reader < tracer.readers + tracer.reader_count; reader++) {
        reader->first.count = reader->last.count;
        *APPEND(reads.items, reads.count) = reader->first;
        if (reader->last.kind == TIME_IN_MEMORY && reader->last.count > 1 &&
            reader->last.after + showing < end)
            *APPEND(reads.items, reads.count) = reader->last;
    }
    sort_stable(reads.items, reads.count, sizeof *reads.items, compare_reads);
    return reads;
}

static Action refresh_action(const Computer *computer, int amount)
{
    const Cpu *cpu = computer->system->cpu;
    unsigned number = cpu_register_number(cpu, cpu->refresh->name), period = cpu->refresh->period;
    unsigned value = cpu->get_register(computer->cpu, number);
    unsigned counted = (value + (unsigned)amount) % period;
    return (Action){ACTION_SET_REGISTER, number, (uint16_t)(value - value % period + counted)};
}

void time_read_nudge(Computer *computer, const void *context, int amount)
{
    const TimeRead *read = context;
    const SystemHardware *hardware = &computer->system->hardware;
    if (read->kind == TIME_IN_CLOCK) {
        hardware->move_clock(computer, amount);
    } else if (read->kind == TIME_IN_REGISTER) {
        Action action = refresh_action(computer, amount);
        hardware->apply(computer, &action);
    } else {
        uint8_t value = (uint8_t)(computer_peek(computer, read->address) + amount);
        hardware->apply(computer, &(Action){ACTION_POKE, read->address, value, CPU_VIEW});
    }
}
