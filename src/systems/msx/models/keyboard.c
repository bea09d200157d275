#include "systems/msx/models/keyboard.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/suggest.h"
#include "base/text.h"

enum { ASCII_END = 0x80 };

typedef struct {
    const char *name;
    uint8_t row, bit;
    char character; // what the key types, or 0
} NamedKey;

// clang-format off
static const NamedKey named_keys[] = {
    {"dead", 2, 5, 0},
    {"shift", 6, 0, 0}, {"ctrl", 6, 1, 0}, {"graph", 6, 2, 0}, {"caps", 6, 3, 0},
    {"code", 6, 4, 0}, {"f1", 6, 5, 0}, {"f2", 6, 6, 0}, {"f3", 6, 7, 0},
    {"f4", 7, 0, 0}, {"f5", 7, 1, 0}, {"esc", 7, 2, 0x1B}, {"tab", 7, 3, '\t'},
    {"stop", 7, 4, 0}, {"bs", 7, 5, '\b'}, {"select", 7, 6, 0}, {"return", 7, 7, '\n'},
    {"space", 8, 0, ' '}, {"home", 8, 1, 0}, {"ins", 8, 2, 0}, {"del", 8, 3, 0},
    {"left", 8, 4, 0}, {"up", 8, 5, 0}, {"down", 8, 6, 0}, {"right", 8, 7, 0},
    {"kp_multiply", 9, 0, 0}, {"kp_plus", 9, 1, 0}, {"kp_divide", 9, 2, 0}, {"kp0", 9, 3, 0},
    {"kp1", 9, 4, 0}, {"kp2", 9, 5, 0}, {"kp3", 9, 6, 0}, {"kp4", 9, 7, 0},
    {"kp5", 10, 0, 0}, {"kp6", 10, 1, 0}, {"kp7", 10, 2, 0}, {"kp8", 10, 3, 0},
    {"kp9", 10, 4, 0}, {"kp_minus", 10, 5, 0}, {"kp_comma", 10, 6, 0}, {"kp_period", 10, 7, 0},
    // Other names for the same keys.
    {"control", 6, 1, 0}, {"kana", 6, 4, 0}, {"escape", 7, 2, 0}, {"backspace", 7, 5, 0},
    {"enter", 7, 7, '\r'}, {"insert", 8, 2, 0}, {"delete", 8, 3, 0},
};
// clang-format on

const KeyboardLayout *keyboard_find_layout(const char *name, Error *error)
{
    Suggestion suggestion = {.word = name};
    for (const KeyboardLayout *const *layout = keyboard_layouts; *layout; layout++) {
        if (string_equals_nocase(name, (*layout)->name))
            return *layout;
        suggestion_offer(&suggestion, (*layout)->name);
    }
    suggestion_fail(&suggestion, "keyboard", error);
    return NULL;
}

static Keystroke stroke_at(const KeyboardLayout *layout, unsigned layer, unsigned index)
{
    static const uint8_t modifiers_of_pair[] = {0, KEY_GRAPH, KEY_CODE, KEY_CODE | KEY_CAPS};
    _Static_assert(2 * COUNT_OF(modifiers_of_pair) == KEYBOARD_LAYERS, "layers come in pairs");
    uint8_t modifiers = modifiers_of_pair[layer / 2];
    if (layer % 2)
        modifiers |= KEY_SHIFT;
    uint8_t locks = layout->code_locks ? modifiers & (KEY_CODE | KEY_CAPS) : 0;
    return (Keystroke){.row = (uint8_t)(index / KEYS_PER_ROW),
                       .bit = (uint8_t)(1 << index % KEYS_PER_ROW),
                       .held = modifiers & ~locks,
                       .locks = locks};
}

static Keystroke stroke_of(const NamedKey *key)
{
    return (Keystroke){key->row, (uint8_t)(1 << key->bit)};
}

bool keyboard_stroke_for(const KeyboardLayout *layout, uint32_t character, Keystroke *stroke)
{
    if (character == layout->charset->backslash)
        character = '\\';
    for (size_t i = 0; character && i < COUNT_OF(named_keys); i++) {
        if ((uint32_t)named_keys[i].character == character) {
            *stroke = stroke_of(&named_keys[i]);
            return true;
        }
    }
    for (unsigned layer = 0; layer < KEYBOARD_LAYERS && layout->layers[layer]; layer++) {
        for (unsigned i = 0; layout->layers[layer][i]; i++) {
            if (layout->layers[layer][i] == character) {
                *stroke = stroke_at(layout, layer, i);
                return true;
            }
        }
    }
    return false;
}

bool keyboard_stroke_for_control(const KeyboardLayout *layout, uint32_t character,
                                 Keystroke *stroke)
{
    enum { CTRL_A = 0x01, CTRL_Z = 0x1A };
    static const NamedKey editing_keys[] = {{"right", 8, 7, 0x1C},
                                            {"left", 8, 4, 0x1D},
                                            {"up", 8, 5, 0x1E},
                                            {"down", 8, 6, 0x1F},
                                            {"del", 8, 3, 0x7F}};
    for (size_t i = 0; i < COUNT_OF(editing_keys); i++) {
        if ((uint32_t)editing_keys[i].character == character) {
            *stroke = stroke_of(&editing_keys[i]);
            return true;
        }
    }
    if (character < CTRL_A || character > CTRL_Z)
        return false;
    if (!keyboard_stroke_for(layout, character - CTRL_A + 'a', stroke))
        return false;
    stroke->held |= KEY_CTRL;
    return true;
}

// A name of one character means the key that types that character, unless it needs a lock key.
static bool find_character_key(const KeyboardLayout *layout, const char *name, Keystroke *stroke)
{
    uint32_t character = *name ? utf8_take(&name) : 0;
    if (*name)
        return false;
    if (character < ASCII_END)
        character = (uint32_t)tolower((int)character);
    if (!keyboard_stroke_for(layout, character, stroke))
        return false;
    return !stroke->locks;
}

static bool find_key(const KeyboardLayout *layout, const char *name, Keystroke *stroke,
                     Error *error)
{
    if (find_character_key(layout, name, stroke))
        return true;
    for (size_t i = 0; i < COUNT_OF(named_keys); i++) {
        if (string_equals_nocase(name, named_keys[i].name)) {
            *stroke = stroke_of(&named_keys[i]);
            return true;
        }
    }
    Suggestion suggestion = {.word = name};
    suggestion_offer(&suggestion, "a letter, digit or sign");
    for (size_t i = 0; i < COUNT_OF(named_keys); i++)
        suggestion_offer(&suggestion, named_keys[i].name);
    suggestion_fail(&suggestion, "key", error);
    return false;
}

typedef struct {
    char text[64];
} InputName;

// Takes the next name from "a+b". A plus sign where a name should start is a name itself.
static bool next_name(const char **names, InputName *name)
{
    if (!*names)
        return false;
    size_t length = **names ? 1 + strcspn(*names + 1, "+") : 0;
    snprintf(name->text, sizeof name->text, "%.*s", (int)length, *names);
    *names = (*names)[length] ? *names + length + 1 : NULL;
    return true;
}

bool keyboard_parse(const KeyboardLayout *layout, const char *names, KeySet *keys, Error *error)
{
    *keys = (KeySet){{0}};
    for (InputName name; next_name(&names, &name);) {
        Keystroke stroke;
        if (string_equals_nocase(name.text, "pause")) {
            keys->pause = true;
            continue;
        }
        if (!find_key(layout, name.text, &stroke, error))
            return false;
        keys->rows[stroke.row] |= stroke.bit;
        keys->rows[KEYBOARD_SHIFT_ROW] |= stroke.held;
    }
    return true;
}

char *keyboard_key_name(const KeyboardLayout *layout, unsigned row, unsigned bit)
{
    for (size_t i = 0; i < COUNT_OF(named_keys); i++)
        if (named_keys[i].row == row && named_keys[i].bit == bit)
            return string_format("%s", named_keys[i].name);
    Text name = {0};
    text_add_code_point(&name, layout->layers[0][row * KEYS_PER_ROW + bit]);
    return text_take(&name);
}

const char *const joystick_inputs[] = {"up", "down", "left", "right", "a", "b", NULL};

bool joystick_parse(const char *names, uint8_t *bits, Error *error)
{
    *bits = 0;
    for (InputName name; next_name(&names, &name);) {
        for (char *c = name.text; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        int bit = suggest_lookup(name.text, joystick_inputs, "joystick input", error);
        if (bit < 0)
            return false;
        *bits |= 1 << bit;
    }
    return true;
}
