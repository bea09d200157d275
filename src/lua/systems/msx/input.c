// An MSX in Lua: its controllers and its character sets.
#include "systems/msx/input.h"

#include "base/suggest.h"
#include "lua/systems/msx/methods.h"

enum { NINJA_TAP_SOCKETS = 4 };

// The second argument is the joystick port, 1 or 2.
static int port_argument(lua_State *lua)
{
    return luaL_checkinteger(lua, 2) == 1 ? 1 : 2;
}

// set_tapped_joystick(port, socket, names, down)
static int set_tapped_joystick(lua_State *lua)
{
    Computer *computer = bind_msx_computer(lua);
    unsigned socket = (lua_Unsigned)luaL_checkinteger(lua, 3) % NINJA_TAP_SOCKETS;
    Error error;
    if (!msx_set_joystick(computer, port_argument(lua), socket, luaL_checkstring(lua, 4),
                          lua_toboolean(lua, 5), &error))
        return bind_fail(lua, &error);
    return 0;
}

// plug(port, name)
static int plug(lua_State *lua)
{
    Error error;
    int kind = suggest_lookup(luaL_checkstring(lua, 3), controller_names, "controller", &error);
    if (kind < 0)
        return bind_fail(lua, &error);
    msx_set_control(bind_msx_computer(lua), port_argument(lua), CONTROL_KIND, (uint16_t)kind);
    return 0;
}

// controller(port) returns the controller's name, and whether it has movement that the program has
// not read.
static int controller(lua_State *lua)
{
    const Controller *plugged = &bind_msx(lua)->controllers[port_argument(lua) - 1];
    lua_pushstring(lua, controller_names[plugged->kind]);
    lua_pushboolean(lua, controller_has_movement(plugged));
    return 2;
}

// move(port, x, y)
static int move(lua_State *lua)
{
    for (int axis = 0; axis < 2; axis++)
        msx_set_control(bind_msx_computer(lua), port_argument(lua), CONTROL_MOVE_X + axis,
                        (uint16_t)luaL_checkinteger(lua, 3 + axis));
    return 0;
}

// set_position(port, index, value)
static int set_position(lua_State *lua)
{
    msx_set_control(bind_msx_computer(lua), port_argument(lua),
                    CONTROL_POSITION +
                        (lua_Unsigned)luaL_checkinteger(lua, 3) % CONTROLLER_POSITIONS,
                    (uint16_t)luaL_checkinteger(lua, 4));
    return 0;
}

const luaL_Reg bind_msx_input_methods[] = {{"set_tapped_joystick", set_tapped_joystick},
                                           {"plug", plug},
                                           {"controller", controller},
                                           {"move", move},
                                           {"set_position", set_position},
                                           {NULL, NULL}};

// charset(name) returns a table of the characters, indexed by their codes.
static int charset_table(lua_State *lua)
{
    static const char *const names[] = {"international", "japanese", "russian", NULL};
    Error error;
    int index = suggest_lookup(luaL_checkstring(lua, 1), names, "character set", &error);
    if (index < 0)
        return bind_fail(lua, &error);
    const Charset *charset = keyboard_find_layout(names[index], &error)->charset;
    lua_newtable(lua);
    for (int code = 0; code <= UINT8_MAX; code++) {
        uint32_t character = charset_character(charset, (uint8_t)code);
        if (character) {
            lua_pushfstring(lua, "%U", (long)character);
            lua_rawseti(lua, -2, code);
        }
    }
    return 1;
}

const luaL_Reg bind_msx_functions[] = {{"charset", charset_table}, {NULL, NULL}};
