#include "lua/picture.h"

#include "image/compare.h"
#include "image/png.h"
#include "lua/methods.h"
#include "session/screen.h"
#include "systems/registry.h"

#define PICTURE "msx.pixels"

int bind_push_picture(lua_State *lua, Picture picture)
{
    *(Picture *)lua_newuserdatauv(lua, sizeof picture, 0) = picture;
    luaL_setmetatable(lua, PICTURE);
    bind_report_memory(lua, picture_area(&picture) * sizeof(uint32_t));
    return 1;
}

// load_picture(path) returns the picture, and its path in the form that messages use.
static int load_picture(lua_State *lua)
{
    const LuaHost *host = bind_host(lua);
    const char *path = bind_path(lua, 1);
    Picture picture;
    Error error;
    if (host->file_wanted)
        host->file_wanted(host->context, path);
    if (!screen_load_picture(path, registry_screen_viewer(), &picture, &error))
        return bind_fail(lua, &error);
    bind_push_picture(lua, picture);
    lua_pushstring(lua, path);
    return 2;
}

const Picture *bind_picture(lua_State *lua, int index)
{
    const Picture *picture = luaL_checkudata(lua, index, PICTURE);
    luaL_argcheck(lua, picture->pixels, index, "the picture no longer exists");
    return picture;
}

static int collect(lua_State *lua)
{
    picture_free(luaL_checkudata(lua, 1, PICTURE));
    return 0;
}

static int size(lua_State *lua)
{
    const Picture *picture = bind_picture(lua, 1);
    lua_pushinteger(lua, picture->width);
    lua_pushinteger(lua, picture->height);
    return 2;
}

// Reads x, y, width and height from the arguments after the picture. The size defaults to 1 by 1.
static Rect rect_arguments(lua_State *lua, const Picture *picture)
{
    Rect rect = {(int)luaL_checkinteger(lua, 2), (int)luaL_checkinteger(lua, 3),
                 (int)luaL_optinteger(lua, 4, 1), (int)luaL_optinteger(lua, 5, 1)};
    luaL_argcheck(lua, picture_contains(picture, rect), 2, "outside the picture");
    return rect;
}

static int pixel(lua_State *lua)
{
    const Picture *picture = bind_picture(lua, 1);
    Rect at = rect_arguments(lua, picture);
    lua_pushinteger(lua, *picture_at(picture, at.x, at.y));
    return 1;
}

static int crop(lua_State *lua)
{
    const Picture *picture = bind_picture(lua, 1);
    return bind_push_picture(lua, picture_crop(picture, rect_arguments(lua, picture)));
}

static int hash(lua_State *lua)
{
    Sha1 sum = picture_hash(bind_picture(lua, 1));
    lua_pushstring(lua, sum.hex);
    return 1;
}

static int equals(lua_State *lua)
{
    Comparison comparison = {bind_picture(lua, 1), bind_picture(lua, 2), NULL, 0};
    lua_pushboolean(lua, compare_pictures(&comparison).pixels == 0);
    return 1;
}

static int save(lua_State *lua)
{
    Error error;
    if (!png_save(bind_path(lua, 2), bind_picture(lua, 1), &error))
        return bind_fail(lua, &error);
    return 0;
}

void bind_define_picture(lua_State *lua)
{
    static const luaL_Reg methods[] = {{"__gc", collect}, {"size", size}, {"pixel", pixel},
                                       {"crop", crop},    {"hash", hash}, {"equals", equals},
                                       {"save", save},    {NULL, NULL}};
    bind_new_type(lua, PICTURE, methods);
    lua_pop(lua, 1);
}

const luaL_Reg bind_picture_functions[] = {{"load_picture", load_picture}, {NULL, NULL}};
