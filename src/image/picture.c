#include "image/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

Picture picture_new(int width, int height)
{
    Picture picture = {width, height, NULL};
    picture.pixels = alloc_bytes(picture_area(&picture) * sizeof(uint32_t));
    return picture;
}

void picture_free(Picture *picture)
{
    free(picture->pixels);
    *picture = (Picture){0};
}

bool picture_contains(const Picture *picture, Rect rect)
{
    return rect.x >= 0 && rect.y >= 0 && rect.width > 0 && rect.height > 0 &&
           rect.width <= picture->width - rect.x && rect.height <= picture->height - rect.y;
}

Picture picture_crop(const Picture *picture, Rect rect)
{
    Picture part = picture_new(rect.width, rect.height);
    for (int y = 0; y < rect.height; y++)
        memcpy(picture_at(&part, 0, y), picture_at(picture, rect.x, rect.y + y),
               (size_t)rect.width * sizeof(uint32_t));
    return part;
}

void picture_fill(Picture *picture, Rect rect, uint32_t colour)
{
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            *picture_at(picture, x, y) = colour;
}

bool picture_equals(const Picture *a, const Picture *b)
{
    if (!picture_has_size_of(a, b))
        return false;
    return !a->pixels || memcmp(a->pixels, b->pixels, picture_area(a) * sizeof(uint32_t)) == 0;
}

bool picture_is_one_colour(const Picture *picture)
{
    return memcmp(picture->pixels, picture->pixels + 1,
                  (picture_area(picture) - 1) * sizeof(uint32_t)) == 0;
}

uint8_t *picture_to_rgb(const Picture *picture, size_t lead)
{
    size_t area = picture_area(picture);
    uint8_t *bytes = alloc_bytes(lead + 3 * area), *out = bytes + lead;
    for (size_t i = 0; i < area; i++) {
        uint32_t pixel = picture->pixels[i];
        *out++ = (uint8_t)(pixel >> 16);
        *out++ = (uint8_t)(pixel >> 8);
        *out++ = (uint8_t)pixel;
    }
    return bytes;
}

Sha1 picture_hash(const Picture *picture)
{
    char header[40];
    size_t lead = (size_t)snprintf(header, sizeof header, "P6\n%d %d\n255\n", picture->width,
                                   picture->height);
    uint8_t *bytes = picture_to_rgb(picture, lead);
    memcpy(bytes, header, lead);
    Sha1 hash = sha1_of(bytes, lead + 3 * picture_area(picture));
    free(bytes);
    return hash;
}
