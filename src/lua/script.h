// Runs a Lua file: as a plain script, as a spec, or as a project's configuration.
#pragma once

#include "lua/failure.h"
#include "lua/host.h"

typedef struct Script Script;

typedef enum { OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_SKIPPED } OutcomeKind;

// The message is valid until the next call on the script.
typedef struct {
    OutcomeKind kind;
    const char *message; // NULL if it passed
    int line;            // of the script, or 0
    FailureSubject subject;
} Outcome;

typedef struct {
    const char *name;
    int line;
    bool joins; // The test must run in the same Lua state as the previous test.
} SpecTest;

// Reads and compiles `host->script`. The host must outlive the result, which is never NULL.
Script *script_open(const LuaHost *host, Outcome *outcome);
void script_close(Script *script);

// Compiles an expression in which `m` is the session's machine. Call script_condition_holds only
// from a hook of that session.
Script *script_open_condition(const LuaHost *host, const char *expression, Session *session,
                              Outcome *outcome);
Outcome script_condition_holds(Script *script, bool *holds);

// How far that condition is from being true, and its values in words; see msx/distance.lua. The
// words are valid until the next call on the script. It returns false if it cannot tell.
bool script_condition_distance(Script *script, const char *expression, double *distance,
                               const char **words);

// Seeds math.random.
void script_seed(Script *script, uint64_t seed);

Outcome script_run(Script *script);
// Runs a script that returns a table. Adds each key and then its value to `pairs`, as text.
Outcome script_read_table(Script *script, StringList *pairs);

// Runs the file's `describe` blocks, but none of its tests.
Outcome script_collect(Script *script, size_t *test_count);
// Tests are numbered from 1.
SpecTest script_test(Script *script, size_t number);
// `next` is the test that will run next in this Lua state, or 0. It is needed because a `teardown`
// runs after the last test of its block.
Outcome script_run_test(Script *script, size_t number, size_t next);

// busted runs the body of a block only when its turn comes, and gives each block its own globals.
typedef enum { BUSTED_ORDER_SAME, BUSTED_ORDER_MAY_DIFFER, BUSTED_ORDER_NEEDED } BustedOrder;
// Returns whether busted's order could change the outcome of `script_collect` or of the last test.
BustedOrder script_compare_with_busted_order(Script *script);
// Returns whether the file must be collected again in busted's order. `test_count` is the number of
// tests that `script_collect` found.
bool script_needs_busted_order(Script *script, size_t test_count);
// Call this instead of `script_collect`. Afterwards, the script can be used only for `script_test`.
Outcome script_collect_in_busted_order(Script *script, size_t *test_count);
// Runs a test of a script that has not been collected. `number` must increase from call to call.
Outcome script_run_in_busted_order(Script *script, size_t number, const char *name, uint64_t seed,
                                   bool is_last);

// Lets `require` find "msx" and its parts in a Lua state that is not a Script's.
struct lua_State;
void script_offer_library(struct lua_State *lua, const LuaHost *host);
