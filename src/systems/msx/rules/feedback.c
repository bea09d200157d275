#include "systems/msx/rules/feedback.h"

#include "systems/msx/firmware/basic/language/language.h"
#include "systems/msx/firmware/dos/dos.h"
#include "systems/msx/inspect/basic_program.h"
#include "systems/msx/inspect/basic_variables.h"
#include "systems/msx/rules/addresses.h"

enum { CYCLES_OF_TWO_FRAMES = 143000 }; // at 50 Hz

bool feedback_is_program(const Msx *msx, uint16_t address)
{
    if (msx_device_at(msx, address) != msx_program_device(msx))
        return false;
    if (msx->setup.roms[0])
        return true;
    return address >= DOS_PROGRAM && address < BIOS_RDPRIM &&
           (address < DOS_ENTRY || !dos_holds(msx, address));
}

void feedback_add_traps(const Msx *msx, Observer *observer)
{
    observer_trap(observer, msx_program_device(msx), 0, UINT16_MAX);
    _Static_assert(BASIC_STATEMENT < (int)BIOS_END_OF_ENTRIES,
                   "the trap on the entries covers BASIC");
    observer_trap_code(observer, MSX_MAIN_ROM, 0, BIOS_END_OF_ENTRIES - 1);
    observer_trap(observer, MSX_RAM, BIOS_OLDKEY, BIOS_INTFLG);
    observer->watched_ports[MSX_PORT_KEYBOARD] = true;
    observer->watched_ports[PORT_PSG_READ] = true;
}

static bool in_firmware_rom(const Msx *msx, uint16_t address)
{
    return msx_device_is_firmware(msx_device_at(msx, address));
}

// A statement of BASIC counts as an instruction does, and its location is that of its line.
static void note_statement(Feedback *feedback, const Msx *msx)
{
    uint16_t statement = msx->cpu.hl;
    feedback_note(feedback, FEATURE_CODE, statement, basic_peek16(msx, VARTAB));
    if (basic_statement_activity(msx, statement) & ACTIVITY_READ_INPUT)
        feedback->input_reads[0]++;
    if (!feedback_has_few_addresses(feedback))
        return;
    uint16_t line = basic_inspect_line(msx, basic_peek16(msx, CURLIN));
    if (line)
        feedback_note_location(feedback, msx_locate(msx, line));
}

typedef struct {
    Feedback *feedback;
    const Msx *msx;
} VariableWatch;

static void note_variable(void *context, BasicName name, uint16_t address)
{
    enum { SMALL_VALUES = 32 };
    const VariableWatch *watch = context;
    if (name.type == TYPE_STRING)
        return;
    Number number = variable_peek_number(watch->msx, address, name.type);
    if (!number_convert(&number, NUMBER_INTEGER) && number.integer >= 0 &&
        number.integer < SMALL_VALUES)
        feedback_note(watch->feedback, FEATURE_VALUE, pair_of(name.first, name.second),
                      (unsigned)number.integer);
}

// A statement that waits for a key reads input for as long as it lasts. So does a pause by STOP.
void feedback_frame_ended(Feedback *feedback, const Msx *msx)
{
    if (!basic_runs_program(msx))
        return;
    if (feedback->known)
        basic_variables_visit(msx, note_variable, &(VariableWatch){feedback, msx});
    if (basic_running_keyword(msx) == TOKEN_INPUT || language_holds_program(basic_of(msx)))
        feedback->input_reads[0]++;
}

void feedback_executing(Feedback *feedback, const Msx *msx, uint16_t address, bool in_handler)
{
    MsxDevice device = msx_device_at(msx, address);
    if (device == MSX_MAIN_ROM && is_input_entry(address) &&
        !in_firmware_rom(msx, msx_peek16(msx, msx->cpu.sp)))
        feedback->input_reads[in_handler]++;
    if (device == MSX_MAIN_ROM && address == BIOS_KEYINT)
        feedback->interrupted_at = msx->cpu.time;
    if (basic_begins_statement(msx, address))
        note_statement(feedback, msx);
    if (!feedback_is_program(msx, address))
        return;
    feedback_note(feedback, FEATURE_CODE, address, feedback_bank(msx, address));
    if (!in_handler && feedback_has_few_addresses(feedback))
        feedback_note_location(feedback, msx_locate(msx, address));
}

// The BIOS's copies of the keys are input only while the BIOS handles interrupts and updates them.
static bool bios_scans(const Feedback *feedback, const Msx *msx)
{
    return feedback->interrupted_at &&
           msx->cpu.time - feedback->interrupted_at < CYCLES_OF_TWO_FRAMES;
}

static bool holds_keys(uint16_t address)
{
    return is_between(address, BIOS_OLDKEY, BIOS_KEYBUF_LAST) || address == BIOS_INTFLG;
}

void feedback_read(Feedback *feedback, const Msx *msx, uint16_t address, bool in_handler)
{
    if (msx_device_at(msx, address) == MSX_CARTRIDGE_1)
        feedback_note(feedback, FEATURE_DATA, address, feedback_bank(msx, address));
    else if (holds_keys(address) && !in_firmware_rom(msx, msx->cpu.pc) && bios_scans(feedback, msx))
        feedback->input_reads[in_handler]++;
}

void feedback_port_read(Feedback *feedback, const Msx *msx, uint8_t port, bool in_handler)
{
    if (is_input_port(msx, port) && !in_firmware_rom(msx, msx->cpu.pc))
        feedback->input_reads[in_handler]++;
}
