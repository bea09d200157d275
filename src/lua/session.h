// The Lua type of a session. The other files in this folder define its methods.
#pragma once

#include "lua/bind.h"

// Lua's garbage collector sees only a pointer. So we report this size to the collector for each new
// session or snapshot.
enum { COMPUTER_KILOBYTES = 1024 };

// A session's handle has one user value, which is the function that receives the events of hooks.
enum { SESSION_HOOK_LISTENER = 1, SESSION_USER_VALUES = 1 };

// Leaves the type's table of methods on the stack.
void bind_define_session(lua_State *lua);
// Pushes an empty handle. The caller stores a session in it, which Lua will release.
Session **bind_new_session(lua_State *lua);
void bind_push_session(lua_State *lua, Session *session);

// Returns the session that is the first argument, and reports its use to the host.
Session *bind_session(lua_State *lua);
// Like bind_session, but it reports nothing, and returns NULL if the session no longer exists.
Session *bind_session_quietly(lua_State *lua);
// Each resolves the number, the symbol or the C expression at `index`, and raises an error if that
// fails.
SymbolValue bind_symbol_value(lua_State *lua, Session *session, int index);
MemoryRange bind_range(lua_State *lua, Session *session, int index);
