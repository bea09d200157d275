#include "sight/line.h"

#include <assert.h>
#include <string.h>

enum { WIDEST_BAND = 1024, BLOB_SLOTS = 1024 };

static uint64_t *take_columns(Line *line, int count)
{
    if (line->pool_used + count > LINE_MOST_COLUMNS)
        return NULL;
    uint64_t *columns = line->pool + line->pool_used;
    line->pool_used += count;
    memset(columns, 0, (size_t)count * sizeof *columns);
    return columns;
}

static Piece *add_piece(Line *line, int left, int right)
{
    uint64_t *columns = line->count < LINE_MOST_PIECES ? take_columns(line, right - left) : NULL;
    if (!columns)
        return NULL;
    line->pieces[line->count] = (Piece){left, right, columns};
    return &line->pieces[line->count++];
}

// Remembers which piece each blob became.
typedef struct {
    int16_t pieces[BLOB_SLOTS]; // the index plus 1, or 0
    int blobs[LINE_MOST_PIECES];
} BlobMap;

static Piece *piece_of_blob(Line *line, BlobMap *map, int index)
{
    int slot = index % BLOB_SLOTS;
    for (; map->pieces[slot]; slot = (slot + 1) % BLOB_SLOTS) {
        if (map->blobs[map->pieces[slot] - 1] == index)
            return &line->pieces[map->pieces[slot] - 1];
    }
    const Blob *blob = &line->band.layer->blobs[index];
    Piece *piece = add_piece(line, blob->left, blob->right);
    if (piece) {
        map->blobs[line->count - 1] = index;
        map->pieces[slot] = (int16_t)line->count;
    }
    return piece;
}

// The first row that the band's descenders cannot reach. It is higher if the next line begins
// there.
static int descent_limit(Band band)
{
    const Layer *layer = band.layer;
    int base = band.top + band.height, limit = base + MAX(band.height / 3, 1);
    for (int y = base + 1; y < MIN(limit, layer->height); y++) {
        for (int i = layer->first_runs[y]; i < layer->first_runs[y + 1]; i++) {
            if (layer->blobs[layer->runs[i].blob].top >= base)
                return y;
        }
    }
    return limit;
}

// A blob that stays near the band becomes a piece. Of any other blob, the rows of the band and of
// its descenders go to `rest`, which begins at the band's left.
static void collect_blobs(Line *line, uint64_t *rest)
{
    const Band band = line->band;
    const Layer *layer = band.layer;
    int base = band.top + band.height;
    int reach = MIN(3 * band.height / 4, LINE_HEADROOM);
    int highest = band.top - reach, lowest = base + reach;
    // A blob that is much higher is not one glyph, but several lines that touch.
    int tallest = 7 * band.height / 4;
    int rest_limit = descent_limit(band);
    BlobMap map;
    memset(map.pieces, 0, sizeof map.pieces);
    for (int y = MAX(highest, 0); y < MIN(lowest, layer->height); y++) {
        uint64_t bit = 1ULL << (y - band.top + LINE_HEADROOM);
        for (int i = layer->first_runs[y]; i < layer->first_runs[y + 1]; i++) {
            Run run = layer->runs[i];
            const Blob *blob = &layer->blobs[run.blob];
            if (blob->right <= band.left || blob->left >= band.right || blob->bottom <= band.top ||
                blob->top >= base)
                continue;
            if (blob->top >= highest && blob->bottom <= lowest &&
                blob->bottom - blob->top <= tallest) {
                Piece *piece = piece_of_blob(line, &map, run.blob);
                if (!piece)
                    continue;
                piece->rows |= bit;
                for (int x = run.left; x < run.right; x++)
                    piece->columns[x - piece->left] |= bit;
            } else if (y >= band.top && y < rest_limit) {
                for (int x = MAX(run.left, band.left); x < MIN(run.right, band.right); x++)
                    rest[x - band.left] |= bit;
            }
        }
    }
}

// Letters that touch the next line or a frame are among the rest.
static void add_clipped_pieces(Line *line, const uint64_t *rest)
{
    int width = line->band.right - line->band.left;
    uint64_t top_row = 1ULL << LINE_HEADROOM,
             rows_below = ~0ULL << (LINE_HEADROOM + line->band.height);
    for (int x = 0; x < width; x++) {
        int start = x;
        uint64_t rows = 0;
        for (; x < width && (rest[x] & ~rows_below); x++)
            rows |= rest[x];
        Piece *piece = rows ? add_piece(line, line->band.left + start, line->band.left + x) : NULL;
        if (!piece)
            continue;
        bool underlined = x < width && rest[x];
        bool descends = !(rows & top_row) && !underlined;
        piece->clipped = true;
        piece->rows = descends ? rows : rows & ~rows_below;
        for (int i = start; i < x; i++)
            piece->columns[i - start] = rest[i] & piece->rows;
    }
}

static void sort_pieces(Line *line)
{
    for (int i = 1; i < line->count; i++) {
        Piece piece = line->pieces[i];
        int j = i;
        for (; j > 0 && line->pieces[j - 1].left > piece.left; j--)
            line->pieces[j] = line->pieces[j - 1];
        line->pieces[j] = piece;
    }
}

// Joins a piece to the one before it if they are stacked, as the parts of an i are. Italic
// neighbours overlap less.
static bool join_stacked(Line *line, Piece *first, const Piece *second)
{
    int overlap = MIN(first->right, second->right) - second->left;
    if (2 * overlap <= MIN(first->right - first->left, second->right - second->left))
        return false;
    if (second->right > first->right) {
        uint64_t *columns = take_columns(line, second->right - first->left);
        if (!columns)
            return false;
        memcpy(columns, first->columns, (size_t)(first->right - first->left) * sizeof *columns);
        first->columns = columns;
        first->right = second->right;
    }
    for (int x = second->left; x < second->right; x++)
        first->columns[x - first->left] |= second->columns[x - second->left];
    first->rows |= second->rows;
    first->clipped |= second->clipped;
    return true;
}

static void cut_blobs(Line *line, Band band, bool keep_scenery)
{
    assert(band.height > 0 && band.height <= SIGHT_LARGEST_GLYPH);
    band.left = MAX(band.left, 0);
    band.right = MIN(MIN(band.right, band.layer->width), band.left + WIDEST_BAND);
    line->band = band;
    line->count = line->pool_used = 0;
    uint64_t *rest = take_columns(line, band.right - band.left);
    collect_blobs(line, rest);
    int whole = line->count;
    if (keep_scenery)
        add_clipped_pieces(line, rest);
    line->has_scenery = line->count > whole;
    line->has_specks = false;
    for (int i = 0; i < whole; i++)
        line->has_specks |= line_is_speck(line, i);
}

static void arrange_pieces(Line *line)
{
    sort_pieces(line);
    int kept = 0;
    for (int i = 0; i < line->count; i++) {
        if (kept == 0 || !join_stacked(line, &line->pieces[kept - 1], &line->pieces[i]))
            line->pieces[kept++] = line->pieces[i];
    }
    line->count = kept;
}

void line_cut(Line *line, Band band)
{
    cut_blobs(line, band, true);
    arrange_pieces(line);
}

void line_cut_clean(Line *line, Band band, bool keep_specks)
{
    cut_blobs(line, band, false);
    int kept = 0;
    for (int i = 0; i < line->count; i++) {
        if (keep_specks || !line_is_speck(line, i))
            line->pieces[kept++] = line->pieces[i];
    }
    line->count = kept;
    arrange_pieces(line);
}

bool line_glyph(const Line *line, int first, int last, int left, int right, Glyph *glyph, Rect *box)
{
    if (right <= left || right - left > SIGHT_LARGEST_GLYPH)
        return false;
    uint64_t columns[SIGHT_LARGEST_GLYPH];
    memset(columns, 0, (size_t)(right - left) * sizeof *columns);
    for (const Piece *piece = &line->pieces[first]; piece <= &line->pieces[last]; piece++) {
        for (int x = MAX(left, piece->left); x < MIN(right, piece->right); x++)
            columns[x - left] |= piece->columns[x - piece->left];
    }
    if (!glyph_from_columns(columns, right - left, glyph, box))
        return false;
    box->x += left;
    box->y += line->band.top - LINE_HEADROOM;
    return true;
}

Stance line_stance(const Line *line, Rect box)
{
    int drop = box.y - line->band.top;
    return (Stance){line->band.height, drop, drop + box.height - line->band.height};
}

bool line_is_speck(const Line *line, int index)
{
    const Piece *piece = &line->pieces[index];
    uint64_t last_row = 1ULL << (LINE_HEADROOM + line->band.height - 1);
    return piece->right - piece->left == 1 && !(piece->rows & (piece->rows - 1)) &&
           piece->rows != last_row;
}
