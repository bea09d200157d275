#include "commands/import/dry_run.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/sort.h"
#include "systems/msx/computer.h"

// A real Z80 sets some undocumented flags that openMSX does not, and those can end up on the stack.
enum { MOST_DIFFERING_BYTES = 8 };

enum { PORT_PSG_READ = 0xA2, KEYBOARD_ROW_BITS = 0x0F, UNWRITTEN_RAM = 0xFF };

// The sources of input are the rows of the keyboard, and both joysticks together.
enum { JOYSTICKS = KEYBOARD_ROWS, SOURCES };

typedef struct {
    Msx *msx;
    const Inputs *inputs;
    CuedInput *cued;
    size_t played, first_of_frame;
    uint64_t frame_began_at;
    uint64_t read_at[SOURCES]; // when each source was last read
} DryRun;

static void note_read(void *context, uint8_t port, uint8_t value)
{
    DryRun *dry_run = context;
    const Msx *msx = dry_run->msx;
    unsigned row = msx->ppi.pins[PPI_C] & KEYBOARD_ROW_BITS;
    (void)value;
    if (port == PORT_PSG_READ)
        dry_run->read_at[JOYSTICKS] = msx->cpu.time;
    else if (row < KEYBOARD_ROWS)
        dry_run->read_at[row] = msx->cpu.time;
}

static bool was_read_since(const DryRun *dry_run, const Action *action, uint64_t time)
{
    if (action->kind == ACTION_SET_KEYS)
        return dry_run->read_at[action->where] > time;
    if (action->kind == ACTION_SET_JOYSTICK)
        return dry_run->read_at[JOYSTICKS] > time;
    return true; // The action is a poke, and the program may read memory at any time.
}

// An input that was not read in the rest of its frame moves to the start of the next frame.
static void end_frame(DryRun *dry_run)
{
    for (size_t i = dry_run->first_of_frame; i < dry_run->played; i++) {
        Cue *cue = &dry_run->cued[i].cue;
        if (cue->cycles && !was_read_since(dry_run, &dry_run->inputs->items[i].action,
                                           dry_run->frame_began_at + cue->cycles))
            *cue = (Cue){cue->frame + 1, 0};
    }
    dry_run->first_of_frame = dry_run->played;
    dry_run->frame_began_at = dry_run->msx->cpu.time;
}

static Cue run_to(DryRun *dry_run, uint64_t time)
{
    Msx *msx = dry_run->msx;
    while (msx->cpu.time < time) {
        uint64_t next = msx->vdp.frame + 1;
        msx_run(msx, next, time * Z80_CYCLE_TICKS);
        if (msx->vdp.frame == next)
            end_frame(dry_run);
    }
    return (Cue){msx->vdp.frame, msx->cpu.time - dry_run->frame_began_at};
}

static void play_to(DryRun *dry_run, uint64_t time)
{
    while (dry_run->played < dry_run->inputs->count &&
           dry_run->inputs->items[dry_run->played].tick < time * Z80_CYCLE_TICKS) {
        const JournalEntry *input = &dry_run->inputs->items[dry_run->played];
        Cue cue = run_to(dry_run, input->tick / Z80_CYCLE_TICKS);
        if (!was_read_since(dry_run, &input->action, dry_run->frame_began_at))
            cue.cycles = 0;
        dry_run->cued[dry_run->played] = (CuedInput){cue, dry_run->played};
        dry_run->played++;
        msx_apply(dry_run->msx, &input->action);
    }
}

static size_t count_differing_bytes(const Msx *msx, const FileData *ram)
{
    size_t differing = 0;
    for (size_t at = 0; at < MIN(ram->size, sizeof msx->ram); at++) {
        size_t segment = at / MSX_PAGE_SIZE;
        bool is_used = msx->used_segments >> segment & 1;
        if (ram->bytes[at] != (is_used ? msx->ram[segment][at % MSX_PAGE_SIZE] : UNWRITTEN_RAM))
            differing++;
    }
    return differing;
}

static bool check_state(const Msx *msx, const ReplayState *state, Error *error)
{
    const Z80 *cpu = &msx->cpu;
    size_t differing = count_differing_bytes(msx, &state->ram);
    if (differing <= MOST_DIFFERING_BYTES && cpu->pc == state->pc && cpu->sp == state->sp &&
        cpu->bc == state->bc && cpu->de == state->de && cpu->hl == state->hl)
        return true;
    return FAIL(
        error,
        "msxtest does not reach the state that the replay has for frame %" PRIu64
        ": PC is %04Xh in msxtest and %04Xh in the replay, and %zu bytes of RAM differ. The "
        "cartridge may have read its SRAM, or openMSX may not have had its default setup",
        msx->vdp.frame, cpu->pc, state->pc, differing);
}

static int by_cue(const void *a, const void *b)
{
    const CuedInput *x = a, *y = b;
    if (x->cue.frame != y->cue.frame)
        return COMPARE_NUMBERS(x->cue.frame, y->cue.frame);
    if (x->cue.cycles != y->cue.cycles)
        return COMPARE_NUMBERS(x->cue.cycles, y->cue.cycles);
    return COMPARE_NUMBERS(x->input, y->input);
}

bool import_dry_run(Session *session, const Replay *replay, const Inputs *inputs, CuedInput *cued,
                    Cue *end, Error *error)
{
    DryRun dry_run = {msx_of(session->now.computer), inputs, cued};
    Observer observer = {.context = &dry_run, .in = note_read};
    observer.watched_ports[MSX_PORT_KEYBOARD] = true;
    observer.watched_ports[PORT_PSG_READ] = true;
    msx_observe(dry_run.msx, &observer, NULL);
    uint64_t checked_at = replay_cycle(MIN(replay->state.tick, replay->last_tick));
    play_to(&dry_run, checked_at);
    run_to(&dry_run, checked_at);
    bool ok = true;
    if (checked_at && replay->state.tick <= replay->last_tick)
        ok = check_state(dry_run.msx, &replay->state, error);
    play_to(&dry_run, UINT64_MAX);
    *end = run_to(&dry_run, replay_cycle(replay->last_tick));
    sort_stable(cued, inputs->count, sizeof *cued, by_cue);
    session_update_traps(session);
    return ok;
}
