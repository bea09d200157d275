#include "systems/msx/firmware/firmware.h"

#include "systems/msx/firmware/basic/interpreter.h"
#include "systems/msx/firmware/basic/machine_code/entries.h"
#include "systems/msx/firmware/bios/entries.h"
#include "systems/msx/firmware/bios/pad_calls.h"
#include "systems/msx/firmware/bios/system/variables.h"
#include "systems/msx/firmware/bios/tape_calls.h"
#include "systems/msx/firmware/bios/video/screen.h"
#include "systems/msx/firmware/dos/dos.h"
#include "systems/msx/firmware/launcher.h"

enum { WINDOW_PAGES = CARTRIDGE_WINDOW_SIZE / Z80_PAGE_SIZE };

static void plug_in(Msx *msx)
{
    const Launch *launch = msx->setup.launch;
    for (int i = 0; launch && i < LAUNCH_DRIVES && launch->disks[i]; i++)
        drives_of(msx)[i] = (Drive){overlay_share(launch->disks[i]->contents), .disk = (uint8_t)i};
}

static void power_on(Msx *msx)
{
    deck_of(msx)->position = 0;
    launcher_power_on(msx);
    *dos_of(msx) = (Dos){0};
    *bios_of(msx) = (BiosState){0};
    *basic_of(msx) = (BasicState){0};
    *program_start_of(msx) = (ProgramStart){0};
}

static void visit_stores(const Msx *msx, void (*visit)(Overlay *overlay))
{
    for (int i = 0; i < DOS_DRIVES; i++)
        visit(drives_of(msx)[i].changes);
    for (int i = 0; i < MOST_EJECTED_DISKS; i++)
        visit(ejected_disks_of(msx)[i].changes);
    visit(deck_of(msx)->recorded);
}

static void set_drive(Msx *msx, unsigned drive, uint8_t state)
{
    assert(drive < DOS_DRIVES);
    drives_of(msx)[drive].state = state;
}

static bool has_dos(const Msx *msx)
{
    return msx->setup.launch && msx->setup.launch->dos;
}

static uint32_t page_bit(uint16_t address, unsigned window)
{
    if (address / CARTRIDGE_WINDOW_SIZE != window)
        return 0;
    return 1U << address / Z80_PAGE_SIZE % WINDOW_PAGES;
}

// The pages that may hold the program's first instruction.
static uint32_t pages_of_start(const Msx *msx, MsxDevice device, unsigned window)
{
    if (device == MSX_CARTRIDGE_1)
        return UINT32_MAX;
    return launcher_of(msx)->has_entered ? page_bit(launcher_of(msx)->entry, window) : 0;
}

static bool is_start(const Msx *msx, MsxDevice device, uint16_t address)
{
    const Launcher *launcher = launcher_of(msx);
    return device == MSX_CARTRIDGE_1 || (launcher->has_entered && address == launcher->entry);
}

// A real BIOS passes a cartridge its slot ID in A. C-BIOS has that ID only in C and in IY.
static void start_program(Msx *msx)
{
    enum { INDEX_IX, INDEX_IY };
    Z80 *cpu = &msx->cpu;
    if (!bios_awaits_program(msx))
        return;
    bios_turn_on(msx);
    bios_set_variables(msx);
    video_correct_start(msx);
    bool is_init =
        msx_device_at(msx, cpu->pc) == MSX_CARTRIDGE_1 && cpu->index[INDEX_IX] == cpu->pc;
    if (is_init)
        cpu->a = high(cpu->index[INDEX_IY]);
    if (!program_start_of(msx)->time)
        *program_start_of(msx) = (ProgramStart){cpu->time, is_init, cpu->a};
}

static uint32_t entry_pages(const Msx *msx, MsxDevice device, unsigned window)
{
    if (device == MSX_DISK_ROM || (device == MSX_CARTRIDGE_1 && dos_is_awaited(msx)))
        return UINT32_MAX;
    uint32_t pages = bios_entry_pages(msx, device, window);
    if (bios_awaits_program(msx))
        pages |= pages_of_start(msx, device, window);
    if (device == MSX_MAIN_ROM)
        pages |=
            page_bit(LAUNCHER_RESUME, window) | page_bit(launcher_of(msx)->end_of_boot, window);
    if (device == MSX_RAM && has_dos(msx))
        pages |= page_bit(DOS_HLE_PAGE, window);
    return pages;
}

static const uint8_t *entry_filter(const Msx *msx)
{
    return bios_of(msx)->address_filter;
}

// The BIOS's filter lacks the entries of the launcher, the tape and BASIC. Those are in the first
// page, except for the end of the boot.
static uint32_t filtered_pages(const Msx *msx, MsxDevice device, unsigned window)
{
    if (device != MSX_MAIN_ROM || !bios_of(msx)->is_on)
        return 0;
    return ~(page_bit(0, window) | page_bit(launcher_of(msx)->end_of_boot, window));
}

// These entries are there in both modes of the BIOS.
static int fetch_in_bios(Msx *msx, uint16_t address)
{
    const Launch *launch = msx->setup.launch;
    if ((address == BIOS_GTPAD || address == BIOS_GTPDL) && !msx->setup.model->has_basic)
        return pad_call_handle(msx, address);
    if (address && address == launcher_of(msx)->end_of_boot)
        return launcher_end_boot(msx);
    if (launch && address == LAUNCHER_RESUME)
        return launcher_resume(msx);
    if (launch && launch->has_deck)
        return tape_call_handle(msx, address);
    return HLE_NOT_HANDLED;
}

static int fetch(Msx *msx, uint16_t address)
{
    MsxDevice device = msx_device_at(msx, address);
    if (bios_awaits_program(msx) && is_start(msx, device, address))
        start_program(msx);
    if (device == MSX_MAIN_ROM && (address == BASIC_RESUME || address == BASIC_STATEMENT))
        return basic_fetch(msx, address);
    int opcode = bios_fetch(msx, address);
    if (opcode != HLE_NOT_HANDLED)
        return opcode;
    if (device == MSX_MAIN_ROM)
        return fetch_in_bios(msx, address);
    if (device == MSX_DISK_ROM)
        return disk_rom_handle(msx, address);
    if (device == MSX_RAM && dos_of(msx)->version)
        return dos_handle(msx, address);
    if (device == MSX_CARTRIDGE_1 && dos_is_awaited(msx)) {
        dos_install(msx);
        msx_map_all(msx);
    }
    return HLE_NOT_HANDLED;
}

static MemoryRange free_ram(const Msx *msx)
{
    if (dos_of(msx)->version)
        return (MemoryRange){DOS_PROGRAM, DOS_HIMEM};
    return (MemoryRange){0, UINT16_MAX};
}

const MsxFirmware hle_firmware = {
    .state_size = sizeof(HleState),
    .plug_in = plug_in,
    .power_on = power_on,
    .start_program = start_program,
    .keys_changed = bios_keys_changed,
    .visit_stores = visit_stores,
    .set_drive = set_drive,
    .insert_disk = drive_insert,
    .entry_pages = entry_pages,
    .entry_filter = entry_filter,
    .filtered_pages = filtered_pages,
    .fetch = fetch,
    .read_basic_data = basic_rom_read,
    .free_ram = free_ram,
};
