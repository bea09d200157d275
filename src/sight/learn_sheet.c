// Learns glyphs from a picture of a font, in which each cell of a grid has one character.
#include <stdlib.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "base/text.h"
#include "sight/lesson.h"
#include "sight/phrase.h"

typedef struct {
    const Picture *picture;
    int cell_width, cell_height;
    uint32_t paper;
    Example *examples;
    size_t count;
} Sheet;

static int compare_colours(const void *a, const void *b)
{
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

// A bold font may have more ink than paper, but not in the last row and column of its cells.
static uint32_t paper_of(const Sheet *sheet)
{
    const Picture *picture = sheet->picture;
    uint32_t *edges = alloc_bytes(picture_area(picture) * sizeof *edges);
    size_t count = 0;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            if ((x + 1) % sheet->cell_width == 0 || (y + 1) % sheet->cell_height == 0)
                edges[count++] = *picture_at(picture, x, y);
        }
    }
    sort_stable(edges, count, sizeof *edges, compare_colours);
    uint32_t paper = 0;
    for (size_t i = 0, start = 0, most = 0; i < count; i++) {
        if (edges[i] != edges[start])
            start = i;
        if (i + 1 - start > most) {
            most = i + 1 - start;
            paper = edges[i];
        }
    }
    free(edges);
    return paper;
}

// Some sheets have cells in two colours, like a chessboard. A cell without the sheet's paper has
// its own, which shows in its last corner.
static uint32_t paper_of_cell(const Sheet *sheet, Rect cell)
{
    for (int y = cell.y; y < cell.y + cell.height; y++) {
        for (int x = cell.x; x < cell.x + cell.width; x++) {
            if (*picture_at(sheet->picture, x, y) == sheet->paper)
                return sheet->paper;
        }
    }
    return *picture_at(sheet->picture, cell.x + cell.width - 1, cell.y + cell.height - 1);
}

// A blank cell teaches nothing, because many fonts lack some signs.
static void read_cell(Sheet *sheet, Rect cell, uint32_t code)
{
    uint32_t paper = paper_of_cell(sheet, cell);
    uint64_t columns[SIGHT_LARGEST_GLYPH] = {0};
    for (int y = 0; y < cell.height; y++) {
        for (int x = 0; x < cell.width; x++)
            columns[x] |= (uint64_t)(*picture_at(sheet->picture, cell.x + x, cell.y + y) != paper)
                          << y;
    }
    Glyph glyph;
    Rect bounds;
    if (glyph_from_columns(columns, cell.width, &glyph, &bounds))
        *APPEND(sheet->examples, sheet->count) = (Example){code, glyph, bounds.y};
}

static bool read_cells(Sheet *sheet, const char *characters, Error *error)
{
    int columns = sheet->picture->width / sheet->cell_width,
        rows = sheet->picture->height / sheet->cell_height;
    for (int column = 0, row = 0; *characters;) {
        uint32_t code = utf8_take(&characters);
        if (code == '\r')
            continue;
        if (code == '\n' || column == columns) {
            column = 0;
            row++;
        }
        if (code == '\n')
            continue;
        Rect cell = {column++ * sheet->cell_width, row * sheet->cell_height, sheet->cell_width,
                     sheet->cell_height};
        if (is_space(code))
            continue;
        if (row >= rows)
            return FAIL(error,
                        "there are more characters than the picture's %d by %d cells. Check the "
                        "size of a cell",
                        columns, rows);
        if (code >= ' ')
            read_cell(sheet, cell, code);
    }
    return sheet->count > 0 || FAIL(error, "the cells of these characters are all blank. Check the "
                                           "characters and the size of a cell");
}

bool font_learn_sheet(Font *font, const Picture *picture, const char *characters, int cell_width,
                      int cell_height, Error *error)
{
    if (!string_is_utf8(characters))
        return FAIL(error, "the characters are not valid UTF-8. Save the script as UTF-8");
    if (MIN(cell_width, cell_height) < 1 || MAX(cell_width, cell_height) > SIGHT_LARGEST_GLYPH)
        return FAIL(error,
                    "a cell cannot be %d by %d pixels. Its width and height must be from 1 to %d",
                    cell_width, cell_height, SIGHT_LARGEST_GLYPH);
    if (cell_width > picture->width || cell_height > picture->height)
        return FAIL(error,
                    "the picture has %d by %d pixels, which is less than one cell. Check the size "
                    "of a cell",
                    picture->width, picture->height);
    Sheet sheet = {picture, cell_width, cell_height};
    sheet.paper = paper_of(&sheet);
    bool ok = read_cells(&sheet, characters, error);
    if (ok)
        font_learn_examples(font, sheet.examples, (int)sheet.count);
    free(sheet.examples);
    return ok;
}
