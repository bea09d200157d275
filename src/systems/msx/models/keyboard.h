// Keys by name, and the keys that type each character.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "systems/msx/models/charset.h"

enum { KEYBOARD_ROWS = 11, KEYBOARD_SHIFT_ROW = 6, KEYS_PER_ROW = 8 };
// The keys of that row.
enum { KEY_SHIFT = 0x01, KEY_CTRL = 0x02, KEY_GRAPH = 0x04, KEY_CAPS = 0x08, KEY_CODE = 0x10 };
enum { KEY_MODIFIERS = KEY_SHIFT | KEY_CTRL | KEY_GRAPH | KEY_CODE };
enum { KEYBOARD_LAYERS = 8 };

typedef struct {
    const char *name;
    const Charset *charset;
    bool code_locks; // CODE toggles a mode, as the kana key does. Otherwise it must be held.
    // The characters of rows 0 to 5, eight keys to a row, from bit 0. The layers are: plain, with
    // GRAPH, with CODE, and with CODE and CAPS. Each comes first without SHIFT and then with it.
    // A space marks a key that types nothing.
    const uint32_t *layers[KEYBOARD_LAYERS];
} KeyboardLayout;

extern const KeyboardLayout keyboard_international, keyboard_japanese;
// The list ends with NULL.
extern const KeyboardLayout *const keyboard_layouts[];
const KeyboardLayout *keyboard_find_layout(const char *name, Error *error);

// A bit for each key that is down.
typedef struct {
    uint8_t rows[KEYBOARD_ROWS];
    bool pause; // the turbo R's pause key, which is not in the matrix
} KeySet;

// Reads "a", "space" or "shift+f1". A character that needs shift, such as "!", includes it.
bool keyboard_parse(const KeyboardLayout *layout, const char *names, KeySet *keys, Error *error);

typedef struct {
    uint8_t row, bit;    // `bit` is a mask
    uint8_t held, locks; // the modifiers that must be held, and those that must be toggled on
} Keystroke;

// Returns false, and leaves `stroke` unchanged, if no key types that character.
bool keyboard_stroke_for(const KeyboardLayout *layout, uint32_t character, Keystroke *stroke);

// The same for the control characters that keyboard_stroke_for leaves out. Most of them need CTRL.
bool keyboard_stroke_for_control(const KeyboardLayout *layout, uint32_t character,
                                 Keystroke *stroke);

// The caller frees the name.
char *keyboard_key_name(const KeyboardLayout *layout, unsigned row, unsigned bit);

// The name of each bit. The list ends with NULL.
extern const char *const joystick_inputs[];
// Reads "up+a" as the joystick's bits: up, down, left, right, A and B, from bit 0.
bool joystick_parse(const char *names, uint8_t *bits, Error *error);
