#include "chips/psg_synth.h"

#include "base/fixed.h"

enum {
    HOLD = 1,
    ALTERNATE = 2,
    ATTACK = 4,
    CONTINUE = 8,
    ENVELOPE_STEPS = 32,
    TOP = ENVELOPE_STEPS - 1
};

// A step of the envelope is 1.5 dB, and one of a volume two of those.
void psg_synth_init(PsgSynth *synth)
{
    *synth = (PsgSynth){.noise = 1};
    for (int step = 1; step <= TOP; step++)
        synth->levels[step] = (int32_t)(fixed_halving(TOP - step, 4) * PSG_FULL_LEVEL / FIXED_ONE);
}

void psg_synth_write(PsgSynth *synth, unsigned number, uint8_t value)
{
    synth->regs[number] = value;
    if (number == PSG_ENVELOPE_SHAPE)
        synth->envelope_step = synth->envelope_count = 0;
}

// A period of 0 is as one of 1.
static bool runs_out(unsigned *count, unsigned period)
{
    bool has_run_out = ++*count >= period;
    *count = has_run_out ? 0 : *count;
    return has_run_out;
}

static unsigned envelope_level(const PsgSynth *synth)
{
    unsigned shape = synth->regs[PSG_ENVELOPE_SHAPE], round = synth->envelope_step / ENVELOPE_STEPS;
    unsigned step = synth->envelope_step % ENVELOPE_STEPS;
    bool rises = shape & ATTACK, alternates = shape & ALTERNATE;
    if (round && !(shape & CONTINUE))
        return 0;
    if (round && (shape & HOLD))
        return rises != alternates ? TOP : 0;
    return rises != (alternates && round % 2) ? step : TOP - step;
}

int32_t psg_synth_tick(PsgSynth *synth, unsigned voices)
{
    const uint8_t *regs = synth->regs;
    unsigned noise_period = regs[PSG_NOISE_PERIOD] & 31;
    if (runs_out(&synth->noise_count, noise_period ? 2 * noise_period : 2))
        synth->noise = synth->noise >> 1 | ((synth->noise ^ synth->noise >> 3) & 1) << 16;
    if (runs_out(&synth->envelope_count,
                 regs[PSG_ENVELOPE_PERIOD] | regs[PSG_ENVELOPE_PERIOD + 1] << 8))
        synth->envelope_step +=
            synth->envelope_step < 3 * ENVELOPE_STEPS - 1 ? 1 : 1 - 2 * ENVELOPE_STEPS;
    for (size_t voice = 0; voice < PSG_VOICES; voice++)
        synth->tones ^= (unsigned)runs_out(&synth->tone_counts[voice],
                                           regs[2 * voice] | (regs[2 * voice + 1] & 15) << 8)
                        << voice;
    unsigned high =
        voices & (synth->tones | regs[PSG_MIXER]) & (synth->noise & 1 ? 7 : regs[PSG_MIXER] >> 3);
    int32_t sum = 0;
    for (unsigned voice = 0; voice < PSG_VOICES; voice++) {
        unsigned volume = high >> voice & 1 ? regs[PSG_VOLUME + voice] & 31 : 0;
        sum += synth->levels[volume & PSG_USES_ENVELOPE ? envelope_level(synth)
                             : volume                   ? 2 * volume + 1
                                                        : 0];
    }
    return sum;
}
