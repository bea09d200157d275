// What the harness sees of a program that an interpreter runs, such as BASIC: its numbered lines,
// its subroutines and its variables. A system that has an interpreter gives a `SystemInterpreter`.
#pragma once

#include "computer/listing.h"
#include "computer/system.h"

typedef struct {
    bool is_on;        // the interpreter has been started
    bool runs_program; // It is not at its prompt. The fields below need this.
    uint16_t line;
    bool begins_line;      // The CPU is just before the first statement of that line.
    uint32_t program_mark; // It mostly changes when another program is loaded.
} InterpreterState;

// A subroutine that has not returned yet.
typedef struct {
    uint16_t line; // to which it will return
    bool is_event; // It has interrupted that line, which did not call it.
} LineCall;

enum { MOST_LINE_CALLS = 32, MOST_DIMENSIONS = 8 };

typedef struct {
    enum { VARIABLE_NUMBER, VARIABLE_STRING, VARIABLE_ARRAY } kind;
    double number;
    Text string; // in UTF-8. Whoever has the value frees it.
    size_t dimensions, sizes[MOST_DIMENSIONS];
    // From `get`: the bytes that each assignment writes. The size is 0 if there are none yet.
    uint16_t address, size;
} VariableValue;

struct SystemInterpreter {
    const char *language;
    // The CPU comes to this location just before each statement.
    Location statement_start;
    unsigned stop_key; // the number of the key that pauses or breaks any program

    // Only `set` changes the computer.
    InterpreterState (*state)(const Computer *computer);
    // The address of the line with that number, or 0.
    uint16_t (*find_line)(const Computer *computer, uint16_t number);
    // Whether a line starts at that address.
    bool (*line_at)(const Computer *computer, uint16_t address, uint16_t *number);
    // The program as it is now. The caller frees it.
    ProgramListing (*list)(const Computer *computer);
    // Returns how many there are. The innermost is the first.
    size_t (*calls)(const Computer *computer, LineCall calls[MOST_LINE_CALLS]);

    // `name` is as the program would write it. With empty brackets, `get` describes an array.
    bool (*get)(const Computer *computer, const char *name, VariableValue *value, Error *error);
    bool (*set)(Computer *computer, const char *name, const VariableValue *value, Error *error);
    // Adds lines for a person.
    void (*describe_variables)(const Computer *computer, Text *out);
};

static inline InterpreterState interpreter_state(const Computer *computer)
{
    const SystemInterpreter *interpreter = computer->system->interpreter;
    return interpreter ? interpreter->state(computer) : (InterpreterState){0};
}

// The system must have an interpreter.
static inline MemoryRange interpreter_statement_range(const Computer *computer)
{
    Location start = computer->system->interpreter->statement_start;
    return (MemoryRange){start.address, start.address, ANY_BANK, (uint16_t)(1U << start.memory)};
}

// For the address of the instruction that is about to run.
static inline bool interpreter_begins_statement(const Computer *computer, uint16_t address)
{
    const SystemInterpreter *interpreter = computer->system->interpreter;
    return interpreter && address == interpreter->statement_start.address &&
           computer_locate(computer, address).memory == interpreter->statement_start.memory;
}

// The address of the line that is running, or 0.
static inline uint16_t interpreter_line_address(const Computer *computer)
{
    InterpreterState state = interpreter_state(computer);
    return state.runs_program ? computer->system->interpreter->find_line(computer, state.line) : 0;
}
