// An MSX in Lua: its VRAM, and its cartridge's ROM and SRAM.
#include "lua/systems/msx/methods.h"
#include "systems/msx/board/action.h"
#include "systems/msx/inspect/names.h"

// vread(address, length)
static int read_vram(lua_State *lua)
{
    const Vdp *vdp = msx_settled_vdp(bind_msx(lua));
    size_t length = (size_t)luaL_checkinteger(lua, 3);
    size_t start = bind_start_of_range(lua, length, vdp_vram_size(vdp), "VRAM");
    luaL_Buffer buffer;
    char *bytes = luaL_buffinitsize(lua, &buffer, length);
    for (size_t i = 0; i < length; i++)
        bytes[i] = (char)vdp_peek(vdp, (uint32_t)(start + i));
    luaL_pushresultsize(&buffer, length);
    return 1;
}

// vwrite(address, bytes)
static int write_vram(lua_State *lua)
{
    Computer *computer = bind_msx_computer(lua);
    size_t length = 0;
    const char *bytes = luaL_checklstring(lua, 3, &length);
    size_t start = bind_start_of_range(lua, length, vdp_vram_size(&msx_of(computer)->vdp), "VRAM");
    for (size_t i = 0; i < length; i++)
        msx_act(computer,
                (Action){MSX_VPOKE, .where = (uint32_t)(start + i), .value = (uint8_t)bytes[i]});
    return 0;
}

static int read_sram(lua_State *lua)
{
    const Cartridge *cartridge = &bind_msx(lua)->cartridges[0];
    Error error;
    if (!cartridge_check_saves(cartridge, &error))
        return bind_fail(lua, &error);
    size_t size = cartridge_saved_size(cartridge);
    luaL_Buffer buffer;
    char *bytes = luaL_buffinitsize(lua, &buffer, size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (char)cartridge_peek_saved(cartridge, i);
    luaL_pushresultsize(&buffer, size);
    return 1;
}

// cartridge_at(address) returns the slot of the program's cartridge, such as "1" or "1-0", and the
// size of its banks or 0. It returns nothing if the cartridge's ROM does not have that address.
static int cartridge_at(lua_State *lua)
{
    enum { SLOTS = 4 };
    const Msx *msx = bind_msx(lua);
    uint16_t address = (uint16_t)luaL_checkinteger(lua, 2);
    if (!msx->cartridges[0].rom || !msx_is_in_program(msx, address))
        return 0;
    for (int i = 0; i < SLOTS * SLOTS; i++) {
        MemoryView view = {i / SLOTS, i % SLOTS, AS_SELECTED};
        if (msx_device_in(msx, view, address / MSX_PAGE_SIZE) != MSX_CARTRIDGE_1)
            continue;
        bool is_expanded = msx->setup.model->slots->expanded[view.slot];
        lua_pushfstring(lua, is_expanded ? "%d-%d" : "%d", view.slot, view.subslot);
        lua_pushinteger(lua, (lua_Integer)cartridge_bank_size(&msx->cartridges[0]));
        return 2;
    }
    return 0;
}

const luaL_Reg bind_msx_memory_methods[] = {{"vread", read_vram},
                                            {"vwrite", write_vram},
                                            {"sram", read_sram},
                                            {"cartridge_at", cartridge_at},
                                            {NULL, NULL}};
