// Rules on memory: addresses that are not RAM, and RAM that has not been given a value.
//
// An event of memory comes in the middle of an instruction. PC has then passed the bytes of that
// instruction, so the rules recognise the instruction from the bytes before PC.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "computer/names.h"
#include "systems/msx/inspect/basic_program.h"
#include "systems/msx/rules/internal.h"

enum { MUSIC_REGISTERS = 0x7FF0, BIOS_STACK_TOP = 0xF300 };

// A test for RAM reads a byte, writes another value, and writes the first value back.
enum { RAM_TEST_CYCLES = 300, RAM_TEST_WRITES = 2 };

// The time from the read to the write, in LDI or in LD A,(HL) followed by LD (DE),A.
enum { COPY_CYCLES = 8 };

// Most accesses to RAM go to the stack. To save time, a stack at the usual addresses is watched
// only during the program's first frames.
enum { LOWEST_USUAL_STACK = 0xF000, START_UP_FRAMES = 50 };

enum { TRAPS_IN_A_PAGE = MSX_PAGE_SIZE / TRAP_PAGE_SIZE, CELLS_IN_A_TRAP = TRAP_PAGE_SIZE / 8 };
_Static_assert(TRAPS_IN_A_PAGE == 64, "`settled_ram` has a bit for each trap in page 3");

// A cell is the byte of `Written` that has the bit for an address.
static uint8_t *cell_of(const Monitor *monitor, uint16_t address)
{
    uint8_t segment = monitor->msx->segments[address / MSX_PAGE_SIZE];
    return &monitor->written->bits[segment][address % MSX_PAGE_SIZE / 8];
}

static uint8_t *cell_in_view(const Monitor *monitor, MemoryView view, uint16_t address)
{
    if (view.bank == AS_SELECTED)
        return cell_of(monitor, address);
    return &monitor->written->bits[view.bank % MSX_MAX_SEGMENTS][address % MSX_PAGE_SIZE / 8];
}

static uint8_t bit_of(uint16_t address)
{
    return (uint8_t)(1 << address % 8);
}

static bool is_written(const Monitor *monitor, uint16_t address)
{
    return *cell_of(monitor, address) & bit_of(address);
}

static void set_written(Monitor *monitor, uint16_t address, bool written)
{
    if (written)
        *cell_of(monitor, address) |= bit_of(address);
    else
        *cell_of(monitor, address) &= (uint8_t)~bit_of(address);
}

static void set_range_written(Monitor *monitor, AddressRange range)
{
    for (unsigned address = range.first; address <= range.last; address++)
        set_written(monitor, (uint16_t)address, true);
}

// Only the stack, the work area and the loaded files have values at first. Each BIOS leaves
// different bytes in the rest of RAM.
void rules_memory_begin(Monitor *monitor)
{
    const Msx *msx = monitor->msx;
    monitor->written = alloc_zeroed(sizeof(Written));
    for (unsigned address = msx->cpu.sp; address <= UINT16_MAX; address++)
        set_written(monitor, (uint16_t)address,
                    address < BIOS_STACK_TOP || address >= BIOS_RDPRIM || dos_of(msx)->version);
    for (size_t i = 0; i < launcher_of(msx)->loaded_count; i++)
        set_range_written(monitor, launcher_of(msx)->loaded[i]);
    if (basic_is_on(msx))
        set_range_written(
            monitor, (AddressRange){basic_peek16(msx, TXTTAB) - 1, basic_peek16(msx, STREND) - 1});
    if (msx_device_at(msx, 0) == MSX_RAM) {
        set_range_written(monitor, (AddressRange){0, DOS_PROGRAM - 1});
        set_range_written(monitor, (AddressRange){DOS_ENTRY, DOS_HIMEM});
    }
}

static uint16_t trap_in_page_3(unsigned index)
{
    return (uint16_t)(PAGE_3_START + index * TRAP_PAGE_SIZE);
}

void rules_memory_add_traps(const Monitor *monitor, Observer *observer)
{
    observer_trap(observer, MSX_MAIN_ROM, BIOS_MSXVER, BIOS_MSXVER);
    observer_trap(observer, MSX_EMPTY, 0, UINT16_MAX);
    observer_trap(observer, MSX_RAM, 0, PAGE_3_START - 1);
    for (unsigned i = 0; i < TRAPS_IN_A_PAGE; i++)
        if (!(monitor->state.settled_ram >> i & 1))
            observer_trap(observer, MSX_RAM, trap_in_page_3(i), trap_in_page_3(i));
}

size_t rules_bytes_written(const Monitor *monitor, unsigned segment, unsigned first, unsigned end)
{
    if (!monitor->written)
        return 0;
    size_t count = 0;
    for (unsigned offset = first; offset < end; offset += 8)
        count += (size_t)__builtin_popcount(monitor->written->bits[segment][offset / 8]);
    return count;
}

bool rules_is_unwritten(const Monitor *monitor, MemoryView view, uint16_t address)
{
    return monitor->written &&
           msx_device_in(monitor->msx, view, address / MSX_PAGE_SIZE) == MSX_RAM &&
           !(*cell_in_view(monitor, view, address) & bit_of(address));
}

void rules_poked(Monitor *monitor, const Action *poke)
{
    const Msx *msx = monitor->msx;
    uint16_t address = (uint16_t)poke->where;
    if (monitor->written &&
        (poke->view.slot != AS_SELECTED || msx_device_at(msx, address) == MSX_RAM))
        *cell_in_view(monitor, poke->view, address) |= bit_of(address);
}

// PC does not show where the instruction began, so this needs a replay.
static Location current_instruction(Monitor *monitor)
{
    return monitor_location_before(monitor, monitor->msx->cpu.time);
}

static uint8_t code_at(const Msx *msx, int offset_from_pc)
{
    return msx_peek(msx, (uint16_t)(msx->cpu.pc + offset_from_pc));
}

// The second opcode bytes of LDI and OUTI.
typedef enum { BLOCK_COPY = 0xA0, BLOCK_OUTPUT = 0xA3 } BlockKind;

// Whether the current instruction is of that kind, in either direction and with or without repeat.
static bool is_block_instruction(const Msx *msx, BlockKind kind)
{
    enum { DECREMENTS = 0x08, REPEATS = 0x10 };
    return code_at(msx, -2) == OPCODE_PREFIX_ED &&
           (code_at(msx, -1) & ~(DECREMENTS | REPEATS)) == (int)kind;
}

static void check_write_to_ffff(Monitor *monitor)
{
    enum { LAST_WORD = SUBSLOT_REGISTER - 1 };
    const Msx *msx = monitor->msx;
    if (msx->cpu.sp >= LAST_WORD) {
        if (!monitor_count_again(monitor, &rule_stack_at_ffff, (Location){0}))
            rule_report(monitor, &rule_stack_at_ffff, current_instruction(monitor).address,
                        "the stack reached FFFFh. In an expanded slot, that address is not RAM but "
                        "the register that selects the subslots. Start the stack at F380h or "
                        "below");
        return;
    }
    bool is_word =
        msx_peek16(msx, msx->cpu.pc - 2) == LAST_WORD && code_at(msx, -3) != OPCODE_LD_NN_A;
    if ((is_block_instruction(msx, BLOCK_COPY) || is_word) && !in_firmware(msx, msx->cpu.pc))
        rule_report(monitor, &rule_write_to_ffff,
                    is_word ? current_instruction(monitor).address : msx->cpu.pc - 2,
                    "this %s continued into FFFFh. In an expanded slot, that address is not RAM "
                    "but the register that selects the subslots. Stop at FFFEh",
                    is_word ? "16-bit write" : "block copy");
}

// For an access to a page that has no memory. Only a run of neighbouring bytes counts, since a test
// for RAM makes no such run. The accesses of RDSLT and WRSLT do not count.
static void note_void_access(Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    RuleState *state = &monitor->state;
    unsigned *count = &state->void_accesses.count;
    uint16_t previous = state->void_accesses.address;
    bool is_by_basic = msx->bios_is_acting && basic_is_on(msx) && !rules_know_bios_call(monitor);
    if (*count == RULES_MANY_VOID_ACCESSES || address == previous || is_by_basic ||
        is_between(msx->cpu.pc, BIOS_RDPRIM, BIOS_USRTAB - 1))
        return;
    bool is_neighbour = address == (uint16_t)(previous + 1) || address == (uint16_t)(previous - 1);
    *count = is_neighbour ? *count + 1 : 1;
    state->void_accesses.address = address;
    if (*count < RULES_MANY_VOID_ACCESSES)
        return;
    state->void_accesses.by =
        in_firmware(msx, msx->cpu.pc) ? state->bios_call.location : current_instruction(monitor);
    state->void_accesses.frame = monitor_elapsed(monitor).frames;
}

static void note_ram_write(Monitor *monitor, uint16_t address)
{
    uint64_t now = monitor->msx->cpu.time;
    PendingRead *read = &monitor->state.pending_read;
    bool copies_unwritten_byte = now - monitor->state.unwritten_copied_at <= COPY_CYCLES;
    set_written(monitor, address, !copies_unwritten_byte);
    if (address == read->address && now - read->time < RAM_TEST_CYCLES)
        read->writes++;
}

void rules_memory_write(Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    MsxDevice device = msx_device_at(msx, address);
    if (address == SUBSLOT_REGISTER)
        check_write_to_ffff(monitor);
    else if (device == MSX_EMPTY && monitor->harness->all_rules)
        note_void_access(monitor, address);
    else if (device == MSX_RAM && monitor->written)
        note_ram_write(monitor, address);
    else if (device == MSX_MUSIC_ROM && address >= MUSIC_REGISTERS)
        rule_report(monitor, &rule_music_rom_write,
                    blamed_instruction(msx, current_instruction(monitor).address),
                    "the program wrote to %04Xh in the built-in MSX-MUSIC. On some Panasonic "
                    "machines, that pages out the MSX-MUSIC ROM. Search for APRLOPLL first, and "
                    "write the enable bit only to an FM-PAC",
                    address);
}

// Reports the pending read, unless it was part of a test for RAM.
static void resolve_pending_read(Monitor *monitor)
{
    PendingRead read = monitor->state.pending_read;
    monitor->state.pending_read.pending = false;
    if (!read.pending || read.writes >= RAM_TEST_WRITES)
        return;
    Fault fault = {&rule_uninitialised_read, .arrived_at = read.time};
    const char *advice = "On other machines, RAM starts with different values. Clear your "
                         "variables first";
    if (is_between(read.address, DOS_RAMAD0, DOS_RAMAD0 + 3)) {
        fault.rule = &rule_disk_variable;
        advice = "Only a disk ROM sets RAMAD0 to RAMAD3. Check H.PHYD first to see whether there "
                 "is a disk ROM, or search the slots for RAM";
    }
    char *name = location_describe(monitor->harness->symbols(monitor->harness), monitor->computer,
                                   (Location){read.address, MSX_RAM, -1});
    snprintf(fault.message, sizeof fault.message,
             "%s was read before anything was written there. %s", name, advice);
    monitor_report(monitor, &fault);
    free(name);
}

static void set_settled_ram(Monitor *monitor, uint64_t settled)
{
    if (settled == monitor->state.settled_ram)
        return;
    monitor->state.settled_ram = settled;
    monitor_update_traps(monitor);
}

// Whether all 256 bytes from `start` have been written.
static bool is_all_written(const Monitor *monitor, uint16_t start)
{
    const uint8_t *cells = cell_of(monitor, start);
    return cells[0] == UINT8_MAX && memcmp(cells, cells + 1, CELLS_IN_A_TRAP - 1) == 0;
}

void rules_memory_frame(Monitor *monitor)
{
    const Msx *msx = monitor->msx;
    if (!monitor->written)
        return;
    if (msx->cpu.time - monitor->state.pending_read.time >= RAM_TEST_CYCLES)
        resolve_pending_read(monitor);
    if (msx->vdp.frame - monitor->watchdog.started_in < START_UP_FRAMES)
        return;
    uint16_t stack = msx->cpu.sp - 1;
    if (stack >= LOWEST_USUAL_STACK)
        memset(cell_of(monitor, stack - stack % TRAP_PAGE_SIZE), UINT8_MAX, CELLS_IN_A_TRAP);
    uint64_t settled = 0;
    for (unsigned i = 0; i < TRAPS_IN_A_PAGE; i++)
        if (is_all_written(monitor, trap_in_page_3(i)))
            settled |= 1ULL << i;
    set_settled_ram(monitor, settled);
}

void rules_memory_page_3_moves(Monitor *monitor)
{
    set_settled_ram(monitor, 0);
}

// SET or RES, also with an index register.
static bool changes_one_bit(const Msx *msx)
{
    enum { FIRST_RES = 0x80 };
    return code_at(msx, -1) >= FIRST_RES &&
           (code_at(msx, -2) == OPCODE_PREFIX_CB || code_at(msx, -3) == OPCODE_PREFIX_CB);
}

// Compilers often load a word in order to use only one of its bytes.
static bool loads_word_with_written_byte(const Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    uint16_t low = msx_peek16(msx, msx->cpu.pc - 2), high = low + 1;
    if ((address != low && address != high) || code_at(msx, -3) == OPCODE_LD_A_NN)
        return false;
    return is_written(monitor, address == low ? high : low);
}

// Whether the program makes no real use of the byte that the current instruction reads.
static bool ignores_value(const Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    bool is_next_to_sp = (uint16_t)(address - msx->cpu.sp + 2) < 4;
    return is_next_to_sp || changes_one_bit(msx) || is_block_instruction(msx, BLOCK_OUTPUT) ||
           code_at(msx, 0) == OPCODE_OUT_N_A || loads_word_with_written_byte(monitor, address);
}

static void note_unwritten_read(Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    uint8_t next_opcode = code_at(msx, 0);
    if (is_block_instruction(msx, BLOCK_COPY) || next_opcode == OPCODE_LD_BC_A ||
        next_opcode == OPCODE_LD_DE_A) {
        monitor->state.unwritten_copied_at = msx->cpu.time;
        return;
    }
    if (in_firmware(msx, msx->cpu.pc) || ignores_value(monitor, address))
        return;
    resolve_pending_read(monitor);
    set_written(monitor, address, true); // Each byte is reported only once.
    monitor->state.pending_read = (PendingRead){true, address, msx->cpu.time};
}

void rules_read(Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    MsxDevice device = msx_device_at(msx, address);
    if (address == BIOS_MSXVER && device == MSX_MAIN_ROM && !in_firmware(msx, msx->cpu.pc))
        monitor->state.uses.asks_version = true;
    if (!monitor->written)
        return;
    if (device == MSX_EMPTY)
        note_void_access(monitor, address);
    else if (device == MSX_RAM && !is_written(monitor, address))
        note_unwritten_read(monitor, address);
}

// The BIOS calls a cartridge's INIT with an inter-slot call, and all such calls return to the same
// address. So a return there is INIT's only if the program has no call of its own in progress.
static void check_far_return(Monitor *monitor)
{
    const Msx *msx = monitor->msx;
    RuleState *state = &monitor->state;
    uint16_t expected_sp = state->entry_sp + 2;
    if (msx->cpu.sp != expected_sp && state->far_calls == 0)
        rule_report(monitor, &rule_init_stack,
                    monitor_location_before(monitor, msx->cpu.time).address,
                    "INIT returned with SP at %04Xh instead of %04Xh, so the BIOS selects the "
                    "wrong slots. Restore SP before INIT returns",
                    msx->cpu.sp, expected_sp);
    state->far_calls--;
}

// The watchdog reports a crash into RAM that is blank, so this leaves out those values.
static bool is_unwritten_code(const Monitor *monitor, uint16_t address)
{
    if (is_written(monitor, address))
        return false;
    uint8_t opcode = msx_peek(monitor->msx, address);
    return opcode != BLANK_BYTE && opcode != RAM_TEST_BYTE;
}

void rules_memory_executing(Monitor *monitor, uint16_t address)
{
    const Msx *msx = monitor->msx;
    RuleState *state = &monitor->state;
    if (!monitor->written || msx_device_at(msx, address) != MSX_RAM)
        return;
    if (is_unwritten_code(monitor, address) && watchdog_note_crash(&monitor->watchdog, address)) {
        Fault fault = {&rule_wild_pc, address, msx->cpu.time};
        snprintf(fault.message, sizeof fault.message,
                 "the CPU ran into %04Xh, but that address is RAM that was never written. Check "
                 "the jump, the stack, and which slot is selected",
                 address);
        monitor_report(monitor, &fault);
        return;
    }
    if (!msx->setup.roms[0])
        return;
    if (address == state->entry_return)
        check_far_return(monitor);
    else if (address == (uint16_t)(state->entry_return - CALL_SIZE))
        state->far_calls++;
}
