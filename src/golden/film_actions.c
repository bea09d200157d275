#include "golden/film_actions.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "lua/source.h"
#include "os/path.h"
#include "report/markup.h"

enum { MOST_ACTIONS_PER_SHOT = 24, LONGEST_LINE = 200, NOT_LISTED = -1 };

typedef struct {
    const ActionLog *log;
    Film *film;
    StringList *sources; // the lines of each of the log's files
    int *listed_as;      // for each site, the index of its latest action in the film
} Lister;

static StringList read_lines(const char *path)
{
    StringList lines = {0};
    FileData file;
    Error unused;
    if (!source_read(path, &file, &unused))
        return lines;
    for (const char *text = (const char *)file.bytes; *text;) {
        text += strspn(text, " \t");
        size_t length = strcspn(text, "\r\n");
        string_list_add(&lines, string_format("%.*s", (int)length, text));
        text += length;
        if (strncmp(text, "\r\n", 2) == 0 || strncmp(text, "\n\r", 2) == 0)
            text++; // Lua takes either pair for one end of a line.
        if (*text)
            text++;
    }
    free(file.bytes);
    return lines;
}

static FilmLine describe_line(const Lister *lister, ScriptLine line)
{
    size_t file = 0;
    while (lister->log->files.items[file] != line.file)
        file++;
    const StringList *source = &lister->sources[file];
    FilmLine described = {path_for_user(line.file), line.line};
    if (line.line > 0 && (size_t)line.line <= source->count) {
        described.text = alloc_string(source->items[line.line - 1]);
        markup_shorten(described.text, LONGEST_LINE);
    }
    return described;
}

static void list_new(Lister *lister, size_t index, size_t picture)
{
    Film *film = lister->film;
    const CallSite *site = action_log_site(lister->log, index);
    FilmAction *listed = APPEND(film->actions, film->action_count);
    *listed = (FilmAction){alloc_string(site->name), alloc_string(script_action_kinds[site->kind]),
                           lister->log->actions[index].start.frame, .picture = picture};
    for (size_t i = 0; i < site->line_count; i++)
        *APPEND(listed->lines, listed->line_count) = describe_line(lister, site->lines[i]);
}

// Lists the actions from `first` to before `end`. If they are too many, it keeps the first few,
// the last, the failed ones and the one that the picture shows. Returns how many calls it omits.
static uint64_t list_actions(Lister *lister, size_t first, size_t end, size_t picture, size_t shown)
{
    Film *film = lister->film;
    int first_listed = (int)film->action_count;
    uint64_t omitted = 0;
    for (size_t i = first; i < end; i++) {
        const ScriptAction *action = &lister->log->actions[i];
        int *listed_as = &lister->listed_as[action->site];
        if (*listed_as < first_listed) {
            bool has_room = (int)film->action_count - first_listed < MOST_ACTIONS_PER_SHOT / 2;
            if (!has_room && i + MOST_ACTIONS_PER_SHOT / 2 < end && !action->failed && i != shown) {
                omitted += action->count;
                continue;
            }
            *listed_as = (int)film->action_count;
            list_new(lister, i, picture);
        }
        FilmAction *listed = &film->actions[*listed_as];
        listed->count += action->count;
        listed->end_frame = action->end_frame;
        listed->failed = listed->failed || action->failed;
    }
    return omitted;
}

// The index after the last action that the shot can show.
static size_t end_of_actions(const ActionLog *log, const Shot *shot)
{
    if (shot->reason == FILM_AT_END)
        return log->count;
    if (shot->action != NO_ACTION)
        return shot->action + 1;
    size_t end = 0;
    while (end < log->count && trace_time_is_before(log->actions[end].start, shot->time))
        end++;
    return end;
}

static bool is_same_picture(const Picture *a, const Picture *b)
{
    return a->width == b->width && a->height == b->height &&
           memcmp(a->pixels, b->pixels, picture_area(a) * sizeof *a->pixels) == 0;
}

static void list_all(Lister *lister, const Shots *shots)
{
    const ActionLog *log = lister->log;
    size_t first = 0;
    for (size_t i = 0; i < shots->count; i++) {
        const Shot *shot = &shots->items[i];
        size_t end = MAX(first, end_of_actions(log, shot));
        FilmCaption caption = {shot->reason, NOT_LISTED};
        caption.is_unchanged = i > 0 && is_same_picture(&shot->picture, &shot[-1].picture);
        caption.omitted_actions = list_actions(lister, first, end, i, shot->action);
        if (shot->action != NO_ACTION)
            caption.action = lister->listed_as[log->actions[shot->action].site];
        *APPEND(lister->film->captions, lister->film->caption_count) = caption;
        first = end;
    }
    if (!shots->count)
        list_actions(lister, 0, log->count, 0, NO_ACTION);
}

void film_describe_actions(const ActionLog *log, const Shots *shots, Film *film)
{
    Lister lister = {log, film, alloc_zeroed(log->files.count * sizeof(StringList)),
                     alloc_bytes(log->site_count * sizeof(int))};
    for (size_t i = 0; i < log->files.count; i++)
        lister.sources[i] = read_lines(log->files.items[i]);
    for (size_t i = 0; i < log->site_count; i++)
        lister.listed_as[i] = NOT_LISTED;
    list_all(&lister, shots);
    for (size_t i = 0; i < log->files.count; i++)
        string_list_free(&lister.sources[i]);
    free(lister.sources);
    free(lister.listed_as);
}
