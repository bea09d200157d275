// Types text on the keyboard matrix. Each key stays down until the program has read it, either
// directly or from the BIOS's queue, and then stays up until that has been seen too.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "systems/msx/board/memory.h"
#include "systems/msx/firmware/bios/keyboard/key_decoder.h"
#include "systems/msx/input.h"
#include "systems/msx/models/bios.h"
#include "systems/msx/models/keyboard_codes.h"

enum {
    // A typed key is down, and then up, for at least this long. That is one scan of the BIOS.
    LEAST_FRAMES = 3,
    // A program that has been reading the BIOS's queue gets this long to read a key there too.
    QUEUE_GRACE_FRAMES = 30,
    // A lock key, such as CAPS, is down and then up for this many frames.
    LOCK_HOLD_FRAMES = 4,
    // After the last key, the program may stop reading the keyboard completely.
    LAST_RELEASE_FRAMES = 60,
    // The BIOS is done with a scan this many cycles after its last read of the matrix.
    SCAN_CYCLES = 8000,
};

enum { ASCII_END = 0x80 };

typedef struct {
    Computer *computer;
    Harness *harness;
    const Msx *msx;
    const KeyboardLayout *keyboard;
    KeyWatch *watch;
    uint64_t budget;
    Error *error;
    bool reads_queue;    // The program took the last key from the BIOS's queue.
    uint8_t held_before; // the modifiers that were down before the typing began
    uint8_t locks;       // the lock keys that the typing has toggled on
    const uint32_t *text;

    // The current character.
    size_t index;
    uint8_t code;    // the last code that it puts in the BIOS's queue
    uint8_t decoded; // The BIOS may queue this instead, as when CAPS is locked or CTRL is held.
    Keystroke stroke;
} Typist;

static bool bios_is_corrected(const Msx *msx)
{
    return msx->setup.bios_mode == BIOS_CORRECTED && !msx->setup.model->bios_file;
}

// The stock C-BIOS ignores CTRL.
static bool find_stroke(const Msx *msx, const KeyboardLayout *keyboard, uint32_t character,
                        Keystroke *stroke)
{
    if (keyboard_stroke_for(keyboard, character, stroke))
        return true;
    bool knows_ctrl = bios_is_corrected(msx) || msx->setup.model->has_basic;
    return knows_ctrl && keyboard_stroke_for_control(keyboard, character, stroke);
}

static bool has_key(const KeySet *keys, const Typist *typist)
{
    return keys->rows[typist->stroke.row] & typist->stroke.bit;
}

// Runs one frame, and then on to the end of any scan by the BIOS. If a key changed during a scan,
// the BIOS could read that key twice.
static bool run_frame(Typist *typist)
{
    if (!typist->harness->run_frames(typist->harness, 1, typist->error))
        return false;
    for (int tries = 0; tries < 2; tries++) {
        uint64_t now = typist->msx->cpu.time;
        uint64_t over_at = typist->watch->bios_scanned_at + SCAN_CYCLES;
        if (now >= over_at)
            continue;
        if (!typist->harness->run_cycles(typist->harness, over_at - now, typist->error))
            return false;
    }
    key_watch_settle(typist->watch, typist->msx);
    return true;
}

static bool fail_unread(const Typist *typist, const char *cause)
{
    uint32_t character = typist->text[typist->index];
    Text name = {0};
    if (character > ' ')
        text_add_code_point(&name, character);
    else if (character == ' ')
        text_add(&name, "space");
    else if (character == '\n')
        text_add(&name, "return");
    else
        text_add(&name, "a control key");
    error_set(typist->error,
              "character %zu of the text (%s) was not typed in %" PRIu64
              " frames: %s. Wait for the prompt first, or pass {frames = N} to wait longer",
              typist->index + 1, name.bytes, typist->budget, cause);
    text_free(&name);
    return false;
}

// Holding the key until it has been taken is safe: the BIOS repeats only into an empty queue.
static bool wait_until_taken(Typist *typist)
{
    const KeyWatch *watch = typist->watch;
    uint64_t frames_seen = 0;
    for (uint64_t frame = 1; frame <= typist->budget; frame++) {
        if (!run_frame(typist))
            return false;
        bool queued =
            watch->last_character == typist->code || watch->last_character == typist->decoded;
        if (has_key(&watch->program_saw_down, typist))
            frames_seen++;
        bool seen = frames_seen > (typist->reads_queue ? QUEUE_GRACE_FRAMES : 0);
        if (frame >= MIN(LEAST_FRAMES, typist->budget) && (queued || seen)) {
            typist->reads_queue = queued;
            return true;
        }
    }
    if (has_key(&watch->bios_saw_down, typist))
        return fail_unread(typist, "the BIOS scanned that key, but the program never read it");
    return fail_unread(typist, "neither the program nor the BIOS scanned that key");
}

// Before a key is pressed, it may not be known who reads the keyboard. With `by_either`, the BIOS's
// scan counts even if the program does not read the BIOS's queue.
static bool was_seen_up(const Typist *typist, bool by_either)
{
    bool by_bios = has_key(&typist->watch->bios_saw_up, typist);
    if (typist->reads_queue)
        return by_bios;
    return has_key(&typist->watch->program_saw_up, typist) || (by_either && by_bios);
}

// Returns false only if the machine fails to run. `seen` says whether the wait succeeded.
static bool wait_until_seen_up(Typist *typist, uint64_t budget, bool by_either, bool *seen)
{
    key_watch_restart(typist->watch);
    *seen = false;
    for (uint64_t frame = 1; frame <= budget; frame++) {
        if (!run_frame(typist))
            return false;
        *seen = was_seen_up(typist, by_either);
        if (*seen && frame >= LEAST_FRAMES)
            break;
    }
    return true;
}

// Returns whether any modifier changed. A character of 0 restores `held_before`.
static bool hold_modifiers_for(Typist *typist, uint32_t character)
{
    Keystroke stroke = {.held = typist->held_before};
    find_stroke(typist->msx, typist->keyboard, character, &stroke);
    stroke.held |= typist->held_before & KEY_CTRL;
    uint8_t changed = (typist->msx->keys.rows[KEYBOARD_SHIFT_ROW] ^ stroke.held) & KEY_MODIFIERS;
    msx_set_key_row(typist->computer, KEYBOARD_SHIFT_ROW, changed & stroke.held, true);
    msx_set_key_row(typist->computer, KEYBOARD_SHIFT_ROW, changed & ~stroke.held, false);
    return changed;
}

// Taps the lock keys that must change. They are released even if the machine fails to run.
static bool set_locks(Typist *typist, uint8_t locks)
{
    uint8_t keys = typist->locks ^ locks;
    if (!keys)
        return true;
    typist->locks = locks;
    bool ok = true;
    for (int frame = 0; frame < 2 * LOCK_HOLD_FRAMES; frame++) {
        msx_set_key_row(typist->computer, KEYBOARD_SHIFT_ROW, keys, frame < LOCK_HOLD_FRAMES);
        if (ok)
            ok = run_frame(typist);
    }
    return ok;
}

// The corrected BIOS gives a kana for a letter while the kana key is locked.
static bool is_changed_by_lock(const Typist *typist)
{
    return bios_is_corrected(typist->msx) && (key_locks(typist->msx) & KEY_CODE) &&
           typist->stroke.row < KEYBOARD_SHIFT_ROW;
}

// The stock C-BIOS knows only the first two layers of its own keyboard. The other characters are
// typed in the same way on the corrected BIOS, so that they take the same time in both modes and
// can be replayed in openMSX. Control characters are always left to the BIOS.
static bool bios_would_misread(const Typist *typist)
{
    const MsxModel *model = typist->msx->setup.model;
    uint32_t character = typist->text[typist->index];
    Keystroke own = {0};
    if (model->has_basic || !keyboard_stroke_for(typist->keyboard, character, &(Keystroke){0}))
        return false;
    if (is_changed_by_lock(typist))
        return true;
    keyboard_stroke_for(model->keyboard, character, &own);
    return (own.held & ~KEY_SHIFT) || own.locks || memcmp(&own, &typist->stroke, sizeof own) != 0;
}

static void poke(const Typist *typist, unsigned address, unsigned value)
{
    msx_act(typist->computer, (Action){ACTION_POKE, address, (uint8_t)value, CPU_VIEW});
}

static void put_in_queue(const Typist *typist, uint8_t code)
{
    unsigned offset =
        (msx_peek16(typist->msx, BIOS_PUTPNT) - (unsigned)BIOS_KEYBUF) % BIOS_KEYBUF_SIZE;
    unsigned next = BIOS_KEYBUF + (offset + 1) % BIOS_KEYBUF_SIZE;
    poke(typist, BIOS_KEYBUF + offset, code);
    poke(typist, BIOS_PUTPNT, next);
    poke(typist, BIOS_PUTPNT + 1, next >> 8);
}

// Puts the character in the queue and marks its key as scanned, as a complete BIOS would. C-BIOS
// then finds no new key, and cannot misread it. This does nothing if the BIOS is not scanning.
static void read_for_bios(Typist *typist, bool has_prefix)
{
    enum { LONGEST_SCAN_GAP = 300000 };
    const Msx *msx = typist->msx;
    if (!typist->watch->bios_scanned_at ||
        msx->cpu.time - typist->watch->bios_scanned_at > LONGEST_SCAN_GAP)
        return;
    for (unsigned at = BIOS_OLDKEY + typist->stroke.row; at < BIOS_KEYBUF; at += KEYBOARD_ROWS)
        poke(typist, at, msx_peek(msx, (uint16_t)at) & ~typist->stroke.bit);
    poke(typist, BIOS_REPCNT, SCANS_BEFORE_REPEAT);
    if (has_prefix)
        put_in_queue(typist, GRAPHIC_PREFIX);
    put_in_queue(typist, typist->code);
    typist->watch->bios_saw_down.rows[typist->stroke.row] |= typist->stroke.bit;
}

// The last code that the corrected BIOS will queue for the current key.
static uint8_t decoded_code(const Typist *typist)
{
    const Keystroke *stroke = &typist->stroke;
    unsigned key = stroke->row * KEYS_PER_ROW;
    for (uint8_t bit = stroke->bit; bit > 1; bit >>= 1)
        key++;
    KeyState state = key_state(typist->msx, typist->msx->keys.rows[KEYBOARD_SHIFT_ROW]);
    KeyCodes codes = keyboard_decode(typist->keyboard, key, state);
    return codes.count ? codes.codes[codes.count - 1] : typist->code;
}

// A graphic character with a code below 20h is queued as 01h and a letter.
static void press_key(Typist *typist, bool is_misread)
{
    uint32_t character = typist->text[typist->index];
    bool is_ascii = character < ASCII_END;
    int code = is_ascii ? (int)character : charset_code(typist->keyboard->charset, character);
    bool has_prefix = !is_ascii && code < ' ';
    if (has_prefix)
        code += '@';
    else if (code == '\n')
        code = '\r';
    typist->code = (uint8_t)code;
    typist->decoded = bios_is_corrected(typist->msx) ? decoded_code(typist) : typist->code;
    key_watch_restart(typist->watch);
    msx_set_key_row(typist->computer, typist->stroke.row, typist->stroke.bit, true);
    if (is_misread)
        read_for_bios(typist, has_prefix);
}

// Releases the character's key and sets its modifiers. If that changes anything, waits until the
// change has been seen. It also waits if it must first learn whether the BIOS scans the keyboard.
static bool prepare_key(Typist *typist, bool is_misread)
{
    const Keystroke *stroke = &typist->stroke;
    bool was_down = has_key(&typist->msx->keys, typist);
    bool must_look_for_bios = is_misread && !typist->watch->bios_scanned_at;
    msx_set_key_row(typist->computer, stroke->row, stroke->bit, false);
    if (!set_locks(typist, stroke->locks))
        return false;
    bool modifiers_changed = hold_modifiers_for(typist, typist->text[typist->index]);
    if (!modifiers_changed && !was_down && !must_look_for_bios)
        return true;
    bool seen;
    return wait_until_seen_up(typist, typist->budget, true, &seen);
}

// The next character's modifiers change when this key is released, so that they are already in
// place when the next key goes down.
static bool type_character(Typist *typist)
{
    Keystroke *stroke = &typist->stroke;
    uint32_t next = typist->text[typist->index + 1];
    find_stroke(typist->msx, typist->keyboard, typist->text[typist->index], stroke);
    bool is_misread = bios_would_misread(typist);
    if (!prepare_key(typist, is_misread))
        return false;
    press_key(typist, is_misread);
    bool taken = wait_until_taken(typist);
    msx_set_key_row(typist->computer, stroke->row, stroke->bit, false);
    hold_modifiers_for(typist, next);
    if (!taken)
        return false;
    bool seen;
    if (!wait_until_seen_up(typist, next ? typist->budget : LAST_RELEASE_FRAMES, false, &seen))
        return false;
    if (seen || !next)
        return true;
    typist->index++;
    return fail_unread(typist,
                       "the program stopped scanning the keyboard after the previous character");
}

static bool contains(const uint32_t *characters, uint32_t character)
{
    for (; *characters; characters++)
        if (*characters == character)
            return true;
    return false;
}

// Writes the one or two characters that type this one, and returns their number. A voiced kana is
// typed as the plain kana and a mark. In Unicode, the plain kana comes one or two places earlier.
static size_t spell(uint32_t character, uint32_t *out)
{
    uint32_t hiragana = character >= U'ァ' ? character - (U'ァ' - U'ぁ') : character;
    if (contains(U"がぎぐげござじずぜぞだぢづでどばびぶべぼ", hiragana)) {
        out[0] = character - 1;
        out[1] = U'゛';
        return 2;
    }
    if (contains(U"ぱぴぷぺぽ", hiragana)) {
        out[0] = character - 2;
        out[1] = U'゜';
        return 2;
    }
    out[0] = character;
    return 1;
}

// Returns NULL if a character has no key. The caller frees the result.
static uint32_t *characters_of(const Msx *msx, const KeyboardLayout *layout, const char *text,
                               Error *error)
{
    uint32_t *characters = alloc_zeroed((strlen(text) + 2) * sizeof *characters);
    uint32_t *end = characters;
    for (const char *start = text; *text; start = text) {
        Keystroke stroke;
        size_t length = spell(utf8_take(&text), end);
        if (!find_stroke(msx, layout, *end, &stroke)) {
            error_set(error, "cannot type '%.*s': the %s keyboard has no key for it",
                      (int)(text - start), start, layout->name);
            free(characters);
            return NULL;
        }
        end += length;
    }
    *end = 0;
    return characters;
}

static bool type_characters(Typist *typist)
{
    if (!typist->text[0])
        return true;
    // The BIOS may be in the middle of a scan now. Running a frame first makes sure that it is not.
    if (!run_frame(typist))
        return false;
    for (; typist->text[typist->index]; typist->index++)
        if (!type_character(typist))
            return false;
    return true;
}

static bool type_text(Typist *typist)
{
    bool typed = type_characters(typist);
    hold_modifiers_for(typist, 0);
    if (!typed)
        return false;
    return set_locks(typist, 0);
}

bool msx_type(Computer *computer, const char *text, uint64_t budget, Error *error)
{
    const MsxComputer *own = msx_computer(computer);
    Monitor *monitor = own->monitor;
    uint32_t *characters = characters_of(own->msx, own->keyboard, text, error);
    if (!characters)
        return false;
    Typist typist = {.computer = computer,
                     .harness = monitor->harness,
                     .msx = own->msx,
                     .keyboard = own->keyboard,
                     .watch = &monitor->key_watch,
                     .budget = budget,
                     .error = error,
                     .text = characters,
                     .held_before = own->msx->keys.rows[KEYBOARD_SHIFT_ROW]};
    monitor->key_watch = (KeyWatch){.active = true};
    monitor_update_traps(monitor);
    bool ok = type_text(&typist);
    monitor->key_watch.active = false;
    monitor_update_traps(monitor);
    free(characters);
    return ok;
}
