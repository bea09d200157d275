#include "computer/playback.h"

Playback playback_open(const History *history, Moment moment)
{
    Moment start;
    const Computer *checkpoint = history_checkpoint_before(history, moment, &start);
    Playback playback = {history, computer_copy(NULL, checkpoint, COPY_HARDWARE), start.entries};
    playback_run(&playback, moment);
    return playback;
}

Playback playback_copy(const Playback *playback)
{
    Playback copy = *playback;
    copy.computer = computer_copy(NULL, playback->computer, COPY_HARDWARE);
    return copy;
}

void playback_close(Playback *playback)
{
    computer_free(playback->computer);
    *playback = (Playback){0};
}

Moment playback_now(const Playback *playback)
{
    return (Moment){computer_time(playback->computer).tick, playback->entries};
}

const Action *playback_due_action(const Playback *playback, Moment end)
{
    Moment now = playback_now(playback);
    const JournalEntry *next = history_entry(playback->history, now.entries);
    return next && next->tick <= now.tick && moment_is_before(now, end) ? &next->action : NULL;
}

void playback_apply(Playback *playback)
{
    const JournalEntry *next = history_entry(playback->history, playback->entries++);
    assert(next);
    playback->computer->system->hardware.apply(playback->computer, &next->action);
}

const Action *playback_run_to_action(Playback *playback, Moment end)
{
    Computer *computer = playback->computer;
    while (!playback_due_action(playback, end) && computer_time(computer).tick < end.tick) {
        const JournalEntry *next = history_entry(playback->history, playback->entries);
        computer->system->hardware.run(computer, UINT64_MAX,
                                       next ? MIN(next->tick, end.tick) : end.tick);
    }
    return playback_due_action(playback, end);
}

void playback_run(Playback *playback, Moment end)
{
    while (playback_run_to_action(playback, end))
        playback_apply(playback);
}

void playback_observe(Playback *playback, Observer *observer)
{
    playback->computer->system->hardware.observe(playback->computer, observer);
}
