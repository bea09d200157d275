// The functions of "msx.core" that put a script's actions in the trace of its test.
#include <string.h>

#include "lua/methods.h"
#include "lua/session.h"

enum { MOST_LEVELS_SEARCHED = 32 }; // of Lua's call stack

// Levels 0 and 1 are the C function and the library's function that calls it.
enum { METHOD_LEVEL = 1, CALLER_LEVEL };

static bool is_of_library(const lua_Debug *frame)
{
    static const char start[] = "=msx";
    return strncmp(frame->source, start, sizeof start - 1) == 0;
}

// A tail call leaves no trace of its caller, so the level above it says nothing.
static bool is_tail_call(lua_State *lua)
{
    lua_Debug frame;
    return lua_getstack(lua, METHOD_LEVEL, &frame) && lua_getinfo(lua, "t", &frame) &&
           frame.istailcall;
}

// Of a deep stack, it keeps the innermost lines and the outermost line, which is the test's own.
// It returns false if the call is only a part of another method.
static bool find_lines(lua_State *lua, bool may_be_from_library, CallSite *site)
{
    lua_Debug frame;
    for (int level = CALLER_LEVEL; level < MOST_LEVELS_SEARCHED; level++) {
        if (!lua_getstack(lua, level, &frame) || !lua_getinfo(lua, "Sl", &frame))
            break;
        if (frame.source[0] == '@') {
            site->line_count = MIN(site->line_count + 1, ACTION_MOST_LINES);
            site->lines[site->line_count - 1] = (ScriptLine){frame.source + 1, frame.currentline};
        } else if (is_of_library(&frame)) {
            if (site->line_count)
                break;
            if (level == CALLER_LEVEL && !may_be_from_library && !is_tail_call(lua))
                return false;
        }
    }
    return true;
}

// trace_action(session, name, kind, [may_be_from_library]). What a hook does is left out, because
// it is a part of the action that runs the computer.
static int trace_action(lua_State *lua)
{
    Session *session = bind_session_quietly(lua);
    const LuaHost *host = bind_host(lua);
    if (!session || session->running)
        return 0;
    if (!session->trace && host->machine_used)
        host->machine_used(host->context, session);
    if (!session->trace)
        return 0;
    size_t length = 0;
    const char *name = luaL_checklstring(lua, 2, &length);
    lua_Integer kind = luaL_checkinteger(lua, 3);
    luaL_argcheck(lua, length < ACTION_NAME_SIZE, 2, "the name is too long");
    luaL_argcheck(lua, kind >= 0 && kind < SCRIPT_ACTION_KIND_COUNT, 3, "there is no such kind");
    CallSite site = {.kind = (ScriptActionKind)kind};
    memcpy(site.name, name, length + 1);
    if (find_lines(lua, lua_toboolean(lua, 4), &site))
        trace_add_action(session->trace, &session->now, &site);
    return 0;
}

// trace_typing(session, text)
static int trace_typing(lua_State *lua)
{
    Session *session = bind_session_quietly(lua);
    if (session && session->trace)
        trace_add_typing(session->trace, &session->now, luaL_checkstring(lua, 2));
    return 0;
}

// trace_failure(session, line) does nothing unless the test has used the machine.
static int trace_failure(lua_State *lua)
{
    Session *session = bind_session_quietly(lua);
    ScriptLine line = {bind_host(lua)->script, (int)luaL_checkinteger(lua, 2)};
    if (session && session->trace)
        trace_add_failure(session->trace, &session->now, line);
    return 0;
}

// restart_trace(session)
static int restart_trace(lua_State *lua)
{
    Session *session = bind_session_quietly(lua);
    if (session && session->trace) {
        trace_free(session->trace);
        session->trace = trace_new(&session->now);
    }
    return 0;
}

// action_kinds() returns the number of each kind by its name.
static int action_kinds(lua_State *lua)
{
    lua_newtable(lua);
    for (int kind = 0; kind < SCRIPT_ACTION_KIND_COUNT; kind++)
        bind_set_integer(lua, script_action_kinds[kind], kind);
    return 1;
}

const luaL_Reg bind_action_functions[] = {
    {"trace_action", trace_action},   {"trace_typing", trace_typing},
    {"trace_failure", trace_failure}, {"restart_trace", restart_trace},
    {"action_kinds", action_kinds},   {NULL, NULL}};
