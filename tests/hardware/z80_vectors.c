// Usage: z80_vectors [no-waits | m1-wait | aligned] [--times]
//
// Runs SingleStepTests/z80 cases from standard input: one JSON object a line, with the bus trace
// either as `cycles` or reduced to `tstates`. Prints each wrong value, then the counts. The timing
// is the MSX's unless another is named.
//
// With --times, each line is a program for print_times instead.
#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "chips/z80/z80.h"

typedef struct {
    Z80 z80;
    uint8_t memory[0x10000];
    const cJSON *port; // the next expected access
    const char *name;
    bool wrong;
} Bench;

static int number(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key)->valueint;
}

static int element(const cJSON *array, int index)
{
    return cJSON_GetArrayItem(array, index)->valueint;
}

static void expect(Bench *bench, const char *what, long expected, long actual)
{
    if (expected == actual)
        return;
    printf("%s: %s is %ld, expected %ld\n", bench->name, what, actual, expected);
    bench->wrong = true;
}

static uint8_t read_memory(void *context, uint16_t address)
{
    return ((Bench *)context)->memory[address];
}

static int fetch(void *context, uint16_t address)
{
    return read_memory(context, address);
}

static void write_memory(void *context, uint16_t address, uint8_t value)
{
    ((Bench *)context)->memory[address] = value;
}

static uint8_t port_access(Bench *bench, uint16_t port, char direction)
{
    const cJSON *access = bench->port;
    expect(bench, "a port access", 1, access != NULL);
    if (!access)
        return 0;
    bench->port = access->next;
    expect(bench, "port", element(access, 0), port);
    expect(bench, "port direction", cJSON_GetArrayItem(access, 2)->valuestring[0], direction);
    return (uint8_t)element(access, 1);
}

static uint8_t in(void *context, uint16_t port)
{
    return port_access(context, port, 'r');
}

static void out(void *context, uint16_t port, uint8_t value)
{
    expect(context, "value sent", port_access(context, port, 'w'), value);
}

static void cpu_event(void *context, Z80Event kind, uint16_t address)
{
    (void)context, (void)kind, (void)address;
}

// clang-format off
#define REGISTERS(X) \
    X("pc", pc) X("sp", sp) X("a", a) X("f", f) X("i", i) X("r", r) X("wz", memptr) \
    X("ix", index[0]) X("iy", index[1]) X("af_", af2) X("bc_", bc2) X("de_", de2) X("hl_", hl2) \
    X("im", im) X("iff1", iff1) X("iff2", iff2)
#define PAIRS(X) X("b", "c", bc) X("d", "e", de) X("h", "l", hl)
// clang-format on

static void load(Bench *bench, const cJSON *state)
{
    Z80 *z80 = &bench->z80;
    z80_reset(z80);
#define SET(key, field) z80->field = number(state, key);
#define SET_PAIR(high, low, field) z80->field = number(state, high) << 8 | number(state, low);
    REGISTERS(SET)
    PAIRS(SET_PAIR)
    z80->flags_fresh = number(state, "q") != 0;
    const cJSON *cell;
    cJSON_ArrayForEach(cell, cJSON_GetObjectItem(state, "ram")) bench->memory[element(cell, 0)] =
        (uint8_t)element(cell, 1);
}

static void compare(Bench *bench, const cJSON *state)
{
    static const uint8_t zeroes[0x10000];
    const Z80 *z80 = &bench->z80;
#define CHECK(key, field) expect(bench, key, number(state, key), z80->field);
#define CHECK_PAIR(high, low, field)                                                               \
    expect(bench, high low, number(state, high) << 8 | number(state, low), z80->field);
    REGISTERS(CHECK)
    PAIRS(CHECK_PAIR)
    expect(bench, "q", number(state, "q"), z80->flags_fresh ? z80->f : 0);
    expect(bench, "ei", number(state, "ei"), z80->no_irq_at == z80->time);
    expect(bench, "p", number(state, "p"), z80->iff2_read_at == z80->time);
    expect(bench, "port accesses left", 0, bench->port != NULL);
    const cJSON *cell;
    cJSON_ArrayForEach(cell, cJSON_GetObjectItem(state, "ram"))
    {
        expect(bench, "memory", element(cell, 1), bench->memory[element(cell, 0)]);
        bench->memory[element(cell, 0)] = 0;
    }
    if (memcmp(bench->memory, zeroes, sizeof zeroes) != 0) {
        expect(bench, "stray writes", 0, 1);
        memset(bench->memory, 0, sizeof bench->memory);
    }
}

// The vectors have no wait states. Of the aligned timing they can only tell that it adds to their
// cycles and gives a multiple of 4, so test_z80.py checks its exact values with --times.
static void check_cycles(Bench *bench, const cJSON *test, uint8_t first_byte)
{
    const cJSON *trace = cJSON_GetObjectItem(test, "cycles");
    long plain = trace ? cJSON_GetArraySize(trace) : number(test, "tstates");
    long actual = (long)bench->z80.time;
    bool prefixed = first_byte == 0xCB || first_byte == 0xED || (first_byte | 0x20) == 0xFD;
    switch (bench->z80.bus.timing) {
    case Z80_TIMING_NO_WAITS: expect(bench, "cycles", plain, actual); break;
    case Z80_TIMING_M1_WAIT: expect(bench, "cycles", plain + (prefixed ? 2 : 1), actual); break;
    default:
        expect(bench, "cycles past a multiple of 4", 0, actual % 4);
        expect(bench, "at least the plain cycles", true, actual >= plain);
    }
}

static void set_pages(Bench *bench, bool paged)
{
    for (int page = 0; page < Z80_PAGE_COUNT; page++)
        bench->z80.bus.fetch[page] = bench->z80.bus.read[page] = bench->z80.bus.write[page] =
            paged ? (uintptr_t)bench->memory : 0;
}

// Each case runs twice, since memory has two paths: the page table and the handlers.
static bool passes(Bench *bench, const cJSON *test)
{
    bench->name = cJSON_GetObjectItem(test, "name")->valuestring;
    bench->wrong = false;
    for (int paged = 0; paged < 2; paged++) {
        set_pages(bench, paged);
        bench->port = cJSON_GetArrayItem(cJSON_GetObjectItem(test, "ports"), 0);
        load(bench, cJSON_GetObjectItem(test, "initial"));
        uint8_t first_byte = bench->memory[bench->z80.pc];
        z80_run(&bench->z80, 1);
        check_cycles(bench, test, first_byte);
        compare(bench, cJSON_GetObjectItem(test, "final"));
    }
    return !bench->wrong;
}

static uint8_t in_from_nothing(void *context, uint16_t port)
{
    (void)context, (void)port;
    return 0xFF;
}

static void out_to_nothing(void *context, uint16_t port, uint8_t value)
{
    (void)context, (void)port, (void)value;
}

// Runs the bytes in `code` from address 0 until `deadline`, with the given `f`, `bc`, `im` and
// `irq`. Prints the time, PC, BC and R on one line without the shortcuts, and on another with them.
static void print_times(Bench *bench, const cJSON *program)
{
    Z80 *z80 = &bench->z80;
    const cJSON *code = cJSON_GetObjectItem(program, "code");
    z80->bus.handlers.in = in_from_nothing;
    z80->bus.handlers.out = out_to_nothing;
    set_pages(bench, true);
    for (int shortcuts = 0; shortcuts < 2; shortcuts++) {
        memset(bench->memory, 0, sizeof bench->memory);
        for (int i = 0; i < cJSON_GetArraySize(code); i++)
            bench->memory[i] = (uint8_t)element(code, i);
        z80_reset(z80);
        z80->hl = 0x4000;
        z80->de = 0x8000;
        z80->f = (uint8_t)number(program, "f");
        z80->bc = (uint16_t)number(program, "bc");
        z80->im = (uint8_t)number(program, "im");
        z80->bus.irq = z80->iff1 = number(program, "irq");
        z80->bus.shortcuts = shortcuts;
        z80_run(z80, (uint64_t)number(program, "deadline"));
        printf("%ld %d %d %d\n", (long)z80->time, z80->pc, z80->bc, z80->r);
    }
}

static int time_programs(Bench *bench)
{
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0;) {
        cJSON *program = cJSON_Parse(line);
        if (program)
            print_times(bench, program);
        cJSON_Delete(program);
    }
    free(line);
    return 0;
}

static int run_cases(Bench *bench)
{
    long right = 0, wrong = 0;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0;) {
        cJSON *test = cJSON_Parse(line);
        if (test && passes(bench, test))
            right++;
        else
            wrong++;
        cJSON_Delete(test);
    }
    free(line);
    printf("%ld right, %ld wrong\n", right, wrong);
    return wrong || !right;
}

int main(int argc, char **argv)
{
    static Bench bench;
    Z80Bus *bus = &bench.z80.bus;
    bus->handlers = (Z80Handlers){fetch, read_memory, write_memory, in, out, cpu_event};
    bus->context = &bench;
    bus->write_pages = bus->write;
    bus->shortcuts = true;
    bus->timing = Z80_TIMING_M1_WAIT;
    bool wants_times = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--times") == 0) {
            wants_times = true;
        } else if (strcmp(argv[i], "no-waits") == 0) {
            bus->timing = Z80_TIMING_NO_WAITS;
        } else if (strcmp(argv[i], "aligned") == 0) {
            bus->timing = Z80_TIMING_ALIGNED;
        } else if (strcmp(argv[i], "m1-wait") != 0) {
            fprintf(stderr, "unknown argument: %s\n", argv[i]);
            return 2;
        }
    }
    return wants_times ? time_programs(&bench) : run_cases(&bench);
}
