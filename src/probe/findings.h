// Faults that the machine saw in the program: one finding for each rule and place, with a count.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

// LEVEL_NEVER is for `fail_on` alone.
typedef enum { LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR, LEVEL_FATAL, LEVEL_NEVER } Level;

typedef enum {
    RULE_DI_HALT,
    RULE_WILD_PC,
    RULE_RESET,
    RULE_NEVER_STARTED,
    RULE_NEEDS_BASIC,
    RULE_INIT_RETURNED,
    RULE_BLANK_SCREEN,
    RULE_GUEST_ASSERT,
    RULE_BIOS_STUB,
    RULE_COUNT
} Rule;

// Both end with NULL.
extern const char *const level_names[];
extern const char *const rule_names[];

Level rule_level(Rule rule);
bool level_from_name(const char *name, Level *level, Error *error);

// As a probe sees it.
typedef struct {
    Rule rule;
    uint16_t pc;
    // For a fault that is an arrival at `pc`: when the instruction that led there ended; else 0.
    uint64_t arrived_at;
    char message[400];
} Fault;

typedef struct {
    Rule rule;
    uint16_t pc;
    int bank;       // -1 where the memory has none
    char *symbol;   // "name+4", or NULL
    char *source;   // "game.c:12", or NULL
    uint64_t frame; // of the first time
    uint64_t count;
    char *message;
} Finding;

typedef struct {
    Finding *items;
    size_t count;
} Findings;

// The finding to which a fault at this place adds, or NULL if it needs a new one. A program gone
// astray has faults everywhere, so past some number of places they all add to the last.
Finding *findings_match(Findings *findings, Rule rule, uint16_t pc, int bank);
void findings_free(Findings *findings);
// "di-halt at 4010h (main+4), frame 3: ...". The caller frees it.
char *finding_describe(const Finding *finding);
