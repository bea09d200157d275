// The MSX's hardware behind the harness's interface.
#include "systems/msx/system.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "chips/video/vdp_pixels.h"
#include "computer/cpu_z80.h"
#include "systems/msx/board/action.h"
#include "systems/msx/inspect/screen.h"
#include "systems/msx/inspect/screen_text.h"
#include "systems/msx/inspect/sound.h"
#include "systems/msx/rules/rules.h"

enum { CLOCK_DATA_PORT = 0xB5, SECONDS_IN_MINUTE = 60 };

static void copy_media(MsxComputer *to, const MsxComputer *from)
{
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++) {
        Program *old = to->programs[i];
        to->programs[i] = program_share(from->programs[i]);
        program_release(old);
    }
    Launch *old = to->launch;
    to->launch = launch_share(from->launch);
    launch_release(old);
}

static Computer *copy(Computer *to_computer, const Computer *from_computer, CopyDepth depth)
{
    const MsxComputer *from = msx_computer(from_computer);
    MsxComputer *to = to_computer ? msx_computer(to_computer) : alloc_zeroed(sizeof *to);
    if (!to->msx)
        to->msx = msx_new(&from->msx->setup);
    msx_copy(to->msx, from->msx);
    if (depth == COPY_ALL) {
        copy_media(to, from);
        to->first_clock = from->first_clock;
        if (!to->monitor)
            to->monitor = monitor_new(&to->base, to->msx, NULL);
        monitor_copy(to->monitor, from->monitor);
    }
    msx_fill_base(to);
    return &to->base;
}

static void power_on(Computer *computer)
{
    MsxComputer *own = msx_computer(computer);
    msx_power_on(own->msx);
    own->first_clock = own->msx->rtc;
    monitor_reset(own->monitor);
}

static void run(Computer *computer, uint64_t frame, uint64_t tick)
{
    msx_run(msx_of(computer), frame, tick);
}

static void stop(Computer *computer)
{
    msx_stop(msx_of(computer));
}

static void apply(Computer *computer, const Action *action)
{
    MsxComputer *own = msx_computer(computer);
    msx_apply(own->msx, action);
    if (own->monitor && action->kind == ACTION_POKE)
        rules_poked(own->monitor, action);
}

// To know which instruction wrote to VRAM, the board must see each write to the VDP's ports.
static void observe(Computer *computer, Observer *observer)
{
    MsxComputer *own = msx_computer(computer);
    if (observer && observer->vram_write)
        memset(&observer->watched_ports[MSX_PORT_VDP_DATA], true, MSX_VDP_PORTS);
    msx_observe(own->msx, observer, observer && own->monitor ? &own->monitor->listener : NULL);
}

static ComputerTime time_of(const Computer *computer)
{
    const Msx *msx = msx_of(computer);
    const Vdp *vdp = &msx->vdp;
    uint64_t tick = msx_tick(msx), blank_due = vdp->due[VDP_VBLANK];
    bool is_past_blank = blank_due == VDP_NEVER || tick >= blank_due;
    return (ComputerTime){.tick = tick,
                          .cycles = msx->cpu.time,
                          .frame = vdp->frame,
                          .frame_tick = vdp->frame_start,
                          .is_at_frame_start = tick - vdp->frame_start < VDP_TICKS_PER_LINE,
                          .vertical_blanks = is_past_blank ? vdp->frame + 1 : vdp->frame};
}

static uint8_t peek(const Computer *computer, MemoryView view, uint16_t address)
{
    return msx_peek_view(msx_of(computer), view, address);
}

static Location locate(const Computer *computer, uint16_t address)
{
    return msx_locate(msx_of(computer), address);
}

static void draw(Computer *computer)
{
    MsxComputer *own = msx_computer(computer);
    if (!own->canvas)
        own->canvas = alloc_bytes(sizeof *own->canvas);
    vdp_attach_canvas(&own->msx->vdp, own->canvas);
}

static void draw_without_sprites(Computer *computer)
{
    draw(computer);
    msx_computer(computer)->canvas->hides_sprites = true;
}

static void read_palette(const Computer *computer, Palette *palette)
{
    const Vdp *vdp = &msx_of(computer)->vdp;
    bool is_fixed = vdp_is_tms(vdp) || vdp->mode == VDP_GRAPHIC7;
    palette->count = is_fixed ? 0 : VDP_PALETTE_SIZE;
    for (size_t i = 0; i < palette->count; i++)
        palette->colours[i] = screen_colour(vdp_colour_from_grb(vdp->palette[i]));
}

static void move_clock(Computer *computer, int seconds)
{
    Msx *msx = msx_of(computer);
    RtcDate date = rtc_peek_date(&msx->rtc, msx_rtc_tick(msx));
    date.second =
        (date.second + seconds % SECONDS_IN_MINUTE + SECONDS_IN_MINUTE) % SECONDS_IN_MINUTE;
    if (rtc_date_is_valid(&date))
        rtc_set_date(&msx->rtc, &date, msx_rtc_tick(msx));
}

static Picture picture(const Computer *computer, bool with_border)
{
    const VdpCanvas *canvas = msx_computer(computer)->canvas;
    return canvas ? screen_canvas_picture(canvas, with_border) : screen_black_picture(with_border);
}

static void read_text(Computer *computer, ScreenText *text)
{
    screen_text_read(msx_of(computer), text);
}

static void read_tiles(Computer *computer, ScreenTiles *tiles)
{
    screen_text_read_tiles(msx_of(computer), tiles);
}

static void read_sound(const Computer *computer, SoundState *sound)
{
    msx_read_sound(msx_of(computer), sound);
}

static const Model *standard_model(size_t number)
{
    return msx_models[number].base.name ? &msx_models[number].base : NULL;
}

_Static_assert((int)VDP_TICKS_PER_CYCLE == Z80_CYCLE_TICKS, "the VDP and the CPU share a crystal");

const System msx_system = {
    .name = "MSX",
    .hz = Z80_HZ,
    .ticks_per_cycle = Z80_CYCLE_TICKS,
    .cpu = &cpu_z80,
    .model = standard_model,
    .hardware = {.open = msx_open,
                 .copy = copy,
                 .free = msx_close,
                 .power_on = power_on,
                 .run = run,
                 .stop = stop,
                 .apply = apply,
                 .observe = observe,
                 .time = time_of,
                 .peek = peek,
                 .locate = locate,
                 .draw = draw,
                 .picture = picture,
                 .read_text = read_text,
                 .read_tiles = read_tiles,
                 .read_sound = read_sound,
                 .draw_without_sprites = draw_without_sprites,
                 .read_palette = read_palette,
                 .move_clock = move_clock,
                 .clock_port = CLOCK_DATA_PORT},
    .program = &msx_system_program,
    .memory = &msx_system_memory,
    .input = &msx_system_input,
    .rules = &msx_system_rules,
    .interpreter = &msx_system_interpreter,
};
