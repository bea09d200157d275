// What the Lua bindings need from the code that runs the script.
#pragma once

#include "lua/expectation.h"
#include "session/session.h"

typedef struct {
    const char *script; // Paths in the script are relative to the script's folder.
    bool may_be_empty;
    const char *root; // The project root. `require` searches there too.
    char *const *arguments;
    int argument_count;

    // The defaults for msx.boot. The time limit also applies to the script itself.
    BootOptions boot;

    void *context;
    // Called whenever the script does something with a machine.
    void (*machine_used)(void *context, Session *session);
    // Called before a file is read for a machine, and with NULL for an option that is not set.
    void (*file_wanted)(void *context, const char *path);
    // Compares with the golden, but writes and reports nothing.
    GoldenVerdict (*try_golden)(void *context, const GoldenCheck *check);
    // Compares and reports, for a call at `line` of the script. A failure ends the script.
    bool (*expect)(void *context, const GoldenCheck *check, int line, Error *error);
    // Usually NULL. It is set when the bindings are loaded by another program, which may run any
    // file. It receives the path of the calling file, and must set `script` to that path.
    void (*called_from)(void *context, const char *script);
} LuaHost;
