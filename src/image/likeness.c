#include "image/likeness.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/compiler.h"

enum { LONGEST_SHIFT = 64, PROBES = 64 };

// A smaller shape would be found in most pictures by chance.
enum { FEWEST_PIXELS_OF_SPRITE = 4 };

typedef struct {
    int x, y;
} Point;

typedef struct {
    Point *items;
    size_t count;
} Points;

void likeness_mask(Picture *picture, const Rect *masks, size_t count)
{
    for (const Rect *mask = masks; mask < masks + count; mask++) {
        int left = MAX(mask->x, 0), right = MIN(mask->x + mask->width, picture->width);
        int top = MAX(mask->y, 0), bottom = MIN(mask->y + mask->height, picture->height);
        picture_fill(picture, (Rect){left, top, right - left, bottom - top}, PIXEL_MASKED);
    }
}

// Outside the picture, all is masked.
static uint32_t pixel_at(const Picture *picture, int x, int y)
{
    return rect_has(picture_bounds(picture), x, y) ? *picture_at(picture, x, y) : PIXEL_MASKED;
}

static bool agree(uint32_t a, uint32_t b)
{
    return a == b || a == PIXEL_MASKED || b == PIXEL_MASKED;
}

bool likeness_is_blank(const Picture *picture)
{
    uint32_t colour = PIXEL_MASKED;
    for (size_t i = 0; i < picture_area(picture); i++) {
        if (!agree(colour, picture->pixels[i]))
            return false;
        if (colour == PIXEL_MASKED)
            colour = picture->pixels[i];
    }
    return true;
}

static Points differing_points(const Picture *a, const Picture *b)
{
    Points points = {0};
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            if (!agree(*picture_at(a, x, y), *picture_at(b, x, y)))
                *APPEND(points.items, points.count) = (Point){x, y};
    return points;
}

// Tries some of the differing pixels, which rules out most shifts at once. At least half of them
// must be seen to move, because any shift would explain a change at the edge of an even picture.
static bool explains_differences(const Picture *expected, const Picture *actual,
                                 const Points *differing, Shift shift)
{
    size_t tried = 0, seen = 0;
    for (size_t i = 0; i < differing->count; i += differing->count / PROBES + 1) {
        Point at = differing->items[i];
        uint32_t came = pixel_at(expected, at.x - shift.right, at.y - shift.down);
        uint32_t went = pixel_at(actual, at.x + shift.right, at.y + shift.down);
        if (!agree(came, *picture_at(actual, at.x, at.y)) ||
            !agree(went, *picture_at(expected, at.x, at.y)))
            return false;
        tried++;
        if (came != PIXEL_MASKED && went != PIXEL_MASKED)
            seen++;
    }
    return 2 * seen >= tried;
}

// The part that both pictures have must be the same, and must show something.
static bool overlap_matches(const Picture *expected, const Picture *actual, Shift shift)
{
    uint32_t first = PIXEL_MASKED;
    bool has_detail = false;
    for (int y = 0; y < actual->height; y++) {
        for (int x = 0; x < actual->width; x++) {
            uint32_t was = pixel_at(expected, x - shift.right, y - shift.down);
            uint32_t is = *picture_at(actual, x, y);
            if (!agree(was, is))
                return false;
            if (was != is || is == PIXEL_MASKED)
                continue;
            if (first == PIXEL_MASKED)
                first = is;
            has_detail = has_detail || is != first;
        }
    }
    return has_detail;
}

// What moves leaves one place and comes to another. A bar that grows from an edge does not.
static bool has_moving_colour(const Picture *expected, const Picture *actual,
                              const Points *differing)
{
    for (size_t i = 0; i < differing->count; i += differing->count / PROBES + 1) {
        uint32_t left = *picture_at(expected, differing->items[i].x, differing->items[i].y);
        for (const Point *at = differing->items; at < differing->items + differing->count; at++)
            if (*picture_at(actual, at->x, at->y) == left)
                return true;
    }
    return false;
}

bool likeness_find_shift(const Picture *expected, const Picture *actual, Shift *shift)
{
    Points differing = differing_points(expected, actual);
    int across = MIN(LONGEST_SHIFT, actual->width / 2);
    int along = MIN(LONGEST_SHIFT, actual->height / 2);
    int farthest = has_moving_colour(expected, actual, &differing) ? across + along : 0;
    bool found = false;
    for (int distance = 1; !found && distance <= farthest; distance++) {
        for (int i = 0; !found && i < 4 * (distance + 1); i++) {
            int down = i / 4, right = distance - down;
            *shift = (Shift){i & 1 ? right : -right, i & 2 ? down : -down};
            found = right <= across && down <= along &&
                    explains_differences(expected, actual, &differing, *shift) &&
                    overlap_matches(expected, actual, *shift);
        }
    }
    free(differing.items);
    return found;
}

static bool add_colour(Recolouring *recolouring, uint32_t was, uint32_t is)
{
    for (size_t i = 0; i < recolouring->count; i++)
        if (recolouring->was[i] == was)
            return recolouring->is[i] == is;
    if (recolouring->count == MOST_RECOLOURED)
        return false;
    for (size_t i = 0; i < recolouring->count; i++)
        if (recolouring->is[i] == is)
            recolouring->merges = true;
    recolouring->was[recolouring->count] = was;
    recolouring->is[recolouring->count++] = is;
    return true;
}

bool likeness_find_recolouring(const Picture *expected, const Picture *actual,
                               Recolouring *recolouring)
{
    *recolouring = (Recolouring){0};
    for (size_t i = 0; i < picture_area(actual); i++)
        if (actual->pixels[i] != PIXEL_MASKED &&
            !add_colour(recolouring, expected->pixels[i], actual->pixels[i]))
            return false;
    return true;
}

// Removes from `layer` the pixels that are joined to the one at `start`, and returns them.
static Points take_shape(Picture *layer, Point start)
{
    Points shape = {0};
    *APPEND(shape.items, shape.count) = start;
    *picture_at(layer, start.x, start.y) = PIXEL_MASKED;
    for (size_t i = 0; i < shape.count; i++) {
        Point at = shape.items[i];
        for (int y = at.y - 1; y <= at.y + 1; y++) {
            for (int x = at.x - 1; x <= at.x + 1; x++) {
                if (pixel_at(layer, x, y) == PIXEL_MASKED)
                    continue;
                *picture_at(layer, x, y) = PIXEL_MASKED;
                *APPEND(shape.items, shape.count) = (Point){x, y};
            }
        }
    }
    return shape;
}

typedef struct {
    const Picture *expected, *actual;
    Picture unexplained; // the pixels of `expected` that are not the background
} SpriteSearch;

// How many unexplained pixels the shape covers at that place, or 0 if it is not there.
static size_t count_covered(const SpriteSearch *search, const Points *shape, Shift shift)
{
    size_t covered = 0;
    for (const Point *at = shape->items; at < shape->items + shape->count; at++) {
        int x = at->x + shift.right, y = at->y + shift.down;
        if (!agree(pixel_at(search->expected, x, y), *picture_at(search->actual, at->x, at->y)))
            return 0;
        if (pixel_at(&search->unexplained, x, y) != PIXEL_MASKED)
            covered++;
    }
    return covered;
}

// Each shape is used once, where it explains most.
static void place_shape(SpriteSearch *search, const Points *shape)
{
    Shift best = {0};
    size_t most = count_covered(search, shape, best);
    for (int y = 0; most < shape->count && y < search->expected->height; y++) {
        for (int x = 0; x < search->expected->width; x++) {
            Shift shift = {x - shape->items[0].x, y - shape->items[0].y};
            size_t covered = count_covered(search, shape, shift);
            if (covered > most) {
                most = covered;
                best = shift;
            }
        }
    }
    for (size_t i = 0; most && i < shape->count; i++) {
        Rect pixel = {shape->items[i].x + best.right, shape->items[i].y + best.down, 1, 1};
        likeness_mask(&search->unexplained, &pixel, 1);
    }
}

// A copy of the picture, in which the pixels of the background are masked.
static Picture layer_over(const Picture *picture, const Picture *background)
{
    Picture layer = picture_crop(picture, picture_bounds(picture));
    for (size_t i = 0; i < picture_area(picture); i++)
        if (layer.pixels[i] == background->pixels[i])
            layer.pixels[i] = PIXEL_MASKED;
    return layer;
}

bool likeness_has_moved_sprites(const Picture *expected, const Picture *actual,
                                const Picture *background)
{
    SpriteSearch search = {expected, actual, layer_over(expected, background)};
    Picture sprites = layer_over(actual, background);
    Points places = differing_points(actual, background);
    for (size_t i = 0; i < places.count; i++) {
        if (*picture_at(&sprites, places.items[i].x, places.items[i].y) == PIXEL_MASKED)
            continue;
        Points shape = take_shape(&sprites, places.items[i]);
        if (shape.count >= FEWEST_PIXELS_OF_SPRITE)
            place_shape(&search, &shape);
        free(shape.items);
    }
    // What lies under a sprite cannot be seen, so only the sprite can differ there.
    bool is_explained = true;
    for (size_t i = 0; is_explained && i < picture_area(actual); i++)
        is_explained = search.unexplained.pixels[i] == PIXEL_MASKED ||
                       actual->pixels[i] != background->pixels[i];
    free(places.items);
    picture_free(&sprites);
    picture_free(&search.unexplained);
    return is_explained;
}
