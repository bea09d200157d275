// Implements `require "msx"` for an ordinary Lua 5.4, such as the one that runs busted. It uses the
// project's settings and goldens, as `msxtest run` does. MSXTEST_UPDATE=1 in the environment has
// the effect of --update, and MSXTEST_ONLY that of --only.
#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "commands/flags.h"
#include "os/host.h"
#include "os/path.h"
#include "runner/script_host.h"

// This state lasts as long as the process, because busted loads the module again for each file.
static struct {
    Invocation invocation;
    Run run;
    TestRun test;
    LuaHost host;
    char *caller; // the script that last called the module
} module;

// Each script counts as one long test.
static void called_from(void *context, const char *script)
{
    (void)context;
    if (module.caller && strcmp(module.caller, script) == 0)
        return;
    char *caller = alloc_string(script), *folder = path_folder(script);
    SpecFile file = spec_file(module.run.settings, script, folder);
    test_free(&module.test);
    test_begin(&module.test, &module.run,
               &(TestIdentity){file.path, file.path, 0, file.key, file.key, ""});
    module.test.goldens.accept_start = "MSXTEST_UPDATE=1 MSXTEST_ONLY=";
    module.test.goldens.accept_end = "before the same command";
    free(module.caller);
    module.caller = caller;
    module.host.script = caller;
    spec_file_free(&file);
    free(folder);
}

// Another program reports the tests, so nothing needs to be kept for a report.
static void ignore_machine(void *context, Session *session)
{
    (void)context;
    (void)session;
}

static bool set_up(Error *error)
{
    Settings *settings = &module.invocation.settings;
    if (!flags_parse(&command_test, "msxtest", (char *[]){NULL}, 0, &module.invocation, error))
        return false;
    settings->timeout = 0;
    settings->update = host_variable_is("MSXTEST_UPDATE", "1");
    settings->only = host_variable("MSXTEST_ONLY");
    module.run.settings = settings;
    module.host = script_host(&module.run, NULL, settings->models[0], &module.test, false);
    module.host.machine_used = ignore_machine;
    module.host.called_from = called_from;
    called_from(NULL, "script.lua");
    return true;
}

__attribute__((visibility("default"))) int luaopen_msx(lua_State *lua);

int luaopen_msx(lua_State *lua)
{
    Error error;
    luaL_checkversion(lua);
    if (!module.caller && !set_up(&error))
        return luaL_error(lua, "msx: %s", error.text);
    script_offer_library(lua, &module.host);
    luaL_getsubtable(lua, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_getfield(lua, -1, "msx");
    lua_call(lua, 0, 1);
    return 1;
}
