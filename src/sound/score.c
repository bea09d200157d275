#include "sound/score.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define FIRST_LINE "msxtest sound 1"

// This is about two days.
enum { MAX_FRAMES = 10000000 };

void score_free(Score *score)
{
    for (size_t i = 0; i < score->count; i++)
        free(score->lines[i].state);
    free(score->lines);
    *score = (Score){0};
}

char *score_to_text(const Score *score)
{
    Text text = {0};
    text_add(&text, FIRST_LINE "\n");
    for (const ScoreLine *line = score->lines; line < score->lines + score->count; line++)
        text_addf(&text, "%5u  %-15s %s\n", line->frame, sound_channels[line->channel].name,
                  line->state);
    text_addf(&text, "%5u  end\n", score->frames);
    return text_take(&text);
}

// Takes a line, with one space between its words and without its comment. The caller frees it.
static char *next_line(const char **text)
{
    const char *end = *text + strcspn(*text, "\r\n"), *word = *text + strspn(*text, " \t");
    Text words = {0};
    while (word < end && *word != '#') {
        size_t length = strcspn(word, " \t\r\n");
        text_addf(&words, "%s%.*s", words.length ? " " : "", (int)length, word);
        word += length + strspn(word + length, " \t");
    }
    if (strncmp(end, "\r\n", 2) == 0)
        *text = end + 2;
    else
        *text = *end ? end + 1 : end;
    return text_take(&words);
}

static bool read_line(const char *line, Score *score, bool *has_ended)
{
    char *name = NULL;
    uint64_t frame = strtoull(line, &name, 10);
    const ScoreLine *last = score->count ? &score->lines[score->count - 1] : NULL;
    if (*has_ended || frame > MAX_FRAMES || *name != ' ' || (last && frame < last->frame))
        return false;
    name++;
    score->frames = (uint32_t)frame;
    *has_ended = strcmp(name, "end") == 0;
    for (unsigned i = last && last->frame == frame ? last->channel + 1 : 0; i < SOUND_CHANNEL_COUNT;
         i++) {
        size_t length = strlen(sound_channels[i].name);
        if (strncmp(name, sound_channels[i].name, length) == 0 && name[length] == ' ') {
            *APPEND(score->lines, score->count) =
                (ScoreLine){score->frames, i, alloc_string(name + length + 1)};
            return true;
        }
    }
    return *has_ended;
}

typedef struct {
    Score *score;
    bool has_begun, has_ended;
} Parser;

static bool parse_line(Parser *parser, const char *line, size_t number, Error *error)
{
    if (!*line)
        return true;
    if (!parser->has_begun) {
        if (strcmp(line, FIRST_LINE) != 0)
            return FAIL(error, "the file must begin with \"" FIRST_LINE "\"");
        parser->has_begun = true;
        return true;
    }
    if (!read_line(line, parser->score, &parser->has_ended))
        return FAIL(error,
                    "line %zu is not valid or is out of order. Each line must have a frame, a "
                    "channel and the channel's state",
                    number);
    return true;
}

bool score_from_text(const char *text, Score *score, Error *error)
{
    Parser parser = {score};
    *score = (Score){0};
    for (size_t number = 1; *text; number++) {
        char *line = next_line(&text);
        bool ok = parse_line(&parser, line, number, error);
        free(line);
        if (!ok)
            return false;
    }
    if (!parser.has_ended)
        return FAIL(error,
                    "the file is cut short. Its last line must be a frame number and \"end\"");
    return true;
}

// A channel that only holds a level from the start, as the key click does, makes no sound.
bool score_is_silent(const char *text)
{
    Score score;
    Error unused;
    bool is_silent = score_from_text(text, &score, &unused);
    for (const ScoreLine *line = score.lines; is_silent && line < score.lines + score.count;
         line++) {
        const Channel *channel = &sound_channels[line->channel];
        bool is_level = strcmp(channel->fields[0].name, "level") == 0;
        is_silent = channel->voice == NO_VOICE || (is_level && !line->frame);
    }
    score_free(&score);
    return is_silent;
}

// A line's frame and channel as one number, by which the lines of two scores can be ordered.
static uint64_t rank(const Score *score, size_t index)
{
    return index < score->count ? (uint64_t)score->lines[index].frame * SOUND_CHANNEL_COUNT +
                                      score->lines[index].channel
                                : UINT64_MAX;
}

// Describes the channel of rank `at` in that rank's frame. `index` is the first line not before it.
static void add_state(const Score *score, size_t index, uint64_t at, Text *out)
{
    if (rank(score, index) == at) {
        text_add(out, score->lines[index].state);
        return;
    }
    while (index && score->lines[index - 1].channel != at % SOUND_CHANNEL_COUNT)
        index--;
    if (index)
        text_addf(out, "no change since frame %u: ", score->lines[index - 1].frame);
    text_add(out, index ? score->lines[index - 1].state : SCORE_OFF);
}

ScoreDifference score_compare(const Score *expected, const Score *actual)
{
    size_t index = 0;
    while (index < MIN(expected->count, actual->count) &&
           rank(expected, index) == rank(actual, index) &&
           strcmp(expected->lines[index].state, actual->lines[index].state) == 0)
        index++;
    uint64_t at = MIN(rank(expected, index), rank(actual, index));
    ScoreDifference difference = {MIN(expected->frames, actual->frames)};
    Text text = {0};
    if (at / SOUND_CHANNEL_COUNT < difference.frame) {
        difference = (ScoreDifference){(uint32_t)(at / SOUND_CHANNEL_COUNT),
                                       sound_channels[at % SOUND_CHANNEL_COUNT].name};
        text_addf(&text,
                  "the sound first differs in its frame %u, on %s\n  should be: ", difference.frame,
                  difference.channel);
        add_state(expected, index, at, &text);
        text_add(&text, "\n  but is:    ");
        add_state(actual, index, at, &text);
    } else if (expected->frames != actual->frames) {
        text_addf(&text, "the sound is the same, but lasts %u frames and not %u", actual->frames,
                  expected->frames);
    }
    difference.description = text.bytes;
    return difference;
}
