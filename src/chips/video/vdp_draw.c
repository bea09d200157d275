// Follows the beam across the canvas, so that a change in mid-frame shows from the right pixel.
// The canvas is framed as openMSX frames its raw screenshots.
#include <string.h>

#include "chips/video/vdp_parts.h"
#include "chips/video/vdp_pixels.h"

enum { DISPLAY_COLUMN = 64, TICKS_PER_COLUMN = 2 };

// GRAPHIC7 has no palette, and its sprites have fixed colours.
static const uint16_t graphic7_sprite_colours[16] = {0x000, 0x002, 0x030, 0x032, 0x300, 0x302,
                                                     0x330, 0x332, 0x472, 0x007, 0x070, 0x077,
                                                     0x700, 0x707, 0x770, 0x777};

// Part of one line, during which nothing changes.
typedef struct {
    Vdp *vdp;
    VdpInks inks;
    bool wide;
    int line; // of the frame
    int row;  // of the canvas
} Beam;

static int top_line(const Vdp *vdp)
{
    return vdp->lines_per_frame == VDP_MAX_LINES ? 45 : 18;
}

static int column_at(int tick)
{
    return DISPLAY_COLUMN + (tick - DISPLAY_TICK) / TICKS_PER_COLUMN;
}

// The canvas is wider than a line lasts, so the border's last colour runs on to the edge.
static int border_column(const Beam *beam, int tick)
{
    if (tick == VDP_TICKS_PER_LINE)
        return VDP_CANVAS_WIDTH;
    int column = beam->wide ? tick / 2 - 65 : tick / 4 * 2 - 64;
    return MAX(column, 0);
}

static void draw_border(const Beam *beam, int from, int to)
{
    VdpColour *out = beam->vdp->canvas->pixels[beam->row];
    if (from >= to)
        return;
    VdpColour even = beam->inks.border[0], odd = beam->inks.border[1];
    for (int column = border_column(beam, from), end = border_column(beam, to); column < end;
         column++)
        out[column] = column % 2 ? odd : even;
}

// R#9's EO bit shows the even page in even fields, and so does the blink while it is on.
static bool shows_odd_page(const Beam *beam)
{
    const Vdp *vdp = beam->vdp;
    bool alternates =
        (vdp->regs[VDP_REG_MODE3] & VDP_R9_EO) && !(vdp->regs[VDP_REG_MODE1] & VDP_R1_LINE_BLINK);
    return !vdp_blink_at_line(vdp, beam->row) && (!alternates || vdp->odd_field);
}

static VdpLine line_shown(const Beam *beam)
{
    const Vdp *vdp = beam->vdp;
    unsigned y = (unsigned)(beam->line - vdp->first_line);
    y = vdp_in_text_mode(vdp) ? (unsigned)vdp->canvas->text_row * 8 + y % 8
                              : y + vdp->regs[VDP_REG_VERTICAL_SCROLL];
    return (VdpLine){y & 0xFF, shows_odd_page(beam)};
}

// R#27 moves the picture, but not the sprites, up to seven pixels to the right.
static int picture_edge(const Vdp *vdp)
{
    return vdp_left_edge(vdp) + vdp->regs[VDP_REG_SCROLL_PIXELS] * TICKS_PER_PIXEL;
}

static void draw_picture(const Beam *beam, int from, int to)
{
    const Vdp *vdp = beam->vdp;
    int edge = picture_edge(vdp), ticks = beam->wide ? TICKS_PER_COLUMN : TICKS_PER_PIXEL;
    int first = (from - edge) / ticks, end = (to - edge) / ticks;
    VdpColour pixels[512], *out = &vdp->canvas->pixels[beam->row][column_at(edge)];
    vdp_decode_line(vdp, &beam->inks, line_shown(beam), first, end, pixels);
    if (beam->wide)
        memcpy(out + first, pixels + first, (size_t)(end - first) * sizeof *out);
    else
        for (size_t x = (size_t)first; x < (size_t)end; x++)
            out[2 * x] = out[2 * x + 1] = pixels[x];
}

static bool covers(const VdpSpriteRow *sprite, int x)
{
    return x >= sprite->x && x < sprite->x + 32 && (sprite->pixels << (x - sprite->x)) >> 31;
}

// Sprites with the CC bit that follow a sprite add their colour bits to it.
static unsigned merged_colour(const VdpSpriteLine *sprites, int index, int x)
{
    unsigned colour = sprites->rows[index].attributes;
    for (int i = index + 1; i < sprites->count && (sprites->rows[i].attributes & VDP_SPRITE_CC);
         i++)
        if (covers(&sprites->rows[i], x))
            colour |= sprites->rows[i].attributes;
    return colour & VDP_SPRITE_COLOUR;
}

static void put_sprite_pixel(const Beam *beam, VdpColour *out, unsigned colour)
{
    const Vdp *vdp = beam->vdp;
    if (vdp->mode == VDP_GRAPHIC5 && beam->wide) {
        out[0] = beam->inks.palette[colour >> 2];
        out[1] = beam->inks.palette[colour & 3];
    } else if (vdp->mode == VDP_GRAPHIC7 && !vdp_in_yjk_mode(vdp)) {
        out[0] = out[1] = vdp_colour_from_grb(graphic7_sprite_colours[colour]);
    } else {
        out[0] = out[1] = beam->inks.palette[colour];
    }
}

static void draw_sprites(const Beam *beam, int from, int to)
{
    const Vdp *vdp = beam->vdp;
    const VdpSpriteLine *sprites = &vdp->canvas->sprites[beam->line - 1];
    int edge = vdp_left_edge(vdp), first = (from - edge) / TICKS_PER_PIXEL;
    int end = (to - edge + (beam->wide ? TICKS_PER_COLUMN : 0)) / TICKS_PER_PIXEL;
    VdpColour *out = &vdp->canvas->pixels[beam->row][column_at(edge)];
    int front = 0; // A sprite with the CC bit shows only after a sprite without it.
    while (front < sprites->count && (sprites->rows[front].attributes & VDP_SPRITE_CC))
        front++;
    for (int i = sprites->count - 1; i >= front; i--) {
        const VdpSpriteRow *sprite = &sprites->rows[i];
        if (!(sprite->attributes & VDP_SPRITE_COLOUR) && vdp_colour_0_is_clear(vdp))
            continue;
        for (int x = MAX(first, sprite->x); x < MIN(end, sprite->x + 32); x++)
            if (covers(sprite, x))
                put_sprite_pixel(beam, &out[2 * (size_t)x], merged_colour(sprites, i, x));
    }
}

// `from` and `to` are ticks of the line.
static void draw_span(const Beam *beam, int from, int to)
{
    Vdp *vdp = beam->vdp;
    bool visible = beam->row >= 0 && beam->row < VDP_CANVAS_HEIGHT;
    bool showing = vdp->display_on && vdp->in_display_area;
    // R#25's MSK bit gives the first eight pixels to the border.
    int left = vdp->regs[VDP_REG_MODE4] & VDP_R25_MSK ? vdp_left_edge(vdp) + 8 * TICKS_PER_PIXEL
                                                      : picture_edge(vdp);
    int right = showing ? vdp_right_edge(vdp) : left;
    if (visible) {
        draw_border(beam, from, MIN(to, left));
        if (MAX(from, left) < MIN(to, right)) {
            draw_picture(beam, MAX(from, left), MIN(to, right));
            if (vdp->sprite_mode && vdp->sprites_on && !vdp->canvas->hides_sprites)
                draw_sprites(beam, MAX(from, left), MIN(to, right));
        }
        draw_border(beam, MAX(from, right), to);
        if (beam->wide && to > DISPLAY_TICK)
            vdp->canvas->wide[beam->row] = true;
    }
    // Text modes count the rows that they have shown, wherever on the screen they began.
    int y = beam->line - vdp->first_line;
    if (showing && vdp_in_text_mode(vdp) && from < right && to >= right && y % 8 == 7)
        vdp->canvas->text_row++;
}

void vdp_draw(Vdp *vdp, uint64_t tick)
{
    VdpCanvas *canvas = vdp->canvas;
    int32_t end = vdp_frame_tick(vdp, tick);
    Beam beam = {.vdp = vdp, .wide = vdp_in_wide_mode(vdp)};
    vdp_scan_sprites(vdp, tick);
    vdp_mix_inks(vdp, &beam.inks);
    while (canvas->drawn_to < end) {
        int from = canvas->drawn_to % VDP_TICKS_PER_LINE;
        int length = MIN(end - canvas->drawn_to, VDP_TICKS_PER_LINE - from);
        beam.line = canvas->drawn_to / VDP_TICKS_PER_LINE;
        beam.row = beam.line - top_line(vdp);
        draw_span(&beam, from, from + length);
        canvas->drawn_to += length;
    }
}

void vdp_note_display_area(Vdp *vdp)
{
    VdpCanvas *canvas = vdp->canvas;
    canvas->left = DISPLAY_COLUMN + 2 * vdp->shift_x;
    canvas->height = vdp_display_lines(vdp);
    canvas->top = MIN(vdp->first_line - top_line(vdp), VDP_CANVAS_HEIGHT - canvas->height);
}

void vdp_attach_canvas(Vdp *vdp, VdpCanvas *canvas)
{
    memset(canvas->wide, 0, sizeof canvas->wide);
    for (int line = 0; line < VDP_MAX_LINES; line++)
        canvas->sprites[line].count = 0;
    canvas->drawn_to = canvas->text_row = 0;
    canvas->hides_sprites = false;
    vdp->canvas = canvas;
    vdp_note_display_area(vdp);
}

void vdp_canvas_clear(VdpCanvas *canvas)
{
    memset(canvas, 0, sizeof *canvas);
    canvas->left = DISPLAY_COLUMN;
    canvas->height = 192;
    canvas->top = (VDP_CANVAS_HEIGHT - canvas->height) / 2;
}
