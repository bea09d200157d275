// A machine in a script's hands: it runs on request, under the eyes of the probes.
//
// A function that runs the machine fails when a finding reaches the session's `fail_on` level, or
// when the host's time is up. The machine then stands where that happened, and can go on.
#pragma once

#include "formats/symbols.h"
#include "probe/key_watch.h"
#include "probe/moment.h"

// How long the work in hand may take on the host.
typedef struct {
    double seconds;
    double ends_at; // by clock_seconds(); 0 for no limit
} TimeLimit;

// Findings to pass over.
typedef struct {
    int rule; // -1 for any
    bool has_place;
    uint16_t first, last;
} Allowance;

typedef struct {
    int users;
    Moment now;
    MsxObserver observer;
    KeyWatch key_watch;

    Findings findings;
    Level fail_on;
    Allowance *allowances;
    size_t allowance_count;
    const TimeLimit *time_limit; // NULL for none

    Symbols symbols;
    bool from_power_on;
    bool booting;   // stop at the program's first instruction
    int breakpoint; // -1 for none
    bool arrived;   // at either
    char *failure;  // why the run in progress was stopped
} Session;

Session *session_new(void);
Session *session_share(Session *session);
void session_release(Session *session);
// Call it after changing what the probes are to watch.
void session_set_traps(Session *session);

// Since the machine was handed to the script.
uint64_t session_frame(const Session *session);
uint64_t session_cycles(const Session *session);

bool session_run(Session *session, uint64_t frames, Error *error);
bool session_run_cycles(Session *session, uint64_t cycles, Error *error);
// Stops before the instruction at `address`, the next time that it comes. `arrived` tells if it
// did.
bool session_run_to(Session *session, uint16_t address, uint64_t frames, Error *error);
void session_apply(Session *session, const MsxAction *action);
// Findings are not undone: they were seen.
void session_restore(Session *session, const Moment *snapshot);

// Adds a fault that no probe of the running machine can see. Fails as a run would.
bool session_report(Session *session, const Fault *fault, Error *error);
// Loads the file beside the program when symbols are first needed, unless one was named.
bool session_resolve(Session *session, const char *expression, uint16_t *address, Error *error);
// "4014h (main+4)". The caller frees it.
char *session_describe_address(Session *session, uint16_t address);

// From now. 0 seconds is no limit.
TimeLimit time_limit_start(double seconds);
bool time_limit_check(const TimeLimit *limit, Error *error);
