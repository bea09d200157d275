#include "systems/msx/board/msx.h"

#include <assert.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "systems/msx/board/memory.h"
#include "systems/msx/board/ports.h"
#include "systems/msx/board/stepping.h"
#include "systems/msx/board/turbo.h"

_Static_assert(sizeof(Vdp) - offsetof(Vdp, vram) - VDP_VRAM_MAX < _Alignof(Vdp),
               "msx_copy needs VRAM to be the last member of the VDP");
_Static_assert(offsetof(Msx, ram) == offsetof(Msx, vdp) + sizeof(Vdp) &&
                   sizeof(Msx) == offsetof(Msx, ram) + (size_t)MSX_MAX_SEGMENTS * MSX_PAGE_SIZE,
               "msx_new and msx_copy need the VDP and RAM to be the last members");
_Static_assert(MSX_MAX_SEGMENTS <= 32, "used_segments has a bit for each segment");
_Static_assert(Z80_CYCLE_TICKS == (int)VDP_TICKS_PER_CYCLE,
               "the CPU and the VDP count the same ticks");

static const Observer no_observer;
static const MsxListener no_listener;

// Rebuilds the pointers and caches, which are not part of the state.
static void wire_up(Msx *msx)
{
    Z80Bus *bus = &msx->cpu.bus;
    bus->handlers = (Z80Handlers){
        .fetch = msx_bus_fetch,
        .read = msx_bus_read,
        .write = msx_bus_write,
        .in = msx_bus_in,
        .out = msx_bus_out,
        .cpu_event = msx_bus_cpu_event,
        .out_run = msx_bus_out_run,
    };
    if (msx_has(msx, HAS_S1990 | HAS_PANASONIC_TURBO)) {
        bus->handlers.in = msx_bus_in_with_waits;
        bus->handlers.out = msx_bus_out_with_waits;
        bus->handlers.out_run = NULL;
    }
    bus->timing = Z80_TIMING_M1_WAIT;
    bus->write_pages = bus->write;
    bus->filter.wanted = msx->setup.firmware->entry_filter(msx);
    bus->shortcuts = !msx->setup.no_shortcuts;
    bus->context = msx;
    bus->irq = msx_irq(msx);
    msx->vdp.canvas = NULL;
    msx_observe(msx, msx->observer, msx->listener);
}

Msx *msx_new(const MsxSetup *setup)
{
    static const RtcDate first_date = {2000, 1, 1, 0, 0, 0};
    Msx *msx = alloc_bytes(sizeof *msx);
    memset(msx, 0, offsetof(Msx, vdp));
    msx->setup = *setup;
    msx->setup.devices |= setup->model->devices;
    msx->observer = &no_observer;
    msx->listener = &no_listener;
    rtc_init(&msx->rtc, &first_date);
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++)
        cartridge_power_on(&msx->cartridges[i], setup->roms[i], setup->mappers[i]);
    msx->firmware_state = alloc_zeroed(setup->firmware->state_size);
    setup->firmware->plug_in(msx);
    return msx;
}

static void visit_stores(const Msx *msx, void (*visit)(Overlay *overlay))
{
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++)
        visit(msx->cartridges[i].saved);
    msx->setup.firmware->visit_stores(msx, visit);
    devices_visit_stores(&msx->extras, visit);
}

static void share_store(Overlay *overlay)
{
    overlay_share(overlay);
}

void msx_free(Msx *msx)
{
    if (!msx)
        return;
    visit_stores(msx, overlay_release);
    free(msx->firmware_state);
    free(msx->firmware_cache);
    free(msx);
}

void msx_power_on(Msx *msx)
{
    const MsxModel *model = msx->setup.model;
    rtc_power_cycle(&msx->rtc, msx_rtc_tick(msx));
    z80_reset(&msx->cpu);
    vdp_power_on(&msx->vdp, model->vdp);
    ppi_reset(&msx->ppi);
    psg_reset(&msx->psg);
    msx->opll = (Opll){0};
    for (int port = 0; port < MSX_JOYSTICK_PORTS; port++)
        controller_power_on(&msx->controllers[port]);
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++)
        cartridge_power_on(&msx->cartridges[i], msx->setup.roms[i], msx->setup.mappers[i]);
    memset(msx->subslots, 0, sizeof msx->subslots);
    for (int page = 0; page < MSX_PAGES; page++)
        msx->segments[page] = model->has_ram_mapper ? 0 : (uint8_t)page;
    msx->used_segments = 0;
    msx->setup.firmware->power_on(msx);
    msx->rtc_register = 0;
    msx->printer_data = 0;
    msx->reset_status = model->generation == MSX_TURBO_R ? 0 : 0xFF;
    devices_power_on(msx);
    msx->printer_strobe = true;
    wire_up(msx);
}

void msx_copy(Msx *to, const Msx *from)
{
    const Observer *observer = to->observer;
    const MsxListener *listener = to->listener;
    void *firmware_state = to->firmware_state, *firmware_cache = to->firmware_cache;
    assert(to->setup.firmware == from->setup.firmware);
    visit_stores(from, share_store);
    visit_stores(to, overlay_release);
    memcpy(to, from, offsetof(Msx, vdp.vram) + vdp_vram_size(&from->vdp));
    for (uint32_t left = from->used_segments; left; left &= left - 1) {
        int segment = __builtin_ctz(left);
        memcpy(to->ram[segment], from->ram[segment], MSX_PAGE_SIZE);
    }
    to->observer = observer;
    to->listener = listener;
    to->firmware_state = firmware_state;
    to->firmware_cache = firmware_cache;
    memcpy(firmware_state, from->firmware_state, from->setup.firmware->state_size);
    wire_up(to);
}

static void report_vram_write(void *context, uint32_t address, uint8_t value)
{
    const Msx *msx = context;
    msx->observer->vram_write(msx->observer->context, address, value, msx->vdp_writer);
}

static void report_too_fast(void *context, unsigned ticks)
{
    msx_tell_cheap_event(context, MSX_CHEAP_VRAM_TOO_FAST, 0, ticks);
}

void msx_observe(Msx *msx, const Observer *observer, const MsxListener *listener)
{
    msx->observer = observer ? observer : &no_observer;
    msx->listener = listener ? listener : &no_listener;
    msx->vdp.on_store = msx->observer->vram_write ? report_vram_write : NULL;
    msx->vdp.on_too_fast = msx->listener->cheap_event ? report_too_fast : NULL;
    msx->vdp.context = msx;
    msx->vdp.shortcuts = !msx->setup.no_shortcuts && !msx->vdp.on_store;
    msx_map_all(msx);
}

static void run_cpu(Msx *msx, uint64_t tick)
{
    Z80 *cpu = &msx->cpu;
    if (UNLIKELY(s1990_stops_cpu(&msx->extras.s1990)))
        cpu->time = MAX(cpu->time, msx_time_at(msx, tick));
    else if (msx->observer->stepped)
        stepping_run(msx, tick);
    else if (UNLIKELY(cpu->pace != Z80_USUAL))
        z80_run_turbo(cpu, tick);
    else if (msx->setup.no_shortcuts)
        z80_run(cpu, msx_time_at(msx, tick));
    else
        idle_run(msx, msx_time_at(msx, tick));
}

bool msx_run(Msx *msx, uint64_t frame, uint64_t tick)
{
    msx->stopped = false;
    while (msx->vdp.frame < frame && msx_tick(msx) < tick && !msx->stopped) {
        msx->deadline_tick = vdp_next_deadline(&msx->vdp);
        msx->run_end_tick = MIN(MIN(msx->deadline_tick, msx->extras.deadline_tick), tick);
        run_cpu(msx, msx->run_end_tick);
        vdp_advance(&msx->vdp, msx_tick(msx));
        if (UNLIKELY(msx_tick(msx) >= msx->extras.deadline_tick))
            devices_advance(msx);
        msx->cpu.bus.irq = msx_irq(msx);
    }
    if (UNLIKELY(msx->setup.devices))
        devices_advance(msx);
    return !msx->stopped;
}

void msx_stop(Msx *msx)
{
    msx->stopped = true;
    msx->cpu.bus.yield = true;
}

const Vdp *msx_settled_vdp(Msx *msx)
{
    vdp_settle(&msx->vdp, msx_tick(msx));
    return &msx->vdp;
}
