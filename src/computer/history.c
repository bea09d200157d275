#include "computer/history.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

// Frames between checkpoints. A checkpoint costs about as much as running a few frames, and a
// picture costs a replay from the last one. In the middle of a long run, only a failure needs that.
enum { NEAR_INTERVAL = 32, FAR_INTERVAL = 512 };

// A filmstrip reaches back once or twice so many frames, unless the journal would get too long.
enum { FILM_FRAMES = 3000, FILM_ENTRIES = 2048 };

enum { LONGEST_INSTRUCTION = 64 }; // cycles, with a wait for a video chip

// It is taken at the start of a frame, above the first visible line.
struct Checkpoint {
    int references;
    uint64_t entries; // how many had been applied
    Computer *computer;
    ComputerTime time;
};

static Checkpoint *share(Checkpoint *checkpoint)
{
    if (checkpoint)
        checkpoint->references++;
    return checkpoint;
}

// The analyser cannot follow a reference count, and takes each release for the last.
// NOLINTBEGIN(clang-analyzer-unix.Malloc)
static void release(Checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    assert(checkpoint->references > 0);
    if (--checkpoint->references == 0) {
        computer_free(checkpoint->computer);
        free(checkpoint);
    }
}

// Takes over `old`, which may be NULL, and uses its memory again if nothing else refers to it.
static Checkpoint *new_checkpoint(Checkpoint *old, const Computer *computer, uint64_t entries)
{
    Checkpoint *fresh = old;
    if (!old || old->references > 1) {
        release(old);
        fresh = alloc_zeroed(sizeof *fresh);
        fresh->references = 1;
    }
    fresh->entries = entries;
    fresh->computer = computer_copy(fresh->computer, computer, COPY_HARDWARE);
    fresh->time = computer_time(computer);
    return fresh;
}

static Moment moment_of(const Checkpoint *checkpoint)
{
    return (Moment){checkpoint->time.tick, checkpoint->entries};
}

static void forget_oldest_era(History *history)
{
    Era *eras = history->eras;
    release(history->first);
    history->first = eras[0].end;
    if (moment_is_before(history->origin, moment_of(history->first))) {
        history->origin = moment_of(history->first);
        history->has_forgotten = true;
    }
    journal_free(&eras[0].journal);
    history->era_count--;
    memmove(eras, eras + 1, history->era_count * sizeof *eras);
}

// A restored snapshot copies the journal, so the journal stays short. Its old entries go to an era,
// which is never copied.
static void shorten_journal(History *history)
{
    Journal whole = journal_share(&history->journal);
    journal_may_forget(&history->journal, history->far_older->entries);
    if (history->journal.first == whole.first) {
        journal_free(&whole);
        return;
    }
    if (history->era_count == MOST_ERAS)
        forget_oldest_era(history);
    history->eras[history->era_count++] = (Era){whole, share(history->far_older)};
}

static void take_checkpoint(History *history, const Computer *computer)
{
    Checkpoint *fresh = new_checkpoint(history->older, computer, history->journal.end);
    history->older = history->newer ? history->newer : share(fresh);
    history->newer = fresh;
    const Checkpoint *far = history->far_newer;
    if (!far || fresh->time.frame - far->time.frame >= FILM_FRAMES ||
        fresh->entries - far->entries >= FILM_ENTRIES) {
        release(history->far_older);
        history->far_older = far ? history->far_newer : share(fresh);
        history->far_newer = share(fresh);
    }
    shorten_journal(history);
}

static void clear(History *history)
{
    release(history->older);
    release(history->newer);
    release(history->far_older);
    release(history->far_newer);
    release(history->first);
    for (size_t i = 0; i < history->era_count; i++) {
        journal_free(&history->eras[i].journal);
        release(history->eras[i].end);
    }
    journal_free(&history->journal);
    *history = (History){.replay = history->replay};
}

void history_start(History *history, const Computer *computer)
{
    clear(history);
    take_checkpoint(history, computer);
    history_set_origin(history, computer);
}

void history_set_origin(History *history, const Computer *computer)
{
    release(history->first);
    history->first = share(history->far_newer);
    history->origin = history_now(history, computer);
}

// NOLINTEND(clang-analyzer-unix.Malloc)

void history_free_caches(History *history)
{
    computer_free(history->replay);
    history->replay = NULL;
    history->replay_is_valid = false;
    history->frames_drawn = 0;
}

void history_free(History *history)
{
    clear(history);
    history_free_caches(history);
}

void history_copy(History *to, const History *from)
{
    clear(to);
    to->older = share(from->older);
    to->newer = share(from->newer);
    to->far_older = share(from->far_older);
    to->far_newer = share(from->far_newer);
    to->journal = journal_share(&from->journal);
    to->first = share(from->first);
    to->origin = from->origin;
    for (size_t i = 0; i < from->era_count; i++)
        to->eras[i] = (Era){journal_share(&from->eras[i].journal), share(from->eras[i].end)};
    to->era_count = from->era_count;
    to->has_forgotten = from->has_forgotten;
}

void history_apply(History *history, Computer *computer, const Action *action)
{
    ComputerTime now = computer_time(computer);
    journal_add(&history->journal, &(JournalEntry){now.tick, now.frame, *action});
    computer->system->hardware.apply(computer, action);
}

void history_frame_ended(History *history, const Computer *computer, uint64_t frames_ahead)
{
    uint64_t age = computer_time(computer).frame - history->newer->time.frame;
    uint64_t interval = frames_ahead > NEAR_INTERVAL ? FAR_INTERVAL : NEAR_INTERVAL;
    if (age >= interval)
        take_checkpoint(history, computer);
}

Moment history_now(const History *history, const Computer *computer)
{
    return (Moment){computer_time(computer).tick, history->journal.end};
}

static const Checkpoint *later_before(const Checkpoint *best, const Checkpoint *other, Moment limit)
{
    bool is_better = moment_is_before(moment_of(best), moment_of(other)) &&
                     moment_is_before(moment_of(other), limit);
    return is_better ? other : best;
}

const Computer *history_checkpoint_before(const History *history, Moment moment, Moment *at)
{
    const Checkpoint *const recent[] = {history->far_older, history->far_newer, history->older,
                                        history->newer};
    const Checkpoint *best = history->first;
    for (size_t i = 0; i < history->era_count; i++)
        best = later_before(best, history->eras[i].end, moment);
    for (size_t i = 0; i < COUNT_OF(recent); i++)
        best = later_before(best, recent[i], moment);
    *at = moment_of(best);
    return best->computer;
}

const JournalEntry *history_entry(const History *history, uint64_t number)
{
    for (size_t i = 0; i < history->era_count; i++)
        if (number < history->eras[i].end->entries)
            return journal_entry(&history->eras[i].journal, number);
    return journal_entry(&history->journal, number);
}

// Runs the replay to that frame or tick, with the journal's actions at their times.
static void replay_to(History *history, uint64_t frame, uint64_t tick)
{
    Computer *replay = history->replay;
    const SystemHardware *hardware = &replay->system->hardware;
    for (ComputerTime now = computer_time(replay); now.frame < frame && now.tick < tick;
         now = computer_time(replay)) {
        const JournalEntry *next = journal_entry(&history->journal, history->replayed);
        if (!next) {
            hardware->run(replay, frame, tick);
        } else if (next->tick > now.tick) {
            hardware->run(replay, frame, MIN(next->tick, tick));
        } else {
            hardware->apply(replay, &next->action);
            history->replayed++;
        }
    }
}

// Whether a computer at that time can still be run to the start of `frame`, and to `tick`.
static bool is_before(ComputerTime time, uint64_t frame, uint64_t tick)
{
    return time.tick <= tick &&
           (time.frame < frame || (time.frame == frame && time.is_at_frame_start));
}

static const Checkpoint *last_checkpoint_before(const History *history, uint64_t frame,
                                                uint64_t tick)
{
    const Checkpoint *const later[] = {history->far_newer, history->older, history->newer};
    const Checkpoint *best = history->far_older;
    for (size_t i = 0; i < COUNT_OF(later); i++)
        if (is_before(later[i]->time, frame, tick) && later[i]->time.cycles > best->time.cycles)
            best = later[i];
    return best;
}

static bool replay_is_nearer(const History *history, const Checkpoint *checkpoint, uint64_t frame,
                             uint64_t tick)
{
    if (!history->replay_is_valid)
        return false;
    ComputerTime time = computer_time(history->replay);
    return is_before(time, frame, tick) && time.tick >= checkpoint->time.tick &&
           history->replayed >= checkpoint->entries;
}

// Brings the replay to that frame or tick, from the nearest earlier state that is at hand.
static void seek(History *history, uint64_t frame, uint64_t tick)
{
    const Checkpoint *start = last_checkpoint_before(history, frame, tick);
    if (!replay_is_nearer(history, start, frame, tick)) {
        history->replay = computer_copy(history->replay, start->computer, COPY_HARDWARE);
        history->replayed = start->entries;
        history->replay_is_valid = true;
    }
    replay_to(history, frame, tick);
}

const Computer *history_earliest(const History *history)
{
    return history->far_older->computer;
}

uint64_t history_earliest_entry(const History *history)
{
    return history->far_older->entries;
}

static uint64_t tick_at(const History *history, uint64_t cycles)
{
    return cycles * history_earliest(history)->system->ticks_per_cycle;
}

const Computer *history_at(History *history, uint64_t cycles)
{
    seek(history, UINT64_MAX, tick_at(history, cycles));
    return history->replay;
}

void history_watch(History *history, uint64_t tick, Observer *observer)
{
    assert(history->replay_is_valid);
    const SystemHardware *hardware = &history->replay->system->hardware;
    hardware->observe(history->replay, observer);
    replay_to(history, UINT64_MAX, tick);
    hardware->observe(history->replay, NULL);
}

// Whether the replay still stands where it stopped after drawing that frame. A long call of the
// firmware can put that place past the next frame's start, but no replay could stop earlier.
static bool has_just_drawn(const History *history, uint64_t frames)
{
    return history->frames_drawn != 0 && history->frames_drawn == frames &&
           computer_time(history->replay).tick == history->drawn_until;
}

Picture history_picture(History *history, uint64_t frames, bool with_border)
{
    const Computer *earliest = history_earliest(history);
    const SystemHardware *hardware = &earliest->system->hardware;
    if (frames == 0)
        return hardware->picture(earliest, with_border); // a checkpoint never draws
    if (history->frames_drawn != frames) {
        if (!has_just_drawn(history, frames - 1))
            seek(history, frames - 1, UINT64_MAX);
        hardware->draw(history->replay);
        replay_to(history, frames, UINT64_MAX);
        history->frames_drawn = frames;
        history->drawn_until = computer_time(history->replay).tick;
    }
    return hardware->picture(history->replay, with_border);
}

// Faults come in runs. To go back from the last one would need a replay from a checkpoint, so the
// replay goes on from where it is if it can.
Location history_location_before(History *history, uint64_t cycles)
{
    uint64_t start = tick_at(history, cycles - MIN(cycles, LONGEST_INSTRUCTION));
    if (history->replay_is_valid && computer_time(history->replay).cycles < cycles)
        start = MAX(start, computer_time(history->replay).tick);
    seek(history, UINT64_MAX, start);
    const Computer *replay = history->replay;
    Location location = computer_locate(replay, computer_cpu(replay).pc);
    while (computer_time(replay).cycles < cycles) {
        location = computer_locate(replay, computer_cpu(replay).pc);
        replay_to(history, UINT64_MAX, computer_time(replay).tick + 1);
    }
    return location;
}
