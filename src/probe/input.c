#include "probe/input.h"

#include <inttypes.h>
#include <string.h>

enum {
    // Frames for which a typed key is at least down, and at least up: one scan of the BIOS.
    LEAST_FRAMES = 3,
    // A program that has been reading the BIOS's queue gets this long to read a key there too.
    QUEUE_GRACE_FRAMES = 30,
    // After the last key, the program may stop reading the keyboard for good.
    LAST_RELEASE_FRAMES = 60,
    // The BIOS is done with a scan this many cycles after its last read of the matrix.
    SCAN_CYCLES = 8000,
};

static void set_row(Session *session, unsigned row, uint8_t bits, bool down)
{
    uint8_t old = session->now.msx->keys.rows[row], value = down ? old | bits : old & ~bits;
    if (value != old)
        session_apply(session, &(MsxAction){MSX_SET_KEYS, .where = row, .value = value});
}

bool input_set_keys(Session *session, const char *names, bool down, Error *error)
{
    KeySet keys;
    if (!keyboard_parse(session->now.msx->setup.profile->keyboard, names, &keys, error))
        return false;
    for (unsigned row = 0; row < KEYBOARD_ROWS; row++)
        set_row(session, row, keys.rows[row], down);
    return true;
}

bool input_set_joystick(Session *session, int port, const char *names, bool down, Error *error)
{
    uint8_t bits = 0, old = session->now.msx->joysticks[port - 1];
    if (!joystick_parse(names, &bits, error))
        return false;
    session_apply(session, &(MsxAction){MSX_SET_JOYSTICK, .where = (uint32_t)port - 1,
                                        .value = down ? old | bits : old & ~bits});
    return true;
}

typedef struct {
    Session *session;
    KeyWatch *watch;
    uint64_t budget;
    Error *error;
    bool reads_queue; // the program took the last key from the BIOS's queue
    bool shift_was_down;
    // The character in hand.
    const char *text;
    size_t index;
    Keystroke stroke;
} Typist;

static bool has_key(const KeySet *keys, const Typist *typist)
{
    return keys->rows[typist->stroke.row] & typist->stroke.bit;
}

// Ends outside any scan of the BIOS, which can double a key that changes in the middle of one.
static bool run_frame(Typist *typist)
{
    Session *session = typist->session;
    if (!session_run(session, 1, typist->error))
        return false;
    for (int tries = 0; tries < 2; tries++) {
        uint64_t now = session->now.msx->cpu.time;
        uint64_t over_at = typist->watch->bios_scanned_at + SCAN_CYCLES;
        if (now < over_at && !session_run_cycles(session, over_at - now, typist->error))
            return false;
    }
    key_watch_settle(typist->watch, session->now.msx);
    return true;
}

static bool fail_unread(const Typist *typist, const char *what)
{
    char character = typist->text[typist->index];
    char name[2] = {character, '\0'};
    return FAIL(typist->error,
                "character %zu of the text (%s) was not typed in %" PRIu64 " frames: %s. Wait "
                "for the prompt first, or pass {frames = N} to wait longer",
                typist->index + 1,
                character == ' '    ? "space"
                : character == '\n' ? "return"
                : character < ' '   ? "a control key"
                                    : name,
                typist->budget, what);
}

// Holding the key until it has been taken is safe: the BIOS repeats only into an empty queue.
static bool wait_until_taken(Typist *typist)
{
    const KeyWatch *watch = typist->watch;
    char character = typist->text[typist->index];
    uint64_t frames_seen = 0;
    for (uint64_t frame = 1; frame <= typist->budget; frame++) {
        if (!run_frame(typist))
            return false;
        bool queued = watch->last_character == (character == '\n' ? '\r' : character);
        frames_seen += has_key(&watch->program_saw_down, typist);
        bool seen = frames_seen > (typist->reads_queue ? QUEUE_GRACE_FRAMES : 0);
        if (frame >= MIN(LEAST_FRAMES, typist->budget) && (queued || seen)) {
            typist->reads_queue = queued;
            return true;
        }
    }
    return fail_unread(typist, has_key(&watch->bios_saw_down, typist)
                                   ? "the BIOS scanned it, but the program never read it"
                                   : "neither the program nor the BIOS scanned that key");
}

// Before the first key it is not known who reads the keyboard, so either will do.
static bool wait_until_seen_up(Typist *typist, uint64_t budget, bool either, bool *seen)
{
    const KeyWatch *watch = typist->watch;
    key_watch_restart(typist->watch);
    *seen = false;
    for (uint64_t frame = 1; frame <= budget && !(*seen && frame > LEAST_FRAMES); frame++) {
        if (!run_frame(typist))
            return false;
        *seen = ((either || typist->reads_queue) && has_key(&watch->bios_saw_up, typist)) ||
                (!typist->reads_queue && has_key(&watch->program_saw_up, typist));
    }
    return true;
}

// Returns whether that changed it.
static bool set_shift_for(Typist *typist, char character)
{
    const Msx *msx = typist->session->now.msx;
    Keystroke stroke = {0};
    keyboard_stroke_for(msx->setup.profile->keyboard, character, &stroke);
    uint8_t before = msx->keys.rows[KEYBOARD_SHIFT_ROW];
    set_row(typist->session, KEYBOARD_SHIFT_ROW, KEYBOARD_SHIFT_BIT,
            character ? stroke.shift : typist->shift_was_down);
    return msx->keys.rows[KEYBOARD_SHIFT_ROW] != before;
}

// Shift changes together with the release before, so that it is in place when the key goes down.
static bool type_character(Typist *typist)
{
    Session *session = typist->session;
    const char *text = typist->text + typist->index;
    Keystroke *stroke = &typist->stroke;
    bool seen = false;
    keyboard_stroke_for(session->now.msx->setup.profile->keyboard, text[0], stroke);
    bool was_down = has_key(&session->now.msx->keys, typist);
    set_row(session, stroke->row, stroke->bit, false);
    if ((set_shift_for(typist, text[0]) || was_down) &&
        !wait_until_seen_up(typist, typist->budget, true, &seen))
        return false;
    key_watch_restart(typist->watch);
    set_row(session, stroke->row, stroke->bit, true);
    bool taken = wait_until_taken(typist);
    set_row(session, stroke->row, stroke->bit, false);
    set_shift_for(typist, text[1]);
    if (!taken ||
        !wait_until_seen_up(typist, text[1] ? typist->budget : LAST_RELEASE_FRAMES, false, &seen))
        return false;
    if (seen || !text[1])
        return true;
    typist->index++;
    return fail_unread(typist, "the program stopped scanning the keyboard after the one before");
}

static bool check_typable(const MsxProfile *profile, const char *text, Error *error)
{
    Keystroke stroke;
    for (const char *c = text; *c; c++)
        if (!keyboard_stroke_for(profile->keyboard, *c, &stroke))
            return FAIL(error, "cannot type '%.*s': the keyboard of %s has no key for it",
                        MAX(utf8_length(c), 1), c, profile->name);
    return true;
}

bool input_type(Session *session, const char *text, uint64_t budget, Error *error)
{
    const Msx *msx = session->now.msx;
    Typist typist = {
        session,      &session->key_watch,
        budget,       error,
        .text = text, .shift_was_down = msx->keys.rows[KEYBOARD_SHIFT_ROW] & KEYBOARD_SHIFT_BIT};
    if (!check_typable(msx->setup.profile, text, error))
        return false;
    session->key_watch = (KeyWatch){.active = true};
    session_set_traps(session);
    // A scan may be under way as typing begins, and only running on shows that it is over.
    bool ok = !*text || run_frame(&typist);
    for (; ok && text[typist.index]; typist.index++)
        ok = type_character(&typist);
    set_shift_for(&typist, '\0');
    session->key_watch.active = false;
    session_set_traps(session);
    return ok;
}
