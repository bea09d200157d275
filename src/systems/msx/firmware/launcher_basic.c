// Hands the machine over to the BASIC interpreter.
#include <ctype.h>

#include "systems/msx/board/slots.h"
#include "systems/msx/board/turbo.h"
#include "systems/msx/firmware/basic/interpreter.h"
#include "systems/msx/firmware/basic/start.h"
#include "systems/msx/firmware/bios/call.h"
#include "systems/msx/firmware/bios/entries.h"
#include "systems/msx/firmware/launcher.h"

enum { PINLIN = 0x00AE }; // the BIOS entry with which the prompt reads a line
enum { H_RUNC = 0xFECB, CALL_OPCODE = 0xCD, END_MARK_SIZE = 2 };

// The least that BASIC leaves free between a program and the top of the stack.
enum { ROOM_FOR_STACK = 160 };

static int enter_basic(Msx *msx, BasicAction *start, uint16_t operand, bool has_program)
{
    if (hle_get(msx, H_STKE, DOS_JUMP_SIZE) == dos_jump_to(LAUNCHER_RESUME))
        hle_store(msx, H_STKE, (uint8_t[]){HLE_RETURN, HLE_RETURN, HLE_RETURN}, DOS_JUMP_SIZE);
    msx->setup.firmware->start_program(msx);
    // A turbo R starts BASIC on the R800, unless it starts with MSX-DOS 1.
    if (msx_has(msx, HAS_S1990) && dos_of(msx)->version != 1 && !launcher_of(msx)->has_entered)
        turbo_ask_for_r800(msx);
    launcher_of(msx)->has_started_basic = true;
    launcher_note_entry(msx, has_program ? BASIC_STATEMENT : PINLIN);
    return basic_enter(msx, start, operand);
}

static int fail_for_size(Msx *msx, const LaunchStep *step, int room)
{
    const char *way_out = "Make the program smaller, or use a machine with more RAM";
    if (dos_of(msx)->version)
        way_out = "Make the program smaller, or start it with no disk drive";
    return launcher_fail(msx, "%s takes %zu bytes, but BASIC has room for only %d. %s", step->name,
                         msx->setup.launch->basic.size, MAX(room, 0), way_out);
}

int launcher_start_basic(Msx *msx, const LaunchStep *step)
{
    size_t size = msx->setup.launch->basic.size;
    int room = msx_peek16(msx, STKTOP) - launcher_ram_bottom(msx) - ROOM_FOR_STACK;
    if ((int64_t)size > room)
        return fail_for_size(msx, step, room);
    return enter_basic(msx, basic_start, BASIC_FROM_LAUNCH, size > END_MARK_SIZE);
}

int launcher_resume_loader(Msx *msx, const LaunchStep *step)
{
    unsigned first = msx_peek16(msx, TXTTAB);
    for (size_t i = 0; i < msx->setup.launch->basic.size; i++)
        if (launcher_has_loaded(msx, (uint16_t)(first + i)))
            return launcher_fail(msx,
                                 "a binary has returned to %s, but that program has loaded a file "
                                 "over its own lines, at %04zXh. Load the file at a higher address",
                                 step->name, first + i);
    return enter_basic(msx, basic_resume_loader, 0, true);
}

// Cartridges.

void launcher_power_on(Msx *msx)
{
    static const uint8_t last_hook[] = {CALL_OPCODE, H_RUNC & UINT8_MAX, H_RUNC >> 8};
    *launcher_of(msx) = (Launcher){0};
    if (!msx->setup.roms[0] || !launcher_has_interpreter(msx))
        return;
    uint16_t call = bios_find_code(msx_firmware(&msx->setup, MSX_MAIN_ROM), 0, MSX_PAGE_SIZE,
                                   last_hook, sizeof last_hook);
    launcher_of(msx)->end_of_boot = call ? (uint16_t)(call + sizeof last_hook) : 0;
}

// C-BIOS itself sets H.OUTD, the disk system sets H.PHYD and H.FORM, and the launcher sets H.STKE.
static bool has_hook_of_basic(const Msx *msx)
{
    enum { FIRST_HOOK = 0xFDEF, H_PHYD = 0xFFA7, HOOK_SIZE = 5 };
    for (unsigned hook = FIRST_HOOK; hook < H_PHYD; hook += HOOK_SIZE)
        if (hook != H_OUTD && bios_hook_is_set(msx, (uint16_t)hook) &&
            hle_get(msx, (uint16_t)hook, DOS_JUMP_SIZE) != dos_jump_to(LAUNCHER_RESUME))
            return true;
    return false;
}

// Any other cartridge whose INIT returns has simply ended. Its screen is left for the test to see.
static bool cartridge_awaits_basic(const Msx *msx)
{
    const RomHeader *header = &msx->setup.roms[0]->header;
    bool has_typed = msx_peek16(msx, BIOS_PUTPNT) != msx_peek16(msx, BIOS_GETPNT);
    if (header->statement || header->device || basic_rom_text(msx).address)
        return true;
    return header->init && (has_typed || has_hook_of_basic(msx));
}

int launcher_end_boot(Msx *msx)
{
    const Launch *launch = msx->setup.launch;
    if (launch && launch->steps.count)
        return launcher_resume(msx);
    if (!cartridge_awaits_basic(msx))
        return HLE_NOT_HANDLED;
    BasicRomText text = basic_rom_text(msx);
    launcher_select_basic_slots(msx);
    return enter_basic(msx, basic_start, BASIC_FROM_CARTRIDGE, text.has_lines);
}

// The prompt after a binary.

// The keys with which people play, such as the space bar and RETURN, do not count.
static bool has_typed_command(const Msx *msx)
{
    unsigned first = msx_peek16(msx, BIOS_GETPNT), end = msx_peek16(msx, BIOS_PUTPNT);
    for (unsigned i = 0; i < BIOS_KEYBUF_SIZE; i++) {
        uint16_t at = (uint16_t)(BIOS_KEYBUF + (first - BIOS_KEYBUF + i) % BIOS_KEYBUF_SIZE);
        if (at == end)
            break;
        if (isgraph(msx_peek(msx, at)))
            return true;
    }
    return false;
}

// A real machine would show the prompt at once. Here the screen stays as the binary has left it,
// for the test to see, unless the binary has extended BASIC or somebody types.
int launcher_offer_prompt(Msx *msx)
{
    Launcher *launcher = launcher_of(msx);
    if (!launcher_has_interpreter(msx) || !launcher->has_entered || launcher->stays ||
        launcher->has_started_basic || launcher_starts_dos(msx))
        return LAUNCHER_GO_ON;
    if (!has_typed_command(msx) && !has_hook_of_basic(msx))
        return LAUNCHER_GO_ON;
    launcher->has_exited = false;
    launcher_select_basic_slots(msx);
    return enter_basic(msx, basic_start_after_binary, 0, false);
}

// The dry run.

bool launcher_loader_goes_on(const MsxSetup *setup)
{
    // A binary that only installs or unpacks something has returned by then.
    enum { LONGEST_BOOT = 600, LONGEST_ROUTINE = 300 };
    Msx *msx = msx_new(setup);
    msx_power_on(msx);
    const Launcher *launcher = launcher_of(msx);
    uint64_t last_frame = LONGEST_BOOT;
    bool goes_on = false;
    while (!goes_on && msx->vdp.frame < last_frame) {
        if (!launcher->has_entered)
            last_frame = MIN(msx->vdp.frame, LONGEST_BOOT) + LONGEST_ROUTINE;
        msx_run(msx, msx->vdp.frame + 1, UINT64_MAX);
        goes_on = launcher->next == setup->launch->steps.count || basic_of(msx)->is_active ||
                  basic_of(msx)->task_count;
    }
    msx_free(msx);
    return goes_on;
}
