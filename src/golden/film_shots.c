#include "golden/film_shots.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "golden/film_scenes.h"

// A strip with few actions and scenes is filled up to the least number.
enum { LEAST_SHOTS = 9, MOST_SHOTS = 16, SHOTS_FOR_SCENES = 6 };

// The search for scenes looks at evenly spaced frames.
enum { MOST_SAMPLES = 500, LEAST_SAMPLE_INTERVAL = 10, INTERVALS_OFFERED = 64 };

// How long a program usually needs to show a poke, and a press of a key.
enum { FRAMES_TO_SHOW_CHANGE = 2, FRAMES_TO_SHOW_PRESS = 8 };

// A frame's claim is its weight times its distance from the frames that are already chosen.
enum { WEIGHT_OF_REPEAT = 1, WEIGHT_OF_PRESS = 256, WEIGHT_OF_FAILURE = 1 << 28 };
static const uint64_t weights[SCRIPT_ACTION_KIND_COUNT] = {
    [SCRIPT_ACTION_RUN] = 512,     [SCRIPT_ACTION_WAIT] = 1024,        [SCRIPT_ACTION_INPUT] = 1024,
    [SCRIPT_ACTION_CHANGE] = 1024, [SCRIPT_ACTION_EXPECTATION] = 4096, [SCRIPT_ACTION_JUMP] = 2048};

// The pictures on the two sides of a jump are not alike, so they count as this far apart.
enum { FRAMES_OF_JUMP = 64 };

static Shot shot_in(const Clip *clip, uint64_t frame, FilmReason reason)
{
    return (Shot){{clip->take, frame}, reason, NO_ACTION, clip->frames_before + frame - clip->from};
}

static void remove_shot(Shots *shots, size_t index)
{
    picture_free(&shots->items[index].picture);
    shots->count--;
    memmove(&shots->items[index], &shots->items[index + 1], (shots->count - index) * sizeof(Shot));
}

// Offers must come in order. Of two for the same frame, the later action names the picture.
static void offer(Shots *offers, Trace *trace, TraceTime time, size_t action, uint64_t weight)
{
    const Clip *clip = trace_find_clip(trace, time);
    if (!clip)
        return;
    Shot shot = shot_in(clip, time.frame, FILM_AT_ACTION);
    shot.action = action;
    shot.worth = weight;
    if (offers->count && offers->items[offers->count - 1].position == shot.position) {
        offers->count--;
        shot.worth = MAX(weight, offers->items[offers->count].worth);
    }
    *APPEND(offers->items, offers->count) = shot;
}

// An action that takes no time, such as a poke, shows only while the next action runs.
static uint64_t frame_that_shows(const ActionLog *log, size_t index)
{
    const ScriptAction *action = &log->actions[index];
    ScriptActionKind kind = action_log_site(log, index)->kind;
    bool changes = kind == SCRIPT_ACTION_INPUT || kind == SCRIPT_ACTION_CHANGE;
    if (!changes || action->failed || action->end_frame > action->start.frame ||
        index + 1 == log->count)
        return action->end_frame;
    const ScriptAction *next = action + 1;
    if (next->start.take != action->start.take)
        return action->end_frame;
    return MIN(action->end_frame + FRAMES_TO_SHOW_CHANGE, next->end_frame);
}

static void offer_actions(Shots *offers, Trace *trace)
{
    const ActionLog *log = &trace->log;
    for (size_t i = 0; i < log->count; i++) {
        const ScriptAction *action = &log->actions[i];
        uint64_t weight = WEIGHT_OF_REPEAT;
        if (action->failed || (i + 1 < log->count && action[1].failed))
            weight = WEIGHT_OF_FAILURE;
        else if (action->is_first_of_site)
            weight = weights[action_log_site(log, i)->kind];
        offer(offers, trace, (TraceTime){action->start.take, frame_that_shows(log, i)}, i, weight);
    }
}

static Shots evenly_spaced(const Trace *trace, uint64_t most, uint64_t least_interval)
{
    uint64_t frames = 0;
    for (size_t i = 0; i < trace->clip_count; i++)
        frames += trace->clips[i].to - trace->clips[i].from + 1;
    uint64_t interval = MAX((frames + most - 1) / most, least_interval);
    Shots shots = {0};
    for (const Clip *clip = trace->clips; clip < trace->clips + trace->clip_count; clip++) {
        for (uint64_t frame = clip->from + interval - 1; frame <= clip->to; frame += interval) {
            Shot *shot = APPEND(shots.items, shots.count);
            *shot = shot_in(clip, frame, FILM_AT_INTERVAL);
            shot->worth = WEIGHT_OF_REPEAT;
        }
    }
    return shots;
}

static uint64_t frames_between(const Shot *a, const Shot *b)
{
    uint64_t frames = MAX(a->position, b->position) - MIN(a->position, b->position);
    return a->time.take == b->time.take ? frames : frames + FRAMES_OF_JUMP;
}

// The start of the test counts as chosen, because its picture is seldom of use. Once the strip is
// long enough, a loop's repeat can only fill a wide gap. The first of the chosen is the test's end.
static uint64_t claim_of(const Shot *offered, const Shots *chosen)
{
    uint64_t distance = offered->position + 1;
    for (size_t i = 0; i < chosen->count; i++)
        distance = MIN(distance, frames_between(offered, &chosen->items[i]));
    bool fills_wide_gap = distance > chosen->items[0].position / LEAST_SHOTS;
    if (offered->worth == WEIGHT_OF_REPEAT && chosen->count >= LEAST_SHOTS && !fills_wide_gap)
        return 0;
    return distance * offered->worth;
}

// Moves the offers with the strongest claims to `chosen`. The earlier choice is worth more.
static void choose(Shots *chosen, Shots *offers, size_t wanted)
{
    while (chosen->count < wanted) {
        const Shot *best = NULL;
        uint64_t strongest = 0;
        for (size_t i = 0; i < offers->count; i++) {
            uint64_t claim = claim_of(&offers->items[i], chosen);
            if (claim > strongest) {
                strongest = claim;
                best = &offers->items[i];
            }
        }
        if (!best)
            break;
        Shot shot = *best;
        shot.worth = MOST_SHOTS - chosen->count;
        *APPEND(chosen->items, chosen->count) = shot;
    }
    shots_free(offers);
}

static Shots choose_frames(Trace *trace, const TraceTime *presses, size_t press_count)
{
    const Clip *last = &trace->clips[trace->clip_count - 1];
    Shots chosen = {0}, offers = {0};
    offer_actions(&offers, trace);
    for (size_t i = 0; i < press_count && !trace->log.count; i++)
        offer(&offers, trace, (TraceTime){presses[i].take, presses[i].frame + FRAMES_TO_SHOW_PRESS},
              NO_ACTION, WEIGHT_OF_PRESS);
    Shot end = shot_in(last, last->to, FILM_AT_END);
    if (offers.count && offers.items[offers.count - 1].position == end.position)
        end.action = offers.items[offers.count - 1].action;
    *APPEND(chosen.items, chosen.count) = end;
    choose(&chosen, &offers, MOST_SHOTS);
    offers = evenly_spaced(trace, INTERVALS_OFFERED, 1);
    choose(&chosen, &offers, LEAST_SHOTS);
    return chosen;
}

static int by_position(const void *a, const void *b)
{
    return COMPARE_NUMBERS(((const Shot *)a)->position, ((const Shot *)b)->position);
}

static size_t count_shots(const Shots *shots, FilmReason reason)
{
    size_t count = 0;
    for (size_t i = 0; i < shots->count; i++)
        if (shots->items[i].reason == reason)
            count++;
    return count;
}

// Removes the shots of that reason that are worth least, until `kept` of them or `total` in all are
// left.
static void trim(Shots *shots, FilmReason reason, size_t kept, size_t total)
{
    while (shots->count > total && count_shots(shots, reason) > kept) {
        size_t worst = 0;
        uint64_t least = UINT64_MAX;
        for (size_t i = 0; i < shots->count; i++) {
            if (shots->items[i].reason == reason && shots->items[i].worth <= least) {
                least = shots->items[i].worth;
                worst = i;
            }
        }
        remove_shot(shots, worst);
    }
}

// Goes through the frames in their order, and keeps those that were chosen or begin a scene.
typedef struct {
    Trace *trace;
    Clip *clip; // that is being replayed, or NULL
    SceneFinder scenes;
    Shot pending; // It is judged when the picture after it is known.
    bool pending_was_chosen;
    Shots taken;
} Camera;

static void judge_pending(Camera *camera, const Picture *next)
{
    Shot shot = camera->pending;
    if (!shot.picture.pixels)
        return;
    unsigned novelty = scene_finder_judge(&camera->scenes, &shot.picture, next);
    if (novelty && shot.reason == FILM_AT_INTERVAL) {
        shot.reason = FILM_AT_SCENE;
        shot.worth = novelty;
    }
    if (novelty || camera->pending_was_chosen)
        *APPEND(camera->taken.items, camera->taken.count) = shot;
    else
        picture_free(&shot.picture);
    trim(&camera->taken, FILM_AT_SCENE, MOST_SHOTS, 0);
}

static void shoot(Camera *camera, Shot shot, bool was_chosen)
{
    Clip *clip = trace_find_clip(camera->trace, shot.time);
    assert(clip);
    if (camera->clip && camera->clip != clip)
        history_free_caches(&camera->clip->history);
    camera->clip = clip;
    shot.picture = clip_picture(clip, shot.time.frame);
    judge_pending(camera, &shot.picture);
    camera->pending = shot;
    camera->pending_was_chosen = was_chosen;
}

// The last of the chosen frames is the last of the trace, so no sample comes after it.
static Shots shoot_all(Trace *trace, const Shots *chosen)
{
    Shots samples = evenly_spaced(trace, MOST_SAMPLES, LEAST_SAMPLE_INTERVAL);
    Camera camera = {trace};
    size_t sample = 0;
    for (const Shot *shot = chosen->items; shot < chosen->items + chosen->count; shot++) {
        for (; sample < samples.count && samples.items[sample].position <= shot->position; sample++)
            if (samples.items[sample].position < shot->position)
                shoot(&camera, samples.items[sample], false);
        shoot(&camera, *shot, true);
    }
    judge_pending(&camera, &camera.pending.picture);
    scene_finder_free(&camera.scenes);
    shots_free(&samples);
    return camera.taken;
}

static size_t action_that_ran(const ActionLog *log, TraceTime time)
{
    for (size_t i = 0; i < log->count; i++) {
        const ScriptAction *action = &log->actions[i];
        if (action->start.take == time.take && action->start.frame < time.frame &&
            time.frame <= action->end_frame)
            return i;
    }
    return NO_ACTION;
}

Shots shots_take(Trace *trace, const TraceTime *presses, size_t press_count)
{
    if (!trace->clip_count)
        return (Shots){0};
    Shots chosen = choose_frames(trace, presses, press_count);
    sort_stable(chosen.items, chosen.count, sizeof(Shot), by_position);
    Shots shots = shoot_all(trace, &chosen);
    shots_free(&chosen);
    trim(&shots, FILM_AT_INTERVAL, 0, LEAST_SHOTS);
    trim(&shots, FILM_AT_SCENE, SHOTS_FOR_SCENES, MOST_SHOTS);
    trim(&shots, FILM_AT_ACTION, 0, MOST_SHOTS);
    for (size_t i = 0; i < shots.count; i++)
        if (shots.items[i].action == NO_ACTION)
            shots.items[i].action = action_that_ran(&trace->log, shots.items[i].time);
    return shots;
}

void shots_free(Shots *shots)
{
    for (size_t i = 0; i < shots->count; i++)
        picture_free(&shots->items[i].picture);
    free(shots->items);
    *shots = (Shots){0};
}
