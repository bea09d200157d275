#include "lua/session.h"

#include "debug/debugger.h"
#include "session/lines.h"

#define SESSION "msx.session"

enum { STACK_FOR_HOOK = 8, LISTENER_ARGUMENTS = 4 };

static int collect(lua_State *lua)
{
    Session **session = luaL_checkudata(lua, 1, SESSION);
    session_release(*session);
    *session = NULL;
    return 0;
}

void bind_define_session(lua_State *lua)
{
    static const luaL_Reg methods[] = {{"__gc", collect}, {NULL, NULL}};
    bind_new_type(lua, SESSION, methods);
}

Session **bind_new_session(lua_State *lua)
{
    Session **session = lua_newuserdatauv(lua, sizeof(Session *), SESSION_USER_VALUES);
    *session = NULL;
    luaL_setmetatable(lua, SESSION);
    return session;
}

void bind_push_session(lua_State *lua, Session *session)
{
    Session **handle = bind_new_session(lua);
    *handle = session_share(session);
}

// The context is the Lua state that is running the computer. Its current C function is the
// method that started the run, so the session is at index 1.
static bool deliver(void *context, const HookEvent *event, Error *error)
{
    lua_State *lua = context;
    if (!lua_checkstack(lua, STACK_FOR_HOOK))
        return FAIL(error, "there is no room on Lua's stack for a hook");
    lua_getiuservalue(lua, 1, SESSION_HOOK_LISTENER);
    lua_pushinteger(lua, (lua_Integer)event->id);
    lua_pushinteger(lua, event->address);
    lua_pushinteger(lua, event->value);
    lua_pushinteger(lua, event->pc);
    if (lua_pcall(lua, LISTENER_ARGUMENTS, 0, 0) == LUA_OK)
        return true;
    bind_keep_error(lua);
    return FAIL(error, "a hook failed");
}

Session *bind_session_quietly(lua_State *lua)
{
    return *(Session **)luaL_checkudata(lua, 1, SESSION);
}

Session *bind_session(lua_State *lua)
{
    Session *session = bind_session_quietly(lua);
    const LuaHost *host = bind_host(lua);
    luaL_argcheck(lua, session, 1, "the machine no longer exists");
    if (host->machine_used)
        host->machine_used(host->context, session);
    if (!session->running) {
        Hooks *hooks = &debugger_of(session)->hooks;
        hooks->deliver = deliver;
        hooks->context = lua;
    }
    return session;
}

// Asks the library whether the text at `index` is a C expression. The session is at index 1.
static bool resolve_c_expression(lua_State *lua, Session *session, int index, SymbolValue *value)
{
    enum { ADDRESS = -3, IS_IN_PROGRAM, BANK, RESULTS = 3 };
    lua_getglobal(lua, "require");
    lua_pushliteral(lua, "msx.c.location");
    lua_call(lua, 1, 1);
    lua_getfield(lua, -1, "resolve");
    lua_pushvalue(lua, 1);
    lua_pushvalue(lua, index);
    lua_call(lua, 2, RESULTS);
    bool is_c = !lua_isnil(lua, ADDRESS);
    uint16_t address = (uint16_t)lua_tointeger(lua, ADDRESS);
    *value = (SymbolValue){address, (int)luaL_optinteger(lua, BANK, NO_BANK)};
    if (lua_toboolean(lua, IS_IN_PROGRAM))
        value->symbol = symbols_before(session->symbols, address, value->bank);
    lua_pop(lua, RESULTS + 1);
    return is_c;
}

SymbolValue bind_symbol_value(lua_State *lua, Session *session, int index)
{
    SymbolValue value = {.bank = NO_BANK};
    Error error;
    if (lua_type(lua, index) != LUA_TSTRING)
        value.value = (uint32_t)luaL_checkinteger(lua, index);
    else if (!session_resolve(session, lua_tostring(lua, index), &value, &error) &&
             !(session->symbols && resolve_c_expression(lua, session, index, &value)))
        bind_fail(lua, &error);
    return value;
}

MemoryRange bind_range(lua_State *lua, Session *session, int index)
{
    SymbolValue value = bind_symbol_value(lua, session, index);
    uint16_t line = 0;
    if (lua_type(lua, index) == LUA_TSTRING && lines_parse(lua_tostring(lua, index), &line))
        return lines_range(session->now.computer, line);
    return range_of_value(session->symbols, session->now.computer, &value);
}
