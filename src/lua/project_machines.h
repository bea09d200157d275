// A record of the machines that the project's msxtest.lua has defined. With it, another process can
// define them without running that file, which may print or start a build.
#pragma once

#include "base/error.h"
#include "base/sha1.h"

typedef struct {
    const char *script; // the file that defined them, or NULL if there are none
    const char *table;  // the definitions as a chunk of Lua, or NULL if they cannot be written so
    Sha1 firmware;      // of all the ROM files that they name
} ProjectMachines;

struct lua_State;

// Records the table of definitions at index 1. Call this before they are read, which empties it.
void project_machines_record(struct lua_State *lua);
ProjectMachines project_machines_recorded(void);
// Does nothing if this process has the machines already. Fails if a ROM file has changed.
bool project_machines_define(const ProjectMachines *machines, Error *error);
