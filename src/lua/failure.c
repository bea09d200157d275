// The bindings that explain a failure: where the script read a value, and who wrote that value.
#include "lua/failure.h"

#include "debug/last_write.h"
#include "debug/writer.h"
#include "lua/methods.h"
#include "lua/session.h"

// Its address is a key in Lua's registry.
static const char subject_key;

// note_failure(subject)
static int note_failure(lua_State *lua)
{
    static const char *const subjects[] = {
        [ABOUT_MACHINE] = "machine", [ABOUT_WAIT] = "wait", [ABOUT_SCRIPT] = "script", NULL};
    int subject = luaL_checkoption(lua, 1, NULL, subjects);
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, &subject_key) == LUA_TNIL) {
        lua_pushinteger(lua, subject);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, &subject_key);
    }
    return 0;
}

FailureSubject bind_take_failure_subject(lua_State *lua)
{
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &subject_key);
    FailureSubject subject = (FailureSubject)lua_tointeger(lua, -1);
    lua_pop(lua, 1);
    lua_pushnil(lua);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &subject_key);
    return subject;
}

// Lua puts an @ before the name of a source that is a file, and the library's sources have none.
static bool push_file_and_line(lua_State *lua, lua_Debug *frame)
{
    if (frame->source[0] != '@')
        return false;
    lua_getinfo(lua, "l", frame);
    lua_pushstring(lua, frame->source);
    lua_pushinteger(lua, frame->currentline);
    return true;
}

// Pushes the present moment as two numbers. Then come the source and the line of the script's code
// that called the machine's method, and those of its caller. The library's own hooks have none.
static int push_mark(lua_State *lua, const Session *session)
{
    enum { FIRST_LEVEL = 2, SITES = 2 }; // Level 1 is the method.
    Moment moment = history_now(&session->now.history, session->now.computer);
    lua_pushinteger(lua, (lua_Integer)moment.tick);
    lua_pushinteger(lua, (lua_Integer)moment.entries);
    int sites = 0;
    lua_Debug frame;
    for (int level = FIRST_LEVEL; sites < SITES && lua_getstack(lua, level, &frame); level++) {
        lua_getinfo(lua, "S", &frame);
        if (push_file_and_line(lua, &frame))
            sites++;
        else if (frame.linedefined < 0) // It is a C function.
            break;
    }
    return 2 + 2 * sites;
}

// mark() returns what push_mark pushes.
static int mark(lua_State *lua)
{
    return push_mark(lua, bind_session(lua));
}

// peek_and_mark(address) returns the byte that the CPU sees there, and then what mark returns. It
// is one call, because tests peek very often.
static int peek_and_mark(lua_State *lua)
{
    Session *session = bind_session(lua);
    lua_pushinteger(lua, session_peek(session, CPU_VIEW, (uint16_t)luaL_checkinteger(lua, 2)));
    return 1 + push_mark(lua, session);
}

static lua_Integer integer_field(lua_State *lua, const char *key, lua_Integer otherwise)
{
    lua_getfield(lua, 2, key);
    lua_Integer value = luaL_optinteger(lua, -1, otherwise);
    lua_pop(lua, 1);
    return value;
}

static WriteTarget checked_target(lua_State *lua, const Computer *computer)
{
    if (lua_getfield(lua, 2, "variable") == LUA_TSTRING) {
        luaL_argcheck(lua, computer->system->interpreter, 2, "the machine has no interpreter");
        return (WriteTarget){.variable = lua_tostring(lua, -1)};
    }
    WriteTarget target = {.view = {(int)integer_field(lua, "slot", AS_SELECTED),
                                   (int)integer_field(lua, "subslot", AS_SELECTED),
                                   (int)integer_field(lua, "bank", AS_SELECTED)},
                          .address = (uint16_t)integer_field(lua, "address", 0),
                          .size = (size_t)integer_field(lua, "size", 1),
                          .bits = (uint64_t)integer_field(lua, "bits", 0)};
    luaL_argcheck(lua, target.size && target.size <= UINT16_MAX + 1U - target.address, 2,
                  "the bytes are not all in memory");
    return target;
}

static void set_position(lua_State *lua, const CodePosition *position)
{
    bind_set_integer(lua, "pc", position->location.address);
    if (position->location.bank >= 0)
        bind_set_integer(lua, "bank", position->location.bank);
    bind_set_string(lua, "symbol", position->symbol);
    bind_set_string(lua, "source", position->source);
}

static void push_write(lua_State *lua, Session *session, const Write *write)
{
    static const char *const kinds[] = {
        [WRITER_PROGRAM] = "program", [WRITER_FIRMWARE] = "firmware", [WRITER_SCRIPT] = "test"};
    Writer writer = writer_of(session, write);
    lua_newtable(lua);
    bind_set_integer(lua, "value", (lua_Integer)write->after);
    bind_set_integer(lua, "address", write->address);
    bind_set_integer(lua, "frame", (lua_Integer)(write->frame - session->now.first_frame));
    bind_set_string(lua, "by", kinds[writer.kind]);
    if (writer.kind != WRITER_SCRIPT)
        set_position(lua, &writer.position);
    if (writer.has_line)
        bind_set_integer(lua, "line", write->line);
    if (writer.has_caller) {
        lua_newtable(lua);
        set_position(lua, &writer.caller);
        lua_setfield(lua, -2, "caller");
    }
    lua_newtable(lua);
    bind_set_string(lua, "writer", writer.description);
    bind_set_integer(lua, "before", (lua_Integer)write->before);
    bind_set_integer(lua, "count", (lua_Integer)write->count);
    writer_free(&writer);
}

// last_write(target, tick, entries) returns the write or nil, and a table of details for a message.
// The target has the fields of a WriteTarget. The moment is one that mark returned, or else now.
static int last_write(lua_State *lua)
{
    Session *session = bind_session(lua);
    Moment moment = history_now(&session->now.history, session->now.computer);
    moment.tick = (uint64_t)luaL_optinteger(lua, 3, (lua_Integer)moment.tick);
    moment.entries = (uint64_t)luaL_optinteger(lua, 4, (lua_Integer)moment.entries);
    WriteTarget target = checked_target(lua, session->now.computer);
    LastWrite last;
    Error error;
    if (!last_write_find(session, &target, moment, &last, &error))
        return bind_fail(lua, &error);
    if (last.exists) {
        push_write(lua, session, &last.write);
    } else {
        lua_pushnil(lua);
        lua_newtable(lua);
    }
    bind_set_boolean(lua, "is_ram", last.is_ram);
    return 2;
}

const luaL_Reg bind_write_methods[] = {
    {"mark", mark}, {"peek_and_mark", peek_and_mark}, {"last_write", last_write}, {NULL, NULL}};
const luaL_Reg bind_failure_functions[] = {{"note_failure", note_failure}, {NULL, NULL}};
