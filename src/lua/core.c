// The module "msx.core", and the helpers that its parts share.
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/path.h"
#include "base/suggest.h"
#include "lua/bindings.h"

int bind_fail(lua_State *lua, const Error *error)
{
    lua_pushstring(lua, error->text);
    return lua_error(lua);
}

int bind_script_line(lua_State *lua)
{
    enum { DEEPEST_SEARCH = 200 };
    lua_Debug frame;
    for (int level = 0; level < DEEPEST_SEARCH && lua_getstack(lua, level, &frame); level++) {
        lua_getinfo(lua, "Sl", &frame);
        if (frame.source[0] == '@' && strcmp(frame.source + 1, bind_host(lua)->script) == 0)
            return frame.currentline;
    }
    return 0;
}

// A path that was typed on the command line keeps its meaning there.
static bool is_argument(const LuaHost *host, const char *path)
{
    for (int i = 0; i < host->argument_count; i++)
        if (strcmp(host->arguments[i], path) == 0)
            return true;
    return false;
}

const char *bind_path(lua_State *lua, int index)
{
    const LuaHost *host = bind_host(lua);
    const char *path = luaL_checkstring(lua, index);
    char *folder = path_folder(host->script);
    char *joined = path_join(is_argument(host, path) ? "." : folder, path);
    char *shown = path_for_user(joined);
    // Through a link to a folder, ".." does not lead where the tidied path would.
    path = lua_pushstring(lua, file_exists(joined) && !file_exists(shown) ? joined : shown);
    free(shown);
    free(joined);
    free(folder);
    return path;
}

void bind_new_type(lua_State *lua, const char *name, const luaL_Reg *methods)
{
    luaL_newmetatable(lua, name);
    luaL_setfuncs(lua, methods, 0);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -2, "__index");
}

void bind_set_integer(lua_State *lua, const char *key, lua_Integer value)
{
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, key);
}

void bind_set_string(lua_State *lua, const char *key, const char *value)
{
    lua_pushstring(lua, value);
    lua_setfield(lua, -2, key);
}

void bind_set_boolean(lua_State *lua, const char *key, bool value)
{
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, key);
}

void bind_set_bytes(lua_State *lua, const char *key, const uint8_t *bytes, size_t count)
{
    lua_createtable(lua, (int)count, 1);
    for (size_t i = 0; i < count; i++) {
        lua_pushinteger(lua, bytes[i]);
        lua_rawseti(lua, -2, (lua_Integer)i);
    }
    lua_setfield(lua, -2, key);
}

// unknown(kind, word, candidates) gives the message for a word that is none of the candidates.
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

static int write_file(lua_State *lua)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 2, &size);
    Error error;
    return file_write(bind_path(lua, 1), bytes, size, &error) ? 0 : bind_fail(lua, &error);
}

int bind_open_core(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"boot", bind_boot},
                                         {"unknown", unknown},
                                         {"script_line", script_line},
                                         {"write_file", write_file},
                                         {NULL, NULL}};
    bind_define_machine(lua);
    bind_define_picture(lua);
    lua_newtable(lua);
    luaL_setfuncs(lua, functions, 0);
    return 1;
}
