// How the Z80 finds its instructions: across the end of memory, and through the fetch filter.
#include "chips/z80/z80.h"
#include "unit.h"

enum { HALT = 0x76, INC_A = 0x3C, LONG_ENOUGH = 1000 };

typedef struct {
    Z80 z80;
    uint8_t memory[0x10000], wanted[Z80_FILTER_BITS / 8];
    uint16_t fetched[8];
    size_t fetch_count;
} Bench;

static int fetch(void *context, uint16_t address)
{
    Bench *bench = context;
    assert_in_range(bench->fetch_count, 0, COUNT_OF(bench->fetched) - 1);
    bench->fetched[bench->fetch_count++] = address;
    return bench->memory[address];
}

static uint8_t read_byte(void *context, uint16_t address)
{
    return ((Bench *)context)->memory[address];
}

static void ignore_event(MAYBE_UNUSED void *context, MAYBE_UNUSED Z80Event event,
                         MAYBE_UNUSED uint16_t address)
{
}

static Bench *bench_with(const uint8_t *code, size_t size, uint16_t start)
{
    Bench *bench = calloc(1, sizeof *bench);
    Z80Bus *bus = &bench->z80.bus;
    assert_non_null(bench);
    for (size_t i = 0; i < size; i++)
        bench->memory[(uint16_t)(start + i)] = code[i];
    for (int page = 0; page < Z80_PAGE_COUNT; page++)
        bus->fetch[page] = bus->read[page] = bus->write[page] = (uintptr_t)bench->memory;
    bus->write_pages = bus->write;
    bus->timing = Z80_TIMING_M1_WAIT;
    bus->handlers = (Z80Handlers){.fetch = fetch, .read = read_byte, .cpu_event = ignore_event};
    bus->context = bench;
    bus->filter.wanted = bench->wanted;
    z80_reset(&bench->z80);
    bench->z80.pc = start;
    bench->z80.sp = 0x8000;
    return bench;
}

TEST(each_byte_of_an_instruction_may_be_the_last_in_memory)
{
    static const uint8_t code[] = {
        0x21, 0x00, 0x40,       // ld hl,4000h
        0x11, 0x00, 0x50,       // ld de,5000h
        0xDD, 0x21, 0x34, 0x12, // ld ix,1234h
        0x01, 0x03, 0x00,       // ld bc,3
        0xED, 0xB0,             // ldir
        0x3E, 0x10,             // ld a,10h
        0x06, 0x02,             // ld b,2
        0x3C, 0x10, 0xFD,       // inc a, and djnz back to it
        0xDD, 0xFD, 0x00,       // a prefix that is dropped, and nop
        HALT,
    };
    for (size_t before_end = 1; before_end <= sizeof code; before_end++) {
        Bench *bench = bench_with(code, sizeof code, (uint16_t)-before_end);
        z80_run(&bench->z80, LONG_ENOUGH);
        assert_true(bench->z80.halted);
        assert_int_equal(bench->z80.pc, sizeof code - before_end);
        assert_int_equal(bench->z80.index[0], 0x1234);
        assert_int_equal(bench->z80.hl, 0x4003);
        assert_int_equal(bench->z80.de, 0x5003);
        assert_int_equal(bench->z80.a, 0x12);
        free(bench);
    }
}

TEST(only_the_wanted_instructions_of_a_filtered_page_reach_the_handler)
{
    static const uint8_t code[] = {INC_A, INC_A, INC_A, INC_A, INC_A, INC_A, HALT};
    for (Z80Pace pace = Z80_USUAL; pace <= Z80_R800; pace++) {
        Bench *bench = bench_with(code, sizeof code, 0x40FB);
        Z80Bus *bus = &bench->z80.bus;
        bus->fetch[0x40] = bus->fetch[0x41] = 0;
        bus->filter.pages[2] = 1; // page 40h, but not 41h
        bench->wanted[0xFC / 8] = 1 << 0xFC % 8;
        bus->filter.also_wanted = 0x40FE;
        z80_set_pace(&bench->z80, pace);
        if (pace == Z80_USUAL)
            z80_run(&bench->z80, LONG_ENOUGH);
        else
            z80_run_turbo(&bench->z80, LONG_ENOUGH);
        static const uint16_t expected[] = {0x40FC, 0x40FE, 0x4100, 0x4101};
        assert_int_equal(bench->fetch_count, COUNT_OF(expected));
        assert_memory_equal(bench->fetched, expected, sizeof expected);
        assert_int_equal(bench->z80.a, 5); // A starts as FFh.
        free(bench);
    }
}
