// The VDP as the CPU sees it: its ports and status registers.
#include <string.h>

#include "chips/vdp_parts.h"

enum { PORT_DATA, PORT_CONTROL, PORT_PALETTE, PORT_INDIRECT };

// The V9938's palette after a reset; the TMS's fixed colours are drawn with it too.
static const uint16_t default_palette[16] = {0x000, 0x000, 0x611, 0x733, 0x117, 0x327,
                                             0x151, 0x627, 0x171, 0x373, 0x661, 0x664,
                                             0x411, 0x265, 0x555, 0x777};

void vdp_power_on(Vdp *vdp, VdpChip chip)
{
    memset(vdp, 0, sizeof *vdp);
    vdp->chip = chip;
    memcpy(vdp->palette, default_palette, sizeof default_palette);
    vdp->regs[9] = chip == VDP_TMS9929A ? 0x02 : 0; // as if it had the V9938's 50 Hz bit
    vdp->regs[21] = 0x3B;
    vdp->regs[22] = 0x05;
    vdp->sprites_on = true;
    vdp->access_due = vdp->due[VDP_LINE_LATCH] = VDP_NEVER;
    vdp->command.transfer_due = true;
    vdp_slot_waits_init(&vdp->slot_waits, vdp_is_tms(vdp));
    vdp_derive(vdp);
    vdp_start_frame(vdp, 0);
}

void vdp_advance(Vdp *vdp, uint64_t tick)
{
    if (vdp->next_due <= tick)
        vdp_run_events(vdp, tick);
}

void vdp_settle(Vdp *vdp, uint64_t tick)
{
    vdp_catch_up(vdp, tick);
    vdp_finish_work(vdp, tick);
}

// A request that comes before the last one has had its slot replaces it, so one of them is lost.
ALWAYS_INLINE void request_access(Vdp *vdp, bool is_read, uint64_t tick)
{
    vdp->access_is_read = is_read;
    if (LIKELY(vdp->access_due == VDP_NEVER))
        vdp->access_due = vdp_slot_after(vdp, tick, vdp_is_tms(vdp) ? 28 : 16);
}

// The TMS has no latch of its own: both bytes go to the address, even for a register write.
ALWAYS_INLINE void write_control(Vdp *vdp, uint8_t value, uint64_t tick)
{
    bool is_tms = vdp_is_tms(vdp);
    vdp->control_half_done = !vdp->control_half_done;
    if (vdp->control_half_done) {
        vdp->latch = value;
        if (is_tms)
            vdp->address = (vdp->address & 0x3F00) | value;
    } else if (!(value & 0x80)) {
        vdp->address = (value << 8 | vdp->latch) & 0x3FFF;
        if (!(value & 0x40))
            request_access(vdp, true, tick);
    } else if (is_tms) {
        vdp_write_register(vdp, value & 7, vdp->latch, tick);
        vdp->address = (value << 8 | (vdp->address & 0xFF)) & 0x3FFF;
    } else if (!(value & 0x40)) {
        vdp_write_register(vdp, value & 0x3F, vdp->latch, tick);
    }
}

static void write_palette(Vdp *vdp, uint8_t value, uint64_t tick)
{
    vdp->palette_half_done = !vdp->palette_half_done;
    if (vdp->palette_half_done) {
        vdp->latch = value;
        return;
    }
    if (vdp->canvas)
        vdp_finish_work(vdp, tick);
    vdp->palette[vdp->regs[16]] = (value << 8 | vdp->latch) & 0x777;
    vdp->regs[16] = (vdp->regs[16] + 1) & 15;
}

static void write_indirect(Vdp *vdp, uint8_t value, uint64_t tick)
{
    uint8_t pointer = vdp->regs[17];
    vdp->latch = value;
    vdp_write_register(vdp, pointer & 0x3F, value, tick);
    if (!(pointer & 0x80))
        vdp->regs[17] = (pointer + 1) & 0x3F;
}

void vdp_write_port(Vdp *vdp, unsigned port, uint8_t value, uint64_t tick)
{
    vdp_catch_up(vdp, tick);
    if (port == PORT_DATA) {
        vdp->buffer = value;
        vdp->control_half_done = false;
        request_access(vdp, false, tick);
    } else if (port == PORT_CONTROL) {
        write_control(vdp, value, tick);
    } else if (port == PORT_PALETTE) {
        write_palette(vdp, value, tick);
    } else {
        write_indirect(vdp, value, tick);
    }
}

// With the line interrupt off, FH is up only from the match to the next line's left border.
static bool line_matches(const Vdp *vdp, uint64_t tick)
{
    if (vdp->regs[0] & 0x10)
        return vdp->line_flag;
    int32_t since = vdp_frame_tick(vdp, tick) - vdp->line_match_tick;
    if (since < 0)
        since += vdp->lines_per_frame * VDP_TICKS_PER_LINE;
    return vdp->line_match_tick >= 0 && since < (vdp_in_text_mode(vdp) ? 316 : 288);
}

// The bits VR, HR and EO of S#2. VR falls a line before the display starts.
static uint8_t beam_status(const Vdp *vdp, uint64_t tick)
{
    int32_t at = vdp_frame_tick(vdp, tick);
    int32_t display_start = vdp->first_line * VDP_TICKS_PER_LINE + LEFT_BORDER_TICK;
    bool vertical = at < display_start - VDP_TICKS_PER_LINE ||
                    at >= display_start + vdp_display_lines(vdp) * VDP_TICKS_PER_LINE;
    bool horizontal = (at + VDP_TICKS_PER_LINE - vdp_right_edge(vdp)) % VDP_TICKS_PER_LINE <
                      (vdp_in_text_mode(vdp) ? 404 : 312);
    return (uint8_t)(vertical << 6 | horizontal << 5 | vdp->odd_field << 1);
}

uint8_t vdp_peek_status(const Vdp *vdp, unsigned number, uint64_t tick)
{
    switch (number) {
    case 0: return vdp->status;
    case 1: return (vdp->chip == VDP_V9958 ? 0x04 : 0) | line_matches(vdp, tick);
    case 2: return 0x0C | beam_status(vdp, tick) | vdp->command.status;
    case 3: return (uint8_t)vdp->collision_x;
    case 4: return 0xFE | vdp->collision_x >> 8;
    case 5: return (uint8_t)vdp->collision_y;
    case 6: return 0xFC | vdp->collision_y >> 8;
    case 7: return vdp->command.colour;
    case 8: return (uint8_t)vdp->command.source_x;
    case 9: return (uint8_t)(0xFE | vdp->command.source_x >> 8);
    default: return 0xFF;
    }
}

static uint8_t read_status(Vdp *vdp, unsigned number, uint64_t tick)
{
    if (number != 1 && (number != 2 || tick >= vdp->command.earliest_end))
        vdp_command_catch_up(vdp, tick);
    if (number != 1 && number != 2)
        vdp_scan_sprites(vdp, tick);
    uint8_t value = vdp_peek_status(vdp, number, tick);
    if (number == 0)
        vdp->status &= 0x1F;
    else if (number == 1)
        vdp->line_flag = false;
    else if (number == 5)
        vdp->collision_x = vdp->collision_y = 0;
    else if (number == 7)
        vdp_command_colour_taken(vdp, tick);
    return value;
}

uint8_t vdp_read_port(Vdp *vdp, unsigned port, uint64_t tick)
{
    vdp_catch_up(vdp, tick);
    vdp->control_half_done = false;
    if (port == PORT_CONTROL)
        return read_status(vdp, vdp->regs[15], tick);
    request_access(vdp, true, tick);
    return vdp->buffer;
}

uint8_t vdp_peek(const Vdp *vdp, uint32_t address)
{
    return vdp->vram[vdp_physical(vdp, address)];
}

void vdp_poke(Vdp *vdp, uint32_t address, uint8_t value, uint64_t tick)
{
    vdp_settle(vdp, tick);
    vdp_store(vdp, vdp_physical(vdp, address), value, tick);
}
