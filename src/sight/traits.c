#include "sight/traits.h"

#include "sight/character.h"
#include "sight/font.h"

enum {
    DIVISION_COST = 50,
    SYMMETRY_COST = 40,
    SQUARE_BACK_COST = 30,
};

static bool is_narrow(const Glyph *glyph)
{
    return 3 * glyph->width < glyph->height;
}

static bool is_slender(const Glyph *glyph)
{
    if (!is_narrow(glyph))
        return false;
    Glyph reduced = glyph_reduced(glyph);
    return is_narrow(&reduced);
}

static bool has_same_ends(const Glyph *glyph)
{
    for (int x = 0; x < glyph->width; x++) {
        for (int y = 0; y < glyph->height / 2; y++) {
            if (glyph_has_ink(glyph, x, y) != glyph_has_ink(glyph, x, glyph->height - 1 - y))
                return false;
        }
    }
    return true;
}

Traits traits_of(const Glyph *glyph)
{
    Traits traits = {glyph->width, glyph->height, .solid = true, .filled = true,
                     .same_sides = true};
    const uint32_t *columns = glyph->columns;
    uint32_t all_rows = ~0U >> (32 - glyph->height), end_rows = 1 | 1U << (glyph->height - 1);
    uint32_t inked_rows = 0;
    int last = glyph->width - 1;
    for (int x = 0; x <= last; x++) {
        uint32_t corners = x == 0 || x == last ? end_rows : 0;
        traits.solid &= columns[x] == all_rows;
        traits.filled &= (columns[x] | corners) == all_rows;
        traits.same_sides &= columns[x] == columns[last - x];
        inked_rows |= columns[x];
    }
    traits.slender = is_slender(glyph);
    traits.divided = inked_rows != all_rows;
    traits.same_ends = has_same_ends(glyph);
    traits.square_back = (columns[0] & end_rows) == end_rows && !(columns[last] & end_rows);
    return traits;
}

static bool has_proportions(const Traits *traits, uint32_t code)
{
    int width = traits->width, height = traits->height;
    if (is_alphanumeric(code) && traits->slender)
        return is_one_of(code, "Il1itjfJ");
    if (is_alphanumeric(code))
        return !traits->filled || (2 * width <= height + 1 && is_one_of(code, "Il1itj"));
    if (is_one_of(code, "-_=~"))
        return width > height || (width == height && code == '=');
    if (is_one_of(code, ":;!|"))
        return width < height;
    return !is_one_of(code, ".,'") || width <= height + 1;
}

int traits_cost(const Traits *traits, uint32_t code)
{
    if (!has_proportions(traits, code))
        return FAR;
    int cost = 0;
    if (traits->divided != is_one_of(code, "ij!?:;="))
        cost += DIVISION_COST;
    if (traits->same_sides && is_one_of(code, "BCDEFGJKLPRSZ2345679bcdefhkpqrsyz"))
        cost += SYMMETRY_COST;
    if (traits->same_ends && is_one_of(code, "AFGJLPQRSTUVYZ245679abdefghknpqrsuvyz"))
        cost += SYMMETRY_COST;
    if (traits->square_back && is_one_of(code, "O08o"))
        cost += SQUARE_BACK_COST;
    return cost;
}
