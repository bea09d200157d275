// Pictures in Lua.
#pragma once

#include "lua/bind.h"

// Pushes the picture, which Lua then owns, and returns 1.
int bind_push_picture(lua_State *lua, Picture picture);
// Raises an error unless the value at `index` is a picture.
const Picture *bind_picture(lua_State *lua, int index);
