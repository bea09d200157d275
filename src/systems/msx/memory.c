// What the MSX's addresses mean, for the harness.
#include "computer/names.h"
#include "systems/msx/board/slots.h"
#include "systems/msx/firmware/dos/dos.h"
#include "systems/msx/firmware/state.h"
#include "systems/msx/inspect/call_stack.h"
#include "systems/msx/inspect/names.h"
#include "systems/msx/models/system_symbols.h"
#include "systems/msx/system.h"

_Static_assert((int)MSX_DEVICE_COUNT <= MOST_MEMORIES, "each device is one of the memories");
_Static_assert((int)Z80_PAGE_SIZE == TRAP_PAGE_SIZE, "a trap takes a page out of the CPU's table");

enum {
    FIRMWARE_DEVICES = (1 << MSX_RAM) - (1 << MSX_MAIN_ROM),
    PAGES = 4,
    CARTRIDGE_START = 0x4000,
    CARTRIDGE_HEADER_SIZE = 16,
    PAGE_3 = 0xC000,
    WORK_AREA = 0xF380,
};

static MemoryRange range_of(const Computer *computer, const SymbolValue *value)
{
    return msx_range_of(msx_of(computer), value);
}

static const Symbol *symbol_at(const Computer *computer, const Symbols *symbols, Location location)
{
    if (location.memory == MSX_MAIN_ROM)
        return system_symbol_at(location.address);
    if (location.memory < MSX_RAM || dos_holds(msx_of(computer), location.address))
        return NULL;
    const Symbol *standard =
        location.address >= WORK_AREA ? system_symbol_at(location.address) : NULL;
    if (standard)
        return standard;
    return symbols_before(symbols, location.address, location_bank(symbols, computer, location));
}

// The banks of a cartridge's ROM are not told apart, since a write there is meant for the mapper.
static MemoryCell cell(const Computer *computer, MemoryView view, uint16_t address)
{
    enum { DEVICE_SHIFT = 32, BANK_SHIFT = 16 };
    const Msx *msx = msx_of(computer);
    unsigned page = address / MSX_PAGE_SIZE;
    MsxDevice device = msx_device_in(msx, view, page);
    uint64_t id = (uint64_t)device << DEVICE_SHIFT;
    if (device >= MSX_CARTRIDGE_1) {
        const Cartridge *cartridge = &msx->cartridges[device - MSX_CARTRIDGE_1];
        bool shows_rom = view.bank != AS_SELECTED || cartridge_bank_at(cartridge, address) >= 0;
        id |= (uint64_t)shows_rom << BANK_SHIFT;
    }
    if (device != MSX_RAM || address == UINT16_MAX || address < msx->setup.model->ram_start)
        return (MemoryCell){id | address, view};
    MemoryView fixed = slot_view(slot_of(msx, MSX_RAM, page));
    fixed.bank = view.bank == AS_SELECTED ? msx->segments[page] : view.bank;
    id |= (uint64_t)(fixed.bank + 1) << BANK_SHIFT;
    return (MemoryCell){id | address % MSX_PAGE_SIZE, fixed, .is_ram = true};
}

static const char *owner(const Computer *computer, Location location)
{
    if (msx_device_is_firmware(location.memory))
        return device_name(location.memory);
    return dos_holds(msx_of(computer), location.address) ? "MSX-DOS" : NULL;
}

static bool is_in_header(const Cartridge *cartridge, const Symbol *label)
{
    if (!cartridge->rom)
        return false;
    size_t header = cartridge_bank_size(cartridge)
                        ? CARTRIDGE_START
                        : cartridge->mapper.start + cartridge->rom->header.offset;
    return label->bank <= 0 && label->value - header < CARTRIDGE_HEADER_SIZE;
}

static bool may_be_routine(const Computer *computer, const Symbol *label)
{
    const Msx *msx = msx_of(computer);
    return msx_is_in_program(msx, (uint16_t)label->value) &&
           !is_in_header(&msx->cartridges[0], label);
}

static bool check_view(const Computer *computer, MemoryView view, uint16_t first, size_t size,
                       bool for_writing, Error *error)
{
    for (size_t at = first; at < first + size; at = (at | (MSX_PAGE_SIZE - 1)) + 1)
        if (!msx_check_view(msx_of(computer), view, (uint16_t)at, for_writing, error))
            return false;
    return true;
}

static void describe(const Computer *computer, Text *out)
{
    const Msx *msx = msx_of(computer);
    for (unsigned page = 0; page < PAGES; page++) {
        uint16_t start = (uint16_t)(page * MSX_PAGE_SIZE);
        unsigned slot = msx->ppi.pins[PPI_A] >> 2 * page & 3;
        MsxDevice device = msx_device_at(msx, start);
        int first = msx_bank_at(msx, start);
        int second = msx_bank_at(msx, start + CARTRIDGE_WINDOW_SIZE);
        text_addf(out, "%s%04Xh  slot %u", page ? "\n" : "", start, slot);
        if (msx->setup.model->slots->expanded[slot])
            text_addf(out, "-%u", msx->subslots[slot] >> 2 * page & 3);
        text_addf(out, ": %s", device_name(device));
        if (first >= 0)
            text_addf(out, ", %s %d", device == MSX_RAM ? "segment" : "bank", first);
        if (second >= 0 && second != first)
            text_addf(out, ", and bank %d at %04Xh", second, start + CARTRIDGE_WINDOW_SIZE);
    }
}

static MemoryBlock video(Computer *computer)
{
    const Vdp *vdp = msx_settled_vdp(msx_of(computer));
    return (MemoryBlock){vdp->vram, vdp_vram_size(vdp)};
}

// A cartridge has its variables in page 3, and a loaded program mostly has them after its code.
static MemoryBlock variables(const Computer *computer)
{
    const Msx *msx = msx_of(computer);
    const Launcher *launcher = launcher_of(msx);
    unsigned page = PAGE_3 / MSX_PAGE_SIZE;
    if (!msx->setup.roms[0] && launcher->loaded_count)
        page = launcher->loaded[launcher->loaded_count - 1].last / MSX_PAGE_SIZE;
    return (MemoryBlock){msx->ram[msx->segments[page]], WORK_AREA - PAGE_3, PAGE_3};
}

static bool is_firmware_stack(const Computer *computer, uint16_t sp)
{
    return dos_is_on_own_stack(msx_of(computer), sp);
}

static void guess_calls(const Computer *computer, CallStack *calls)
{
    call_stack_scan(calls, msx_of(computer));
}

static void select_bank(Computer *computer, uint16_t address, int bank)
{
    const Msx *msx = msx_of(computer);
    CartridgeWrite writes[2];
    size_t count = cartridge_bank_writes(&msx->cartridges[0], address, bank, writes);
    for (size_t i = 0; i < count && msx_device_at(msx, writes[i].address) == MSX_CARTRIDGE_1; i++)
        msx_act(computer, (Action){ACTION_POKE, writes[i].address, writes[i].value, CPU_VIEW});
}

static bool is_selected(const Computer *computer, const MemoryRange *routine)
{
    Harness *harness = monitor_of(computer)->harness;
    return range_is_selected(routine, harness->symbols(harness), computer);
}

// A label with no bank is in the part of the ROM that is linked straight on from 4000h.
static bool page_in_bank(Computer *computer, const MemoryRange *routine, int *displaced,
                         Error *error)
{
    const Cartridge *cartridge = &msx_of(computer)->cartridges[0];
    Location now = computer_locate(computer, (uint16_t)routine->first);
    int bank = routine->bank;
    if (bank < 0)
        bank = (int)((uint16_t)(now.address - CARTRIDGE_START) / cartridge_bank_size(cartridge));
    *displaced = now.bank >= 0 ? now.bank : cartridge->banks[now.address / CARTRIDGE_WINDOW_SIZE];
    select_bank(computer, now.address, bank);
    if (!is_selected(computer, routine))
        return FAIL(error,
                    "cannot select bank %d at %04Xh. Check the mapper, and check that the symbols "
                    "are from this build",
                    bank, now.address);
    return true;
}

// The BIOS starts a cartridge with only one of its pages selected.
static bool is_in_unselected_page(const Msx *msx, const MemoryRange *routine, Location now)
{
    bool is_label =
        routine->memories >> MSX_CARTRIDGE_1 & 1 && !(routine->memories >> MSX_MAIN_ROM & 1);
    return is_label && now.memory < msx_program_device(msx) && now.address < PAGE_3 &&
           msx_is_in_program(msx, now.address);
}

static bool page_in(Computer *computer, const MemoryRange *routine, int *displaced, Error *error)
{
    Location now = computer_locate(computer, (uint16_t)routine->first);
    bool is_banked = now.memory == MSX_CARTRIDGE_1 && computer->program_has_banks;
    if (is_banked && !is_selected(computer, routine) &&
        !page_in_bank(computer, routine, displaced, error))
        return false;
    if (!is_selected(computer, routine) || is_in_unselected_page(msx_of(computer), routine, now))
        return FAIL(error,
                    "cannot call %04Xh while %s is selected at that address. First run the program "
                    "until it has selected its slots",
                    now.address, device_name(now.memory));
    return true;
}

const SystemMemory msx_system_memory = {
    .ram = MSX_RAM,
    .firmware = FIRMWARE_DEVICES,
    .firmware_in_ram = {BIOS_RDPRIM, BIOS_USRTAB - 1},
    .smallest_bank = CARTRIDGE_WINDOW_SIZE,
    .usual_stack = WORK_AREA,
    .standard_symbols = system_symbols,
    .range_of = range_of,
    .symbol_at = symbol_at,
    .cell = cell,
    .owner = owner,
    .may_be_routine = may_be_routine,
    .check_view = check_view,
    .describe = describe,
    .video = video,
    .variables = variables,
    .is_firmware_stack = is_firmware_stack,
    .guess_calls = guess_calls,
    .page_in = page_in,
    .select_bank = select_bank,
};
