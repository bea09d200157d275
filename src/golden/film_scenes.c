#include "golden/film_scenes.h"

#include "base/compiler.h"

// In percent of the pixels that are not background.
enum { ALL = 100, LEAST_NOVELTY = 40, MOST_FOR_SAME_SCENE = 15 };

// A screen counts as having at least one such part drawn, so that a cursor or a sprite on an empty
// screen makes no scene.
enum { LEAST_DRAWN_PART = 64 };

// An empty screen, or a return to the scene before as in blinking, is worth this many times less.
enum { DISCOUNT = 4 };

// Only one pixel in so many is looked at. The number is odd, so that all columns have their turn.
enum { STRIDE = 3 };

// The colour of most pixels, if there is one. This is the majority vote of Boyer and Moore.
static uint32_t background_of(const Picture *picture)
{
    uint32_t colour = 0;
    size_t lead = 0;
    for (size_t i = 0, area = picture_area(picture); i < area; i += STRIDE) {
        if (!lead)
            colour = picture->pixels[i];
        if (picture->pixels[i] == colour)
            lead++;
        else
            lead--;
    }
    return colour;
}

// The background is left out, because two screens of text have most of their pixels in common.
static unsigned distance(const Picture *a, const Picture *b)
{
    if (a->width != b->width || a->height != b->height)
        return ALL;
    uint32_t background = background_of(a);
    size_t area = picture_area(a), drawn = 0, differing = 0;
    for (size_t i = 0; i < area; i += STRIDE) {
        if (a->pixels[i] != b->pixels[i])
            differing++;
        if (a->pixels[i] != background || b->pixels[i] != background)
            drawn++;
    }
    drawn = MAX(drawn, area / STRIDE / LEAST_DRAWN_PART);
    return drawn ? (unsigned)(ALL * differing / drawn) : 0;
}

unsigned scene_finder_judge(SceneFinder *finder, const Picture *picture, const Picture *next)
{
    unsigned change = distance(picture, &finder->latest);
    if (change < LEAST_NOVELTY)
        return 0;
    unsigned motion = distance(picture, next);
    if (change < motion + LEAST_NOVELTY)
        return 0;
    bool is_empty = picture_is_one_colour(picture), is_first = !finder->latest.pixels;
    bool is_return = distance(picture, &finder->before) <= MOST_FOR_SAME_SCENE;
    picture_free(&finder->before);
    finder->before = finder->latest;
    finder->latest = picture_crop(picture, picture_bounds(picture));
    if (is_empty && is_first)
        return 0;
    return (change - motion) / (is_empty || is_return ? DISCOUNT : 1);
}

void scene_finder_free(SceneFinder *finder)
{
    picture_free(&finder->latest);
    picture_free(&finder->before);
}
