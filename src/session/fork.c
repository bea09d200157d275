#include "session/fork.h"

#include <string.h>

// No computer shows fewer frames in a second.
enum { LOWEST_FRAME_RATE = 48 };

Fork fork_at(Session *session, uint64_t cycles)
{
    History *history = &session->now.history;
    Computer *computer = computer_copy(NULL, history_at(history, cycles), COPY_HARDWARE);
    return (Fork){computer, &history->journal, history->replayed};
}

Fork fork_before_frame(Session *session, uint64_t frames)
{
    const System *system = session_system(session);
    ComputerTime now = computer_time(session->now.computer);
    uint64_t frames_back = now.frame - MIN(frames, now.frame) + 1;
    uint64_t cycles_back = frames_back * (system->hz / LOWEST_FRAME_RATE);
    uint64_t frame_start = now.frame_tick / system->ticks_per_cycle;
    return fork_at(session, frame_start - MIN(frame_start, cycles_back));
}

// After a power cycle, `first_cycle` no longer tells when the program was started.
Fork fork_at_hand_over(Session *session)
{
    ProgramStatus status = computer_status(session->now.computer);
    uint64_t cycles = session->now.first_cycle;
    Fork fork =
        fork_at(session, cycles <= computer_time(session->now.computer).cycles ? cycles : 0);
    if (status.has_started)
        fork_run(&fork, status.started_in, NO_TICK);
    return fork;
}

Fork fork_copy(const Fork *fork)
{
    Fork copy = *fork;
    copy.computer = computer_copy(NULL, fork->computer, COPY_HARDWARE);
    return copy;
}

void fork_free(Fork *fork)
{
    computer_free(fork->computer);
    *fork = (Fork){0};
}

void fork_add_nudge(Fork *fork, Nudge nudge)
{
    assert(fork->nudge_count < FORK_MOST_NUDGES);
    assert(!fork->nudge_count || fork->nudges[fork->nudge_count - 1].tick <= nudge.tick);
    fork->nudges[fork->nudge_count++] = nudge;
}

// Applies the journal's entries that are due, and returns the tick of the next.
static uint64_t apply_entries(Fork *fork, uint64_t now)
{
    for (;; fork->next_entry++) {
        const JournalEntry *entry = journal_entry(fork->journal, fork->next_entry);
        if (!entry)
            return NO_TICK;
        int64_t due = (int64_t)entry->tick + fork->delay;
        if (due > (int64_t)now)
            return (uint64_t)due;
        fork->computer->system->hardware.apply(fork->computer, &entry->action);
    }
}

// The same for the nudges.
static uint64_t apply_nudges(Fork *fork, uint64_t now)
{
    while (fork->nudge_count && fork->nudges[0].tick <= now) {
        fork->nudges[0].apply(fork->computer, fork->nudges[0].context, fork->nudges[0].amount);
        fork->nudge_count--;
        memmove(fork->nudges, fork->nudges + 1, fork->nudge_count * sizeof(Nudge));
    }
    return fork->nudge_count ? fork->nudges[0].tick : NO_TICK;
}

// The nudges come first, so that a value that the script sets at the same time wins.
void fork_run(Fork *fork, uint64_t frame, uint64_t tick)
{
    for (;;) {
        ComputerTime now = computer_time(fork->computer);
        uint64_t next_nudge = apply_nudges(fork, now.tick);
        uint64_t next_entry = apply_entries(fork, now.tick);
        if (now.frame >= frame || now.tick >= tick)
            return;
        uint64_t next = MIN(next_nudge, next_entry);
        fork->computer->system->hardware.run(fork->computer, frame, MIN(next, tick));
    }
}

void fork_watch(Fork *fork, uint64_t tick, Observer *observer)
{
    const SystemHardware *hardware = &fork->computer->system->hardware;
    hardware->observe(fork->computer, observer);
    fork_run(fork, UINT64_MAX, tick);
    hardware->observe(fork->computer, NULL);
}

Picture fork_picture(Fork *fork, uint64_t frames, ScreenView view)
{
    const SystemHardware *hardware = &fork->computer->system->hardware;
    ComputerTime now = computer_time(fork->computer);
    if (now.frame >= frames || (now.frame + 1 == frames && !now.is_at_frame_start))
        return (Picture){0};
    fork_run(fork, frames - 1, NO_TICK);
    if (view.hides_sprites && hardware->draw_without_sprites)
        hardware->draw_without_sprites(fork->computer);
    else
        hardware->draw(fork->computer);
    fork_run(fork, frames, NO_TICK);
    return hardware->picture(fork->computer, view.with_border);
}

typedef struct {
    Recorder recorder;
    const Computer *computer;
} Listener;

static void note_write(void *context, SoundChip chip, unsigned number, uint8_t value)
{
    Listener *listener = context;
    recorder_note_write(&listener->recorder, listener->computer, chip, number, value);
}

Recording fork_record(Fork *fork, uint64_t from, uint64_t to)
{
    fork_run(fork, UINT64_MAX, from);
    Listener listener = {.computer = fork->computer};
    Snapshot start = {fork->computer};
    history_start(&start.history, fork->computer);
    recorder_start(&listener.recorder, &start);
    history_free(&start.history);
    fork_watch(fork, to, &(Observer){.context = &listener, .sound = note_write});
    return recorder_stop(&listener.recorder, fork->computer);
}

Picture fork_past_picture(Session *session, uint64_t frames_back, ScreenView view)
{
    uint64_t now = computer_time(session->now.computer).frame;
    if (!frames_back && (!view.hides_sprites || !now))
        return snapshot_picture(&session->now, view.with_border);
    uint64_t frames = now - MIN(now, frames_back);
    Fork fork = fork_before_frame(session, frames);
    Picture picture = fork_picture(&fork, frames, view);
    fork_free(&fork);
    return picture;
}

uint64_t fork_frame_ticks(const Computer *computer)
{
    SoundState sound;
    computer->system->hardware.read_sound(computer, &sound);
    return (uint64_t)sound.frame_cycles * computer->system->ticks_per_cycle;
}
