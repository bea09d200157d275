// Turns a score back into writes, so that a golden can be heard.
#include <stdlib.h>
#include <string.h>

#include "chips/sound/opll_synth.h"
#include "chips/sound/psg.h"
#include "chips/sound/y8950.h"
#include "sound/score.h"

// Cycles for which a key is up before it is struck again.
enum { KEY_UP = 2 * FM_TICK_CYCLES };

typedef struct {
    SoundRegisters now, written;
    Recording recording;
    bool restarts_envelope;
} Performer;

static void set_field(const SoundField *field, const char *state, uint8_t *regs)
{
    const char *found = strstr(state, field->name), *value = found ? strchr(found, '=') : NULL;
    if (!value)
        return;
    if (!field->bytes)
        field_set(field, regs, (unsigned)strtoull(value + 1, NULL, 10));
    for (size_t i = 0; i < field->bytes && strlen(value) > 2 * i + 2; i++)
        regs[field_byte(field, i)] =
            (uint8_t)strtoull((char[]){value[2 * i + 1], value[2 * i + 2], '\0'}, NULL, 16);
}

static void set_channel(Performer *performer, const ScoreLine *line)
{
    const Channel *channel = &sound_channels[line->channel];
    uint8_t *regs = performer->now.of[channel->chip];
    bool is_on = !strstr(line->state, SCORE_OFF);
    if (channel->chip == SOUND_Y8950 && channel->voice > FM_BASS_DRUM) // a score has no samples
        return;
    if (channel->voice != NO_VOICE)
        field_set(&channel->gate, regs, is_on);
    if (is_on && channel_has_key(channel) && channel->voice >= FM_FIRST_OF_DRUMS &&
        channel->voice <= FM_BASS_DRUM)
        field_set(&(SoundField){"", channel->chip == SOUND_OPLL ? OPLL_RHYTHM : Y8950_RHYTHM, 5, 1},
                  regs, channel->voice >= OPLL_CHANNELS);
    for (const SoundField *field = channel->fields; field->name; field++)
        set_field(field, line->state, regs);
    if (channel->chip == SOUND_PSG && strstr(line->state, SCORE_RESTARTS))
        performer->restarts_envelope = true;
}

// A key must be released before it can be struck again.
static void release_key(Performer *performer, const ScoreLine *line)
{
    const Channel *channel = &sound_channels[line->channel];
    if (channel_has_key(channel) && strstr(line->state, SCORE_RESTARTS))
        field_set(&channel->gate, performer->now.of[channel->chip], 0);
}

static void write_changes(Performer *performer, uint32_t frame, uint64_t time)
{
    for (unsigned chip = 0; chip < SOUND_CHIP_COUNT; chip++) {
        for (unsigned number = 0; number < SOUND_REGISTERS; number++) {
            uint8_t value = performer->now.of[chip][number];
            if (value != performer->written.of[chip][number] ||
                (performer->restarts_envelope && chip == SOUND_PSG && number == PSG_ENVELOPE_SHAPE))
                recording_add(&performer->recording,
                              (SoundWrite){time, frame, (uint8_t)chip, (uint8_t)number, value});
        }
    }
    performer->written = performer->now;
    performer->restarts_envelope = false;
}

Recording score_perform(const Score *score, uint32_t frame_cycles)
{
    Performer performer = {.recording = {.end = (uint64_t)score->frames * frame_cycles,
                                         .frames = score->frames,
                                         .frame_cycles = frame_cycles}};
    for (size_t first = 0, end = 0; first < score->count; first = end) {
        uint32_t frame = score->lines[first].frame;
        for (; end < score->count && score->lines[end].frame == frame; end++)
            release_key(&performer, &score->lines[end]);
        write_changes(&performer, frame, (uint64_t)frame * frame_cycles);
        for (size_t i = first; i < end; i++)
            set_channel(&performer, &score->lines[i]);
        write_changes(&performer, frame, (uint64_t)frame * frame_cycles + KEY_UP);
    }
    return performer.recording;
}
