// The table in which a machine is defined, as docs/machines.md describes it.
#pragma once

#include <lua.h>

#include "msx/profile.h"

// From the table on top of the stack. The result lasts as long as the process; NULL if it is not
// right.
const MsxProfile *machine_form_read(lua_State *lua, const char *name, const MsxProfile *like,
                                    Error *error);
