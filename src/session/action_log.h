// What a script did to one computer, in order, and from which lines. An action of a script is a
// call such as m:press or m:wait. It lasts until the next action begins.
#pragma once

#include "base/text.h"

typedef enum {
    SCRIPT_ACTION_RUN,         // only lets time pass
    SCRIPT_ACTION_WAIT,        // runs until something happens
    SCRIPT_ACTION_INPUT,       // of a key or a controller
    SCRIPT_ACTION_CHANGE,      // a poke, a call of a routine, or other media
    SCRIPT_ACTION_EXPECTATION, // a check that may fail
    SCRIPT_ACTION_JUMP,        // a boot, a restore or a power cycle
    SCRIPT_ACTION_KIND_COUNT
} ScriptActionKind;

extern const char *const script_action_kinds[SCRIPT_ACTION_KIND_COUNT];

enum { ACTION_MOST_LINES = 4, ACTION_NAME_SIZE = 32 };

// A point in a test. Frames alone do not tell it, because a test can go back. So each jump begins
// a new take.
typedef struct {
    uint64_t take, frame;
} TraceTime;

typedef struct {
    const char *file;
    int line;
} ScriptLine;

// Where a script calls a method. The call's own line is first, and then come those of its callers.
typedef struct {
    char name[ACTION_NAME_SIZE];
    ScriptActionKind kind;
    ScriptLine lines[ACTION_MOST_LINES];
    size_t line_count;
} CallSite;

typedef struct {
    size_t site; // an index of `sites`
    TraceTime start;
    uint64_t end_frame;
    uint64_t count; // Short calls from one site in a row make one action.
    bool is_first_of_site, failed;
} ScriptAction;

// It may be all zeroes. A very long log loses some of the actions that loops repeat.
typedef struct {
    ScriptAction *actions;
    CallSite *sites;
    size_t count, site_count;
    size_t count_after_thinning;
    StringList files; // that the sites point to
} ActionLog;

// Copies what it needs of `site`.
void action_log_add(ActionLog *log, const CallSite *site, TraceTime now);
// The latest action has lasted until that frame.
void action_log_extend(ActionLog *log, uint64_t frame);
// Marks the latest action if it came from that line. Otherwise it adds the line as an action.
void action_log_fail_at(ActionLog *log, ScriptLine line, TraceTime now);
void action_log_fail_expectation(ActionLog *log);
void action_log_free(ActionLog *log);

static inline const CallSite *action_log_site(const ActionLog *log, size_t action)
{
    return &log->sites[log->actions[action].site];
}
