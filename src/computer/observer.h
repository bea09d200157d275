// Watches a computer without changing it.
//
// An observer names the pages and ports that it wants, and only those take the slow path. So
// watching costs nothing until it is used.
#pragma once

#include <stdbool.h>

#include "chips/sound/sound_chip.h"
#include "computer/location.h"

enum { TRAP_PAGE_SIZE = 256, TRAP_PAGE_COUNT = 256, PORT_COUNT = 256, MOST_INSTRUCTION_BYTES = 4 };
enum { LOW_CODE_SIZE = 2 * TRAP_PAGE_SIZE };

// One move of the CPU. Times are in cycles.
typedef struct {
    enum { STEP_INSTRUCTION, STEP_INTERRUPT, STEP_HALTED } kind;
    Location at;
    uint8_t bytes[MOST_INSTRUCTION_BYTES];
    uint16_t sp;
    uint64_t time;

    // These are set when the step has ended.
    uint16_t end_pc, end_sp;
    uint64_t end_time;
} CpuStep;

// Any function may be NULL. Any of them may stop the computer.
typedef struct {
    void *context;
    // A bit for each page of the address space, for the time in which that memory is there.
    uint64_t trapped[MOST_MEMORIES][TRAP_PAGE_COUNT / 64];
    // Those of the trapped pages in which it wants reads as well as instructions.
    uint64_t reads_trapped[MOST_MEMORIES][TRAP_PAGE_COUNT / 64];
    // A bit for each of the lowest addresses, at which a trapped page has a wanted instruction.
    // Firmware has its jump tables there, and an observer seldom wants more than a few entries.
    uint64_t low_code[MOST_MEMORIES][LOW_CODE_SIZE / 64];
    // A system with wider port addresses uses the byte that its devices decode.
    bool watched_ports[PORT_COUNT];

    // Comes before an instruction in trapped memory. If it stops the computer, the instruction is
    // not run. It returns false if the instruction was of no interest; the computer may then skip
    // the further rounds of a loop that only waits.
    bool (*executing)(void *context, uint16_t address);
    // Comes after any other read of the memory in `reads_trapped`. Its result means the same.
    bool (*read)(void *context, uint16_t address, uint8_t value);
    // One comes after a read of a watched port, and the other before a write to one.
    void (*in)(void *context, uint8_t port, uint8_t value);
    void (*out)(void *context, uint8_t port, uint8_t value);
    // Comes after a write to a register of a sound chip.
    void (*sound)(void *context, SoundChip chip, unsigned number, uint8_t value);

    // Comes after each step. With this function, the computer runs several times slower.
    void (*stepped)(void *context, const CpuStep *step);
    // These two need `stepped`. One comes before each write to memory, and the other after each
    // write to video memory. `writer` is the instruction that last wrote to the video chip.
    void (*write)(void *context, uint16_t address, uint8_t value);
    void (*vram_write)(void *context, uint32_t address, uint8_t value, uint16_t writer);
} Observer;

// Traps the pages that hold those addresses.
void observer_trap(Observer *observer, unsigned memory, uint16_t first, uint16_t last);
// Traps only instructions, which costs less. Others in the same pages may be reported too.
void observer_trap_code(Observer *observer, unsigned memory, uint16_t first, uint16_t last);
void observer_trap_range(Observer *observer, const MemoryRange *range);
void observer_remove_traps(Observer *observer);
// Adds the pages and ports of `other`.
void observer_add_traps(Observer *observer, const Observer *other);

static inline bool observer_has_bit(const uint64_t *bits, unsigned number)
{
    return bits[number / 64] >> number % 64 & 1;
}

static inline bool observer_wants_code(const Observer *observer, unsigned memory, uint16_t address)
{
    if (address < LOW_CODE_SIZE)
        return observer_has_bit(observer->low_code[memory], address);
    return observer_has_bit(observer->trapped[memory], address / TRAP_PAGE_SIZE);
}

static inline bool observer_wants_read(const Observer *observer, unsigned memory, uint16_t address)
{
    return observer_has_bit(observer->reads_trapped[memory], address / TRAP_PAGE_SIZE);
}
