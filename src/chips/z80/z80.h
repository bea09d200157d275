// The Zilog Z80 (NMOS), and the R800 of the MSX turbo R.
//
// Emulated:
// - Every opcode, documented or not, with the X and Y flags, MEMPTR, Q and R.
// - Maskable interrupts in all three modes.
// - Three kinds of wait states, of which the owner chooses one: see Z80Timing.
// - Two faster paces that MSX models have: a Z80 at 5.37 MHz, and the R800.
//
// Not emulated:
// - The pins. An instruction runs as a whole, and only its port accesses and plain loads and stores
//   have a time of their own.
// - NMI, bus requests, and a device that supplies a byte when an interrupt is acknowledged. The
//   data bus then reads FFh, as on an MSX.
// - The differences of the CMOS Z80, and the extra interrupts of the NSC800.
//
// How to drive it:
// 1. Call z80_reset, and fill in `bus`: at least `timing`, `handlers` and `write_pages`.
// 2. Keep the page tables up to date. An access to a 256-byte page with no entry, and all I/O, goes
//    to the handlers. `bus.filter` can spare them most of the instructions in such a page.
// 3. Set `bus.irq` to the level of the interrupt line, and call z80_run up to the next time at
//    which that may change.
//
// Sources: Zilog's manual for the cycles, SingleStepTests/z80 for undocumented behaviour, openMSX
// 18 for the R800 and for taking an interrupt, and the measured "Instruction timings" of cpctech
// for the Amstrad CPC.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { Z80_PAGE_SIZE = 256, Z80_PAGE_COUNT = 256, Z80_STOP = -1 };

// The wait states that a computer adds.
typedef enum {
    Z80_TIMING_NO_WAITS, // The cycles in Zilog's manual.
    Z80_TIMING_M1_WAIT,  // One wait state in each opcode fetch, as on an MSX.
    // Each access waits for a multiple of 4 cycles, as on an Amstrad CPC. Whole instructions have
    // their true lengths. The time of an access within one is only approximate, and taking an
    // interrupt has a fixed length, whichever instruction came before.
    Z80_TIMING_ALIGNED,
} Z80Timing;

// The MSX's clock rate, and one round of a HALT with its timing. A cycle has no length in seconds
// for the core, so another computer can choose another rate.
enum { Z80_HZ = 3579545, Z80_HALT_CYCLES = 5 };

// The paces other than Z80_USUAL are the MSX's, and need Z80_TIMING_M1_WAIT. At any pace, time is
// counted in cycles of the usual Z80. A tick is a cycle of the MSX's crystal.
typedef enum { Z80_USUAL, Z80_TURBO, Z80_R800 } Z80Pace;
enum { Z80_CYCLE_TICKS = 6, Z80_TURBO_CYCLE_TICKS = 4, R800_CYCLE_TICKS = 3 };

enum {
    Z80_FLAG_C = 0x01,
    Z80_FLAG_N = 0x02,
    Z80_FLAG_PV = 0x04,
    Z80_FLAG_X = 0x08,
    Z80_FLAG_H = 0x10,
    Z80_FLAG_Y = 0x20,
    Z80_FLAG_Z = 0x40,
    Z80_FLAG_S = 0x80,
};

// Events that an owner may want to know of. The first four are instructions that programs run by
// accident more often than by design.
typedef enum {
    Z80_HALT_WITHOUT_INTERRUPTS,
    Z80_RST_38,              // FFh, as in blank memory
    Z80_RET_P_AT_PAGE_START, // F0h, as a BIOS leaves it where it has tested the RAM
    Z80_R800_OPCODE,         // MULUB or MULUW, on a Z80
    Z80_INTERRUPT,           // An interrupt is about to be taken.
    Z80_LOW_JUMP, // a CALL or JP from above `low_jumps` to the address given, which is below
} Z80Event;

// Bytes that are written to one port at even intervals.
typedef struct {
    const uint8_t *bytes;
    unsigned count;
    unsigned cycles_apart;
} Z80Run;

// A handler sees the registers (except R) in mid-instruction, and must not change them. `time` is
// the cycle of the access for I/O and for plain loads and stores, and near it for other accesses;
// for `fetch` it is the start of the instruction.
typedef struct {
    // The first byte of an instruction, or Z80_STOP to end the run before it.
    int (*fetch)(void *context, uint16_t address);
    uint8_t (*read)(void *context, uint16_t address);
    void (*write)(void *context, uint16_t address, uint8_t value);
    uint8_t (*in)(void *context, uint16_t port);
    void (*out)(void *context, uint16_t port, uint8_t value);
    void (*cpu_event)(void *context, Z80Event cpu_event, uint16_t address);
    // Offers a run of writes to a port, the first at `time`. One more write will follow through
    // `out` after the same interval. Returns how many bytes it took from the start of the run. It
    // may be NULL, and is only used with Z80_TIMING_M1_WAIT.
    unsigned (*out_run)(void *context, uint8_t port, Z80Run run);
} Z80Handlers;

enum { Z80_FILTER_BITS = 0x2000, Z80_FILTER_WORD_PAGES = 32 };

// An owner often wants only a few instructions of a page. The others need not go to its handler.
typedef struct {
    // A bit for each page for which the filter holds. Such a page has an entry in `read`.
    uint32_t pages[Z80_PAGE_COUNT / Z80_FILTER_WORD_PAGES];
    const uint8_t *wanted; // a bit for each address, modulo Z80_FILTER_BITS
    uint16_t also_wanted;  // one more address, which is cheap to change
} Z80FetchFilter;

// The wiring. It is not part of the state: the owner rebuilds it after copying a Z80.
typedef struct {
    // Host address of the page, less its Z80 address; or 0 for the handler. `fetch` is for the
    // first byte of an instruction, and `read` for all other reads. The entry after the last page
    // stays 0, so that the core need not wrap PC at each step.
    uintptr_t fetch[Z80_PAGE_COUNT + 1];
    uintptr_t read[Z80_PAGE_COUNT + 1];
    uintptr_t write[Z80_PAGE_COUNT];
    const uintptr_t *write_pages; // the table in use: `write`, or another for a while
    Z80FetchFilter filter;        // for pages that have no entry in `fetch`
    Z80Handlers handlers;
    void *context;
    bool irq;   // the level of the interrupt line
    bool yield; // set by a handler to end the run after this instruction, as when it raises `irq`
    bool shortcuts;    // run HALT and block instructions in bulk, to the same result
    bool refresh_used; // an instruction has read or set R since the owner cleared this
    // A bit for each 16 KB in which a block instruction has the same flags between its rounds as
    // after the last, as in openMSX. The real chip's differ, in bits that Zilog never documented.
    uint8_t plain_block_flags;
    uint8_t timing;       // a Z80Timing
    uint16_t low_jumps;   // the limit for Z80_LOW_JUMP; 0 turns that event off
    uint8_t waits[4];     // R800 cycles, for each access to that 16 KB
    uint64_t began_at;    // the time at which the instruction began, at a pace other than the usual
    uint64_t slice_end;   // private to the core
    uint32_t flags_stamp; // private to the core
} Z80Bus;

// A Z80 has these as its own members, and as one struct that can be copied.
#define Z80_REGISTERS                                                                              \
    uint64_t time;         /* cycles since power-on */                                             \
    uint64_t no_irq_at;    /* an EI or a stray prefix ended at this time */                        \
    uint64_t iff2_read_at; /* an LD A,I or LD A,R ended at this time */                            \
    uint64_t halted_at;    /* the HALT that it is in ended at this time */                         \
    uint16_t pc, sp, bc, de, hl;                                                                   \
    uint16_t index[2]; /* IX, IY */                                                                \
    uint16_t af2, bc2, de2, hl2;                                                                   \
    uint16_t memptr;                                                                               \
    uint8_t a, f, i, im;                                                                           \
    bool iff1, iff2, halted;                                                                       \
    bool irq_masked;  /* the interrupt line is ignored; no real Z80 can do this */                 \
    bool flags_fresh; /* the last instruction set the flags ("Q"), which SCF and CCF can tell */   \
    uint8_t r

typedef struct {
    Z80_REGISTERS;
} Z80Registers;

typedef struct {
    union {
        Z80Registers registers;
        struct {
            Z80_REGISTERS;
        };
    };
    uint8_t pace;     // a Z80Pace
    uint8_t fraction; // ticks past `time`
    struct {
        int page;              // of the last access, which DRAM still has open; or -1
        bool follows_call;     // the last instruction was a call
        uint64_t refreshed_at; // a tick
    } r800;
    Z80Bus bus;
} Z80;

// Resets everything except the bus.
void z80_reset(Z80 *z80);

// Runs at the usual pace to the first instruction boundary at or after `deadline`, or until a
// handler ends the run. Taking an interrupt counts as an instruction, and so does each round of
// a HALT.
void z80_run(Z80 *z80, uint64_t deadline);

// Like z80_run, for the other paces. The deadline is a tick, and HALT is the only shortcut.
void z80_run_turbo(Z80 *z80, uint64_t deadline_tick);
// Call this only between instructions.
void z80_set_pace(Z80 *z80, Z80Pace pace);

static inline uint64_t z80_tick(const Z80 *z80)
{
    return z80->time * Z80_CYCLE_TICKS + z80->fraction;
}

static inline void z80_set_tick(Z80 *z80, uint64_t tick)
{
    z80->time = tick / Z80_CYCLE_TICKS;
    z80->fraction = tick % Z80_CYCLE_TICKS;
}

// Lets a port handler delay the access by `ticks`. At the usual pace that must be whole cycles.
static inline void z80_hold(Z80 *z80, uint64_t ticks)
{
    z80_set_tick(z80, z80_tick(z80) + ticks);
    if (z80->pace == Z80_USUAL) {
        z80->bus.slice_end += ticks / Z80_CYCLE_TICKS;
        z80->bus.yield = true;
    }
}

static inline bool z80_wants_interrupt(const Z80 *z80)
{
    return z80->bus.irq && z80->iff1 && !z80->irq_masked;
}

// Whether the CPU will go on as it did from `earlier`: everything except the time and R is the
// same.
bool z80_repeats(const Z80 *z80, const Z80Registers *earlier);

// Lets the fetch handler make the instruction `cycles` longer, and ends the run after it. That
// handler may also change the registers. With Z80_TIMING_ALIGNED, give a multiple of 4.
static inline void z80_stall(Z80 *z80, unsigned cycles)
{
    z80->bus.slice_end += cycles;
    if (z80->halted)
        z80->halted_at += cycles;
    z80->bus.yield = true;
}

// Skips rounds of a loop that changes nothing: only the time and R advance.
void z80_pass_time(Z80 *z80, uint64_t cycles, uint64_t fetches);

static inline uint8_t *z80_host_address(uintptr_t page, uintptr_t address)
{
    return (uint8_t *)(page + address); // NOLINT(performance-no-int-to-ptr)
}

// Whether the instruction at that address can be taken from `read`, without the fetch handler.
static inline bool z80_passes_filter(const Z80FetchFilter *filter, uint16_t address)
{
    unsigned page = address / Z80_PAGE_SIZE, bit = address % Z80_FILTER_BITS;
    if (!(filter->pages[page / Z80_FILTER_WORD_PAGES] >> page % Z80_FILTER_WORD_PAGES & 1))
        return false;
    return !(filter->wanted[bit / 8] >> bit % 8 & 1) && address != filter->also_wanted;
}
