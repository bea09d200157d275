#include "image/sheet.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/compiler.h"

enum { GAP = 6, DOT = 2, LABEL_HEIGHT = 5 * DOT + 4, PAPER = 0x303030, INK = 0xFFFFFF };

// Five rows of three dots, an octal digit to a row.
static const uint16_t digits[10] = {075557, 026227, 071747, 071717, 055711,
                                    074717, 074757, 071111, 075757, 075717};

static void draw_number(Picture *sheet, int x, int y, uint64_t number)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, number);
    for (const char *digit = text; *digit; digit++, x += 4 * DOT)
        for (int dot = 0; dot < 15; dot++)
            if (digits[*digit - '0'] & (040000 >> dot))
                picture_fill(sheet, (Rect){x + dot % 3 * DOT, y + dot / 3 * DOT, DOT, DOT}, INK);
}

static void draw_picture(Picture *sheet, int left, int top, int width, const Picture *picture)
{
    int stretch = width / picture->width;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width * stretch; x++)
            *picture_at(sheet, left + x, top + y) = *picture_at(picture, x / stretch, y);
}

Picture sheet_draw(SheetCell *cells, size_t count)
{
    int width = 0, height = 0, columns = 1;
    for (size_t i = 0; i < count; i++) {
        width = MAX(width, cells[i].picture.width);
        height = MAX(height, cells[i].picture.height);
    }
    while (columns * columns < (int)count)
        columns++;
    int rows = ((int)count + columns - 1) / columns;
    int across = width + GAP, down = LABEL_HEIGHT + height + GAP;
    Picture sheet = picture_new(GAP + columns * across, GAP + rows * down);
    picture_fill(&sheet, picture_bounds(&sheet), PAPER);
    for (int i = 0; i < (int)count; i++) {
        int x = GAP + i % columns * across, y = GAP + i / columns * down;
        draw_number(&sheet, x, y, cells[i].number);
        draw_picture(&sheet, x, y + LABEL_HEIGHT, width, &cells[i].picture);
        cells[i].place = (Rect){x, y + LABEL_HEIGHT, width, cells[i].picture.height};
    }
    return sheet;
}
