#include "systems/msx/models/keyboard_codes.h"

#include <string.h>

enum { ASCII_END = 0x80, NO_CHARACTER = ' ' };
enum { CONTROL_BITS = 0x1F, CODE_BREAK = 0x03, CODE_CLS = 0x0C };

// Each of these is followed by the same layer with SHIFT.
enum { LAYER_PLAIN = 0, LAYER_GRAPH = 2, LAYER_CODE = 4, LAYER_CODE_AND_CAPS = 6 };

// Rows 6 to 10 are the same on every keyboard. A key with 0 queues nothing by itself.
// clang-format off
static const uint8_t fixed_codes[KEY_NUMBER_END - KEY_NUMBER_SHIFT] = {
    0,    0,    0,    0,    0,    0,    0,    0,
    0,    0,    0x1B, '\t', 0,    '\b', 0x18, '\r',
    ' ',  0x0B, 0x12, 0x7F, 0x1D, 0x1E, 0x1F, 0x1C,
    '*',  '+',  '/',  '0',  '1',  '2',  '3',  '4',
    '5',  '6',  '7',  '8',  '9',  '-',  ',',  '.'};
// clang-format on

static KeyCodes one_code(unsigned code)
{
    return (KeyCodes){{(uint8_t)code}, 1};
}

static KeyCodes decode_fixed_key(unsigned key, uint8_t held)
{
    if (key == KEY_NUMBER_STOP && (held & KEY_CTRL))
        return one_code(CODE_BREAK);
    if (key == KEY_NUMBER_HOME && (held & KEY_SHIFT))
        return one_code(CODE_CLS);
    uint8_t code = fixed_codes[key - KEY_NUMBER_SHIFT];
    return code ? one_code(code) : (KeyCodes){{0}};
}

static uint32_t character_in(const KeyboardLayout *layout, unsigned layer, unsigned key)
{
    return layout->layers[layer] ? layout->layers[layer][key] : NO_CHARACTER;
}

// With CAPS, kana are katakana, and an alphabet has its capitals. The signs stay as they are.
static uint32_t locked_character(const KeyboardLayout *layout, unsigned key, KeyState state)
{
    unsigned shift = state.held & KEY_SHIFT;
    uint32_t character = character_in(layout, LAYER_CODE + shift, key);
    if (!(state.locks & KEY_CAPS))
        return character;
    unsigned layer =
        layout->layers[LAYER_CODE_AND_CAPS] ? LAYER_CODE_AND_CAPS + shift : LAYER_CODE + KEY_SHIFT;
    uint32_t with_caps = character_in(layout, layer, key);
    return with_caps == NO_CHARACTER ? character : with_caps;
}

// The layer of a second alphabet leaves out the digits and signs, which the lock does not change.
static uint32_t character_of(const KeyboardLayout *layout, unsigned key, KeyState state)
{
    unsigned shift = state.held & KEY_SHIFT;
    if (state.held & KEY_GRAPH)
        return character_in(layout, LAYER_GRAPH + shift, key);
    if (!layout->code_locks && (state.held & KEY_CODE))
        return character_in(layout, LAYER_CODE + shift, key);
    if ((state.locks & KEY_CODE) && character_in(layout, LAYER_CODE, key) != NO_CHARACTER)
        return locked_character(layout, key, state);
    uint32_t character = character_in(layout, LAYER_PLAIN + shift, key);
    if ((state.locks & KEY_CAPS) && character >= 'a' && character <= 'z')
        return character - 'a' + 'A';
    return character;
}

// A letter stays as it is if the character set lacks its accented form.
static uint32_t with_accent(uint32_t character, Accent accent)
{
    static const char letters[] = "aeiouyAEOU";
    static const uint32_t *const accented[] = {[ACCENT_GRAVE] = U"àèìòùyAEOU",
                                               [ACCENT_ACUTE] = U"áéíóúyAÉOU",
                                               [ACCENT_CIRCUMFLEX] = U"âêîôûyAEOU",
                                               [ACCENT_UMLAUT] = U"äëïöüÿÄEÖÜ"};
    if (accent == ACCENT_NONE || character >= ASCII_END)
        return character;
    const char *letter = strchr(letters, (int)character);
    return letter ? accented[accent][letter - letters] : character;
}

static KeyCodes codes_of(const KeyboardLayout *layout, uint32_t character)
{
    if (character == NO_CHARACTER)
        return (KeyCodes){{0}};
    int code = character < ASCII_END ? (int)character : charset_code(layout->charset, character);
    if (code < 0)
        return (KeyCodes){{0}};
    if (code < ' ')
        return (KeyCodes){{GRAPHIC_PREFIX, (uint8_t)(code + '@')}, 2};
    return one_code((unsigned)code);
}

// CTRL with a digit, or with any other character below 40h, gives nothing.
static KeyCodes decode_with_ctrl(const KeyboardLayout *layout, unsigned key, uint8_t held)
{
    uint32_t character = character_in(layout, LAYER_PLAIN + (held & KEY_SHIFT), key);
    if (character < '@' || character >= ASCII_END)
        return (KeyCodes){{0}};
    return one_code(character & CONTROL_BITS);
}

KeyCodes keyboard_decode(const KeyboardLayout *layout, unsigned key, KeyState state)
{
    if (key >= KEY_NUMBER_END)
        return (KeyCodes){{0}};
    if (key >= KEY_NUMBER_SHIFT)
        return decode_fixed_key(key, state.held);
    if (state.held & KEY_CTRL)
        return decode_with_ctrl(layout, key, state.held);
    return codes_of(layout, with_accent(character_of(layout, key, state), state.accent));
}

Accent keyboard_accent(const KeyboardLayout *layout, unsigned key, uint8_t held)
{
    if (key != KEY_NUMBER_DEAD || layout->code_locks)
        return ACCENT_NONE;
    if (held & KEY_CODE)
        return held & KEY_SHIFT ? ACCENT_UMLAUT : ACCENT_CIRCUMFLEX;
    return held & KEY_SHIFT ? ACCENT_ACUTE : ACCENT_GRAVE;
}
