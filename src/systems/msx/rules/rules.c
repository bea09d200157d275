// Sets the traps that the rules need, and passes each event to the files that have rules for it.
#include "systems/msx/rules/rules.h"

#include "systems/msx/rules/activity.h"
#include "systems/msx/rules/internal.h"

_Static_assert(RULES_SLOT_CODE_SIZE == BIOS_USRTAB - BIOS_RDPRIM, "all slot routines are recorded");

// Records the values from the program's start, with which some rules compare later ones.
static void begin(Monitor *monitor)
{
    const Msx *msx = monitor->msx;
    RuleState *state = &monitor->state;
    *state = (RuleState){.begun = true,
                         .system_segment = msx->segments[3],
                         .entry_sp = msx->cpu.sp,
                         .entry_return = msx_peek16(msx, msx->cpu.sp)};
    hle_load(msx, 0, state->page_zero, sizeof state->page_zero);
    for (size_t i = 0; i < sizeof state->slot_code; i++)
        state->slot_code[i] = msx_peek(msx, (uint16_t)(BIOS_RDPRIM + i));
    for (size_t i = 0; i < sizeof state->slot_table; i++)
        state->slot_table[i] = msx_peek(msx, (uint16_t)(BIOS_EXPTBL + i));
}

static bool is_vdp_port(unsigned port)
{
    return is_between(port, MSX_PORT_VDP_DATA, PORT_VDP_INDIRECT);
}

static void on_cheap_event(void *monitor, MsxCheapEvent event, unsigned where, unsigned value)
{
    switch (event) {
    case MSX_CHEAP_OUT:
        if (is_vdp_port(where))
            rules_vdp_out(monitor, (uint8_t)where, (uint8_t)value);
        else
            rules_port_out(monitor, (uint8_t)where, (uint8_t)value);
        break;
    case MSX_CHEAP_IN:
        if (is_vdp_port(where))
            rules_vdp_in(monitor, (uint8_t)where);
        else
            rules_port_in(monitor, (uint8_t)where);
        break;
    case MSX_CHEAP_VRAM_TOO_FAST: rules_vdp_too_fast(monitor, value); break;
    case MSX_CHEAP_INTERRUPT: rules_interrupt(monitor); break;
    case MSX_CHEAP_FIRMWARE_JUMP: rules_bios_jump(monitor, (uint16_t)where); break;
    case MSX_CHEAP_WRITE:
        rules_absent_write(monitor, (uint16_t)where, (uint8_t)value);
        rules_memory_write(monitor, (uint16_t)where);
        break;
    }
}

void rules_add_traps(Monitor *monitor, Observer *observer)
{
    const RuleState *state = &monitor->state;
    if (!monitor->watchdog.started)
        return;
    if (!state->begun)
        begin(monitor);
    bool tracks_writes = monitor->harness->all_rules || monitor->harness->tracks_writes;
    if (tracks_writes && !monitor->written)
        rules_memory_begin(monitor);
    monitor->listener.cheap_event = on_cheap_event;
    monitor->listener.passing_trap = handler_return_trap(&state->interrupt);
    monitor->listener.reports_ram_writes = tracks_writes;
    if (state->vdp.watches_data)
        observer->watched_ports[MSX_PORT_VDP_DATA] = true;
    if (state->vdp.watches_status)
        observer->watched_ports[MSX_PORT_VDP_CONTROL] = true;
    observer_trap_code(observer, MSX_MAIN_ROM, BIOS_SYNCHR, BIOS_SYNCHR);
    observer_trap_code(observer, MSX_MAIN_ROM, BIOS_GETYPR, BIOS_GETYPR);
    observer_trap_code(observer, MSX_RAM, BIOS_EXTBIO, BIOS_EXTBIO);
    // The ROMs of devices have their signatures near the start of page 0 or page 1.
    observer_trap(observer, MSX_EMPTY, 0, TRAP_PAGE_SIZE - 1);
    observer_trap(observer, MSX_EMPTY, PAGE_1_START, PAGE_1_START + TRAP_PAGE_SIZE - 1);
    if (tracks_writes)
        rules_memory_add_traps(monitor, observer);
}

void rules_executing(Monitor *monitor, uint16_t address)
{
    if (handler_has_returned(monitor, address))
        handler_leave(monitor);
    if (address < BIOS_KEYINT || address == BIOS_EXTBIO)
        rules_bios_executing(monitor, address);
    if (activity_is_watched(monitor))
        activity_executing(monitor, address);
    if (monitor->harness->all_rules)
        rules_memory_executing(monitor, address);
}

void rules_frame_ended(Monitor *monitor)
{
    if (!monitor->state.begun)
        return;
    rules_vdp_frame(monitor);
    rules_memory_frame(monitor);
    rules_absent_frame(monitor);
}
