#include "golden/subject.h"

#include <stdlib.h>
#include <string.h>

#include "image/compare.h"
#include "image/likeness.h"

// What m:text gives for a tile that is no character.
enum { MIDDLE_DOT = 0xB7 };

// A picture shows the last finished frame, which began less than two frames ago.
enum { FRAMES_OF_PICTURE = 3 };

static Picture new_grid(size_t width, size_t height, uint32_t value)
{
    Picture grid = picture_new((int)width, (int)height);
    picture_fill(&grid, picture_bounds(&grid), value);
    return grid;
}

static Picture masked_copy(const PictureCheck *check, const Picture *picture)
{
    Picture copy = picture_crop(picture, picture_bounds(picture));
    likeness_mask(&copy, check->masks, check->mask_count);
    return copy;
}

Picture subject_frame(const PictureCheck *check, Picture screen)
{
    Rect region = check->region.width ? check->region : picture_bounds(&screen);
    Picture part = {0};
    if (picture_contains(&screen, region)) {
        part = picture_crop(&screen, region);
        likeness_mask(&part, check->masks, check->mask_count);
    }
    picture_free(&screen);
    return part;
}

static uint64_t frame_after(const Subject *subject, int64_t frames_later)
{
    return computer_time(subject->session->now.computer).frame + (uint64_t)frames_later;
}

static Picture take_picture(const Subject *subject, Fork *fork, int64_t frames_later)
{
    const PictureCheck *check = subject->picture;
    return subject_frame(check,
                         fork_picture(fork, frame_after(subject, frames_later), check->view));
}

Subject subject_of_picture(const PictureCheck *check, const Picture *expected)
{
    const Computer *computer = check->session->now.computer;
    uint64_t now = computer_time(computer).tick;
    return (Subject){.session = check->session,
                     .noun = "picture",
                     .has_no_script = check->has_no_script,
                     .within = check->within,
                     .tolerance = check->max_diff,
                     .expected = masked_copy(check, expected),
                     .actual = masked_copy(check, check->actual),
                     .first_tick = now - MIN(now, FRAMES_OF_PICTURE * fork_frame_ticks(computer)),
                     .take = take_picture,
                     .picture = check};
}

// Another moment is the end of a frame, because that is where m:run stops.
static void run_to_moment(const Subject *subject, Fork *fork, int64_t frames_later)
{
    if (frames_later)
        fork_run(fork, frame_after(subject, frames_later), NO_TICK);
    else
        fork_run(fork, UINT64_MAX, computer_time(subject->session->now.computer).tick);
}

static Picture take_screen_text(const Subject *subject, Fork *fork, int64_t frames_later)
{
    ScreenText text;
    run_to_moment(subject, fork, frames_later);
    fork->computer->system->hardware.read_text(fork->computer, &text);
    Picture grid = new_grid(TEXT_MAX_COLUMNS, TEXT_MAX_ROWS, ' ');
    for (int row = 0; row < text.rows; row++) {
        for (int column = 0; column < text.columns; column++) {
            uint32_t mapped = subject->text->origin.charmap[text.tiles[row][column]];
            uint32_t character = mapped ? mapped : text.characters[row][column];
            *picture_at(&grid, column, row) = character ? character : MIDDLE_DOT;
        }
    }
    return grid;
}

// The grid has no pixels if the text does not fit on a screen.
static Picture grid_of_lines(const char *text)
{
    Picture grid = new_grid(TEXT_MAX_COLUMNS, TEXT_MAX_ROWS, ' ');
    for (int row = 0, column = 0; *text && grid.pixels;) {
        uint32_t character = utf8_take(&text);
        if (character == '\n') {
            row++;
            column = 0;
        } else if (character == '\r' || character == ' ') {
            column++;
        } else if (rect_has(picture_bounds(&grid), column, row)) {
            *picture_at(&grid, column++, row) = character;
        } else {
            picture_free(&grid);
        }
    }
    return grid;
}

static Picture take_memory(const Subject *subject, Fork *fork, int64_t frames_later)
{
    const TextOrigin *origin = &subject->text->origin;
    const System *system = fork->computer->system;
    run_to_moment(subject, fork, frames_later);
    Picture grid = picture_new((int)origin->length, 1);
    const uint8_t *video =
        origin->kind == TEXT_OF_VRAM ? system->memory->video(fork->computer).bytes : NULL;
    for (uint32_t i = 0; i < origin->length; i++) {
        uint32_t at = origin->address + i;
        grid.pixels[i] =
            video ? video[at] : system->hardware.peek(fork->computer, origin->view, (uint16_t)at);
    }
    return grid;
}

// The grid has no pixels unless the dump has `length` bytes. A row's offset ends in a colon.
static Picture grid_of_dump(const char *dump, size_t length)
{
    enum { HEXADECIMAL = 16 };
    Picture grid = picture_new((int)length, 1);
    size_t count = 0;
    for (;;) {
        char *end = NULL;
        uint64_t number = strtoull(dump, &end, HEXADECIMAL);
        if (end == dump)
            break;
        if (*end != ':' && count++ < length)
            grid.pixels[count - 1] = (uint32_t)number;
        dump = *end == ':' ? end + 1 : end;
    }
    if (count != length)
        picture_free(&grid);
    return grid;
}

Subject subject_of_text(const TextCheck *check, const char *expected)
{
    Subject subject = {.session = check->session, .within = check->within, .text = check};
    if (check->origin.kind == TEXT_OF_SCRIPT)
        return subject;
    subject.first_tick = computer_time(check->session->now.computer).tick;
    if (check->origin.kind == TEXT_OF_SCREEN) {
        subject.noun = "text";
        subject.expected = grid_of_lines(expected);
        subject.actual = grid_of_lines(check->actual);
        subject.take = take_screen_text;
    } else {
        subject.noun = "memory";
        subject.expected = grid_of_dump(expected, check->origin.length);
        subject.actual = grid_of_dump(check->actual, check->origin.length);
        subject.take = take_memory;
    }
    if (!subject.expected.pixels || !subject.actual.pixels)
        subject.take = NULL;
    return subject;
}

// Each frame is a row, which has a hash of each channel's line.
static Picture grid_of_score(const Score *score)
{
    enum { HASH_FACTOR = 31, HASH_BITS = 0xFFFFFF };
    Picture grid = new_grid(SOUND_CHANNEL_COUNT, score->frames + 1, 0);
    for (const ScoreLine *line = score->lines; line < score->lines + score->count; line++) {
        uint32_t *hash = picture_at(&grid, (int)line->channel, (int)line->frame);
        for (const char *at = line->state; *at; at++)
            *hash = (*hash * HASH_FACTOR + (uint8_t)*at) & HASH_BITS;
    }
    return grid;
}

static Picture grid_of_recording(const Recording *recording)
{
    Score score = score_of(recording);
    Picture grid = grid_of_score(&score);
    score_free(&score);
    return grid;
}

static Picture take_sound(const Subject *subject, Fork *fork, int64_t frames_later)
{
    const Computer *computer = subject->session->now.computer;
    uint64_t later = (uint64_t)frames_later * fork_frame_ticks(computer);
    Recording recording =
        fork_record(fork, subject->first_tick + later, computer_time(computer).tick + later);
    Picture grid = grid_of_recording(&recording);
    recording_free(&recording);
    return grid;
}

Subject subject_of_sound(const TextCheck *check, const Score *expected)
{
    Subject subject = {.session = check->session, .noun = "sound", .text = check};
    if (expected->frames != check->sound->frames)
        return subject;
    subject.expected = grid_of_score(expected);
    subject.actual = grid_of_recording(check->sound);
    subject.first_tick =
        recording_first_cycle(check->sound) * session_system(check->session)->ticks_per_cycle;
    subject.take = take_sound;
    return subject;
}

void subject_free(Subject *subject)
{
    picture_free(&subject->expected);
    picture_free(&subject->actual);
}

bool subject_matches(const Subject *subject, const Picture *value)
{
    const Picture *expected = &subject->expected;
    if (!subject->tolerance || !picture_has_size_of(value, expected))
        return picture_equals(value, expected);
    return compare_pictures(&(Comparison){expected, value}).pixels <= subject->tolerance;
}
