// What each file of bindings adds to the module "msx.core". Only core.c uses these declarations.
//
// The library in scripts/lib builds the public interface on that module. The library checks
// the user's arguments before it calls the module.
#pragma once

#include "lua/bind.h"

// Methods of a session, on any system.
extern const luaL_Reg bind_time_methods[], bind_memory_methods[], bind_code_methods[],
    bind_io_methods[], bind_sound_methods[], bind_variable_methods[], bind_c_program_methods[],
    bind_write_methods[], bind_sight_methods[];

// Functions of the module.
extern const luaL_Reg bind_boot_functions[], bind_picture_functions[], bind_definition_functions[],
    bind_spec_functions[], bind_c_program_functions[], bind_golden_functions[],
    bind_failure_functions[], bind_sight_functions[];

// The functions that keep the trace of a test.
extern const luaL_Reg bind_action_functions[];

// Each defines a type of userdata.
void bind_define_snapshot(lua_State *lua);
void bind_define_picture(lua_State *lua);
void bind_define_recording(lua_State *lua);
void bind_define_sight(lua_State *lua);
