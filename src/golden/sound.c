// Goldens that are scores of a sound.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "formats/text/text_file.h"
#include "golden/diagnosis.h"
#include "golden/parts.h"
#include "golden/sound_shift.h"
#include "os/file.h"
#include "sound/files.h"
#include "sound/score.h"

// The WAV files of a mismatch cover this many frames around the first difference.
enum { FRAMES_BEFORE = 100, FRAMES_IN_ALL = 250 };

void golden_inspect_sound(const TextCheck *check, const char *expected, GoldenResult *golden,
                          Error *error)
{
    Score wanted, actual = score_of(check->sound);
    golden->status = GOLDEN_UNREADABLE;
    if (score_from_text(expected, &wanted, error)) {
        ScoreDifference difference = score_compare(&wanted, &actual);
        SoundShift shift;
        golden->status = GOLDEN_MATCHED;
        if (difference.description &&
            !(check->within && sound_shift_find(check, &wanted, check->within, &shift))) {
            golden->status = GOLDEN_DIFFERS;
            golden->channel = alloc_string(difference.channel);
            golden->frame = difference.frame;
            error_set(error, "%s", difference.description);
        }
        free(difference.description);
    } else {
        error_set(error, "the golden %s is unreadable: %s", golden->path, error->text);
    }
    score_free(&wanted);
    score_free(&actual);
}

void golden_diagnose_sound(const TextCheck *check, const char *expected, bool is_thorough,
                           Text *out)
{
    Score score;
    Error unused;
    if (score_from_text(expected, &score, &unused))
        diagnose_sound(check, &score, is_thorough, out);
    score_free(&score);
}

static bool keep_wav(const Recording *recording, const GoldenResult *golden, const char *path,
                     Error *error)
{
    Excerpt excerpt = recording_excerpt(recording, golden->sound_from, golden->sound_to);
    Text wav = {0};
    sound_add_wav(recording, &excerpt, &wav);
    bool ok = file_write(path, wav.bytes, wav.length, error);
    text_free(&wav);
    return ok;
}

static bool keep_expected(const GoldenStore *store, const TextCheck *check, GoldenResult *golden,
                          Error *error)
{
    FileData file;
    Score score;
    Error unused;
    if (!text_file_read(golden->path, &file, error))
        return false;
    score_from_text((const char *)file.bytes, &score, &unused);
    Recording performance = score_perform(&score, check->sound->frame_cycles);
    char *text = score_to_text(&score);
    golden->sound_to =
        MIN(golden->sound_from + FRAMES_IN_ALL, MAX(score.frames, check->sound->frames));
    golden->expected = string_format("%s/%s.expected.sound", store->out_folder, check->name);
    golden->expected_sound = string_format("%s/%s.expected.wav", store->out_folder, check->name);
    bool ok = file_write(golden->expected, text, strlen(text), error);
    if (ok)
        ok = keep_wav(&performance, golden, golden->expected_sound, error);
    free(text);
    recording_free(&performance);
    score_free(&score);
    free(file.bytes);
    return ok;
}

bool golden_keep_sounds(const GoldenStore *store, const TextCheck *check, GoldenResult *golden,
                        Error *error)
{
    golden->sound_from = golden->frame - MIN(golden->frame, FRAMES_BEFORE);
    golden->sound_to = MIN(FRAMES_IN_ALL, check->sound->frames);
    golden->actual_sound = string_format("%s/%s.actual.wav", store->out_folder, check->name);
    if (golden->status == GOLDEN_DIFFERS && !keep_expected(store, check, golden, error))
        return false;
    return keep_wav(check->sound, golden, golden->actual_sound, error);
}
