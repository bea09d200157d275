#include "lua/project_machines.h"

#include <ctype.h>
#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "formats/media/rom.h"
#include "lua/bind.h"
#include "lua/methods.h"
#include "os/file.h"

// No valid definition is nested as deeply. The limit ends a table that contains itself.
enum { DEEPEST_TABLE = 12, STACK_FOR_TABLE = 4 };

// Like the machines in the registry, it lasts as long as the process.
static ProjectMachines recorded;

typedef struct {
    lua_State *lua;
    Text chunk;
    StringList file_sums;
    bool has_function; // A metatable computes fields, so they cannot be listed.
} Writer;

typedef struct {
    int depth;
    bool is_firmware; // The value lies in a `firmware` table, whose strings may name files.
} Nesting;

static void write_value(Writer *writer, int index, Nesting nesting);

static void write_string(Writer *writer, int index)
{
    size_t length = 0;
    const char *bytes = lua_tolstring(writer->lua, index, &length);
    text_add(&writer->chunk, "\"");
    for (size_t i = 0; i < length; i++)
        text_addf(&writer->chunk, isalnum((uint8_t)bytes[i]) ? "%c" : "\\%03d", (uint8_t)bytes[i]);
    text_add(&writer->chunk, "\"");
}

static void add_file_sum(Writer *writer, int index)
{
    int top = lua_gettop(writer->lua);
    const char *path = bind_path(writer->lua, index);
    FileData file = {0};
    Error unused;
    if (file_info(path).kind == FILE_IS_PLAIN && file_read(path, ROM_SIZE_LIMIT, &file, &unused)) {
        Sha1 sum = sha1_of(file.bytes, file.size);
        string_list_add(&writer->file_sums, string_format("%s %s\n", sum.hex, path));
    }
    free(file.bytes);
    lua_settop(writer->lua, top);
}

static bool is_string(lua_State *lua, int index, const char *wanted)
{
    return lua_type(lua, index) == LUA_TSTRING && strcmp(lua_tostring(lua, index), wanted) == 0;
}

static void write_fields(Writer *writer, int table, Nesting nesting)
{
    lua_State *lua = writer->lua;
    text_add(&writer->chunk, "{");
    for (lua_pushnil(lua); lua_next(lua, table); lua_pop(lua, 1)) {
        int value = lua_gettop(lua), key = value - 1;
        // A table that is its own metatable has the key __index.
        if (!lua_isstring(lua, key) || (nesting.depth > 1 && is_string(lua, key, "__index")))
            continue;
        Nesting inner = {nesting.depth, nesting.is_firmware || is_string(lua, key, "firmware")};
        text_add(&writer->chunk, "[");
        write_value(writer, key, (Nesting){0});
        text_add(&writer->chunk, "]=");
        write_value(writer, value, inner);
        text_add(&writer->chunk, ",");
    }
    text_add(&writer->chunk, "}");
}

// A definition may inherit fields from another table through its metatable.
static void write_table(Writer *writer, int table, Nesting nesting)
{
    lua_State *lua = writer->lua;
    nesting.depth++;
    luaL_checkstack(lua, STACK_FOR_TABLE, NULL);
    text_add(&writer->chunk, "setmetatable(");
    write_fields(writer, table, nesting);
    text_add(&writer->chunk, ",{");
    if (luaL_getmetafield(lua, table, "__index") != LUA_TNIL) {
        writer->has_function |= lua_isfunction(lua, -1);
        text_add(&writer->chunk, "__index=");
        write_value(writer, lua_gettop(lua), nesting);
        lua_pop(lua, 1);
    }
    text_add(&writer->chunk, "})");
}

static void write_value(Writer *writer, int index, Nesting nesting)
{
    lua_State *lua = writer->lua;
    int type = lua_type(lua, index);
    if (type == LUA_TSTRING) {
        write_string(writer, index);
        if (nesting.is_firmware)
            add_file_sum(writer, index);
    } else if (type == LUA_TNUMBER || type == LUA_TBOOLEAN) {
        text_add(&writer->chunk, luaL_tolstring(lua, index, NULL));
        lua_pop(lua, 1);
    } else if (type == LUA_TTABLE && nesting.depth < DEEPEST_TABLE) {
        write_table(writer, index, nesting);
    } else {
        text_add(&writer->chunk, "nil");
    }
}

// The order of a table's keys differs between processes.
static Sha1 sum_in_any_order(StringList *lines)
{
    Text all = {0};
    string_list_sort_unique(lines);
    for (size_t i = 0; i < lines->count; i++)
        text_add(&all, lines->items[i]);
    Sha1 sum = sha1_of(text_view(&all), all.length);
    text_free(&all);
    return sum;
}

void project_machines_record(lua_State *lua)
{
    if (recorded.script)
        return;
    Writer writer = {lua};
    text_add(&writer.chunk, "return ");
    write_value(&writer, 1, (Nesting){0});
    recorded = (ProjectMachines){alloc_string(bind_host(lua)->script),
                                 writer.has_function ? NULL : text_take(&writer.chunk),
                                 sum_in_any_order(&writer.file_sums)};
    text_free(&writer.chunk);
    string_list_free(&writer.file_sums);
}

ProjectMachines project_machines_recorded(void)
{
    return recorded;
}

static bool run_definitions(const ProjectMachines *machines, Error *error)
{
    LuaHost host = {.script = machines->script};
    lua_State *lua = alloc_checked(luaL_newstate());
    luaL_openlibs(lua);
    bind_set_host(lua, &host);
    lua_newtable(lua);
    luaL_setfuncs(lua, bind_definition_functions, 0);
    lua_getfield(lua, -1, "define_machines");
    bool ok = luaL_dostring(lua, machines->table) == LUA_OK && lua_pcall(lua, 1, 0, 0) == LUA_OK;
    if (!ok)
        error_set(error, "%s: %s", machines->script, luaL_tolstring(lua, -1, NULL));
    lua_close(lua);
    return ok;
}

bool project_machines_define(const ProjectMachines *machines, Error *error)
{
    if (!machines->script || recorded.script)
        return true;
    if (!machines->table)
        return FAIL(error,
                    "%s: machines: a definition gets its fields from a function, which a worker "
                    "process cannot call. Write the definition as a plain table",
                    machines->script);
    if (!run_definitions(machines, error))
        return false;
    if (strcmp(recorded.firmware.hex, machines->firmware.hex) != 0)
        return FAIL(error,
                    "a firmware file that %s names has changed since msxtest started. Start "
                    "msxtest again",
                    machines->script);
    return true;
}
