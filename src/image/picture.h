// A picture in memory.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/sha1.h"

typedef struct {
    int x, y, width, height;
} Rect;

typedef struct {
    int width, height;
    uint32_t *pixels; // 0xRRGGBB, row after row
} Picture;

// The pixels are not set.
Picture picture_new(int width, int height);
void picture_free(Picture *picture);
bool picture_contains(const Picture *picture, Rect rect);
// `rect` must lie within the picture.
Picture picture_crop(const Picture *picture, Rect rect);
void picture_fill(Picture *picture, Rect rect, uint32_t colour);
bool picture_equals(const Picture *a, const Picture *b);
bool picture_is_one_colour(const Picture *picture);
// Returns three bytes for each pixel, red first, after `lead` bytes that the caller may fill. The
// caller frees the result.
uint8_t *picture_to_rgb(const Picture *picture, size_t lead);
// The hash of the picture as a binary PPM file, so it depends only on the size and the pixels.
Sha1 picture_hash(const Picture *picture);

static inline size_t picture_area(const Picture *picture)
{
    return (size_t)picture->width * (size_t)picture->height;
}

static inline bool picture_has_size_of(const Picture *picture, const Picture *other)
{
    return picture->width == other->width && picture->height == other->height;
}

static inline uint32_t *picture_at(const Picture *picture, int x, int y)
{
    return &picture->pixels[(size_t)y * (size_t)picture->width + (size_t)x];
}

static inline bool rect_has(Rect rect, int x, int y)
{
    return x >= rect.x && x - rect.x < rect.width && y >= rect.y && y - rect.y < rect.height;
}

static inline Rect picture_bounds(const Picture *picture)
{
    return (Rect){0, 0, picture->width, picture->height};
}
