// Fonts, and searches for text in the picture.

#include "lua/methods.h"
#include "lua/picture.h"
#include "lua/session.h"
#include "session/text_search.h"

#define FONT "msx.glyphs"
#define SEARCH "msx.text_search"

// Returns nothing for success, and else the error's text. The library adds the way out.
static int push_problem(lua_State *lua, bool ok, const Error *error)
{
    if (ok)
        return 0;
    lua_pushstring(lua, error->text);
    return 1;
}

static int integer_argument(lua_State *lua, int index)
{
    return (int)luaL_checkinteger(lua, index);
}

// Reads x, y, width and height, from `index` on.
static Rect rect_arguments(lua_State *lua, int index)
{
    return (Rect){integer_argument(lua, index), integer_argument(lua, index + 1),
                  integer_argument(lua, index + 2), integer_argument(lua, index + 3)};
}

// phrase_problem(phrase) returns why nobody could see the phrase, or nothing.
static int phrase_problem(lua_State *lua)
{
    Error error;
    return push_problem(lua, sight_check_phrase(luaL_checkstring(lua, 1), &error), &error);
}

static int new_font(lua_State *lua)
{
    Font **font = lua_newuserdatauv(lua, sizeof(Font *), 0);
    *font = font_new();
    luaL_setmetatable(lua, FONT);
    return 1;
}

static Font *font_argument(lua_State *lua, int index)
{
    Font *font = *(Font **)luaL_checkudata(lua, index, FONT);
    luaL_argcheck(lua, font, index, "the font no longer exists");
    return font;
}

static int collect_font(lua_State *lua)
{
    Font **font = luaL_checkudata(lua, 1, FONT);
    font_free(*font);
    *font = NULL;
    return 0;
}

// font:learn_phrase(picture, phrase, x, y, width, height) returns why it failed, or nothing.
static int learn_phrase(lua_State *lua)
{
    const Picture *picture = bind_picture(lua, 2);
    const char *phrase = luaL_checkstring(lua, 3);
    Rect area = rect_arguments(lua, 4);
    luaL_argcheck(lua, picture_contains(picture, area), 4, "outside the picture");
    Error error;
    bool ok = sight_check_phrase(phrase, &error) &&
              font_learn_phrase(font_argument(lua, 1), picture, area, phrase, &error);
    return push_problem(lua, ok, &error);
}

// font:learn_sheet(picture, characters, cell_width, cell_height) returns why it failed, or nothing.
static int learn_sheet(lua_State *lua)
{
    Error error;
    bool ok =
        font_learn_sheet(font_argument(lua, 1), bind_picture(lua, 2), luaL_checkstring(lua, 3),
                         integer_argument(lua, 4), integer_argument(lua, 5), &error);
    return push_problem(lua, ok, &error);
}

static void read_charmap(lua_State *lua, int index, Charmap *charmap)
{
    for (int tile = 0; tile < FONT_CODES; tile++) {
        if (lua_geti(lua, index, tile) == LUA_TSTRING) {
            const char *character = lua_tostring(lua, -1);
            charmap->characters[tile] = utf8_take(&character);
        }
        lua_pop(lua, 1);
    }
}

// new_text_search(phrase, font, charmap, x, y, width, height). The charmap may be nil.
static int new_text_search(lua_State *lua)
{
    TextQuery query = {.phrase = luaL_checkstring(lua, 1),
                       .font = font_argument(lua, 2),
                       .area = rect_arguments(lua, 4)};
    if (lua_toboolean(lua, 3))
        read_charmap(lua, 3, &query.charmap);
    TextSearch **search = lua_newuserdatauv(lua, sizeof(TextSearch *), 1);
    *search = text_search_new(&query);
    luaL_setmetatable(lua, SEARCH);
    lua_pushvalue(lua, 2);
    lua_setiuservalue(lua, -2, 1); // this keeps the font alive
    return 1;
}

static TextSearch *search_argument(lua_State *lua, int index)
{
    TextSearch *search = *(TextSearch **)luaL_checkudata(lua, index, SEARCH);
    luaL_argcheck(lua, search, index, "the search no longer exists");
    return search;
}

static int close_search(lua_State *lua)
{
    TextSearch **search = luaL_checkudata(lua, 1, SEARCH);
    text_search_free(*search);
    *search = NULL;
    return 0;
}

// find_text(search) returns x and y, or nothing.
static int find_text(lua_State *lua)
{
    Rect found;
    if (!text_search_now(search_argument(lua, 2), bind_session(lua), &found))
        return 0;
    lua_pushinteger(lua, found.x);
    lua_pushinteger(lua, found.y);
    return 2;
}

// find_past_text(search, first_frame) returns the first frame that had the text, or nothing.
static int find_past_text(lua_State *lua)
{
    uint64_t frame = (uint64_t)luaL_checkinteger(lua, 3);
    if (!text_search_past(search_argument(lua, 2), bind_session(lua), &frame))
        return 0;
    lua_pushinteger(lua, (lua_Integer)frame);
    return 1;
}

// unknown_character(search) returns a character that must be taught first, or nothing.
static int unknown_character(lua_State *lua)
{
    uint32_t character = text_search_unknown_character(search_argument(lua, 2), bind_session(lua));
    if (!character)
        return 0;
    Text text = {0};
    text_add_code_point(&text, character);
    lua_pushstring(lua, text_view(&text));
    text_free(&text);
    return 1;
}

static int text_picture(lua_State *lua)
{
    return bind_push_picture(lua, text_search_picture(bind_session(lua)));
}

void bind_define_sight(lua_State *lua)
{
    static const luaL_Reg font_methods[] = {{"__gc", collect_font},
                                            {"learn_phrase", learn_phrase},
                                            {"learn_sheet", learn_sheet},
                                            {NULL, NULL}};
    static const luaL_Reg search_methods[] = {
        {"__gc", close_search}, {"close", close_search}, {NULL, NULL}};
    bind_new_type(lua, FONT, font_methods);
    bind_new_type(lua, SEARCH, search_methods);
    lua_pop(lua, 2);
}

const luaL_Reg bind_sight_methods[] = {{"find_text", find_text},
                                       {"find_past_text", find_past_text},
                                       {"unknown_character", unknown_character},
                                       {"text_picture", text_picture},
                                       {NULL, NULL}};

const luaL_Reg bind_sight_functions[] = {{"phrase_problem", phrase_problem},
                                         {"new_font", new_font},
                                         {"new_text_search", new_text_search},
                                         {NULL, NULL}};
