// Recordings of sound in Lua.
#include <stdlib.h>

#include "lua/methods.h"
#include "lua/session.h"
#include "os/file.h"
#include "sound/files.h"
#include "sound/measure.h"
#include "sound/score.h"

#define RECORDING "msx.recording"

static int start_recording(lua_State *lua)
{
    Session *session = bind_session(lua);
    Error error;
    if (!session_check_free(session, &error))
        return bind_fail(lua, &error);
    if (session->recorder.active)
        return luaL_error(lua, "this machine's sound is being recorded already. To get a part of a "
                               "recording, use the options from and to");
    recorder_start(&session->recorder, &session->now);
    session_update_traps(session);
    return 0;
}

// stop_recording() returns the recording, and its length in frames and in seconds.
static int stop_recording(lua_State *lua)
{
    Session *session = bind_session(lua);
    Recording *recording = lua_newuserdatauv(lua, sizeof *recording, 0);
    *recording = recorder_stop(&session->recorder, session->now.computer);
    luaL_setmetatable(lua, RECORDING);
    session_update_traps(session);
    bind_report_memory(lua, recording->count * sizeof(SoundWrite));
    lua_pushinteger(lua, recording->frames);
    lua_pushnumber(lua, (double)(recording->end - recording->start) / SOUND_CLOCK);
    return 3;
}

// expect_sound(recording, name, log, within), for a recording that has just ended.
static int expect_sound(lua_State *lua)
{
    TextCheck check = {.name = luaL_checkstring(lua, 3),
                       .extension = "sound",
                       .actual = luaL_checkstring(lua, 4),
                       .sound = luaL_checkudata(lua, 2, RECORDING),
                       .session = bind_session(lua),
                       .within = (uint64_t)luaL_checkinteger(lua, 5)};
    return bind_expect(lua, &(GoldenCheck){.text = &check});
}

const luaL_Reg bind_sound_methods[] = {{"start_recording", start_recording},
                                       {"stop_recording", stop_recording},
                                       {"expect_sound", expect_sound},
                                       {NULL, NULL}};

static Recording *recording_of(lua_State *lua)
{
    Recording *recording = luaL_checkudata(lua, 1, RECORDING);
    luaL_argcheck(lua, recording->frame_cycles, 1, "the recording no longer exists");
    return recording;
}

static int collect(lua_State *lua)
{
    recording_free(luaL_checkudata(lua, 1, RECORDING));
    return 0;
}

// Reads the three arguments after the recording: a channel or nil, and the frames `from` and `to`.
static Excerpt excerpt_of(lua_State *lua)
{
    const Recording *recording = recording_of(lua);
    Excerpt excerpt = recording_excerpt(recording, (uint64_t)luaL_checkinteger(lua, 3),
                                        (uint64_t)luaL_checkinteger(lua, 4));
    Error error;
    if (lua_isnil(lua, 2))
        return excerpt;
    if (!channels_select(luaL_checkstring(lua, 2), &excerpt, &error))
        bind_fail(lua, &error);
    for (SoundChip chip = 0; chip < SOUND_CHIP_COUNT; chip++)
        if (excerpt.voices[chip] && !recording->has[chip])
            luaL_error(lua,
                       "that machine has no %s. See the options machine, mapper and extensions of "
                       "msx.boot",
                       sound_chip_names[chip]);
    return excerpt;
}

static int push_measure(lua_State *lua, double (*measure)(Samples samples))
{
    Excerpt excerpt = excerpt_of(lua);
    Samples samples = mixer_render(recording_of(lua), &excerpt);
    lua_pushnumber(lua, measure(samples));
    free(samples.items);
    return 1;
}

static int level(lua_State *lua)
{
    return push_measure(lua, samples_level);
}

static int peak(lua_State *lua)
{
    return push_measure(lua, samples_peak);
}

static int frequency(lua_State *lua)
{
    return push_measure(lua, samples_frequency);
}

// save(channel, from, to, path, is_vgm)
static int save(lua_State *lua)
{
    Excerpt excerpt = excerpt_of(lua);
    bool is_vgm = lua_toboolean(lua, 6);
    const char *path = bind_path(lua, 5);
    Text file = {0};
    Error error;
    if (is_vgm)
        sound_add_vgm(recording_of(lua), &excerpt, &file);
    else
        sound_add_wav(recording_of(lua), &excerpt, &file);
    bool ok = file_write(path, file.bytes, file.length, &error);
    text_free(&file);
    if (!ok)
        return bind_fail(lua, &error);
    return 0;
}

static int push_log(lua_State *lua)
{
    Score score = score_of(recording_of(lua));
    char *text = score_to_text(&score);
    score_free(&score);
    return bind_push_and_free(lua, text);
}

void bind_define_recording(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"__gc", collect}, {"level", level},  {"peak", peak}, {"frequency", frequency},
        {"save", save},    {"log", push_log}, {NULL, NULL}};
    bind_new_type(lua, RECORDING, methods);
    lua_pop(lua, 1);
}
