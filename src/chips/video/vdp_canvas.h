// One frame as the VDP drew it, border included.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { VDP_CANVAS_WIDTH = 640, VDP_CANVAS_HEIGHT = 240, VDP_MAX_LINES = 313 };

// Five bits each of red, green and blue, red highest.
typedef uint16_t VdpColour;

// The part of a sprite that lies on one line.
typedef struct {
    uint32_t pixels; // leftmost in the top bit
    int16_t x;
    uint8_t attributes; // the colour, and in sprite mode 2 the bits CC and IC
} VdpSpriteRow;

typedef struct {
    VdpSpriteRow rows[8];
    int count;
} VdpSpriteLine;

typedef struct {
    // A pixel of a 256-wide mode takes two columns.
    VdpColour pixels[VDP_CANVAS_HEIGHT][VDP_CANVAS_WIDTH];
    bool wide[VDP_CANVAS_HEIGHT]; // the row was drawn in a 512-wide mode
    // The display area: 512 columns from `left`.
    int left, top, height;
    bool hides_sprites; // The owner may set it after attaching. The sprites still collide.

    // Private to the VDP, while it draws.
    int32_t drawn_to; // ticks into the frame
    int text_row;
    VdpSpriteLine sprites[VDP_MAX_LINES];
} VdpCanvas;

// Makes it black, with the display area where it is after power-on.
void vdp_canvas_clear(VdpCanvas *canvas);
