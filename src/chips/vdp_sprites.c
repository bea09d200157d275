// Which sprites are on each line, and the status that follows: too many, and collisions.
// The chip looks at the end of a line, and shows what it found on the next.
#include <string.h>

#include "chips/vdp_parts.h"

enum { SPRITE_OR_COLOURS = 0x40, SPRITE_IGNORE_COLLISION = 0x20, NO_COLLISION = 256 };

typedef struct {
    uint8_t y, x, pattern, colour;
} Attributes;

typedef struct {
    Attributes sprites[VDP_SPRITE_COUNT];
    unsigned count; // before the end mark
    int height;     // and width, in pixels
    int per_line;
    int first_flagged; // the first line at which this scan set a flag
} Scan;

static void read_attributes(const Vdp *vdp, Scan *scan)
{
    uint32_t table = vdp_sprite_attribute_address(vdp);
    uint8_t *bytes = (uint8_t *)scan->sprites;
    const uint8_t *even = &vdp->vram[vdp_physical(vdp, table)];
    const uint8_t *odd = &vdp->vram[vdp_physical(vdp, table + 1)];
    if (vdp_is_interleaved(vdp)) {
        for (size_t i = 0; i < sizeof scan->sprites / 2; i++) {
            bytes[2 * i] = even[i];
            bytes[2 * i + 1] = odd[i];
        }
    } else {
        memcpy(bytes, even, sizeof scan->sprites);
    }
    unsigned end_mark = vdp_sprite_end_mark(vdp);
    scan->count = 0;
    while (scan->count < VDP_SPRITE_COUNT && scan->sprites[scan->count].y != end_mark)
        scan->count++;
    scan->height = (int)(vdp_sprite_size(vdp) << vdp_sprite_zoom_shift(vdp));
    scan->per_line = vdp->sprite_mode == 1 ? 4 : 8;
}

// The row of a sprite that the scan of a frame line meets; past its height if there is none.
static int row_at(const Vdp *vdp, const Attributes *sprite, int line)
{
    return (line - vdp->first_line + vdp->regs[23] - sprite->y) & 0xFF;
}

static uint32_t doubled(uint32_t pixels)
{
    uint32_t wide = 0;
    for (unsigned bit = 0; bit < 16; bit++)
        wide |= ((pixels >> (16 + bit)) & 1) * 3 << 2 * bit;
    return wide;
}

static uint8_t vram_at(const Vdp *vdp, uint32_t address)
{
    return vdp->vram[vdp_physical(vdp, address)];
}

static VdpSpriteRow read_row(const Vdp *vdp, const Scan *scan, unsigned number, int line)
{
    const Attributes *sprite = &scan->sprites[number];
    unsigned row = (unsigned)row_at(vdp, sprite, line) >> vdp_sprite_zoom_shift(vdp);
    bool large = vdp_sprite_size(vdp) == 16;
    uint32_t address = vdp_table_address(vdp_table_mask(vdp, VDP_SPRITE_PATTERNS), 11,
                                         (sprite->pattern & (large ? 0xFCU : 0xFFU)) * 8 + row);
    uint32_t pixels = (uint32_t)vram_at(vdp, address) << 24;
    if (large)
        pixels |= (uint32_t)vram_at(vdp, address + 16) << 16;
    uint8_t colour = vdp->sprite_mode == 1
                         ? sprite->colour & 0x8F
                         : vram_at(vdp, vdp_sprite_colour_address(vdp, number, row));
    return (VdpSpriteRow){vdp_sprite_zoom_shift(vdp) ? doubled(pixels) : pixels,
                          (int16_t)(sprite->x - (colour & VDP_SPRITE_EARLY_CLOCK ? 32 : 0)),
                          colour};
}

// A set of sprites has bit n for sprite n.
static unsigned first_of(uint32_t set)
{
    return (unsigned)__builtin_ctz(set);
}

static void read_line(const Vdp *vdp, const Scan *scan, uint32_t set, int line, VdpSpriteLine *rows)
{
    for (rows->count = 0; set; set &= set - 1)
        rows->rows[rows->count++] = read_row(vdp, scan, first_of(set), line);
}

static bool can_collide(const Vdp *vdp, const VdpSpriteRow *row)
{
    bool solid = (row->attributes & 15) || vdp_is_tms(vdp) || !vdp_colour_0_is_clear(vdp);
    return solid && !(row->attributes & (SPRITE_OR_COLOURS | SPRITE_IGNORE_COLLISION));
}

// The leftmost pixel that two rows share. Sprites do not collide in the border.
static int shared_pixel(const VdpSpriteRow *a, const VdpSpriteRow *b)
{
    int left = MAX(MAX(a->x, b->x), 0);
    if (left - MIN(a->x, b->x) >= 32)
        return NO_COLLISION;
    uint32_t shared = a->pixels << (left - a->x) & b->pixels << (left - b->x);
    return shared ? left + __builtin_clz(shared) : NO_COLLISION;
}

static void look_for_collision(Vdp *vdp, Scan *scan, uint32_t set, int line)
{
    VdpSpriteLine found;
    read_line(vdp, scan, set, line, &found);
    int x = NO_COLLISION;
    for (int i = 1; i < found.count; i++)
        for (int j = 0; j < i; j++)
            if (can_collide(vdp, &found.rows[i]) && can_collide(vdp, &found.rows[j]))
                x = MIN(x, shared_pixel(&found.rows[i], &found.rows[j]));
    if (x < NO_COLLISION) {
        vdp->status |= STATUS_COLLISION;
        scan->first_flagged = MIN(scan->first_flagged, line);
        vdp->collision_x = (uint16_t)(x + 12);
        vdp->collision_y = (uint16_t)(line - vdp->first_line + 8);
    }
}

// Those of the set that are near enough to another to touch it, with or without the early clock.
static uint32_t crowded_part(const Scan *scan, uint32_t set)
{
    uint32_t crowded = 0;
    for (; set; set &= set - 1) {
        for (uint32_t others = set & (set - 1); others; others &= others - 1) {
            int apart = scan->sprites[first_of(set)].x - scan->sprites[first_of(others)].x;
            apart = MAX(apart, -apart);
            if (apart < scan->height || (apart > 32 - scan->height && apart < 32 + scan->height))
                crowded |= (set & -set) | (others & -others);
        }
    }
    return crowded;
}

// Lines `first` to `end` all meet the same set of sprites.
static void scan_band(Vdp *vdp, Scan *scan, uint32_t set, int first, int end)
{
    uint32_t excess = set;
    for (int i = 0; i < scan->per_line && excess; i++)
        excess &= excess - 1;
    if (excess && !(vdp->status & (STATUS_VBLANK | STATUS_TOO_MANY_SPRITES))) {
        vdp->status = (vdp->status & 0xE0) | STATUS_TOO_MANY_SPRITES | first_of(excess);
        scan->first_flagged = MIN(scan->first_flagged, first);
    }
    set &= ~excess;
    for (int line = first; vdp->canvas && line < end; line++)
        read_line(vdp, scan, set, line, &vdp->canvas->sprites[line]);
    uint32_t crowded = vdp->status & STATUS_COLLISION ? 0 : crowded_part(scan, set);
    for (int line = first; crowded && line < end && !(vdp->status & STATUS_COLLISION); line++)
        look_for_collision(vdp, scan, crowded, line);
}

// The lines at which sprites come and go, so that the lines between can be taken as one band.
typedef struct {
    uint64_t marked[VDP_MAX_LINES / 64 + 1];
    uint32_t toggles[VDP_MAX_LINES + 1];
} Edges;

static void add_edge(Edges *edges, int line, unsigned sprite)
{
    uint64_t *word = &edges->marked[line / 64], bit = 1ULL << (line % 64);
    edges->toggles[line] = (*word & bit ? edges->toggles[line] : 0) ^ 1U << sprite;
    *word |= bit;
}

// Returns the first of the lines whose scan changed the status, or `end`.
static int scan_lines(Vdp *vdp, int first, int end)
{
    Scan scan;
    Edges edges;
    unsigned number_before = vdp->status & 0x1F;
    read_attributes(vdp, &scan);
    scan.first_flagged = end;
    memset(edges.marked, 0, sizeof edges.marked);
    for (unsigned n = 0; n < scan.count; n++) {
        for (int top = first - row_at(vdp, &scan.sprites[n], first); top < end; top += 256) {
            if (top + scan.height > first) {
                add_edge(&edges, MAX(top, first), n);
                add_edge(&edges, MIN(top + scan.height, end), n);
            }
        }
    }
    uint32_t set = 0;
    for (int word = first / 64, band_start = first; word <= end / 64; word++) {
        for (uint64_t marks = edges.marked[word]; marks; marks &= marks - 1) {
            int line = word * 64 + __builtin_ctzll(marks);
            if (set)
                scan_band(vdp, &scan, set, band_start, line);
            set ^= edges.toggles[line];
            band_start = line;
        }
    }
    // Unless there were too many, the status shows the sprite at which the scan stopped.
    unsigned last = MIN(scan.count, VDP_SPRITE_COUNT - 1);
    if (!(vdp->status & STATUS_TOO_MANY_SPRITES))
        vdp->status = (uint8_t)((vdp->status & 0xE0) | last);
    return last == number_before ? scan.first_flagged : first;
}

// Narrows the lines from `first` to `end` to those that are scanned. Returns whether any is left.
static bool find_scanned_lines(const Vdp *vdp, int *first, int *end)
{
    if (!vdp->in_display_area) { // only the last line of the top border is scanned
        *first = MAX(*first, vdp->first_line - 1);
        *end = MIN(*end, vdp->first_line);
    }
    return *first < *end && vdp->sprite_mode && vdp->sprites_on && vdp->display_on;
}

void vdp_scan_sprites(Vdp *vdp, uint64_t tick)
{
    enum { BOTH_FLAGS = STATUS_TOO_MANY_SPRITES | STATUS_COLLISION };
    int first = vdp->sprite_line, end = vdp_frame_tick(vdp, tick) / VDP_TICKS_PER_LINE;
    if (first >= end)
        return;
    vdp->sprite_line = end;
    bool settled = (vdp->status & BOTH_FLAGS) == BOTH_FLAGS && vdp->shortcuts && !vdp->canvas;
    if (!settled && find_scanned_lines(vdp, &first, &end))
        scan_lines(vdp, first, end);
}

bool vdp_scans_sprites_before(const Vdp *vdp, uint64_t tick)
{
    int first = vdp->sprite_line, end = vdp_frame_tick(vdp, tick) / VDP_TICKS_PER_LINE;
    return find_scanned_lines(vdp, &first, &end);
}

uint64_t vdp_sprites_quiet_until(Vdp *vdp, uint64_t end)
{
    int first = vdp->sprite_line, end_line = vdp_frame_tick(vdp, end) / VDP_TICKS_PER_LINE;
    if (!find_scanned_lines(vdp, &first, &end_line))
        return end;
    // The scan is made ahead of its time, and then undone.
    VdpCanvas *canvas = vdp->canvas;
    uint8_t status = vdp->status;
    uint16_t collision_x = vdp->collision_x, collision_y = vdp->collision_y;
    vdp->canvas = NULL;
    int line = scan_lines(vdp, first, end_line);
    vdp->canvas = canvas;
    vdp->status = status;
    vdp->collision_x = collision_x;
    vdp->collision_y = collision_y;
    return MIN(end, vdp->frame_start + (uint64_t)(line + 1) * VDP_TICKS_PER_LINE);
}
