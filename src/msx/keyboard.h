// Keys by name, and the keys that type each character.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum { KEYBOARD_ROWS = 11, KEYBOARD_SHIFT_ROW = 6, KEYBOARD_SHIFT_BIT = 0x01 };

// What rows 0 to 5 type, eight keys a row from bit 0. A space marks a key that types nothing.
typedef struct {
    const char *plain, *shifted;
} KeyboardLayout;

extern const KeyboardLayout keyboard_international, keyboard_japanese;

// A bit for each key that is down.
typedef struct {
    uint8_t rows[KEYBOARD_ROWS];
} KeySet;

// Reads "a", "space" or "shift+f1". A character that needs shift, such as "!", includes it.
bool keyboard_parse(const KeyboardLayout *layout, const char *names, KeySet *keys, Error *error);

typedef struct {
    uint8_t row, bit;
    bool shift;
} Keystroke;

bool keyboard_stroke_for(const KeyboardLayout *layout, char character, Keystroke *stroke);

// The caller frees it.
char *keyboard_key_name(const KeyboardLayout *layout, unsigned row, unsigned bit);

// By bit. It ends with NULL.
extern const char *const joystick_inputs[];
// Reads "up+a" as the joystick's bits: up, down, left, right, A and B, from bit 0.
bool joystick_parse(const char *names, uint8_t *bits, Error *error);
