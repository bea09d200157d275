#include "systems/msx/inspect/screen_text.h"

#include <string.h>

#include "base/bytes.h"
#include "chips/video/vdp_layout.h"
#include "systems/msx/models/bios.h"

enum { FIRST_CHARACTER = ' ', LAST_CHARACTER = '~', CURSOR_TILE = 255, GLYPH_SIZE = 8 };

enum { TILE_COUNT = 256, TABLE_COLUMNS = 32, TABLE_ROWS = 32, ROWS_PER_THIRD = 8 };
enum { PATTERN_INDEX_BITS = 11, THIRDS_INDEX_BITS = 13 };
enum { NARROW_SCREEN = 256, TEXT_CELL_WIDTH = 6, TEXT_MARGIN = 9 }; // pixels
enum { NOT_COMPARED = -1 };
// A screen is read by shapes only if at least this many different tiles are letters that were
// moved.
enum { LEAST_MOVED_LETTERS = 3 };

typedef struct {
    const Vdp *vdp;
    const uint8_t *font;
    const Charset *charset;
    // The character that each tile looks like, 0 for none, or NOT_COMPARED. Vertical scrolling can
    // show a fourth "third".
    int16_t shapes[TABLE_ROWS / ROWS_PER_THIRD][TILE_COUNT];
    int at_own_number, at_other_number; // how many recognised tiles are at their ASCII code, or not
} Reader;

// In these modes, each third of the screen has its own patterns.
static bool has_thirds(const Vdp *vdp)
{
    return vdp->mode == VDP_GRAPHIC2 || vdp->mode == VDP_GRAPHIC3;
}

static unsigned third_of(const Vdp *vdp, unsigned row)
{
    return has_thirds(vdp) ? row / ROWS_PER_THIRD : 0;
}

static const uint8_t *glyph_of(const Vdp *vdp, unsigned third, unsigned tile)
{
    unsigned index_bits = has_thirds(vdp) ? THIRDS_INDEX_BITS : PATTERN_INDEX_BITS;
    uint32_t start = vdp_table_address(vdp_table_mask(vdp, VDP_PATTERNS), index_bits,
                                       (third * TILE_COUNT + tile) * GLYPH_SIZE);
    return &vdp->vram[start & vdp->address_mask];
}

static int16_t recognise(const Reader *reader, unsigned third, unsigned tile)
{
    const uint8_t *glyph = glyph_of(reader->vdp, third, tile);
    for (size_t code = FIRST_CHARACTER; code <= LAST_CHARACTER; code++)
        if (memcmp(glyph, reader->font + code * GLYPH_SIZE, GLYPH_SIZE) == 0)
            return (int16_t)code;
    return 0;
}

static uint32_t shape_of(Reader *reader, unsigned row, uint8_t tile)
{
    unsigned third = third_of(reader->vdp, row);
    int16_t *shape = &reader->shapes[third][tile];
    if (*shape == NOT_COMPARED) {
        *shape = recognise(reader, third, tile);
        if (*shape > ' ' && *shape == tile)
            reader->at_own_number++;
        else if (*shape > ' ')
            reader->at_other_number++;
    }
    return (uint32_t)*shape;
}

static uint32_t by_number(const Reader *reader, unsigned row, uint8_t tile)
{
    if (tile == 0 || tile == CURSOR_TILE)
        return ' ';
    const uint8_t *glyph = glyph_of(reader->vdp, third_of(reader->vdp, row), tile);
    bool is_ascii = tile >= FIRST_CHARACTER && tile <= LAST_CHARACTER;
    if (is_ascii || memcmp(glyph, reader->font + (size_t)tile * GLYPH_SIZE, GLYPH_SIZE) == 0)
        return charset_character(reader->charset, tile);
    return 0;
}

// Returns the row of the name table that a row of the screen shows.
static unsigned table_row(const Vdp *vdp, int row)
{
    if (vdp_in_text_mode(vdp))
        return (unsigned)row;
    return (unsigned)(row + vdp->regs[VDP_REG_VERTICAL_SCROLL] / GLYPH_SIZE) % TABLE_ROWS;
}

// SCREEN 2 is used as a bitmap by giving each cell a tile of its own, in order.
static bool is_bitmap_cell(const Vdp *vdp, const ScreenText *text, int column, int row)
{
    return has_thirds(vdp) && text->tiles[row][column] ==
                                  (uint8_t)(table_row(vdp, row) * TABLE_COLUMNS + (unsigned)column);
}

// Returns 0 for a mode that has no text.
static int column_count(const Vdp *vdp)
{
    if (vdp_in_text_mode(vdp))
        return vdp->mode == VDP_TEXT2 ? 80 : 40;
    return vdp->mode == VDP_GRAPHIC1 || has_thirds(vdp) ? TABLE_COLUMNS : 0;
}

// Fills in everything except the characters.
static void read_name_table(const Vdp *vdp, ScreenText *text)
{
    text->columns = column_count(vdp);
    text->rows = text->columns ? (vdp_display_lines(vdp) + GLYPH_SIZE - 1) / GLYPH_SIZE : 0;
    for (int row = 0; row < text->rows; row++)
        for (int column = 0; column < text->columns; column++)
            text->tiles[row][column] =
                vdp_peek(vdp, vdp_name_address(vdp, (unsigned)column, table_row(vdp, row)));
}

static void read_by_shapes(Reader *reader, ScreenText *text)
{
    for (int row = 0; row < text->rows; row++)
        for (int column = 0; column < text->columns; column++)
            text->characters[row][column] =
                shape_of(reader, table_row(reader->vdp, row), text->tiles[row][column]);
}

static bool is_mostly_bitmap(const Vdp *vdp, const ScreenText *text)
{
    if (!has_thirds(vdp))
        return false;
    int cells = 0;
    for (int row = 0; row < text->rows; row++)
        for (int column = 0; column < text->columns; column++)
            if (is_bitmap_cell(vdp, text, column, row))
                cells++;
    return cells > text->rows * text->columns / 2;
}

// The cells of a bitmap keep what their shapes gave, because their numbers mean nothing.
static void read_by_numbers(const Reader *reader, ScreenText *text)
{
    const Vdp *vdp = reader->vdp;
    bool is_bitmap = is_mostly_bitmap(vdp, text);
    for (int row = 0; row < text->rows; row++)
        for (int column = 0; column < text->columns; column++)
            if (!is_bitmap || !is_bitmap_cell(vdp, text, column, row))
                text->characters[row][column] =
                    by_number(reader, table_row(vdp, row), text->tiles[row][column]);
}

static const uint8_t *bios_font(const Msx *msx)
{
    const uint8_t *bios = msx_firmware(&msx->setup, MSX_MAIN_ROM);
    return bios + get_le16(bios + BIOS_FONT_POINTER);
}

void screen_text_read(Msx *msx, ScreenText *text)
{
    const Vdp *vdp = msx_settled_vdp(msx);
    Reader reader = {
        .vdp = vdp, .charset = msx->setup.model->keyboard->charset, .font = bios_font(msx)};
    memset(reader.shapes, NOT_COMPARED, sizeof reader.shapes);
    read_name_table(vdp, text);
    read_by_shapes(&reader, text);
    bool font_is_moved = reader.at_other_number >= LEAST_MOVED_LETTERS &&
                         reader.at_other_number > reader.at_own_number;
    if (!font_is_moved)
        read_by_numbers(&reader, text);
}

static void read_cells(const Vdp *vdp, ScreenTiles *tiles)
{
    ScreenText text;
    read_name_table(vdp, &text);
    bool is_bitmap = is_mostly_bitmap(vdp, &text);
    tiles->columns = text.columns;
    tiles->rows = text.rows;
    for (int row = 0; row < text.rows; row++) {
        for (int column = 0; column < text.columns; column++) {
            uint8_t number = text.tiles[row][column];
            Tile *tile = &tiles->cells[row][column];
            *tile = (Tile){glyph_of(vdp, third_of(vdp, table_row(vdp, row)), number), number};
            if (is_bitmap && is_bitmap_cell(vdp, &text, column, row))
                tile->number = NO_TILE_NUMBER;
        }
    }
}

static void measure_cells(const Vdp *vdp, ScreenTiles *tiles)
{
    int scale = vdp_in_wide_mode(vdp) ? 2 : 1;
    bool is_text = vdp_in_text_mode(vdp);
    tiles->screen_width = NARROW_SCREEN * scale;
    tiles->cell_width = is_text ? TEXT_CELL_WIDTH : GLYPH_SIZE;
    tiles->left = (vdp->regs[VDP_REG_SCROLL_PIXELS] + (is_text ? TEXT_MARGIN : 0)) * scale;
    tiles->top = is_text ? 0 : -(vdp->regs[VDP_REG_VERTICAL_SCROLL] % GLYPH_SIZE);
}

void screen_text_read_tiles(Msx *msx, ScreenTiles *tiles)
{
    const Vdp *vdp = msx_settled_vdp(msx);
    read_cells(vdp, tiles);
    measure_cells(vdp, tiles);

    tiles->font.patterns = bios_font(msx);
    for (int code = 0; code < FONT_CODES; code++)
        tiles->font.characters[code] =
            charset_character(msx->setup.model->keyboard->charset, (uint8_t)code);

    const unsigned two_fields = VDP_R9_IL | VDP_R9_EO;
    tiles->is_interlaced =
        vdp_in_bitmap_mode(vdp) && (vdp->regs[VDP_REG_MODE3] & two_fields) == two_fields;
    tiles->last_field_was_lower = !vdp->odd_field; // `odd_field` is of the frame in progress
}
