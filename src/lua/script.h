// Runs a Lua file: as a plain script, as a spec, or as a project's configuration.
#pragma once

#include "lua/host.h"

typedef struct Script Script;

typedef enum { OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_SKIPPED } OutcomeKind;

// Its strings last until the next call on the script.
typedef struct {
    OutcomeKind kind;
    const char *message; // NULL if it passed
    int line;            // of the script, or 0
} Outcome;

typedef struct {
    const char *name;
    int line;
    bool joins; // it must be run in the same state as the one before
} SpecTest;

// Reads and compiles `host->script`. The host must outlive the result, which is never NULL.
Script *script_open(const LuaHost *host, Outcome *outcome);
void script_close(Script *script);

// For an expression in which `m` is the machine. It must be evaluated in a hook of that.
Script *script_open_condition(const LuaHost *host, const char *expression, Session *session,
                              Outcome *outcome);
Outcome script_condition_holds(Script *script, bool *holds);

// For math.random.
void script_seed(Script *script, uint64_t seed);

Outcome script_run(Script *script);
// Adds the keys and values of the table that the script returns to `pairs`, in turn, as text.
Outcome script_read_table(Script *script, StringList *pairs);

// Runs the file's `describe` blocks, but none of its tests.
Outcome script_collect(Script *script, size_t *test_count);
// Tests are numbered from 1.
SpecTest script_test(Script *script, size_t number);
// `next` is the joining test that will be run next, or 0: a `teardown` follows the last of its
// block.
Outcome script_run_test(Script *script, size_t number, size_t next);

// Lets `require` find "msx" and its parts in a Lua state that is not a Script's.
struct lua_State;
void script_offer_library(struct lua_State *lua, const LuaHost *host);
