// A session in Lua: symbols, hooks and calls.
#include <string.h>

#include "debug/call.h"
#include "debug/debugger.h"
#include "debug/explain.h"
#include "lua/methods.h"
#include "lua/session.h"
#include "session/lines.h"

// resolve(expression) returns the value, which may be over 16 bits, and the bank if there is one.
static int resolve(lua_State *lua)
{
    SymbolValue value = bind_symbol_value(lua, bind_session(lua), 2);
    lua_pushinteger(lua, value.value);
    if (value.bank < 0)
        return 1;
    lua_pushinteger(lua, value.bank);
    return 2;
}

// A line of source may have code in several places. This leaves only the first.
static MemoryRange first_address_of(const Session *session, MemoryRange range)
{
    if (!range.source_line)
        return range;
    if (session->now.computer->program_has_banks)
        range.bank = range.source_line->bank;
    range.last = range.first;
    range.source_line = NULL;
    return range;
}

// Returns the location at which the range starts, even if that memory is paged out now.
static Location locate_range(Session *session, const MemoryRange *range)
{
    const Computer *computer = session->now.computer;
    uint16_t address = (uint16_t)range->first;
    if (range_is_selected(range, session_symbols(session), computer))
        return computer_locate(computer, address);
    unsigned firmware = range->memories & computer->system->memory->firmware;
    uint8_t memory = firmware ? (uint8_t)__builtin_ctz(firmware) : computer->program_memory;
    return (Location){address, memory, MAX(range->bank, NO_BANK)};
}

// describe(at) looks for a label in the label's bank, and for a number in the selected bank.
static int describe(lua_State *lua)
{
    Session *session = bind_session(lua);
    MemoryRange range = first_address_of(session, bind_range(lua, session, 2));
    if (range.has_lines)
        return bind_push_and_free(lua, lines_describe(session->now.computer, range.first_line));
    return bind_push_and_free(lua, session_describe(session, locate_range(session, &range)));
}

// is_at(at) returns whether the CPU runs that instruction next.
static int is_at(lua_State *lua)
{
    Session *session = bind_session(lua);
    const Computer *computer = session->now.computer;
    MemoryRange range = bind_range(lua, session, 2);
    CpuState cpu = computer_cpu(computer);
    lua_pushboolean(lua, !cpu.is_halted && range_holds(&range, session_symbols(session), computer,
                                                       computer_locate(computer, cpu.pc)));
    return 1;
}

// disassemble(address) returns the instruction's text and its length.
static int disassemble(lua_State *lua)
{
    Session *session = bind_session(lua);
    const Computer *computer = session->now.computer;
    uint16_t address = (uint16_t)luaL_checkinteger(lua, 2);
    uint8_t bytes[MOST_INSTRUCTION_BYTES];
    unsigned length = 0;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = computer_peek(computer, (uint16_t)(address + i));
    Location at = computer_locate(computer, address);
    bind_push_and_free(lua, explain_instruction(session, bytes, at, &length));
    lua_pushinteger(lua, length);
    return 2;
}

// A range of several addresses that starts at a line of source starts at the line's first code.
static MemoryRange with_length(const Session *session, MemoryRange range, uint32_t length)
{
    range = first_address_of(session, range);
    range.last = range.first + length - 1;
    return range;
}

// add_hook(kind, at, length, listener) returns the hook's id. All the hooks of a
// session share one listener.
static int add_hook(lua_State *lua)
{
    static const char *const kinds[] = {"exec", "replace",    "read",  "write",     "in",
                                        "out",  "vram_write", "frame", "statement", NULL};
    _Static_assert(COUNT_OF(kinds) == HOOK_KIND_COUNT + 1, "each kind has a name");
    Session *session = bind_session(lua);
    HookKind kind = (HookKind)luaL_checkoption(lua, 2, NULL, kinds);
    MemoryRange range = {0};
    if (hook_is_on_memory(kind))
        range = bind_range(lua, session, 3);
    else
        range.first = (uint32_t)luaL_checkinteger(lua, 3);
    uint32_t length = (uint32_t)luaL_checkinteger(lua, 4);
    if (range.has_lines)
        range.last_line = (uint16_t)(range.first_line + length - 1);
    else if (!range.source_line || length > 1)
        range = with_length(session, range, length);
    lua_settop(lua, 5);
    lua_setiuservalue(lua, 1, SESSION_HOOK_LISTENER);
    lua_pushinteger(lua, (lua_Integer)debugger_add_hook(debugger_of(session), kind, range));
    return 1;
}

static int remove_hook(lua_State *lua)
{
    Session *session = bind_session(lua);
    debugger_remove_hook(debugger_of(session), (uint64_t)luaL_checkinteger(lua, 2));
    return 0;
}

static void push_registers(lua_State *lua, const Cpu *cpu,
                           const uint16_t values[CPU_MOST_REGISTERS])
{
    lua_newtable(lua);
    for (unsigned number = 0; cpu->register_names[number]; number++)
        bind_set_integer(lua, cpu->register_names[number], values[number]);
}

// call(where, registers, stack, interrupts, frames) returns the registers before and after, the
// cycles, the stack's depth, and the bytes that are now where `stack` was put.
static int call(lua_State *lua)
{
    Session *session = bind_session(lua);
    const Cpu *cpu = session_system(session)->cpu;
    Call call = {first_address_of(session, bind_range(lua, session, 2)),
                 .interrupts = lua_toboolean(lua, 5),
                 .frames = (uint64_t)luaL_checkinteger(lua, 6)};
    const char *stack = luaL_checklstring(lua, 4, &call.stack_size);
    call.stack = memcpy(lua_newuserdatauv(lua, call.stack_size, 0), stack, call.stack_size);
    for (unsigned number = 0; cpu->register_names[number]; number++) {
        lua_getfield(lua, 3, cpu->register_names[number]);
        call.given[number] = (int32_t)luaL_optinteger(lua, -1, -1);
        lua_pop(lua, 1);
    }
    Error error;
    if (!call_routine(session, &call, &error))
        return bind_fail(lua, &error);
    push_registers(lua, cpu, call.before);
    push_registers(lua, cpu, call.after);
    lua_pushinteger(lua, (lua_Integer)call.cycles);
    lua_pushinteger(lua, call.stack_depth);
    lua_pushlstring(lua, (const char *)call.stack, call.stack_size);
    return 5;
}

const luaL_Reg bind_code_methods[] = {{"resolve", resolve},   {"describe", describe},
                                      {"is_at", is_at},       {"disassemble", disassemble},
                                      {"add_hook", add_hook}, {"remove_hook", remove_hook},
                                      {"call", call},         {NULL, NULL}};
