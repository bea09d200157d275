// The weights here were chosen by comparing the built-in shapes with about 100 other pixel fonts.
#include "sight/shape.h"

#include <assert.h>

// Seen from the ink. The odd ones are diagonal.
typedef enum {
    EAST,
    SOUTH_EAST,
    SOUTH,
    SOUTH_WEST,
    WEST,
    NORTH_WEST,
    NORTH,
    NORTH_EAST,
    DIRECTIONS,
} Direction;

// A bay is paper with ink on three sides.
typedef enum { INK, HOLE, BAY_LEFT, BAY_RIGHT, BAY_UP, BAY_DOWN, AREA_KINDS } AreaKind;

enum {
    ONE = 256, // in fixed point
    // There are this many zones across, and as many down.
    AREA_ZONES = 3,
    OUTLINE_ZONES = 5,
    AREA_FEATURES = AREA_ZONES * AREA_ZONES * AREA_KINDS,
    OUTLINE_FEATURES = OUTLINE_ZONES * OUTLINE_ZONES * DIRECTIONS,
    // How far the glyph reaches beyond the centres of the outer zones.
    MARGIN = ONE / 16,
    SIDE_MARGIN = ONE / 4,
    // A glyph that is narrower than its height divided by this is not stretched to the full width.
    SLENDERNESS = 4,
    AREA_SCALE = 1024,
    DISTANCE_SCALE = 1024,
    FEATURES_AT_ONCE = 64,
};
_Static_assert(AREA_FEATURES + OUTLINE_FEATURES <= SHAPE_FEATURES, "the features must fit");
_Static_assert(SHAPE_FEATURES % FEATURES_AT_ONCE == 0, "the features are compared in blocks");

static const int area_weights[AREA_KINDS] = {
    [INK] = 4, [HOLE] = 28, [BAY_LEFT] = 24, [BAY_RIGHT] = 24, [BAY_UP] = 60, [BAY_DOWN] = 60,
};

// The pixels of a window of 2 by 2.
enum { TOP_LEFT = 1, BOTTOM_LEFT = 2, TOP_RIGHT = 4, BOTTOM_RIGHT = 8, WHOLE_WINDOW = 15 };

// The outline in a window, as in marching squares.
typedef struct {
    uint8_t directions; // a bit for each
    uint8_t weight;     // of a diagonal, in 32nds of the window's width plus its height
} Edge;

static const Edge edges[WHOLE_WINDOW + 1] = {
    [TOP_LEFT | BOTTOM_LEFT] = {1 << EAST},
    [TOP_RIGHT | BOTTOM_RIGHT] = {1 << WEST},
    [TOP_LEFT | TOP_RIGHT] = {1 << SOUTH},
    [BOTTOM_LEFT | BOTTOM_RIGHT] = {1 << NORTH},
    [TOP_LEFT] = {1 << SOUTH_EAST, 16},
    [BOTTOM_LEFT] = {1 << NORTH_EAST, 16},
    [TOP_RIGHT] = {1 << SOUTH_WEST, 16},
    [BOTTOM_RIGHT] = {1 << NORTH_WEST, 16},
    [WHOLE_WINDOW - TOP_LEFT] = {1 << NORTH_WEST, 16},
    [WHOLE_WINDOW - BOTTOM_LEFT] = {1 << SOUTH_WEST, 16},
    [WHOLE_WINDOW - TOP_RIGHT] = {1 << NORTH_EAST, 16},
    [WHOLE_WINDOW - BOTTOM_RIGHT] = {1 << SOUTH_EAST, 16},
    [TOP_LEFT | BOTTOM_RIGHT] = {1 << NORTH_EAST | 1 << SOUTH_WEST, 10},
    [BOTTOM_LEFT | TOP_RIGHT] = {1 << NORTH_WEST | 1 << SOUTH_EAST, 10},
};

// A position between the centres of a zone and of the next one.
typedef struct {
    int zone, next_share;
} Blend;

static Blend blend_of(int position, int zones, int margin)
{
    int last = (zones - 1) * ONE;
    int scaled = MAX(position * (last + 2 * margin) / ONE - margin, 0);
    if (scaled >= last)
        return (Blend){zones - 2, ONE};
    return (Blend){scaled / ONE, scaled % ONE};
}

// Shares an amount among the four nearest zones.
static inline void spread(unsigned *plane, int zones, Blend x, Blend y, int amount)
{
    unsigned *zone = &plane[y.zone * zones + x.zone];
    unsigned lower = (unsigned)(amount * y.next_share), upper = (unsigned)amount * ONE - lower;
    unsigned upper_right = upper * (unsigned)x.next_share / ONE;
    unsigned lower_right = lower * (unsigned)x.next_share / ONE;
    zone[0] += upper - upper_right;
    zone[1] += upper_right;
    zone[zones] += lower - lower_right;
    zone[zones + 1] += lower_right;
}

static void add_outline(const Glyph *glyph, int span, unsigned *sums)
{
    int width = span / glyph->width, height = ONE / glyph->height;
    Blend rows[SIGHT_LARGEST_GLYPH + 1];
    for (int y = 0; y <= glyph->height; y++)
        rows[y] = blend_of(y * ONE / glyph->height, OUTLINE_ZONES, MARGIN);
    for (int x = 0; x <= glyph->width; x++) {
        uint64_t left = x > 0 ? (uint64_t)glyph->columns[x - 1] << 1 : 0;
        uint64_t right = x < glyph->width ? (uint64_t)glyph->columns[x] << 1 : 0;
        Blend column =
            blend_of((ONE - span) / 2 + x * span / glyph->width, OUTLINE_ZONES, SIDE_MARGIN);
        for (int y = 0; y <= glyph->height; y++) {
            Edge edge = edges[(left >> y & 3) | (right >> y & 3) << 2];
            for (unsigned rest = edge.directions; rest; rest &= rest - 1) {
                int direction = __builtin_ctz(rest);
                int length = direction == EAST || direction == WEST ? height : width;
                if (edge.weight)
                    length = (width + height) * edge.weight / 32;
                spread(sums + (size_t)direction * OUTLINE_ZONES * OUTLINE_ZONES, OUTLINE_ZONES,
                       column, rows[y], length);
            }
        }
    }
}

// A diagonal counts a little for the straight directions beside it, since fonts differ most in how
// round their corners are.
static void blur_diagonals(unsigned *sums)
{
    enum { PLANE = OUTLINE_ZONES * OUTLINE_ZONES, SHARE = 5 };
    for (size_t straight = EAST; straight < DIRECTIONS; straight += 2) {
        const unsigned *before = sums + (straight + DIRECTIONS - 1) % DIRECTIONS * PLANE;
        const unsigned *after = sums + (straight + 1) * PLANE;
        for (size_t i = 0; i < PLANE; i++)
            sums[straight * PLANE + i] += (before[i] + after[i]) / SHARE;
    }
}

// Finds the paper that can be reached from outside the glyph. Column x is at `outside[x + 1]`.
static void flood_outside(const Glyph *glyph, uint32_t *outside)
{
    outside[0] = outside[glyph->width + 1] = ~0U;
    for (int x = 0; x < glyph->width; x++)
        outside[x + 1] = ~glyph->columns[x] & (1 | ~0U << (glyph->height - 1));
    for (bool grew = true; grew;) {
        grew = false;
        for (int x = 1; x <= glyph->width; x++) {
            uint32_t near = outside[x - 1] | outside[x + 1] | outside[x] << 1 | outside[x] >> 1;
            uint32_t more = near & ~outside[x] & ~glyph->columns[x - 1];
            grew |= more != 0;
            outside[x] |= more;
        }
    }
}

static void add_areas(const Glyph *glyph, int span, unsigned *sums)
{
    // These have a bit for each row that has ink on that side of a column.
    uint32_t on_right[SIGHT_LARGEST_GLYPH + 1], on_left = 0;
    on_right[glyph->width] = 0;
    for (int x = glyph->width - 1; x >= 0; x--)
        on_right[x] = on_right[x + 1] | glyph->columns[x];
    uint32_t outside[SIGHT_LARGEST_GLYPH + 2];
    flood_outside(glyph, outside);
    Blend rows[SIGHT_LARGEST_GLYPH];
    for (int y = 0; y < glyph->height; y++)
        rows[y] = blend_of((2 * y + 1) * ONE / (2 * glyph->height), AREA_ZONES, MARGIN);
    int pixel_area = span * ONE / (glyph->width * glyph->height);
    for (int x = 0; x < glyph->width; x++) {
        uint32_t ink = glyph->columns[x];
        uint32_t above = ink | -ink, below = ink ? ~0U >> __builtin_clz(ink) : 0;
        uint32_t between = ~ink & above & below, beside = ~ink & on_left & on_right[x];
        const uint32_t areas[AREA_KINDS] = {
            [INK] = ink,
            [HOLE] = ~ink & ~outside[x + 1],
            [BAY_LEFT] = between & ~on_left,
            [BAY_RIGHT] = between & ~on_right[x],
            [BAY_UP] = beside & ~above,
            [BAY_DOWN] = beside & ~below,
        };
        Blend column = blend_of((ONE - span) / 2 + (2 * x + 1) * span / (2 * glyph->width),
                                AREA_ZONES, MARGIN);
        for (int kind = 0; kind < AREA_KINDS; kind++) {
            for (uint32_t rest = areas[kind]; rest; rest &= rest - 1)
                spread(sums + (size_t)kind * AREA_ZONES * AREA_ZONES, AREA_ZONES, column,
                       rows[__builtin_ctz(rest)], pixel_area * area_weights[kind] / AREA_SCALE);
        }
        on_left |= ink;
    }
}

// One step of Newton's method from a power of two, which is right within 7 percent.
static int16_t rough_square_root(unsigned value)
{
    int half = (32 - __builtin_clz(value | 1)) / 2;
    return (int16_t)(((value >> half) + (1U << half)) / 2);
}

void shape_describe(const Glyph *glyph, Shape *shape)
{
    assert(glyph->width > 0 && glyph->height > 0);
    Glyph reduced = glyph_reduced(glyph);
    int span = MIN(ONE, ONE * reduced.width * SLENDERNESS / reduced.height);
    unsigned sums[SHAPE_FEATURES] = {0};
    add_areas(&reduced, span, sums);
    add_outline(&reduced, span, sums + AREA_FEATURES);
    blur_diagonals(sums + AREA_FEATURES);
    // The root makes it matter more whether a zone has a feature than how much of it.
    for (int i = 0; i < SHAPE_FEATURES; i++)
        shape->features[i] = rough_square_root(sums[i]);
}

static int squared_difference(const int16_t *a, const int16_t *b)
{
    int sum = 0;
#pragma GCC unroll 8
    for (int i = 0; i < FEATURES_AT_ONCE; i++) {
        int16_t difference = (int16_t)(a[i] - b[i]);
        sum += difference * difference;
    }
    return sum;
}

int shape_distance(const Shape *a, const Shape *b, int limit)
{
    int sum = 0;
    for (int i = 0; i < SHAPE_FEATURES && sum < limit * DISTANCE_SCALE; i += FEATURES_AT_ONCE)
        sum += squared_difference(a->features + i, b->features + i);
    return MIN(sum / DISTANCE_SCALE, limit);
}
