// What the harness must know of a kind of CPU. Systems with the same CPU share one description.
#pragma once

#include "base/text.h"
#include "computer/observer.h"

enum { CPU_MOST_REGISTERS = 40 };

typedef struct {
    uint16_t pc, sp;
    bool is_halted;       // `pc` is then one byte behind the instruction that halted it
    uint32_t halted_for;  // cycles, with that instruction's own
    bool wants_interrupt; // it is about to take one
} CpuState;

// What an instruction did to the flow of the program. A branch that was not taken is FLOW_ONWARD.
typedef enum { FLOW_ONWARD, FLOW_CALL, FLOW_RETURN, FLOW_JUMP, FLOW_INDIRECT_JUMP } Flow;

typedef struct {
    char text[32];
    unsigned length;
    int address; // the operand that a symbol may name, or -1
} Disassembly;

// A register that counts instructions. Programs read it to get a random number.
typedef struct {
    const char *name, *title; // in `register_names`, and for a person
    unsigned period;          // its low bits count up to this
    bool (*is_read_by)(const uint8_t bytes[MOST_INSTRUCTION_BYTES]);
} RefreshCounter;

// `chip` is the CPU's own struct, as `Computer.cpu` points to it.
typedef struct {
    // Registers are numbered by their place in this list, which ends with NULL. It has "pc", "sp"
    // and "halted".
    const char *const *register_names;
    // The registers that allow interrupts when they are 1. The list ends with NULL.
    const char *const *interrupt_enables;
    // The last byte that was pushed lies so far above SP: 0 on a Z80, and 1 on a 6803.
    unsigned stack_offset;

    unsigned (*register_limit)(unsigned number);
    uint16_t (*get_register)(const void *chip, unsigned number);
    CpuState (*state)(const void *chip);
    // During a read: whether the byte is a part of the running instruction, and not data.
    bool (*is_operand)(const void *chip, uint16_t address);
    // Adds the registers as lines for a person.
    void (*describe)(const void *chip, Text *out);
    Disassembly (*disassemble)(const uint8_t bytes[MOST_INSTRUCTION_BYTES], uint16_t address);
    Flow (*flow)(const CpuStep *step);
    const RefreshCounter *refresh; // or NULL
} Cpu;

// The CPU must have a register of that name.
unsigned cpu_register_number(const Cpu *cpu, const char *name);
