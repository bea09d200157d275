#include "lua/core.h"

#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "lua/methods.h"
#include "lua/session.h"
#include "lua/source.h"
#include "lua/systems/bindings.h"

// unknown(kind, word, candidates) returns the message for a word that is none of the candidates.
static int unknown(lua_State *lua)
{
    Suggestion suggestion = {.word = luaL_checkstring(lua, 2)};
    for (lua_Integer i = 1; lua_geti(lua, 3, i) == LUA_TSTRING; i++) {
        suggestion_offer(&suggestion, lua_tostring(lua, -1));
        lua_pop(lua, 1);
    }
    Error error;
    suggestion_fail(&suggestion, luaL_checkstring(lua, 1), &error);
    lua_pushstring(lua, error.text);
    return 1;
}

static int script_line(lua_State *lua)
{
    lua_pushinteger(lua, bind_script_line(lua));
    return 1;
}

// set_machine_shared(flag) records whether the running test shares a machine with another test.
static int set_machine_shared(lua_State *lua)
{
    bind_set_machine_shared(lua, lua_toboolean(lua, 1));
    return 0;
}

// random_state(random [, state]) returns the state of the function math.random as a string, or sets
// it. Lua has no call for this, but keeps the state as the bytes of the function's upvalue.
static int random_state(lua_State *lua)
{
    size_t given_size = 0;
    const char *given = luaL_optlstring(lua, 2, NULL, &given_size);
    bool has_state =
        lua_iscfunction(lua, 1) && lua_getupvalue(lua, 1, 1) && lua_type(lua, -1) == LUA_TUSERDATA;
    if (!has_state)
        return 0;
    void *state = lua_touserdata(lua, -1);
    size_t size = lua_rawlen(lua, -1);
    if (given) {
        luaL_argcheck(lua, given_size == size, 2, "it is not a state of that function");
        memcpy(state, given, size);
    }
    lua_pushlstring(lua, state, size);
    return 1;
}

// read_text(path) returns the text as UTF-8. The path is not resolved against the script's folder.
static int read_text(lua_State *lua)
{
    FileData file;
    Error error;
    source_warn(luaL_checkstring(lua, 1));
    if (!source_read(luaL_checkstring(lua, 1), &file, &error))
        return bind_fail(lua, &error);
    lua_pushlstring(lua, (const char *)file.bytes, file.size);
    free(file.bytes);
    return 1;
}

// write_file(path, bytes)
static int write_file(lua_State *lua)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 2, &size);
    Error error;
    if (!file_write(bind_path(lua, 1), bytes, size, &error))
        return bind_fail(lua, &error);
    return 0;
}

// Adds the functions of all `tables` to the table on top of the stack. The list ends with NULL.
static void add_tables(lua_State *lua, const luaL_Reg *const *tables)
{
    for (; *tables; tables++)
        luaL_setfuncs(lua, *tables, 0);
}

static void define_session(lua_State *lua)
{
    static const luaL_Reg *const methods[] = {bind_time_methods,      bind_memory_methods,
                                              bind_code_methods,      bind_io_methods,
                                              bind_sound_methods,     bind_variable_methods,
                                              bind_c_program_methods, bind_write_methods,
                                              bind_sight_methods,     NULL};
    bind_define_session(lua);
    add_tables(lua, methods);
    for (const SystemBindings *const *system = system_bindings; *system; system++)
        add_tables(lua, (*system)->methods);
    lua_pop(lua, 1);
}

int bind_open_core(lua_State *lua)
{
    static const luaL_Reg own[] = {{"unknown", unknown},
                                   {"script_line", script_line},
                                   {"set_machine_shared", set_machine_shared},
                                   {"random_state", random_state},
                                   {"read_text", read_text},
                                   {"write_file", write_file},
                                   {NULL, NULL}};
    static const luaL_Reg *const functions[] = {own,
                                                bind_boot_functions,
                                                bind_failure_functions,
                                                bind_picture_functions,
                                                bind_golden_functions,
                                                bind_definition_functions,
                                                bind_spec_functions,
                                                bind_c_program_functions,
                                                bind_action_functions,
                                                bind_sight_functions,
                                                NULL};
    define_session(lua);
    bind_define_snapshot(lua);
    bind_define_picture(lua);
    bind_define_recording(lua);
    bind_define_sight(lua);
    lua_newtable(lua);
    add_tables(lua, functions);
    for (const SystemBindings *const *system = system_bindings; *system; system++)
        luaL_setfuncs(lua, (*system)->functions, 0);
    return 1;
}
