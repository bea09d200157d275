#include "lua/definitions.h"

#include <lualib.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "lua/methods.h"
#include "lua/project_machines.h"
#include "lua/systems/bindings.h"
#include "systems/registry.h"

// A longer chain of definitions that refer to each other is treated as a cycle.
enum { DEEPEST_NESTING = 16 };
enum { STACK_FOR_DEFINITION = 16 };

extern const EmbeddedFile lua_library[];

// The table of definitions is at index 1. A definition is taken out of it once it has been read.
typedef struct {
    lua_State *lua;
    int depth; // how many definitions are being read
    Error error;
    bool error_names_machine; // only the innermost definition puts its name before the error
} Reader;

static bool define(Reader *reader, const char *name);

// Does nothing if the table has no such definition, or if the definition has been read already.
static bool define_if_pending(Reader *reader, const char *name)
{
    bool is_pending = lua_getfield(reader->lua, 1, name) != LUA_TNIL;
    lua_pop(reader->lua, 1);
    if (!is_pending)
        return true;
    return define(reader, name);
}

// The member is on top of the stack.
static bool find_member(Reader *reader, ModelSet *member)
{
    if (lua_type(reader->lua, -1) != LUA_TSTRING)
        return FAIL(&reader->error, "a set must be a list of machine names");
    const char *name = lua_tostring(reader->lua, -1);
    if (!define_if_pending(reader, name))
        return false;
    return registry_find_set(name, member, &reader->error);
}

static bool define_set(Reader *reader, const char *name)
{
    lua_State *lua = reader->lua;
    const Model **models = NULL;
    size_t count = 0;
    for (lua_Integer i = 1; i <= (lua_Integer)lua_rawlen(lua, -1); i++) {
        ModelSet member;
        lua_rawgeti(lua, -1, i);
        bool found = find_member(reader, &member);
        lua_pop(lua, 1);
        if (!found) {
            free(models);
            return false;
        }
        for (size_t k = 0; k < member.count; k++)
            *APPEND(models, count) = member.items[k];
    }
    registry_add_set(name, (ModelSet){models, count});
    return true;
}

static bool define_model(Reader *reader, const char *name)
{
    lua_State *lua = reader->lua;
    const char *other = NULL;
    if (lua_getfield(lua, -1, "like") == LUA_TSTRING)
        other = lua_tostring(lua, -1);
    lua_pop(lua, 1); // The table keeps the string alive.
    if (!other)
        return FAIL(&reader->error, "the definition needs a machine to start from, as in { like = "
                                    "\"msx2\", cartridge = 2 }");
    if (!define_if_pending(reader, other))
        return false;
    const Model *like = registry_find(other, &reader->error);
    if (!like)
        return false;
    const Model *model = bindings_of(like->system)->read_model(lua, name, like, &reader->error);
    if (!model)
        return false;
    registry_add(model);
    return true;
}

// The definition is on top of the stack.
static bool read_definition(Reader *reader, const char *name)
{
    if (!lua_istable(reader->lua, -1))
        return FAIL(&reader->error, "the definition must be a table");
    bool is_list = lua_rawlen(reader->lua, -1) > 0;
    if (is_list)
        return define_set(reader, name);
    return define_model(reader, name);
}

static bool define(Reader *reader, const char *name)
{
    lua_State *lua = reader->lua;
    if (reader->depth > DEEPEST_NESTING)
        return FAIL(&reader->error,
                    "the definition refers to itself, directly or through other definitions");
    if (!registry_check_new_name(name, &reader->error))
        return false;
    luaL_checkstack(lua, STACK_FOR_DEFINITION, NULL);
    lua_getfield(lua, 1, name);
    reader->depth++;
    bool ok = read_definition(reader, name);
    reader->depth--;
    lua_pop(lua, 1);
    lua_pushnil(lua);
    lua_setfield(lua, 1, name);
    if (!ok && !reader->error_names_machine) {
        error_set(&reader->error, "machines: %s: %s", name, reader->error.text);
        reader->error_names_machine = true;
    }
    return ok;
}

static bool read_names(lua_State *lua, StringList *names, Error *error)
{
    for (lua_pushnil(lua); lua_next(lua, 1); lua_pop(lua, 1)) {
        if (lua_type(lua, -2) != LUA_TSTRING)
            return FAIL(error, "machines: each machine needs a name, as in { mine = { ... } }");
        string_list_add(names, alloc_string(lua_tostring(lua, -2)));
    }
    string_list_sort_unique(names);
    return true;
}

// define_machines { name = definition, ... }
static int define_machines(lua_State *lua)
{
    Reader reader = {lua};
    StringList names = {0};
    bool ok = read_names(lua, &names, &reader.error);
    for (size_t i = 0; ok && i < names.count; i++)
        ok = define_if_pending(&reader, names.items[i]);
    string_list_free(&names);
    if (!ok)
        return bind_fail(lua, &reader.error);
    return 0;
}

static int define_project_machines(lua_State *lua)
{
    project_machines_record(lua);
    return define_machines(lua);
}

const luaL_Reg bind_definition_functions[] = {{"define_machines", define_project_machines},
                                              {NULL, NULL}};

void definitions_add_library(void)
{
    lua_State *lua = alloc_checked(luaL_newstate());
    luaL_openlibs(lua);
    lua_pushcfunction(lua, define_machines);
    luaL_loadstring(lua, embedded_text(lua_library, "msx.machines"));
    lua_call(lua, 0, 1);
    lua_call(lua, 1, 0);
    lua_close(lua);
}
