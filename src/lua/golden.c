// Comparisons with goldens in Lua. Each function takes a session, and a table that describes the
// comparison. If the table has `only_tries`, nothing is written or reported, and the function
// returns "matches", "fails" or "would be written".
#include "image/likeness.h"
#include "lua/methods.h"
#include "lua/picture.h"
#include "lua/session.h"

enum { REQUEST = 2 };

// The functions for fields leave the value on the stack, which keeps it alive.
static lua_Integer integer_field(lua_State *lua, int table, const char *key, lua_Integer fallback)
{
    return lua_getfield(lua, table, key) == LUA_TNIL ? fallback : lua_tointeger(lua, -1);
}

static const char *string_field(lua_State *lua, const char *key)
{
    lua_getfield(lua, REQUEST, key);
    return lua_tostring(lua, -1);
}

static bool flag_field(lua_State *lua, const char *key)
{
    lua_getfield(lua, REQUEST, key);
    return lua_toboolean(lua, -1);
}

static const Picture *picture_field(lua_State *lua, const char *key)
{
    return lua_getfield(lua, REQUEST, key) == LUA_TNIL ? NULL : bind_picture(lua, -1);
}

// Pops a rectangle, or nil.
static Rect pop_rect(lua_State *lua)
{
    int table = lua_gettop(lua);
    Rect rect = {0};
    if (lua_istable(lua, table)) {
        rect.x = (int)integer_field(lua, table, "x", 0);
        rect.y = (int)integer_field(lua, table, "y", 0);
        rect.width = (int)integer_field(lua, table, "width", 0);
        rect.height = (int)integer_field(lua, table, "height", 0);
    }
    lua_settop(lua, table - 1);
    return rect;
}

// The result is left on the stack.
static const Rect *read_masks(lua_State *lua, int list, size_t *count)
{
    *count = (size_t)luaL_len(lua, list);
    Rect *masks = lua_newuserdatauv(lua, *count * sizeof *masks, 0);
    for (size_t i = 0; i < *count; i++) {
        lua_geti(lua, list, (lua_Integer)i + 1);
        masks[i] = pop_rect(lua);
    }
    return masks;
}

static int compare(lua_State *lua, const GoldenCheck *check)
{
    static const char *const verdicts[] = {[VERDICT_MATCHES] = "matches",
                                           [VERDICT_FAILS] = "fails",
                                           [VERDICT_WOULD_BE_WRITTEN] = "would be written"};
    if (!flag_field(lua, "only_tries"))
        return bind_expect(lua, check);
    const LuaHost *host = bind_host_with_goldens(lua);
    lua_pushstring(lua, verdicts[host->try_golden(host->context, check)]);
    return 1;
}

// Each field takes a place on the stack.
static Session *begin_request(lua_State *lua)
{
    enum { STACK_FOR_FIELDS = 40 };
    luaL_checktype(lua, REQUEST, LUA_TTABLE);
    luaL_checkstack(lua, STACK_FOR_FIELDS, NULL);
    return bind_session(lua);
}

static ScreenView view_fields(lua_State *lua)
{
    ScreenView view = {.with_border = flag_field(lua, "border")};
    view.hides_sprites = flag_field(lua, "hides_sprites");
    return view;
}

// golden_screen(session, { border, hides_sprites, frames_back }) returns nothing if that frame is
// too long ago.
static int golden_screen(lua_State *lua)
{
    Session *session = begin_request(lua);
    uint64_t frames_back = (uint64_t)integer_field(lua, REQUEST, "frames_back", 0);
    Picture picture = fork_past_picture(session, frames_back, view_fields(lua));
    return picture.pixels ? bind_push_picture(lua, picture) : 0;
}

// summarise_picture(pixels, masks) returns a hash of what is not masked, and whether that is blank.
static int summarise_picture(lua_State *lua)
{
    const Picture *picture = bind_picture(lua, 1);
    size_t count = 0;
    const Rect *masks = read_masks(lua, 2, &count);
    Picture masked = picture_crop(picture, picture_bounds(picture));
    likeness_mask(&masked, masks, count);
    Sha1 hash = picture_hash(&masked);
    bool is_blank = likeness_is_blank(&masked);
    picture_free(&masked);
    lua_pushstring(lua, hash.hex);
    lua_pushboolean(lua, is_blank);
    return 2;
}

// The table has the fields of golden_screen, and name, pixels, masks, region, max_diff and within.
// With `given` and `given_path`, that picture is used instead of the golden.
static int compare_picture(lua_State *lua)
{
    PictureCheck check = {.session = begin_request(lua)};
    check.name = string_field(lua, "name");
    check.actual = picture_field(lua, "pixels");
    check.max_diff = (size_t)integer_field(lua, REQUEST, "max_diff", 0);
    check.given = picture_field(lua, "given");
    check.given_path = string_field(lua, "given_path");
    check.view = view_fields(lua);
    check.frames_back = (uint64_t)integer_field(lua, REQUEST, "frames_back", 0);
    check.within = (uint64_t)integer_field(lua, REQUEST, "within", 0);
    lua_getfield(lua, REQUEST, "region");
    check.region = pop_rect(lua);
    lua_getfield(lua, REQUEST, "masks");
    check.masks = read_masks(lua, lua_gettop(lua), &check.mask_count);
    return compare(lua, &(GoldenCheck){.picture = &check});
}

static void read_charmap(lua_State *lua, TextOrigin *origin)
{
    if (lua_getfield(lua, REQUEST, "charmap") != LUA_TTABLE)
        return;
    for (size_t tile = 0; tile < COUNT_OF(origin->charmap); tile++) {
        lua_rawgeti(lua, -1, (lua_Integer)tile);
        const char *character = lua_tostring(lua, -1);
        origin->charmap[tile] = character && *character ? utf8_take(&character) : 0;
        lua_pop(lua, 1);
    }
}

// The table has name, extension, text, within and origin. Text of the screen may have a charmap.
// Memory has address and length, and may have slot, subslot and bank.
static int compare_text(lua_State *lua)
{
    static const char *const origins[] = {[TEXT_OF_SCRIPT] = "script",
                                          [TEXT_OF_SCREEN] = "screen",
                                          [TEXT_OF_MEMORY] = "memory",
                                          [TEXT_OF_VRAM] = "vram",
                                          NULL};
    TextCheck check = {.session = begin_request(lua)};
    TextOrigin *origin = &check.origin;
    check.name = string_field(lua, "name");
    check.extension = string_field(lua, "extension");
    check.actual = string_field(lua, "text");
    check.within = (uint64_t)integer_field(lua, REQUEST, "within", 0);
    lua_getfield(lua, REQUEST, "origin");
    origin->kind = (TextKind)luaL_checkoption(lua, -1, NULL, origins);
    origin->address = (uint32_t)integer_field(lua, REQUEST, "address", 0);
    origin->length = (uint32_t)integer_field(lua, REQUEST, "length", 0);
    origin->view.slot = (int)integer_field(lua, REQUEST, "slot", AS_SELECTED);
    origin->view.subslot = (int)integer_field(lua, REQUEST, "subslot", AS_SELECTED);
    origin->view.bank = (int)integer_field(lua, REQUEST, "bank", AS_SELECTED);
    read_charmap(lua, origin);
    return compare(lua, &(GoldenCheck){.text = &check});
}

const luaL_Reg bind_golden_functions[] = {{"golden_screen", golden_screen},
                                          {"summarise_picture", summarise_picture},
                                          {"compare_picture", compare_picture},
                                          {"compare_text", compare_text},
                                          {NULL, NULL}};
