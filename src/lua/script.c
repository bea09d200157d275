#include "lua/script.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "lua/bind.h"
#include "lua/core.h"
#include "lua/session.h"
#include "lua/source.h"
#include "os/file.h"
#include "os/path.h"

enum { INSTRUCTIONS_BETWEEN_CLOCK_CHECKS = 100000 };

enum { MOST_CACHED_MODULES = 128 };

// Two values stay on the stack between calls: the module "msx.driver" and the compiled script.
enum { DRIVER = 1, CHUNK, KEPT = CHUNK };

// The stack indices of the results of a driver's function.
enum { RESULT_KIND = -4, RESULT_MESSAGE, RESULT_LINE, RESULT_VALUE, RESULT_COUNT = 4 };

extern const EmbeddedFile lua_library[];

struct Script {
    lua_State *lua;
};

// After the time limit, every instruction of the script raises an error, so that a pcall cannot
// keep the script running. The library, whose sources have names that start with =, may still run.
static void watch_clock(lua_State *lua, lua_Debug *frame)
{
    Error error;
    bool in_time = time_limit_check(bind_host(lua)->boot.time_limit, &error);
    lua_sethook(lua, watch_clock, LUA_MASKCOUNT, in_time ? INSTRUCTIONS_BETWEEN_CLOCK_CHECKS : 1);
    if (!in_time && lua_getinfo(lua, "S", frame) && frame->source[0] != '=')
        bind_fail(lua, &error);
}

static int collect_bytes(lua_State *lua, const void *bytes, size_t size, void *text)
{
    (void)lua;
    text_add_bytes(text, bytes, size);
    return 0;
}

// Returns the cache for the bytecode of a library module, or NULL if the module has no cache. Each
// spec file gets a new Lua state, and compiling the library again would take longer than most
// tests.
static Text *bytecode_cache(size_t index)
{
    static Text caches[MOST_CACHED_MODULES];
    return index < COUNT_OF(caches) ? &caches[index] : NULL;
}

// The upvalue is the module's index in lua_library.
static int load_embedded(lua_State *lua)
{
    size_t index = (size_t)lua_tointeger(lua, lua_upvalueindex(1));
    const EmbeddedFile *module = &lua_library[index];
    const char *name = lua_pushfstring(lua, "=%s", module->name);
    Text *cache = bytecode_cache(index);
    if (cache && cache->length) {
        if (luaL_loadbuffer(lua, cache->bytes, cache->length, name) != LUA_OK)
            return lua_error(lua);
    } else {
        if (luaL_loadbuffer(lua, module->text, module->size, name) != LUA_OK)
            return lua_error(lua);
        if (cache)
            lua_dump(lua, collect_bytes, cache, false);
    }
    lua_call(lua, 0, 1);
    return 1;
}

void script_offer_library(lua_State *lua, const LuaHost *host)
{
    bind_set_host(lua, host);
    luaL_getsubtable(lua, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    for (int i = 0; lua_library[i].name; i++) {
        lua_pushinteger(lua, i);
        lua_pushcclosure(lua, load_embedded, 1);
        lua_setfield(lua, -2, lua_library[i].name);
    }
    lua_pushcfunction(lua, bind_open_core);
    lua_setfield(lua, -2, "msx.core");
    lua_pop(lua, 1);
}

// Calls a function of the module "msx.driver", with the arguments that are on the stack. Each such
// function returns an outcome's kind, message and line, and one more value. They stay on the stack.
static Outcome drive(Script *script, const char *function)
{
    lua_State *lua = script->lua;
    lua_getfield(lua, DRIVER, function);
    lua_insert(lua, KEPT + 1);
    if (lua_pcall(lua, lua_gettop(lua) - KEPT - 1, RESULT_COUNT, 0) != LUA_OK) {
        const char *message = lua_tostring(lua, -1);
        return (Outcome){OUTCOME_FAILED, message ? message : "the script raised an error", 0};
    }
    static const char *const kinds[] = {[OUTCOME_PASSED] = "passed",
                                        [OUTCOME_FAILED] = "failed",
                                        [OUTCOME_SKIPPED] = "skipped",
                                        NULL};
    Outcome outcome = {(OutcomeKind)luaL_checkoption(lua, RESULT_KIND, NULL, kinds),
                       lua_tostring(lua, RESULT_MESSAGE), (int)lua_tointeger(lua, RESULT_LINE)};
    outcome.subject = bind_take_failure_subject(lua);
    return outcome;
}

static lua_State *fresh_stack(const Script *script)
{
    lua_settop(script->lua, KEPT);
    return script->lua;
}

static Outcome compile(Script *script, const LuaHost *host)
{
    lua_State *lua = fresh_stack(script);
    FileData file;
    Error error;
    if (!source_read(host->script, &file, &error))
        return (Outcome){OUTCOME_FAILED, lua_pushstring(lua, error.text), 0};
    if (!host->may_be_empty && strspn((const char *)file.bytes, " \t\r\n") == file.size) {
        free(file.bytes);
        return (Outcome){OUTCOME_FAILED,
                         lua_pushfstring(lua, "%s: the file is empty", host->script), 0};
    }
    char *folder = path_folder(host->script);
    lua_pushlstring(lua, (const char *)file.bytes, file.size);
    lua_pushstring(lua, host->script);
    lua_pushstring(lua, folder);
    lua_pushstring(lua, host->root);
    free(folder);
    free(file.bytes);
    Outcome outcome = drive(script, "open");
    lua_copy(lua, RESULT_VALUE, CHUNK);
    return outcome;
}

static Script *new_script(const LuaHost *host)
{
    Script *script = alloc_bytes(sizeof *script);
    lua_State *lua = alloc_checked(luaL_newstate());
    script->lua = lua;
    luaL_openlibs(lua);
    script_offer_library(lua, host);
    lua_getglobal(lua, "require");
    lua_pushliteral(lua, "msx.driver");
    lua_call(lua, 1, 1);
    if (host->boot.time_limit)
        lua_sethook(lua, watch_clock, LUA_MASKCOUNT, INSTRUCTIONS_BETWEEN_CLOCK_CHECKS);
    return script;
}

Script *script_open(const LuaHost *host, Outcome *outcome)
{
    Script *script = new_script(host);
    *outcome = compile(script, host);
    return script;
}

Script *script_open_condition(const LuaHost *host, const char *expression, Session *session,
                              Outcome *outcome)
{
    Script *script = new_script(host);
    lua_State *lua = fresh_stack(script);
    lua_pushstring(lua, expression);
    bind_push_session(lua, session);
    *outcome = drive(script, "open_condition");
    lua_copy(lua, RESULT_VALUE, CHUNK);
    return script;
}

Outcome script_condition_holds(Script *script, bool *holds)
{
    lua_pushvalue(fresh_stack(script), CHUNK);
    Outcome outcome = drive(script, "call");
    *holds = lua_toboolean(script->lua, RESULT_VALUE);
    return outcome;
}

bool script_condition_distance(Script *script, const char *expression, double *distance,
                               const char **words)
{
    lua_State *lua = fresh_stack(script);
    lua_getglobal(lua, "require");
    lua_pushliteral(lua, "msx.lua.distance");
    lua_call(lua, 1, 1);
    lua_pushvalue(lua, CHUNK);
    lua_pushstring(lua, expression);
    lua_pushboolean(lua, words != NULL);
    if (lua_pcall(lua, 3, 2, 0) != LUA_OK || !lua_isnumber(lua, -2))
        return false;
    *distance = lua_tonumber(lua, -2);
    if (words)
        *words = lua_tostring(lua, -1);
    return true;
}

void script_close(Script *script)
{
    lua_close(script->lua);
    free(script);
}

void script_seed(Script *script, uint64_t seed)
{
    lua_pushinteger(fresh_stack(script), (lua_Integer)seed);
    drive(script, "seed");
}

Outcome script_run(Script *script)
{
    lua_State *lua = fresh_stack(script);
    const LuaHost *host = bind_host(lua);
    lua_pushvalue(lua, CHUNK);
    lua_newtable(lua);
    lua_pushstring(lua, host->script);
    lua_rawseti(lua, -2, 0);
    for (int i = 0; i < host->argument_count; i++) {
        lua_pushstring(lua, host->arguments[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    return drive(script, "run");
}

Outcome script_read_table(Script *script, StringList *pairs)
{
    lua_State *lua = fresh_stack(script);
    lua_pushvalue(lua, CHUNK);
    Outcome outcome = drive(script, "read_table");
    if (outcome.kind != OUTCOME_PASSED)
        return outcome;
    for (int i = 1; lua_rawgeti(lua, RESULT_VALUE, i) == LUA_TSTRING; i++) {
        string_list_add(pairs, alloc_string(lua_tostring(lua, -1)));
        lua_pop(lua, 1);
    }
    return outcome;
}

static Outcome collect(Script *script, const char *function, size_t *test_count)
{
    lua_pushvalue(fresh_stack(script), CHUNK);
    Outcome outcome = drive(script, function);
    *test_count = 0;
    if (outcome.kind == OUTCOME_PASSED)
        *test_count = (size_t)lua_tointeger(script->lua, RESULT_VALUE);
    return outcome;
}

Outcome script_collect(Script *script, size_t *test_count)
{
    return collect(script, "collect", test_count);
}

Outcome script_collect_in_busted_order(Script *script, size_t *test_count)
{
    return collect(script, "collect_in_busted_order", test_count);
}

BustedOrder script_compare_with_busted_order(Script *script)
{
    static const char *const answers[] = {[BUSTED_ORDER_SAME] = "same",
                                          [BUSTED_ORDER_MAY_DIFFER] = "may differ",
                                          [BUSTED_ORDER_NEEDED] = "needed",
                                          NULL};
    lua_State *lua = fresh_stack(script);
    if (drive(script, "compare_with_busted_order").kind != OUTCOME_PASSED)
        return BUSTED_ORDER_SAME;
    return (BustedOrder)luaL_checkoption(lua, RESULT_VALUE, NULL, answers);
}

bool script_needs_busted_order(Script *script, size_t test_count)
{
    BustedOrder order = script_compare_with_busted_order(script);
    return order == BUSTED_ORDER_NEEDED || (order == BUSTED_ORDER_MAY_DIFFER && !test_count);
}

SpecTest script_test(Script *script, size_t number)
{
    lua_pushinteger(fresh_stack(script), (lua_Integer)number);
    Outcome outcome = drive(script, "describe_test");
    return (SpecTest){outcome.message, outcome.line, lua_toboolean(script->lua, RESULT_VALUE)};
}

Outcome script_run_test(Script *script, size_t number, size_t next)
{
    lua_pushinteger(fresh_stack(script), (lua_Integer)number);
    lua_pushinteger(script->lua, (lua_Integer)next);
    return drive(script, "run_test");
}

Outcome script_run_in_busted_order(Script *script, size_t number, const char *name, uint64_t seed,
                                   bool is_last)
{
    lua_State *lua = fresh_stack(script);
    lua_pushvalue(lua, CHUNK);
    lua_pushinteger(lua, (lua_Integer)number);
    lua_pushstring(lua, name);
    lua_pushinteger(lua, (lua_Integer)seed);
    lua_pushboolean(lua, is_last);
    return drive(script, "run_in_busted_order");
}
