// The interface between the harness and a family of computers, such as the MSX.
//
// A system is one constant `System`. Its `hardware` is the emulator. The smaller tables say how its
// programs start, what its addresses mean, what its keys are called and which rules watch it. No
// function here is called for each instruction, unless an observer asks for steps or traps it.
// docs/extending.md says how to add a system.
#pragma once

#include <assert.h>

#include "computer/action.h"
#include "computer/boot_options.h"
#include "computer/call_stack.h"
#include "computer/cpu.h"
#include "computer/harness.h"
#include "computer/tiles.h"
#include "computer/views.h"
#include "image/picture.h"

typedef struct System System;
typedef struct SystemInterpreter SystemInterpreter;

// What users call a machine. A system's own description of a model begins with this struct.
typedef struct Model {
    const char *name;
    const System *system;
} Model;

// One emulated computer. A system's own struct begins with this one, and keeps it up to date.
typedef struct {
    const System *system;
    const Model *model;
    const char *program_path;
    uint8_t program_memory; // where the program under test has its code
    bool program_has_banks; // which its symbols can name
    const void *cpu;        // for the functions of `System.cpu`
    const CpuStep *step;    // the step in progress, while an observer wants steps
} Computer;

typedef enum {
    COPY_HARDWARE, // enough to replay the past. It is valid only as long as the program is open
    COPY_ALL,      // with the program, its output and what the rules remember
} CopyDepth;

typedef struct {
    // Gives a computer that is switched off, or NULL. The harness outlives the computer.
    Computer *(*open)(const BootOptions *options, Harness *harness, Error *error);
    // Returns `to`, or a new computer if that is NULL. `to` keeps its observer and its harness.
    Computer *(*copy)(Computer *to, const Computer *from, CopyDepth depth);
    void (*free)(Computer *computer);
    // Memory that needs no power, such as SRAM and disks, keeps its contents.
    void (*power_on)(Computer *computer);

    // Runs to the first boundary between instructions at which that frame or that tick has come.
    void (*run)(Computer *computer, uint64_t frame, uint64_t tick);
    // For an observer: ends the run as soon as possible.
    void (*stop)(Computer *computer);
    void (*apply)(Computer *computer, const Action *action);
    // NULL is no observer. The system may add traps to it. Call this again after any change to it.
    void (*observe)(Computer *computer, Observer *observer);

    // Nothing below changes how the computer goes on.
    ComputerTime (*time)(const Computer *computer);
    uint8_t (*peek)(const Computer *computer, MemoryView view, uint16_t address);
    Location (*locate)(const Computer *computer, uint16_t address);
    // A computer draws nothing, except for the one frame that begins when `draw` is called.
    void (*draw)(Computer *computer);
    // The last frame that it drew, or a black one. The caller frees it.
    Picture (*picture)(const Computer *computer, bool with_border);
    void (*read_text)(Computer *computer, ScreenText *text);
    void (*read_tiles)(Computer *computer, ScreenTiles *tiles);
    void (*read_sound)(const Computer *computer, SoundState *sound);

    // A system that has no sprites, no palette or no clock chip leaves these NULL.
    void (*draw_without_sprites)(Computer *computer);
    void (*read_palette)(const Computer *computer, Palette *palette);
    // Changes the seconds of the clock chip. It is no action, so it is only for a copy.
    void (*move_clock)(Computer *computer, int seconds);
    uint8_t clock_port; // from which a program reads the time
} SystemHardware;

typedef struct {
    // Whether a computer that was just opened would boot exactly as `other` does. It is false for
    // any `other` if the boot depends on something that cannot be compared.
    bool (*boots_like)(const Computer *computer, const Computer *other);
    // Comes once the boot has ended, before the script gets the computer.
    void (*hand_over)(Computer *computer);
    ProgramStatus (*status)(const Computer *computer);
    ProgramFacts (*facts)(const Computer *computer);
    // What the program has printed for its developer.
    const Text *(*output)(const Computer *computer);
    // A script with which another emulator repeats the run, for a file in `folder`; or NULL. The
    // caller frees it. The function may be NULL.
    char *(*export_replay)(const Computer *computer, const char *folder);
} SystemProgram;

typedef struct {
    uint8_t ram;       // the number of that memory
    uint16_t firmware; // a bit for each memory that is firmware
    MemoryRange
        firmware_in_ram;    // routines that the firmware copies there; only the addresses count
    unsigned smallest_bank; // bytes
    uint16_t usual_stack;   // a value for SP that suits most programs
    // The standard names of the firmware's routines and variables. A NULL name ends the list.
    const Symbol *standard_symbols;

    // The memories and the bank in which a symbol, or a plain number, holds.
    MemoryRange (*range_of)(const Computer *computer, const SymbolValue *value);
    // The symbol at or shortly before the location, or NULL.
    const Symbol *(*symbol_at)(const Computer *computer, const Symbols *symbols, Location location);
    // Whether the label lies where the program can have code.
    bool (*may_be_routine)(const Computer *computer, const Symbol *label);
    // Fails unless the view has memory at all those addresses, which can be written if asked.
    bool (*check_view)(const Computer *computer, MemoryView view, uint16_t first, size_t size,
                       bool for_writing, Error *error);
    // Adds lines for a person, which say what is selected where.
    void (*describe)(const Computer *computer, Text *out);

    MemoryBlock (*video)(Computer *computer);
    // Where the program most likely has its variables.
    MemoryBlock (*variables)(const Computer *computer);

    // A system that has no firmware or no banks may leave the functions below NULL.

    // The byte that the view has at that address now.
    MemoryCell (*cell)(const Computer *computer, MemoryView view, uint16_t address);
    // "the BIOS", or NULL if the location is not the firmware's.
    const char *(*owner)(const Computer *computer, Location location);
    // Whether SP is in a stack of the firmware's own. What happens there is not the program's.
    bool (*is_firmware_stack)(const Computer *computer, uint16_t sp);
    // Guesses the calls from the words on the stack, for when they were not watched.
    void (*guess_calls)(const Computer *computer, CallStack *calls);
    // Makes a routine visible to the CPU, or fails. If it selects a bank for that, it sets
    // `displaced` to the bank that was there, which `select_bank` can bring back.
    bool (*page_in)(Computer *computer, const MemoryRange *routine, int *displaced, Error *error);
    void (*select_bank)(Computer *computer, uint16_t address, int bank);
} SystemMemory;

// `port` is that of a joystick, from 1; or 0 for the keyboard. `names` are as in "shift+a".
typedef struct {
    unsigned key_rows, joystick_ports, joystick_switches;
    unsigned likeliest_row; // of the keys that games use most

    bool (*check)(const Model *model, int port, const char *names, Error *error);
    bool (*press)(Computer *computer, int port, const char *names, bool down, Error *error);
    // Types each character once the program has taken the one before. Fails if the program does not
    // take one within `budget` frames.
    bool (*type)(Computer *computer, const char *text, uint64_t budget, Error *error);
    HeldInputs (*held)(const Computer *computer);
    // The caller frees it.
    char *(*name)(const Computer *computer, Input input);
} SystemInput;

// A name in `allow` that also stands for a rule that was split off from it.
typedef struct {
    const Rule *allowed, *also;
} RuleAlias;

typedef struct {
    const Rule *const *list;  // besides the common rules. It ends with NULL
    const RuleAlias *aliases; // NULL, or a list that ends with a NULL rule

    // Fills in an empty observer with what the rules need now. The harness passes on its events,
    // except for steps, for writes, and for reads of operands.
    void (*watch)(Computer *computer, Observer *observer);
    // Returns whether the rules may soon look at a picture.
    bool (*end_frame)(Computer *computer);
    // A quick way for a search, which traps the whole program. It returns true if only the feedback
    // wanted this instruction, and has now had it. The function may be NULL.
    bool (*feed_search)(Computer *computer, uint16_t address);

    // Whether that byte is RAM that the program has not written. It needs `tracks_writes`.
    bool (*is_unwritten)(const Computer *computer, MemoryView view, uint16_t address);
    // The program's instruction that is running, or that called the firmware that is running.
    uint16_t (*blame)(const Computer *computer);
    // The ACTIVITY bits of all that the program has done. It needs `wants_activity`.
    unsigned (*activity)(Computer *computer);
} SystemRules;

struct System {
    const char *name;
    uint32_t hz;              // cycles in a second
    unsigned ticks_per_cycle; // a tick is the finest unit of time that the system has
    const Cpu *cpu;
    // Its standard models, by number from 0; NULL past the last.
    const Model *(*model)(size_t number);

    SystemHardware hardware;
    const SystemProgram *program;
    const SystemMemory *memory;
    const SystemInput *input;
    const SystemRules *rules;
    const SystemInterpreter *interpreter; // or NULL; see interpreter.h
};

// Short forms of the calls that are made most.

static inline ComputerTime computer_time(const Computer *computer)
{
    return computer->system->hardware.time(computer);
}

static inline uint8_t computer_peek(const Computer *computer, uint16_t address)
{
    return computer->system->hardware.peek(computer, CPU_VIEW, address);
}

static inline Location computer_locate(const Computer *computer, uint16_t address)
{
    return computer->system->hardware.locate(computer, address);
}

static inline CpuState computer_cpu(const Computer *computer)
{
    return computer->system->cpu->state(computer->cpu);
}

// The next instruction, or the one at which the CPU has halted.
static inline Location computer_locate_instruction(const Computer *computer)
{
    CpuState cpu = computer_cpu(computer);
    return computer_locate(computer, cpu.is_halted ? cpu.pc - 1 : cpu.pc);
}

static inline bool computer_is_firmware_stack(const Computer *computer, uint16_t sp)
{
    const SystemMemory *memory = computer->system->memory;
    return memory->is_firmware_stack && memory->is_firmware_stack(computer, sp);
}

static inline ProgramStatus computer_status(const Computer *computer)
{
    return computer->system->program->status(computer);
}

static inline Computer *computer_copy(Computer *to, const Computer *from, CopyDepth depth)
{
    assert(!to || to->system == from->system);
    return from->system->hardware.copy(to, from, depth);
}

// It may be NULL.
static inline void computer_free(Computer *computer)
{
    if (computer)
        computer->system->hardware.free(computer);
}
