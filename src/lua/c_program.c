// What the library in scripts/lib/msx/c needs to know about a C program and its sources.
#include <stdlib.h>

#include "formats/symbols/sources.h"
#include "formats/text/text_file.h"
#include "lua/methods.h"
#include "lua/session.h"
#include "os/path.h"

static const Symbols *checked_symbols(lua_State *lua, Session *session)
{
    Error error;
    if (!session_load_symbols(session, &error))
        bind_fail(lua, &error);
    return session->symbols;
}

static const char *project_root(lua_State *lua)
{
    const char *root = bind_host(lua)->root;
    return root ? root : ".";
}

static int push_strings(lua_State *lua, const StringList *list)
{
    lua_createtable(lua, (int)list->count, 0);
    for (size_t i = 0; i < list->count; i++) {
        lua_pushstring(lua, list->items[i]);
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int has_c_types(lua_State *lua)
{
    lua_pushboolean(lua, session_symbols(bind_session(lua))->c_records.length > 0);
    return 1;
}

// c_records() returns the records of the .cdb file and the path of the symbol file, or nothing.
static int c_records(lua_State *lua)
{
    const Symbols *symbols = checked_symbols(lua, bind_session(lua));
    if (!symbols->c_records.length)
        return 0;
    bind_push_text(lua, &symbols->c_records);
    bind_push_and_free(lua, path_absolute(symbols->paths.items[0]));
    return 2;
}

// source_paths() returns the paths of the files that have code. They need not exist.
static int source_paths(lua_State *lua)
{
    Session *session = bind_session(lua);
    checked_symbols(lua, session);
    symbols_locate_sources(session->symbols, project_root(lua));
    return push_strings(lua, &session->symbols->source_paths);
}

// find_symbol(name) returns the value and the bank of the symbol with exactly that name, or
// nothing.
static int find_symbol(lua_State *lua)
{
    Session *session = bind_session(lua);
    const char *name = luaL_checkstring(lua, 2);
    const Symbol *symbol = symbols_find(session_symbols(session), name);
    if (!symbol)
        symbol = symbols_find_standard(session_system(session)->memory->standard_symbols, name);
    if (!symbol)
        return 0;
    lua_pushinteger(lua, symbol->value);
    if (symbol->bank < 0)
        return 1;
    lua_pushinteger(lua, symbol->bank);
    return 2;
}

// is_symbol(at) returns whether the address has a meaning that does not need the types of C.
static int is_symbol(lua_State *lua)
{
    Session *session = bind_session(lua);
    SymbolValue value;
    Error unused;
    lua_pushboolean(lua, lua_type(lua, 2) != LUA_TSTRING ||
                             session_resolve(session, lua_tostring(lua, 2), &value, &unused));
    return 1;
}

// is_ram(address) returns whether the CPU sees RAM there now.
static int is_ram(lua_State *lua)
{
    const Computer *computer = bind_session(lua)->now.computer;
    Location location = computer_locate(computer, (uint16_t)luaL_checkinteger(lua, 2));
    lua_pushboolean(lua, location.memory == computer->system->memory->ram);
    return 1;
}

// is_at_source_line() returns whether the CPU's next instruction is the first of a line of source.
static int is_at_source_line(lua_State *lua)
{
    Session *session = bind_session(lua);
    const Computer *computer = session->now.computer;
    const Symbols *symbols = session_symbols(session);
    Location next = computer_locate(computer, computer_cpu(computer).pc);
    const SourceLine *line =
        symbols_line_at(symbols, next.address, location_bank(symbols, computer, next));
    lua_pushboolean(lua,
                    line && line->address == next.address && !location_is_firmware(computer, next));
    return 1;
}

const luaL_Reg bind_c_program_methods[] = {{"has_c_types", has_c_types},
                                           {"c_records", c_records},
                                           {"source_paths", source_paths},
                                           {"find_symbol", find_symbol},
                                           {"is_symbol", is_symbol},
                                           {"is_ram", is_ram},
                                           {"is_at_source_line", is_at_source_line},
                                           {NULL, NULL}};

// read_source(path) returns the text and the absolute path, or nothing if the file cannot be read.
// The bytes are not decoded, since the compiler does not decode them.
static int read_source(lua_State *lua)
{
    const char *path = luaL_checkstring(lua, 1);
    FileData file = {0};
    Error unused;
    if (!file_exists(path) || !text_file_read(path, &file, &unused))
        return 0;
    lua_pushlstring(lua, (const char *)file.bytes, file.size);
    free(file.bytes);
    bind_push_and_free(lua, path_absolute(path));
    return 2;
}

static bool may_describe_c(const char *path)
{
    return path_has_extension(path, ".c") || path_has_extension(path, ".h") ||
           path_has_extension(path, ".cdb");
}

// find_sources() returns the paths of the project's sources, headers and .cdb files, in order.
static int find_sources(lua_State *lua)
{
    StringList paths = {0};
    Error unused;
    file_find(project_root(lua), may_describe_c, &paths, &unused);
    string_list_sort_unique(&paths);
    push_strings(lua, &paths);
    string_list_free(&paths);
    return 1;
}

const luaL_Reg bind_c_program_functions[] = {
    {"read_source", read_source}, {"find_sources", find_sources}, {NULL, NULL}};
