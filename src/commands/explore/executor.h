// The machine on which `explore` plays its moves. It also reproduces and minimises a hit.
#pragma once

#include "commands/explore/moves.h"
#include "lua/script.h"
#include "runner/settings.h"

typedef struct {
    const char *media;
    const char *mapper_name; // as the user wrote it, or NULL
    const char *condition;   // a Lua expression, or NULL
    bool wants_condition;    // true for --reach, and false for --never
    Level fail_on;
    uint64_t frames; // the budget of the whole search, or 0 for no limit
} ExploreRequest;

// What the search looks for: a finding, or a frame in which the user's condition is true.
typedef struct {
    bool is_condition;
    Finding finding; // It has only the fields that identify a finding, and owns no memory.
} Hit;

// How near the end of a frame came to the condition of --reach.
typedef struct {
    double distance; // INFINITY if it is not known
    uint64_t frame;
} Approach;

typedef struct {
    const Settings *settings;
    const ExploreRequest *request;
    Session *session;
    Snapshot start;       // at the program's first instruction
    TimeLimit time_limit; // of the whole search
    LuaHost host;
    Script *condition; // or NULL
    bool condition_held;
    uint64_t held_from; // the first frame in which the condition held
    // The last earlier frame in which it was true only because of uninitialised RAM; or 0.
    uint64_t ignored_until;
    int ignored_address;      // an address of such RAM, from any run so far; or NO_ADDRESS
    char *condition_error;    // or NULL
    Approach nearest, latest; // since the last snapshot was loaded
    uint64_t stop_frame;      // at whose end a move fails, or 0
    char *values_at_stop;     // of the condition's parts, in words; or NULL
} Executor;

enum { NO_ADDRESS = -1 };

#define NOT_REPRODUCED SIZE_MAX

// Fails if the machine cannot be built, if the boot has a fatal finding, or if the condition does
// not compile. Call executor_close after a failure too.
bool executor_open(Executor *executor, const Settings *settings, const ExploreRequest *request,
                   Error *error);
void executor_close(Executor *executor);
bool executor_is_out_of_time(const Executor *executor);

// Takes a snapshot without the history, which makes the snapshot much smaller.
void executor_save(const Executor *executor, Snapshot *snapshot);
// Restores the snapshot, and clears the findings and the state of the condition.
void executor_load(Executor *executor, const Snapshot *snapshot);
// Returns false after a fatal finding.
bool executor_play(Executor *executor, Move move);

// Plays the moves from the start, and stops at the hit. Returns how many moves that took, or
// NOT_REPRODUCED. If the hit is a hang, the moves are followed by a hang test of `hang_frames`.
size_t executor_reproduce(Executor *executor, const Moves *moves, const Hit *hit,
                          uint64_t hang_frames);
// Plays the moves from the start, up to the end of that frame, and sets `values_at_stop`.
void executor_play_to_frame(Executor *executor, const Moves *moves, uint64_t frame);
// Whether the program also ends up in a loop at that address when it gets no input. A program that
// does all its work in the interrupt handler behaves like that.
bool executor_idles_at(Executor *executor, uint16_t address);
// Removes and shortens moves as long as they still lead to the hit. The effort is limited.
void executor_minimise(Executor *executor, Moves *moves, const Hit *hit);
