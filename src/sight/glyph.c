#include "sight/glyph.h"

#include <assert.h>
#include <string.h>

enum {
    SMALLEST_ENLARGED = 8, // pixels; the rows or columns of a smaller glyph repeat only by chance
    SMALLEST_REDUCED = 3,
    LARGEST_FACTOR = 4,
    ITALIC_ROWS_PER_STEP = 3,
};

bool glyph_from_columns(const uint64_t *columns, int count, Glyph *glyph, Rect *bounds)
{
    int left = 0;
    while (count > 0 && !columns[count - 1])
        count--;
    while (left < count && !columns[left])
        left++;
    uint64_t rows = 0;
    for (int x = left; x < count; x++)
        rows |= columns[x];
    if (!rows)
        return false;
    int top = __builtin_ctzll(rows);
    *bounds = (Rect){left, top, count - left, 64 - __builtin_clzll(rows) - top};
    if (bounds->width > SIGHT_LARGEST_GLYPH || bounds->height > SIGHT_LARGEST_GLYPH)
        return false;
    *glyph = (Glyph){bounds->width, bounds->height};
    for (int x = 0; x < glyph->width; x++)
        glyph->columns[x] = (uint32_t)(columns[left + x] >> top);
    return true;
}

bool glyph_equals(const Glyph *a, const Glyph *b)
{
    return a->width == b->width &&
           memcmp(a->columns, b->columns, (size_t)a->width * sizeof a->columns[0]) == 0;
}

uint32_t glyph_hash(const Glyph *glyph)
{
    const uint32_t golden_ratio = 0x9E3779B1;
    uint32_t hash = 0;
    for (int x = 0; x < glyph->width; x++)
        hash = (hash + glyph->columns[x] + 1) * golden_ratio;
    return hash ^ hash >> 16;
}

// Bit n of `changes` is set if line n + 1 differs from line n.
static int enlargement(uint32_t changes, int size)
{
    // A bar has no pattern to show its enlargement.
    if (size < SMALLEST_ENLARGED || !(changes & ~(~0U << (size - 1))))
        return 1;
    for (int factor = LARGEST_FACTOR; factor > 1; factor--) {
        uint32_t allowed = 0;
        for (int line = factor - 1; line < size; line += factor)
            allowed |= 1U << line;
        if (size % factor == 0 && size / factor >= SMALLEST_REDUCED && !(changes & ~allowed))
            return factor;
    }
    return 1;
}

Glyph glyph_reduced(const Glyph *glyph)
{
    uint32_t row_changes = 0, column_changes = 0;
    for (int x = 0; x < glyph->width; x++) {
        row_changes |= glyph->columns[x] ^ glyph->columns[x] >> 1;
        if (x > 0 && glyph->columns[x] != glyph->columns[x - 1])
            column_changes |= 1U << (x - 1);
    }
    int across = enlargement(column_changes, glyph->width);
    int down = enlargement(row_changes, glyph->height);
    if (across == 1 && down == 1)
        return *glyph;
    Glyph reduced = {glyph->width / across, glyph->height / down};
    for (int x = 0; x < reduced.width; x++) {
        for (int y = 0; y < reduced.height; y++)
            reduced.columns[x] |= (uint32_t)glyph_has_ink(glyph, x * across, y * down) << y;
    }
    return reduced;
}

Glyph glyph_bold(const Glyph *glyph)
{
    assert(glyph->width < SIGHT_LARGEST_GLYPH);
    Glyph bold = *glyph;
    bold.width++;
    for (int x = 0; x < glyph->width; x++)
        bold.columns[x + 1] |= glyph->columns[x];
    return bold;
}

Glyph glyph_heavy(const Glyph *glyph)
{
    assert(glyph->height < SIGHT_LARGEST_GLYPH);
    Glyph heavy = *glyph;
    heavy.height++;
    for (int x = 0; x < glyph->width; x++)
        heavy.columns[x] |= glyph->columns[x] << 1;
    return heavy;
}

Glyph glyph_italic(const Glyph *glyph)
{
    uint64_t columns[2 * SIGHT_LARGEST_GLYPH] = {0};
    for (int y = 0; y < glyph->height; y++) {
        int shift = (glyph->height - y) / ITALIC_ROWS_PER_STEP;
        for (int x = 0; x < glyph->width; x++)
            columns[x + shift] |= glyph->columns[x] & 1U << y;
    }
    Glyph italic = *glyph;
    Rect bounds;
    glyph_from_columns(columns, 2 * SIGHT_LARGEST_GLYPH, &italic, &bounds);
    return italic;
}
