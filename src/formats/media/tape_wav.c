// The BIOS writes a 0 as one cycle and a 1 as two cycles in the same time: 1200 and 2400 Hz at 1200
// baud. A block is a leader of 1s, then bytes: a 0, eight bits from the lowest up, and two 1s.
//
// The stronger of the two tones during a bit gives its value. Unlike counting zero crossings, that
// does not depend on polarity or offset, and it averages noise away. The tone's phase then shows
// how early or late the bit was, so that the reader follows the tape's speed.
// Positions and lengths are in samples.
#include "formats/media/tape_wav.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/phasor.h"
#include "formats/media/tape.h"
#include "formats/media/wav.h"

// In Hz. The highest leader is that of converters from .cas, which go up to about 3,700 baud.
enum { LOWEST_SOUND = 700, LOWEST_LEADER = 1800, HIGHEST_LEADER = 8000, SEARCH_STEP = 100 };

// In bits.
enum { LEAST_LEADER = 64, LONGEST_REST = 48 };

// In seconds: how often a gap is sampled, how long each sample is, and how long a leader is
// measured.
static const double SEARCH_INTERVAL = 0.02, SEARCH_TIME = 0.005, MEASURE_TIME = 0.015;

// Sound below this share of the block's amplitude so far counts as silence.
static const double SILENCE = 0.3;

// The purity that a tone needs to count as sound, as a possible leader, and as a leader.
static const double SOUND_PURITY = 0.2, CANDIDATE_PURITY = 0.3, LEADER_PURITY = 0.4;

// The shares of a bit's timing error by which the position and the bit's length are corrected.
static const double POSITION_GAIN = 0.8, LENGTH_GAIN = 0.03;

typedef struct {
    double frequency, amplitude;
    double purity; // its share of all the power
} Tone;

typedef struct {
    WavChannel wav;
    double at, amplitude;
    double bit_lengths[2]; // of a 0 and a 1, which differ if a tool rounds to whole samples
    double *window;        // for measuring tones
    double gap_amplitudes[2], gap_sound_at; // the two loudest tones since the last block
} Reader;

// Goertzel's algorithm.
static double amplitude_at(const double *samples, size_t count, double cycles_per_sample)
{
    double factor = 2 * creal(phasor_from_angle(cycles_per_sample)), last = 0, before = 0;
    for (size_t i = 0; i < count; i++) {
        double next = samples[i] + factor * last - before;
        before = last;
        last = next;
    }
    return 2 * sqrt(fabs(last * last + before * before - factor * last * before)) / (double)count;
}

static Tone strongest_tone(Reader *reader, double at, double seconds, double lowest, double highest,
                           int steps)
{
    size_t count = (size_t)(seconds * reader->wav.rate);
    double mean = 0, power = 0;
    for (size_t i = 0; i < count; i++) {
        reader->window[i] = wav_sample(&reader->wav, (size_t)fmax(at, 0) + i);
        mean += reader->window[i] / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        reader->window[i] -= mean;
        power += reader->window[i] * reader->window[i] / (double)count;
    }
    Tone best = {lowest};
    for (int step = 0; power > 1e-10 && step <= steps; step++) {
        double frequency = lowest + (highest - lowest) * step / steps;
        double amplitude = amplitude_at(reader->window, count, frequency / reader->wav.rate);
        if (amplitude > best.amplitude && frequency < reader->wav.rate / 2.0)
            best = (Tone){frequency, amplitude, amplitude * amplitude / 2 / power};
    }
    return best;
}

// Takes the speed and loudness from a leader at `at`, whose frequency is roughly known.
static bool tune_to_leader(Reader *reader, double at, double frequency)
{
    Tone tone = strongest_tone(reader, at, MEASURE_TIME, frequency * 0.95, frequency * 1.05, 40);
    if (tone.purity < LEADER_PURITY || tone.frequency < LOWEST_LEADER)
        return false;
    reader->bit_lengths[0] = reader->bit_lengths[1] = 2 * reader->wav.rate / tone.frequency;
    reader->amplitude = tone.amplitude;
    return true;
}

// The amplitude, and the phase at `start`, of the tone of a bit with that value.
static double complex measure_bit(const Reader *reader, double start, int value)
{
    double length = reader->bit_lengths[value], end = start + length;
    double angle = -(value + 1) / length, total = 0;
    size_t first = (size_t)fmax(start + 0.5, 0);
    double complex turn = phasor_from_angle(angle);
    double complex wave = phasor_from_angle(angle * ((double)first - start));
    double complex sum = 0, sum_of_wave = 0;
    for (size_t i = first; (double)i - 0.5 < end; i++) {
        double weight = MIN((double)i + 0.5, end) - MAX((double)i - 0.5, start);
        double sample = weight * wav_sample(&reader->wav, i);
        sum += sample * wave;
        sum_of_wave += weight * wave;
        total += sample;
        wave *= turn;
    }
    return (sum - total / length * sum_of_wave) * (2 / length);
}

static bool is_silent(const Reader *reader, double amplitude)
{
    return amplitude < SILENCE * reader->amplitude;
}

// Moves over 1s until a start bit is near, and counts them. Returns false at silence, or after
// `most` 1s.
static bool find_start_bit(Reader *reader, size_t most, size_t *ones)
{
    enum { STEPS_PER_BIT = 3, STEPS_OF_SILENCE = 5 };
    size_t silent = 0;
    for (size_t step = 0;; step++) {
        *ones = step / STEPS_PER_BIT;
        if (*ones >= most)
            return false;
        double zero = phasor_magnitude(measure_bit(reader, reader->at, 0));
        double one = phasor_magnitude(measure_bit(reader, reader->at, 1));
        silent = is_silent(reader, fmax(zero, one)) ? silent + 1 : 0;
        if (silent >= STEPS_OF_SILENCE || reader->at >= (double)reader->wav.count)
            return false;
        if (zero > 1.5 * one && zero > 0.35 * reader->amplitude)
            return true;
        if (!silent)
            reader->amplitude += (one - reader->amplitude) / 200;
        reader->at += reader->bit_lengths[1] / STEPS_PER_BIT;
    }
}

// Moves to the exact start of a start bit: the only position at which the 1 before it and the 0 are
// in phase. Returns that phase, with which each bit of the byte begins.
static double complex align_to_start_bit(Reader *reader)
{
    double complex phase = 0;
    for (int round = 0; round < 3; round++) {
        double complex one = measure_bit(reader, reader->at - reader->bit_lengths[1], 1);
        double complex zero = measure_bit(reader, reader->at, 0);
        double lateness = phasor_angle(one * conj(zero));
        reader->at -= lateness * reader->bit_lengths[1];
        phase = zero * phasor_from_angle(-lateness);
    }
    return phase;
}

typedef enum { BIT_ZERO, BIT_ONE, BIT_SILENT, BIT_UNCLEAR } Bit;

static Bit read_bit(Reader *reader, double complex phase)
{
    double complex tones[] = {measure_bit(reader, reader->at, 0),
                              measure_bit(reader, reader->at, 1)};
    int value = phasor_magnitude(tones[1]) > phasor_magnitude(tones[0]);
    double amplitude = phasor_magnitude(tones[value]), *length = &reader->bit_lengths[value];
    if (is_silent(reader, amplitude))
        return BIT_SILENT;
    if (amplitude < 1.1 * phasor_magnitude(tones[!value]))
        return BIT_UNCLEAR;
    double lateness = phasor_angle(tones[value] * conj(phase)) / (value + 1) * *length;
    reader->at += *length - POSITION_GAIN * lateness;
    *length =
        fmin(fmax(*length - LENGTH_GAIN * lateness, 4), 3.0 * reader->wav.rate / LOWEST_LEADER);
    if (value)
        reader->amplitude += (amplitude - reader->amplitude) / 16;
    return value ? BIT_ONE : BIT_ZERO;
}

typedef enum { BYTE_READ, BYTE_FADES, BYTE_UNCLEAR } ByteOutcome;

// Stops after the first stop bit.
static ByteOutcome read_byte(Reader *reader, uint8_t *byte)
{
    double complex phase = align_to_start_bit(reader);
    reader->at += reader->bit_lengths[0];
    bool is_clear = true;
    *byte = 0;
    for (int i = 0; i < 8; i++) {
        Bit bit = read_bit(reader, phase);
        if (bit == BIT_SILENT)
            return BYTE_FADES;
        if (bit == BIT_UNCLEAR) {
            // Read on, since this may be the click with which a block ends.
            reader->at += reader->bit_lengths[1];
            is_clear = false;
        }
        if (bit == BIT_ONE)
            *byte |= (uint8_t)(1 << i);
    }
    Bit stop = read_bit(reader, phase);
    return is_clear && (stop == BIT_ONE || stop == BIT_SILENT) ? BYTE_READ : BYTE_UNCLEAR;
}

static bool fail_at(const Reader *reader, double at, const char *problem, Error *error)
{
    return FAIL(error, "at %.1f seconds, this WAV tape %s", at / reader->wav.rate, problem);
}

// Stops at silence or in the next leader.
static bool read_bytes(Reader *reader, Text *bytes, Error *error)
{
    size_t ones = 0;
    do {
        uint8_t byte = 0;
        ByteOutcome outcome = read_byte(reader, &byte);
        if (outcome == BYTE_FADES)
            return true;
        if (outcome == BYTE_UNCLEAR)
            return fail_at(reader, reader->at,
                           "has a byte that cannot be read. If the recording is noisy, record the "
                           "tape again. " TAPE_ONLY_STANDARD,
                           error);
        text_add_bytes(bytes, &byte, 1);
    } while (find_start_bit(reader, LONGEST_REST, &ones));
    // A click in a leader is a start bit with nothing but 1s after it.
    if (bytes->length == 1 && (uint8_t)bytes->bytes[0] >= 0xFE && ones == LONGEST_REST)
        bytes->length = 0;
    return true;
}

// The leader shows only the length of a 1. A tool that rounds each pulse to whole samples can make
// a 0 a quarter longer.
static bool read_bytes_at_any_rounding(Reader *reader, Text *bytes, Error *error)
{
    Reader second_try = *reader;
    Error unused;
    if (read_bytes(reader, bytes, error))
        return true;
    *reader = second_try;
    reader->bit_lengths[0] *= 1.25;
    bytes->length = 0;
    return read_bytes(reader, bytes, &unused);
}

static void note_sound_in_gap(Reader *reader, double at, Tone tone)
{
    double *loudest = reader->gap_amplitudes;
    if (tone.purity < SOUND_PURITY || tone.amplitude <= loudest[1])
        return;
    if (tone.amplitude > 2 * loudest[0])
        reader->gap_sound_at = at;
    loudest[1] = fmin(tone.amplitude, loudest[0]);
    loudest[0] = fmax(tone.amplitude, loudest[0]);
}

// One loud sample in a gap is a click. More than one means data that would be lost: a turbo block,
// or the bytes after a dropout.
static bool check_gap(Reader *reader, double block_amplitude, Error *error)
{
    if (reader->gap_amplitudes[1] > SILENCE * block_amplitude)
        return fail_at(
            reader, reader->gap_sound_at,
            "has sound that is not a standard block. If the sound is speech or music, cut it out. "
            "If the signal is lost there, record the tape again. " TAPE_ONLY_STANDARD,
            error);
    reader->gap_amplitudes[0] = reader->gap_amplitudes[1] = 0;
    return true;
}

// Moves to the first start bit after the next leader. Returns false at the end of the recording.
static bool find_block(Reader *reader)
{
    double rate = reader->wav.rate;
    while (reader->at < (double)reader->wav.count) {
        double from = reader->at;
        Tone tone = strongest_tone(reader, from, SEARCH_TIME, LOWEST_SOUND, HIGHEST_LEADER,
                                   (HIGHEST_LEADER - LOWEST_SOUND) / SEARCH_STEP);
        size_t ones = 0;
        bool has_data = false;
        if (tone.purity > CANDIDATE_PURITY && tune_to_leader(reader, from, tone.frequency))
            has_data = find_start_bit(reader, SIZE_MAX, &ones);
        if (ones < LEAST_LEADER) {
            note_sound_in_gap(reader, from, tone);
            reader->at = from + SEARCH_INTERVAL * rate;
        } else if (has_data) {
            // The speed may have drifted since the leader began.
            tune_to_leader(reader, reader->at - MEASURE_TIME * rate,
                           2 * rate / reader->bit_lengths[1]);
            return true;
        }
    }
    return false;
}

static bool read_block(Reader *reader, Text *image, Error *error)
{
    Text bytes = {0};
    double start = reader->at;
    bool ok = read_bytes_at_any_rounding(reader, &bytes, error);
    if (ok && bytes.length) {
        ok = tape_add_block(image, bytes.bytes, bytes.length, error);
        if (!ok)
            error_set(error, "the block at %.1f seconds of this WAV tape %s",
                      start / reader->wav.rate, error->text);
    }
    text_free(&bytes);
    return ok;
}

static bool read_blocks(Reader *reader, Text *image, Error *error)
{
    double amplitude = 0;
    while (find_block(reader)) {
        amplitude = reader->amplitude;
        if (!check_gap(reader, amplitude, error) || !read_block(reader, image, error))
            return false;
    }
    if (!image->length)
        return FAIL(error, "this WAV file has sound, but no block of an MSX tape. A tape at 2400 "
                           "baud needs 22,050 samples a second. " TAPE_ONLY_STANDARD);
    return check_gap(reader, amplitude, error);
}

bool tape_wav_read(const FileData *file, Text *image, Error *error)
{
    Reader reader = {0};
    if (!wav_loudest_channel(file, &reader.wav, error))
        return false;
    reader.window = alloc_bytes((size_t)(MEASURE_TIME * reader.wav.rate) * sizeof *reader.window);
    bool ok = read_blocks(&reader, image, error);
    free(reader.window);
    return ok;
}
