#include "systems/msx/rules/watchdog.h"

#include <stdarg.h>
#include <stdio.h>

#include "systems/msx/board/memory.h"
#include "systems/msx/firmware/bios/entries.h"
#include "systems/msx/firmware/launcher.h"
#include "systems/msx/firmware/state.h"
#include "systems/msx/rules/addresses.h"

// The cycles that each instruction has taken when the CPU reports it. FFh is RST 38h, and F0h is
// RET P.
enum { RST_CYCLES = 12, RET_P_CYCLES = 6 };

// The frames within which a program must start. C-BIOS needs up to 230 to boot.
enum { LONGEST_BOOT = 600, LONGEST_LOADER = 3000 };

// The parts of BASIC's ROM for which C-BIOS has working code.
static const AddressRange basic_routines_in_cbios[] = {
    {0x3193, 0x31A1}, {0x6678, 0x6678}, {0x7D31, 0x7D3F}};

PRINTF_LIKE(4, 5)
static void set_fault(Fault *fault, const Rule *rule, uint16_t pc, const char *format, ...)
{
    *fault = (Fault){.rule = rule, .pc = pc};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
}

void watchdog_add_traps(const Watchdog *watchdog, const Msx *msx, Observer *observer,
                        MsxListener *listener)
{
    if (!watchdog->started) {
        observer_trap(observer, MSX_CARTRIDGE_1, 0, UINT16_MAX);
        if (launcher_of(msx)->has_entered)
            listener->passing_trap = launcher_of(msx)->entry + 1U;
        return;
    }
    observer_trap_code(observer, MSX_MAIN_ROM, BIOS_RESET, BIOS_RESET);
    if (msx->setup.model->has_basic)
        return;
    observer_trap_code(observer, MSX_MAIN_ROM, BIOS_CALBAS, BIOS_CALBAS);
    observer_trap_code(observer, MSX_MAIN_ROM, BIOS_BASIC_START, BIOS_SIZE - 1);
}

bool watchdog_note_crash(Watchdog *watchdog, uint16_t address)
{
    uint16_t distance = address - watchdog->crashed_at;
    bool is_same_crash = watchdog->has_crashed && is_between(distance, 1, MOST_INSTRUCTION_BYTES);
    watchdog->has_crashed = true;
    watchdog->crashed_at = address;
    return !is_same_crash;
}

static bool is_missing_basic(const Msx *msx, uint16_t address)
{
    if (address != BIOS_CALBAS && address < BIOS_BASIC_START)
        return false;
    for (size_t i = 0; i < COUNT_OF(basic_routines_in_cbios); i++)
        if (is_between(address, basic_routines_in_cbios[i].first, basic_routines_in_cbios[i].last))
            return false;
    return !bios_has_entry(msx, address);
}

static void explain_missing_basic(const Msx *msx, uint16_t address, Fault *fault)
{
    if (bios_of(msx)->is_on)
        set_fault(fault, &rule_needs_basic, address,
                  "the program called %04Xh in the main ROM, but msxtest's BASIC has no routine "
                  "there. To run this program, use a machine with your own BASIC ROM",
                  address);
    else if (address == BIOS_CALBAS)
        set_fault(fault, &rule_needs_basic, address,
                  "the program called CALBAS (%04Xh). That call needs the BASIC ROM, but C-BIOS "
                  "has no BASIC",
                  address);
    else
        set_fault(fault, &rule_needs_basic, address,
                  "the program called %04Xh in the main ROM. That call needs the BASIC ROM, but "
                  "C-BIOS has no BASIC",
                  address);
}

bool watchdog_executing(Watchdog *watchdog, const Msx *msx, uint16_t address, Fault *fault)
{
    MsxDevice device = msx_device_at(msx, address);
    if (!watchdog->started) {
        const Launcher *launcher = launcher_of(msx);
        watchdog->started_in = msx->vdp.frame;
        watchdog->started =
            device == MSX_CARTRIDGE_1 || (launcher->has_entered && address == launcher->entry);
    }
    if (device != MSX_MAIN_ROM || !watchdog->started)
        return false;
    if (address == BIOS_RESET)
        set_fault(fault, &rule_reset, address,
                  "the program jumped to 0000h, which restarts the machine. Look for a RET with an "
                  "unbalanced stack, or for a null pointer");
    else if (!msx->setup.model->has_basic && is_missing_basic(msx, address) &&
             watchdog_note_crash(watchdog, address))
        explain_missing_basic(msx, address, fault);
    else
        return false;
    fault->arrived_at = msx->cpu.time;
    return true;
}

// No real code has four blank bytes in a row.
static bool is_blank(const Msx *msx, uint16_t start)
{
    enum { BYTES_TO_LOOK_AT = 4, RAM_TEST_STEP = 256 };
    for (unsigned i = 0; i < BYTES_TO_LOOK_AT; i++) {
        uint16_t address = (uint16_t)(start + i);
        uint8_t byte = msx_peek(msx, address);
        bool is_from_ram_test = address % RAM_TEST_STEP == 0 && byte == RAM_TEST_BYTE;
        if (byte != BLANK_BYTE && !is_from_ram_test)
            return false;
    }
    return true;
}

// A program survives a run through the padding of its own file, since each RST 38h returns.
static bool is_padding(const Msx *msx, uint16_t address)
{
    return msx_device_at(msx, address) == MSX_RAM && launcher_has_loaded(msx, address);
}

static const char *why_blank(MsxDevice device)
{
    switch (device) {
    case MSX_EMPTY: return "the selected slot has no memory in that page";
    case MSX_RAM: return "that address is RAM that holds no code";
    default: return "that part of the ROM is blank";
    }
}

static uint64_t start_of_instruction(const Msx *msx, Z80Event cpu_event)
{
    if (msx->cpu.pace != Z80_USUAL)
        return msx->cpu.bus.began_at;
    return msx->cpu.time - (cpu_event == Z80_RST_38 ? RST_CYCLES : RET_P_CYCLES);
}

// For an instruction whose opcode is one of the bytes of blank memory.
static bool check_blank_code(Watchdog *watchdog, const Msx *msx, Z80Event cpu_event,
                             uint16_t address, Fault *fault)
{
    if (!is_blank(msx, address))
        return false;
    if (is_padding(msx, address)) {
        set_fault(fault, &rule_runs_padding, address,
                  "the CPU runs through FFh bytes that pad the program's file. Each of these bytes "
                  "calls the interrupt handler. Check where the linker puts the start-up code");
        return true;
    }
    if (!watchdog_note_crash(watchdog, address))
        return false;
    set_fault(fault, &rule_wild_pc, address,
              "the CPU ran into %04Xh, but %s. Check the jump, the stack, and which slot and bank "
              "are selected",
              address, why_blank(msx_device_at(msx, address)));
    fault->arrived_at = start_of_instruction(msx, cpu_event);
    return true;
}

bool watchdog_cpu_event(Watchdog *watchdog, const Msx *msx, Z80Event cpu_event, uint16_t address,
                        Fault *fault)
{
    switch (cpu_event) {
    case Z80_HALT_WITHOUT_INTERRUPTS:
        set_fault(fault, &rule_di_halt, address,
                  "this HALT never ends, because interrupts are disabled. Put EI before the HALT. "
                  "Note that the BIOS's inter-slot calls return with interrupts disabled");
        return true;
    case Z80_R800_OPCODE:
        set_fault(fault, &rule_r800_only, address,
                  "only the R800 can multiply, and this instruction does nothing on a Z80. Check "
                  "MSXVER (002Dh) and call GETCPU first");
        return true;
    default: return check_blank_code(watchdog, msx, cpu_event, address, fault);
    }
}

static void explain_no_start(const Msx *msx, Fault *fault)
{
    uint16_t pc = msx->cpu.pc;
    const Rom *rom = msx->setup.roms[0];
    if (!rom)
        set_fault(fault, &rule_never_started, pc,
                  "the firmware did not finish booting in %d frames. Check the machine's ROMs and "
                  "slots, and the second cartridge if there is one",
                  LONGEST_BOOT);
    else if (!rom->header.found)
        set_fault(fault, &rule_never_started, pc,
                  "the BIOS found no cartridge, because the file has no header. The file must "
                  "begin with \"AB\" and the start address");
    else if (!rom->header.init && rom->header.text && !msx->setup.model->has_basic)
        set_fault(fault, &rule_never_started, pc,
                  "the cartridge's header has %04Xh as its TEXT address, but a BASIC program and "
                  "its header must lie between 8000h and BFFFh",
                  rom->header.text);
    else if (!rom->header.init)
        set_fault(fault, &rule_never_started, pc,
                  "the cartridge's header has 0000h as its INIT address, so the BIOS does not "
                  "start the cartridge");
    else
        set_fault(fault, &rule_never_started, pc,
                  "the BIOS never reached the cartridge's INIT address %04Xh. Check that address, "
                  "and check that %s is the correct mapper",
                  rom->header.init, mapper_name(msx->setup.mappers[0].kind));
}

// C-BIOS ends in a loop where another BIOS would start BASIC.
bool watchdog_frame_ended(Watchdog *watchdog, const Msx *msx, Fault *fault)
{
    uint16_t pc = msx->cpu.pc;
    bool is_parked = msx_device_at(msx, pc) == MSX_MAIN_ROM && msx_peek16(msx, pc) == JR_TO_ITSELF;
    bool is_late = !watchdog->started &&
                   msx->vdp.frame >= (launcher_of(msx)->stack ? LONGEST_LOADER : LONGEST_BOOT);
    if (watchdog->bios_parked || (!is_parked && !is_late))
        return false;
    watchdog->bios_parked = true;
    if (msx->setup.roms[0] && msx->setup.roms[0]->header.text && !msx->setup.model->has_basic &&
        !launcher_of(msx)->end_of_boot)
        set_fault(fault, &rule_needs_basic, pc,
                  "the cartridge holds a BASIC program, but C-BIOS has no BASIC");
    else if (!watchdog->started)
        explain_no_start(msx, fault);
    else if (!watchdog->has_crashed)
        set_fault(fault, &rule_init_returned, pc,
                  "the cartridge's INIT routine returned. Another MSX would now start BASIC, but "
                  "C-BIOS prints \"No cartridge found\" and waits");
    else
        return false;
    return true;
}
