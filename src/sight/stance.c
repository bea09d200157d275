#include "sight/stance.h"

#include "sight/character.h"
#include "sight/font.h"

enum {
    COST_PER_PERCENT = 4,
};

typedef struct {
    int least, most; // in percent of the line's height
} Range;

struct Posture {
    const char *characters;
    Range drop, descent;
};

// The first row has the letters that are always lower than a capital. The last row is for all other
// characters.
static const Posture postures[] = {
    {"acemnorsuvwxz", {10, 45}, {0, 0}},
    {"gpqy", {10, 45}, {0, 50}},
    {"bdhkl", {-20, 15}, {0, 0}},
    {"f", {-20, 15}, {0, 30}},
    {"it", {-20, 30}, {0, 0}},
    {"j", {-20, 30}, {0, 50}},
    {"QJ", {0, 0}, {0, 35}},
    {"ABCDEFGHIKLMNOPRSTUVWXYZ", {0, 0}, {0, 0}},
    {"0123456789", {-15, 15}, {0, 0}},
    {".", {55, 95}, {-15, 0}},
    {",", {50, 95}, {0, 40}},
    {"_", {75, 120}, {0, 40}},
    {":", {0, 50}, {-30, 0}},
    {";", {0, 50}, {-15, 40}},
    {"'\"^", {-30, 15}, {-85, -40}},
    {"-~", {25, 65}, {-60, -20}},
    {"=+*", {0, 45}, {-45, 0}},
    {"!?", {-30, 0}, {0, 35}},
    {"<>", {-20, 30}, {-20, 20}},
    {NULL, {-30, 15}, {-15, 35}},
};

// The first row outside the range counts half, because many fonts have such small liberties.
static int percent_outside(Range range, int rows, int line_height)
{
    int percent = 100 * rows / line_height;
    int outside = MAX(MAX(range.least - percent, percent - range.most), 0);
    return outside - MIN(outside, 100 / line_height) / 2;
}

const Posture *posture_of(uint32_t code)
{
    const Posture *posture = postures;
    while (posture->characters && !is_one_of(code, posture->characters))
        posture++;
    return posture;
}

int stance_cost(const Posture *posture, Stance stance)
{
    if (stance.drop <= 0 && posture == &postures[0])
        return FAR;
    return COST_PER_PERCENT *
           (percent_outside(posture->drop, stance.drop, stance.line_height) +
            percent_outside(posture->descent, stance.descent, stance.line_height));
}
