// A computer in a script's hands. It runs on request, while its system's rules watch it.
//
// A function that runs the computer fails when a finding reaches the session's `fail_on` level,
// when a hook fails, or when the host's time is up. The computer then stands where that happened,
// and can go on.
#pragma once

#include "computer/names.h"
#include "session/recorder.h"
#include "session/trace.h"

// Findings to ignore.
typedef struct {
    const Rule *rule; // NULL for any
    bool has_location;
    MemoryRange range;
} Allowance;

// A script's reads of RAM that the program has not written, in a session that `tracks_writes`.
typedef struct {
    bool happened;
    uint16_t address; // of the first
    bool pretends;    // that all such bytes hold `value`
    uint8_t value;
} UnwrittenPeeks;

// Watches a session besides the rules. The debugger is one. Its own struct begins with this one.
typedef struct Instrument Instrument;

struct Instrument {
    // Fills in an empty observer with what it needs now. The session passes on no reads of
    // operands. If its `executing` returns true, it has stopped the computer, and is not asked
    // again for that instruction.
    void (*watch)(Instrument *instrument, Observer *observer);
    // Comes whenever the computer has stopped in a run, between two instructions. Here it may look
    // at anything and change it. A failure ends the run.
    bool (*stopped)(Instrument *instrument, bool frame_has_ended, Error *error);
    // Comes when the computer was restored from a snapshot, or switched on.
    void (*state_replaced)(Instrument *instrument);
    void (*free)(Instrument *instrument);
    bool may_look_at_pictures;
};

typedef struct {
    Harness harness; // the session, as its system sees it
    int references;
    Snapshot now;
    Instrument *instrument; // or NULL
    Recorder recorder;
    Trace *trace; // of the test that is using the session, which owns it; or NULL

    // The first is what the computer has. It passes events on to the other two.
    Observer observer, rules_observer, instrument_observer;
    bool program_has_started;
    bool rules_may_look_at_pictures;

    Findings findings;
    Level fail_on;
    Allowance *allowances;
    size_t allowance_count;
    UnwrittenPeeks unwritten_peeks;
    const TimeLimit *time_limit; // NULL for none
    bool from_power_on;

    Symbols *symbols; // NULL until they are needed
    bool symbols_are_bad;

    // The run in progress.
    bool running, stopping;
    const MemoryRange *breakpoint; // or NULL
    bool arrived;                  // at the breakpoint; or in a boot, at the program
    char *failure;                 // why it was stopped, or NULL
} Session;

// It has no computer yet; see boot.h.
Session *session_new(void);
Session *session_share(Session *session);
void session_release(Session *session);

static inline const System *session_system(const Session *session)
{
    return session->now.computer->system;
}

// Both count from when the computer was handed to the script.
uint64_t session_frame(const Session *session);
uint64_t session_cycles(const Session *session);

// Fails inside a hook, where the computer is in the middle of a run.
bool session_check_free(const Session *session, Error *error);
// Fails during a recording too.
bool session_check_may_restore(const Session *session, Error *error);
bool session_run(Session *session, uint64_t frames, Error *error);
bool session_run_cycles(Session *session, uint64_t cycles, Error *error);
bool session_step(Session *session, Error *error);
// Stops before the instruction at `range`, the next time that it comes. `arrived` tells if it did.
bool session_run_to(Session *session, const MemoryRange *range, uint64_t frames, Error *error);

// A byte of memory, for the script.
uint8_t session_peek(Session *session, MemoryView view, uint16_t address);
void session_apply(Session *session, const Action *action);
void session_set_register(Session *session, unsigned number, uint16_t value);
// The snapshot must be of the same system. Findings and hooks stay as they are.
void session_restore(Session *session, const Snapshot *snapshot);

// Loads the files beside the program when symbols are first needed, unless one was named.
bool session_load_symbols(Session *session, Error *error);
// If they cannot be loaded, there are none.
const Symbols *session_symbols(Session *session);
// For "line 100", the value is the address of that line's text.
bool session_resolve(Session *session, const char *expression, SymbolValue *value, Error *error);
// As location_describe.
char *session_describe(Session *session, Location location);

// These are in observer.c.

// Call it after changing what the rules, the instrument or the recorder are to watch.
void session_update_traps(Session *session);
// For an observer: ends the computer's run as soon as possible.
void session_stop(Session *session);

// These are in faults.c.

// A fault that reaches `fail_on` stops the computer, and sets `failure`.
void session_add_fault(Session *session, const Fault *fault);
// As `Harness.count_again`.
bool session_count_again(Session *session, const Rule *rule, Location location);
bool session_take_failure(Session *session, Error *error);
// Adds a fault that is seen outside a run, and fails if it reaches `fail_on`.
bool session_report(Session *session, const Fault *fault, Error *error);
