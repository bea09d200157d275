#include "session/session.h"

#include <stddef.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "formats/symbols/files.h"
#include "session/lines.h"

enum { FRAMES_BETWEEN_CLOCK_CHECKS = 256 };

uint64_t session_frame(const Session *session)
{
    return computer_time(session->now.computer).frame - session->now.first_frame;
}

uint64_t session_cycles(const Session *session)
{
    return computer_time(session->now.computer).cycles - session->now.first_cycle;
}

bool session_load_symbols(Session *session, Error *error)
{
    if (!session->symbols)
        session->symbols = symbols_open(NULL, session->now.computer->program_path, error);
    return session->symbols != NULL;
}

const Symbols *session_symbols(Session *session)
{
    static const Symbols none;
    Error unused;
    if (!session->symbols && !session->symbols_are_bad)
        session->symbols_are_bad = !session_load_symbols(session, &unused);
    return session->symbols ? session->symbols : &none;
}

// A user may take a variable of an interpreted program for a symbol.
static bool fail_unknown_symbol(const Computer *computer, const char *name, Error *error)
{
    const SystemInterpreter *interpreter = computer->system->interpreter;
    if (interpreter_line_address(computer))
        error_set(error,
                  "'%s' is not a location. Write a line of the %s program as in \"line 100\". For "
                  "a variable, use m:get, m:set or m:on_change. As a symbol: %s",
                  name, interpreter->language, error->text);
    return false;
}

bool session_resolve(Session *session, const char *expression, SymbolValue *value, Error *error)
{
    uint16_t line = 0, address = 0;
    if (lines_parse(expression, &line)) {
        bool exists = lines_find(session->now.computer, line, &address, error);
        *value = (SymbolValue){address, NO_BANK};
        return exists;
    }
    if (!session_load_symbols(session, error))
        return false;
    const Symbol *standard = session_system(session)->memory->standard_symbols;
    return symbols_resolve(session->symbols, standard, expression, value, error) ||
           fail_unknown_symbol(session->now.computer, expression, error);
}

char *session_describe(Session *session, Location location)
{
    return location_describe(session_symbols(session), session->now.computer, location);
}

_Static_assert(offsetof(Session, harness) == 0, "a harness can be cast to its session");

static void harness_report(Harness *harness, const Fault *fault)
{
    session_add_fault((Session *)harness, fault);
}

static bool harness_count_again(Harness *harness, const Rule *rule, Location location)
{
    return session_count_again((Session *)harness, rule, location);
}

static void harness_update_traps(Harness *harness)
{
    session_update_traps((Session *)harness);
}

static const Symbols *harness_symbols(Harness *harness)
{
    return session_symbols((Session *)harness);
}

static Elapsed harness_elapsed(const Harness *harness)
{
    const Session *session = (const Session *)harness;
    if (harness->is_booting)
        return (Elapsed){0};
    return (Elapsed){session_frame(session), session_cycles(session)};
}

static bool harness_run_frames(Harness *harness, uint64_t frames, Error *error)
{
    return session_run((Session *)harness, frames, error);
}

static bool harness_run_cycles(Harness *harness, uint64_t cycles, Error *error)
{
    return session_run_cycles((Session *)harness, cycles, error);
}

Session *session_new(void)
{
    Session *session = alloc_zeroed(sizeof *session);
    session->harness = (Harness){.history = &session->now.history,
                                 .findings = &session->findings,
                                 .report = harness_report,
                                 .count_again = harness_count_again,
                                 .update_traps = harness_update_traps,
                                 .symbols = harness_symbols,
                                 .elapsed = harness_elapsed,
                                 .run_frames = harness_run_frames,
                                 .run_cycles = harness_run_cycles};
    session->references = 1;
    session->now.stopped_at = session->now.hooked_at = NO_TICK;
    return session;
}

Session *session_share(Session *session)
{
    session->references++;
    return session;
}

void session_release(Session *session)
{
    if (!session)
        return;
    assert(session->references > 0);
    if (--session->references > 0)
        return;
    if (session->instrument)
        session->instrument->free(session->instrument);
    snapshot_free(&session->now);
    findings_free(&session->findings);
    recording_free(&session->recorder.recording);
    symbols_release(session->symbols);
    free(session->allowances);
    free(session);
}

bool session_check_free(const Session *session, Error *error)
{
    if (session->running)
        return FAIL(error, "a hook cannot run its machine or move the machine to another time. Set "
                           "a variable in the hook, and wait for that variable with m:wait");
    return true;
}

bool session_check_may_restore(const Session *session, Error *error)
{
    if (!session_check_free(session, error))
        return false;
    if (session->recorder.active)
        return FAIL(
            error, "a machine cannot go back or be switched off while its sound is being recorded");
    return true;
}

static bool tell_instrument(Session *session, bool frame_has_ended, Error *error)
{
    Instrument *instrument = session->instrument;
    return !instrument || instrument->stopped(instrument, frame_has_ended, error);
}

// A picture is quick only near a checkpoint, so checkpoints must be close while one may be wanted.
static bool may_look_at_pictures(const Session *session)
{
    return session->rules_may_look_at_pictures ||
           (session->instrument && session->instrument->may_look_at_pictures);
}

static bool end_frame(Session *session, uint64_t frame, uint64_t frames_ahead, Error *error)
{
    Snapshot *now = &session->now;
    if (session->trace && !session->harness.is_booting)
        trace_frame_ended(session->trace, now);
    history_frame_ended(&now->history, now->computer,
                        may_look_at_pictures(session) ? 0 : frames_ahead);
    session->rules_may_look_at_pictures = session_system(session)->rules->end_frame(now->computer);
    if (!tell_instrument(session, true, error))
        return false;
    if (session->failure || frame % FRAMES_BETWEEN_CLOCK_CHECKS != 0)
        return true;
    return time_limit_check(session->time_limit, error);
}

typedef struct {
    uint64_t frames, tick; // the run ends at the earlier of the two
    bool is_certain;       // it is expected to last all its frames
} RunLength;

static bool run_frames(Session *session, RunLength length, Error *error)
{
    Computer *computer = session->now.computer;
    ComputerTime time = computer_time(computer);
    while (length.frames && time.tick < length.tick && !session->arrived && !session->failure) {
        uint64_t next = time.frame + 1;
        session->stopping = false;
        computer->system->hardware.run(computer, next, length.tick);
        time = computer_time(computer);
        if (time.frame == next) {
            length.frames--;
            if (!end_frame(session, next, length.is_certain ? length.frames : 0, error))
                return false;
        } else if (!tell_instrument(session, false, error)) {
            return false;
        }
    }
    return true;
}

static bool run(Session *session, RunLength length, Error *error)
{
    if (!session_check_free(session, error))
        return false;
    session->arrived = false;
    if (length.frames)
        session->now.at_entry = false;
    session->running = true;
    bool ran = run_frames(session, length, error);
    session->running = false;
    if (ran)
        return session_take_failure(session, error);
    Error less_important;
    session_take_failure(session, &less_important);
    return false;
}

bool session_run(Session *session, uint64_t frames, Error *error)
{
    return run(session, (RunLength){frames, NO_TICK, .is_certain = true}, error);
}

bool session_run_cycles(Session *session, uint64_t cycles, Error *error)
{
    uint64_t ticks_per_cycle = session_system(session)->ticks_per_cycle;
    uint64_t ticks = MIN(cycles, UINT64_MAX / 2 / ticks_per_cycle) * ticks_per_cycle;
    uint64_t end = computer_time(session->now.computer).tick + ticks;
    return run(session, (RunLength){UINT64_MAX, end}, error);
}

bool session_step(Session *session, Error *error)
{
    uint64_t end = computer_time(session->now.computer).tick + 1;
    return run(session, (RunLength){UINT64_MAX, end}, error);
}

bool session_run_to(Session *session, const MemoryRange *range, uint64_t frames, Error *error)
{
    Snapshot *now = &session->now;
    if (!session_check_free(session, error))
        return false;
    Location next = computer_locate(now->computer, computer_cpu(now->computer).pc);
    if (now->at_entry && range_holds(range, session_symbols(session), now->computer, next)) {
        now->at_entry = false;
        session->arrived = true;
        return true;
    }
    session->breakpoint = range;
    session_update_traps(session);
    bool ok = run(session, (RunLength){frames, NO_TICK}, error);
    session->breakpoint = NULL;
    session_update_traps(session);
    return ok;
}

uint8_t session_peek(Session *session, MemoryView view, uint16_t address)
{
    const Computer *computer = session->now.computer;
    UnwrittenPeeks *peeks = &session->unwritten_peeks;
    uint8_t value = computer->system->hardware.peek(computer, view, address);
    if (!session->harness.tracks_writes ||
        !computer->system->rules->is_unwritten(computer, view, address))
        return value;
    if (!peeks->happened)
        peeks->address = address;
    peeks->happened = true;
    return peeks->pretends ? peeks->value : value;
}

void session_apply(Session *session, const Action *action)
{
    history_apply(&session->now.history, session->now.computer, action);
}

void session_set_register(Session *session, unsigned number, uint16_t value)
{
    Snapshot *now = &session->now;
    const Cpu *cpu = session_system(session)->cpu;
    CpuState state = computer_cpu(now->computer);
    bool is_pc = number == cpu_register_number(cpu, "pc");
    if (state.is_halted && (is_pc || (number == cpu_register_number(cpu, "halted") && !value)))
        session_apply(session, &(Action){ACTION_WAKE, state.halted_for});
    if (value == cpu->get_register(now->computer->cpu, number))
        return;
    session_apply(session, &(Action){ACTION_SET_REGISTER, number, value});
    if (is_pc)
        now->stopped_at = now->hooked_at = NO_TICK;
}

void session_restore(Session *session, const Snapshot *snapshot)
{
    snapshot_copy(&session->now, snapshot);
    if (session->instrument)
        session->instrument->state_replaced(session->instrument);
    session_update_traps(session);
}
