#include "golden/diagnosis.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "golden/seed.h"
#include "golden/sound_shift.h"
#include "image/likeness.h"
#include "image/png.h"

// A suggested `within` has this much room for the next build.
enum { SPARE_FRAMES = 10 };
enum { LONGEST_INPUT_DELAY = 3 }; // frames

// Adds a sentence that says what to write in the test's script, if it has one.
PRINTF_LIKE(3, 4) static void advise(const Subject *subject, Text *out, const char *format, ...)
{
    if (subject->has_no_script)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_add(out, ". ");
    text_addv(out, format, arguments);
    va_end(arguments);
}

static void add_frames_later(int64_t later, Text *out)
{
    text_addf(out, "%lld frame%s %s", llabs(later), plural((uint64_t)llabs(later)),
              later > 0 ? "later" : "earlier");
}

static bool matches_on(const Subject *subject, Fork *fork, int64_t frames_later)
{
    Picture value = subject->take(subject, fork, frames_later);
    bool matches = subject_matches(subject, &value);
    picture_free(&value);
    return matches;
}

// Returns by how many frames the nearest match misses the frames that the test has tried: above 0
// if it comes after them, and below 0 if it comes before. Returns 0 if there is none.
static int64_t find_nearest_match(const Subject *subject)
{
    Session *session = subject->session;
    int64_t within = (int64_t)subject->within, nearest = 0;
    int64_t now = (int64_t)computer_time(session->now.computer).frame;
    int64_t past = MIN(within + DIAGNOSIS_FRAMES, MIN((int64_t)session_frame(session), now));
    Fork fork = fork_before_frame(session, (uint64_t)(now - past));
    past = MIN(past, now - (int64_t)computer_time(fork.computer).frame - 1);
    for (int64_t back = past; back > within; back--)
        if (matches_on(subject, &fork, -back))
            nearest = within - back;
    int64_t farthest = nearest ? -nearest : DIAGNOSIS_FRAMES;
    for (int64_t later = 1; later <= farthest && nearest <= 0; later++)
        if (matches_on(subject, &fork, later))
            nearest = later;
    fork_free(&fork);
    return nearest;
}

static bool diagnose_time(const Subject *subject, Text *out)
{
    int64_t nearest = find_nearest_match(subject);
    if (!nearest)
        return false;
    uint64_t frames = (uint64_t)llabs(nearest), within = subject->within + frames + SPARE_FRAMES;
    text_add(out, "\n  It matches ");
    add_frames_later(nearest, out);
    if (subject->has_no_script)
        text_add(out, ". To take the picture then, change --frames, or the frame in the suite");
    else if (nearest > 0)
        advise(subject, out, "To wait for the %s, pass { within = %" PRIu64 " }", subject->noun,
               within);
    else
        advise(subject, out,
               "Run at least %" PRIu64
               " frame%s fewer before this line, and pass { within = %" PRIu64 " }",
               frames, plural(frames), within);
    return true;
}

static bool has_input_to_come(const Fork *fork)
{
    for (uint64_t number = fork->next_entry; number < fork->journal->end; number++) {
        int kind = journal_entry(fork->journal, number)->action.kind;
        if (kind == ACTION_SET_KEYS || kind == ACTION_SET_JOYSTICK)
            return true;
    }
    return false;
}

// A program that is ready a frame later gets a frame less of a key that the test holds.
static void diagnose_input(const Subject *subject, Text *out)
{
    Fork start = fork_at_hand_over(subject->session);
    int64_t found = 0, frame_ticks = (int64_t)fork_frame_ticks(subject->session->now.computer);
    for (int i = 0; !found && i < 2 * LONGEST_INPUT_DELAY && has_input_to_come(&start); i++) {
        int64_t frames = i % 2 ? -(i / 2 + 1) : i / 2 + 1;
        Fork fork = fork_copy(&start);
        fork.delay = frames * frame_ticks;
        if (matches_on(subject, &fork, frames))
            found = frames;
        fork_free(&fork);
    }
    fork_free(&start);
    if (!found)
        return;
    text_add(out, "\n  It matches if the test and its input come ");
    add_frames_later(found, out);
    advise(subject, out,
           "Before the first input, wait for the program with m:wait_text or m:run_to, and do not "
           "count frames");
}

// With `is_explained`, a seed is blamed only if another seed brings the golden back.
static void diagnose_by_replays(const Subject *subject, bool is_explained, Text *out)
{
    if (!seed_diagnose(subject, is_explained, out) && !is_explained)
        diagnose_input(subject, out);
}

// The picture of the check, with sprites if the check has none, and without them if it has.
static Picture other_layers(const PictureCheck *check)
{
    ScreenView view = {check->view.with_border, !check->view.hides_sprites};
    return subject_frame(check, fork_past_picture(check->session, check->frames_back, view));
}

// The picture is part of the hash, so that the note does not hold for a file that was edited.
static char *note_for(const Picture *picture, const Picture *background)
{
    Sha1 hashes[] = {picture_hash(picture), picture_hash(background)};
    char *both = string_format("%s%s", hashes[0].hex, hashes[1].hex);
    char *note = string_format("background %s", sha1_of(both, strlen(both)).hex);
    free(both);
    return note;
}

char *diagnosis_background_note(const PictureCheck *check)
{
    if (!check->session || check->view.hides_sprites)
        return NULL;
    Subject subject = subject_of_picture(check, check->actual);
    Picture background = other_layers(check);
    bool has_sprites = background.pixels && !subject_matches(&subject, &background);
    char *note = has_sprites ? note_for(&subject.actual, &background) : NULL;
    picture_free(&background);
    subject_free(&subject);
    return note;
}

static bool has_same_background(const Subject *subject, const Picture *background, const char *path)
{
    char *note = note_for(&subject->expected, background);
    bool is_noted = png_has_note(path, note);
    free(note);
    return is_noted || likeness_has_moved_sprites(&subject->expected, &subject->actual, background);
}

static bool diagnose_sprites(const Subject *subject, const char *path, Text *out)
{
    const PictureCheck *check = subject->picture;
    Picture other = other_layers(check);
    const char *advice = NULL;
    if (check->view.hides_sprites && subject_matches(subject, &other))
        advice = "The golden has sprites, and sprites = false leaves them out of the picture";
    else if (!check->view.hides_sprites && subject_matches(subject, &other))
        advice = "The golden has none. To leave them out, pass { sprites = false }";
    else if (!check->view.hides_sprites && other.pixels &&
             has_same_background(subject, &other, path))
        advice = "To leave them out, pass { sprites = false }, and write the golden again";
    picture_free(&other);
    if (!advice)
        return false;
    text_add(out, "\n  Here only sprites differ");
    advise(subject, out, "%s", advice);
    return true;
}

static size_t count_entries(const Palette *palette, size_t first, uint32_t colour)
{
    size_t count = 0;
    for (size_t i = first; i < palette->count; i++)
        if (palette->colours[i] == colour)
            count++;
    return count;
}

// Anything that has vanished looks as if its colour had become that of the background. So colours
// count as merged only if the palette has an entry for each. Entry 0 is usually transparent.
static bool explains_merges(const Recolouring *recolouring, const Palette *palette)
{
    for (size_t i = 0; i < recolouring->count; i++) {
        size_t merged = 0;
        for (size_t other = 0; other < recolouring->count; other++)
            if (recolouring->is[other] == recolouring->is[i])
                merged++;
        if (merged > 1 && count_entries(palette, 1, recolouring->is[i]) < merged)
            return false;
    }
    return true;
}

// If the palette still has an old colour, the program may just use another entry of it.
static bool has_lost_old_colours(const Recolouring *recolouring, const Palette *palette)
{
    for (size_t i = 0; i < recolouring->count; i++)
        if (recolouring->was[i] != recolouring->is[i] &&
            count_entries(palette, 0, recolouring->was[i]))
            return false;
    return palette->count > 0;
}

static void add_changed_colours(const Recolouring *recolouring, Text *out)
{
    enum { COLOURS_SHOWN = 3 };
    size_t changed = 0;
    for (size_t i = 0; i < recolouring->count; i++) {
        if (recolouring->was[i] == recolouring->is[i] || changed++ >= COLOURS_SHOWN)
            continue;
        text_addf(out, "%s#%06X has become #%06X", changed > 1 ? ", " : "", recolouring->was[i],
                  recolouring->is[i]);
    }
    if (changed > COLOURS_SHOWN)
        text_addf(out, ", and %zu more", changed - COLOURS_SHOWN);
}

static bool diagnose_colours(const Subject *subject, Text *out)
{
    const Computer *computer = subject->session->now.computer;
    Recolouring recolouring;
    Palette palette = {0};
    if (!likeness_find_recolouring(&subject->expected, &subject->actual, &recolouring))
        return false;
    if (computer->system->hardware.read_palette)
        computer->system->hardware.read_palette(computer, &palette);
    bool is_palette = has_lost_old_colours(&recolouring, &palette);
    if (recolouring.merges && !(is_palette && explains_merges(&recolouring, &palette)))
        return false;
    if (is_palette)
        text_add(out, "\n  Here only the palette differs: ");
    else if (palette.count)
        text_add(out, "\n  Here only the palette or the choice of colours differs: ");
    else
        text_add(out, "\n  Here only the colours differ: ");
    add_changed_colours(&recolouring, out);
    advise(subject, out, "If the colours are still changing, call m:wait_stable() first");
    return true;
}

static void add_distance(int pixels, const char *forward, const char *back, Text *out)
{
    if (pixels)
        text_addf(out, "%d pixel%s %s", abs(pixels), plural((uint64_t)abs(pixels)),
                  pixels > 0 ? forward : back);
}

static void diagnose_shift(const Subject *subject, Text *out)
{
    Shift shift;
    if (!likeness_find_shift(&subject->expected, &subject->actual, &shift))
        return;
    text_add(out, "\n  It is the same picture, ");
    add_distance(shift.right, "right", "left", out);
    text_add(out, shift.right && shift.down ? " and " : "");
    add_distance(shift.down, "down", "up", out);
    advise(subject, out,
           "If the screen scrolls, wait for its position with m:wait, or pass a region "
           "that stays still");
}

void diagnose_picture(const PictureCheck *check, const Picture *expected, const char *path,
                      bool is_thorough, Text *out)
{
    if (!check->session)
        return;
    Subject subject = subject_of_picture(check, expected);
    bool is_explained = diagnose_time(&subject, out);
    if (picture_has_size_of(expected, check->actual)) {
        bool is_recoloured = diagnose_colours(&subject, out);
        if (!diagnose_sprites(&subject, path, out) && !is_recoloured)
            diagnose_shift(&subject, out);
        if (is_thorough)
            diagnose_by_replays(&subject, is_explained || is_recoloured, out);
    }
    subject_free(&subject);
}

// A script can change how the text is read, and then a fork cannot tell what it would have got.
static bool can_be_taken_again(const Subject *subject)
{
    if (!subject->take)
        return false;
    uint64_t ticks_per_cycle = session_system(subject->session)->ticks_per_cycle;
    Fork fork = fork_at(subject->session, subject->first_tick / ticks_per_cycle);
    Subject same = *subject;
    same.expected = subject->actual;
    bool is_same = matches_on(&same, &fork, 0);
    fork_free(&fork);
    return is_same;
}

void diagnose_text(const TextCheck *check, const char *expected, bool is_thorough, Text *out)
{
    Subject subject = subject_of_text(check, expected);
    if (can_be_taken_again(&subject) && !subject_matches(&subject, &subject.actual)) {
        bool is_explained = diagnose_time(&subject, out);
        if (is_thorough)
            diagnose_by_replays(&subject, is_explained, out);
    }
    subject_free(&subject);
}

void diagnose_sound(const TextCheck *check, const Score *expected, bool is_thorough, Text *out)
{
    SoundShift shift;
    if (sound_shift_find(check, expected, check->within + DIAGNOSIS_FRAMES, &shift)) {
        if (shift.frames_later) {
            text_add(out, "\n  It is the same sound, and matches ");
            add_frames_later(shift.frames_later, out);
        } else {
            text_add(out, "\n  Only the length of the recording differs");
        }
        text_addf(out, ". To allow that, pass { within = %" PRIu64 " }",
                  shift.within + SPARE_FRAMES);
        return;
    }
    Subject subject = subject_of_sound(check, expected);
    if (is_thorough && can_be_taken_again(&subject))
        diagnose_by_replays(&subject, false, out);
    subject_free(&subject);
}
