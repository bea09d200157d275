#include "golden/sound_shift.h"

#include <stdlib.h>
#include <string.h>

// The sound from before the test's recording until after it.
typedef struct {
    Recording recording;
    Score score;
    int64_t first_frame; // of the test's recording, in this one
    int64_t start_time;  // the same in cycles
    int64_t end_time;    // of the test's recording, if it were as long as the golden
} Surroundings;

static uint64_t vertical_blanks_at(Session *session, uint64_t cycles)
{
    return computer_time(history_at(&session->now.history, cycles)).vertical_blanks;
}

// Fails if the history no longer has the start of the test's recording.
static bool record_surroundings(const TextCheck *check, const Score *expected, uint64_t frames,
                                Surroundings *around)
{
    const Recording *sound = check->sound;
    Session *session = check->session;
    uint64_t first = recording_first_cycle(sound), margin = (frames + 1) * sound->frame_cycles;
    if (computer_time(history_earliest(&session->now.history)).cycles > first)
        return false;
    Fork fork = fork_at(session, first - MIN(first, margin));
    ComputerTime begin = computer_time(fork.computer);
    uint64_t last = first + (expected->frames + 1ULL) * sound->frame_cycles + margin;
    around->recording = fork_record(&fork, 0, last * session_system(session)->ticks_per_cycle);
    fork_free(&fork);
    around->score = score_of(&around->recording);
    around->first_frame = (int64_t)(vertical_blanks_at(session, first) - begin.vertical_blanks);
    around->start_time = (int64_t)first - around->recording.origin;
    around->end_time = around->start_time + (int64_t)(sound->end - sound->start) +
                       ((int64_t)expected->frames - sound->frames) * sound->frame_cycles;
    return true;
}

// A quick test, which most shifts fail. The first and the last frame of a golden may be cut short,
// and a setting such as a wave is listed again when a score begins, so those lines do not count.
static bool has_lines_of(const Score *wide, const Score *expected, int64_t offset)
{
    const ScoreLine *found = wide->lines, *end = wide->lines + wide->count;
    for (const ScoreLine *line = expected->lines; line < expected->lines + expected->count;
         line++) {
        if (!line->frame || line->frame + 1 >= expected->frames ||
            sound_channels[line->channel].voice == NO_VOICE)
            continue;
        int64_t frame = line->frame + offset;
        while (found < end &&
               (found->frame < frame || (found->frame == frame && found->channel < line->channel)))
            found++;
        if (found == end || found->frame != frame || found->channel != line->channel ||
            strcmp(found->state, line->state) != 0)
            return false;
    }
    return true;
}

// The score that the test would have got, if it had recorded so many frames later.
static Score score_of_window(const Surroundings *around, uint32_t frames, int64_t later)
{
    const Recording *wide = &around->recording;
    int64_t cycles = later * wide->frame_cycles, first_frame = around->first_frame + later;
    // The writes before the wide recording's own start only set the chips up.
    Recording window = {.start = (uint64_t)MAX(around->start_time + cycles, (int64_t)wide->start),
                        .frames = frames};
    for (size_t i = 0; i < wide->count; i++) {
        SoundWrite write = wide->writes[i];
        if ((int64_t)write.time > around->end_time + cycles)
            break;
        write.frame = write.time < window.start ? 0 : (uint32_t)MAX(write.frame - first_frame, 0);
        recording_add(&window, write);
    }
    Score score = score_of(&window);
    recording_free(&window);
    return score;
}

static bool matches_at(const Surroundings *around, const Score *expected, int64_t later)
{
    if (!has_lines_of(&around->score, expected, around->first_frame + later))
        return false;
    Score window = score_of_window(around, expected->frames, later);
    ScoreDifference difference = score_compare(expected, &window);
    bool is_same = !difference.description;
    free(difference.description);
    score_free(&window);
    return is_same;
}

// Silence has no start, so a golden of silence could be found beside any short sound.
static bool would_hide_sound(const TextCheck *check, const Score *expected)
{
    char *text = score_to_text(expected);
    bool is_silent = score_is_silent(text);
    free(text);
    return is_silent && !score_is_silent(check->actual);
}

bool sound_shift_find(const TextCheck *check, const Score *expected, uint64_t within,
                      SoundShift *shift)
{
    uint64_t longer_by = (uint64_t)llabs((int64_t)check->sound->frames - expected->frames);
    Surroundings around;
    if (longer_by > within || would_hide_sound(check, expected) ||
        !record_surroundings(check, expected, within, &around))
        return false;
    bool found = false;
    for (uint64_t i = 0; !found && i <= 2 * within; i++) {
        int64_t distance = (int64_t)(i + 1) / 2;
        *shift = (SoundShift){i % 2 ? distance : -distance, MAX((uint64_t)distance, longer_by)};
        found = matches_at(&around, expected, shift->frames_later);
    }
    score_free(&around.score);
    recording_free(&around.recording);
    return found;
}
