#include "golden/first_screen.h"

#include <string.h>

#include "computer/interpreter.h"
#include "image/likeness.h"

static MediaKind kind_of(const Session *session)
{
    return session_system(session)->program->facts(session->now.computer).kind;
}

// Gives a fork at the program's start, with its CPU stopped for good.
static bool fork_idle_program(Session *session, Fork *fork)
{
    static const Journal no_entries;
    ProgramStatus status = computer_status(session->now.computer);
    MediaKind kind = kind_of(session);
    if (!status.has_started || status.only_shows || kind == MEDIA_NONE)
        return false;
    *fork = fork_at_hand_over(session);
    Computer *computer = fork->computer;
    bool has_no_loader = kind == MEDIA_CARTRIDGE || kind == MEDIA_DOS_PROGRAM ||
                         kind == MEDIA_BINARY || interpreter_state(computer).runs_program;
    if (!has_no_loader || computer_time(computer).frame != status.started_in) {
        fork_free(fork);
        return false;
    }
    const System *system = computer->system;
    unsigned halted = cpu_register_number(system->cpu, "halted");
    system->hardware.apply(computer, &(Action){ACTION_MASK_INTERRUPTS, 0, 1});
    system->hardware.apply(computer, &(Action){ACTION_SET_REGISTER, halted, 1});
    fork->journal = &no_entries;
    return true;
}

Picture first_screen_picture(Session *session, ScreenView view)
{
    Fork fork;
    if (!fork_idle_program(session, &fork))
        return (Picture){0};
    Picture picture = fork_picture(&fork, computer_time(fork.computer).frame + 2, view);
    fork_free(&fork);
    return picture;
}

bool first_screen_has_same_text(Session *session)
{
    Fork fork;
    if (!fork_idle_program(session, &fork))
        return false;
    ScreenText first, now;
    const SystemHardware *hardware = &session_system(session)->hardware;
    hardware->read_text(fork.computer, &first);
    hardware->read_text(session->now.computer, &now);
    fork_free(&fork);
    bool is_same = first.rows == now.rows && first.columns == now.columns;
    for (int row = 0; is_same && row < now.rows; row++)
        is_same = memcmp(first.tiles[row], now.tiles[row], (size_t)now.columns) == 0;
    return is_same;
}

bool first_screen_is_all(const Session *session)
{
    ProgramStatus status = computer_status(session->now.computer);
    return kind_of(session) != MEDIA_NONE && !status.has_started;
}

bool first_screen_is_shown(const Picture *first, const Picture *picture)
{
    Recolouring recolouring;
    return picture_has_size_of(first, picture) &&
           likeness_find_recolouring(first, picture, &recolouring) && !recolouring.merges;
}
