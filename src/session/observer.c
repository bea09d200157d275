// A session as its computer's observer. It stops at a breakpoint, and passes each event on to the
// rules and then to the instrument.
#include "session/session.h"

void session_stop(Session *session)
{
    session->stopping = true;
    session_system(session)->hardware.stop(session->now.computer);
}

static bool is_at_breakpoint(Session *session, uint16_t address)
{
    const MemoryRange *breakpoint = session->breakpoint;
    return breakpoint && address == breakpoint->first &&
           range_is_selected(breakpoint, session_symbols(session), session->now.computer);
}

static bool tell_executing(const Observer *observer, uint16_t address)
{
    return observer->executing && observer->executing(observer->context, address);
}

// An instruction can stop the computer twice. Hooks come after a breakpoint, since they may move
// PC, and before the rules, since they may replace code that a rule would object to.
static bool on_executing(void *context, uint16_t address)
{
    Session *session = context;
    Snapshot *now = &session->now;
    uint64_t tick = computer_time(now->computer).tick;
    bool arrives = now->stopped_at != tick && is_at_breakpoint(session, address);
    if (!arrives && now->hooked_at != tick &&
        tell_executing(&session->instrument_observer, address)) {
        now->hooked_at = tick;
        return true;
    }
    if (now->stopped_at == tick)
        return true;
    bool interests_rules = tell_executing(&session->rules_observer, address);
    if (arrives || (session->harness.is_booting && session->program_has_started)) {
        session->arrived = true;
        session_stop(session);
    }
    if (session->stopping)
        now->stopped_at = tick;
    return interests_rules || session->stopping || now->hooked_at == tick;
}

static bool on_executing_in_search(void *context, uint16_t address)
{
    Computer *computer = ((Session *)context)->now.computer;
    if (computer->system->rules->feed_search(computer, address))
        return false;
    return on_executing(context, address);
}

static bool tell_read(const Observer *observer, uint16_t address, uint8_t value)
{
    return observer->read && observer->read(observer->context, address, value);
}

static bool on_read(void *context, uint16_t address, uint8_t value)
{
    Session *session = context;
    const Computer *computer = session->now.computer;
    if (computer->system->cpu->is_operand(computer->cpu, address))
        return false;
    bool interests_rules = tell_read(&session->rules_observer, address, value);
    bool interests_instrument = tell_read(&session->instrument_observer, address, value);
    return interests_rules || interests_instrument;
}

static void on_in(void *context, uint8_t port, uint8_t value)
{
    const Session *session = context;
    const Observer *rules = &session->rules_observer, *instrument = &session->instrument_observer;
    if (rules->in)
        rules->in(rules->context, port, value);
    if (instrument->in)
        instrument->in(instrument->context, port, value);
}

static void on_out(void *context, uint8_t port, uint8_t value)
{
    const Session *session = context;
    const Observer *rules = &session->rules_observer, *instrument = &session->instrument_observer;
    if (rules->out)
        rules->out(rules->context, port, value);
    if (instrument->out)
        instrument->out(instrument->context, port, value);
}

static void on_sound(void *context, SoundChip chip, unsigned number, uint8_t value)
{
    Session *session = context;
    const Observer *rules = &session->rules_observer;
    if (session->recorder.active)
        recorder_note_write(&session->recorder, session->now.computer, chip, number, value);
    if (rules->sound)
        rules->sound(rules->context, chip, number, value);
}

static void on_step(void *context, const CpuStep *step)
{
    const Observer *instrument = &((Session *)context)->instrument_observer;
    instrument->stepped(instrument->context, step);
}

static void on_write(void *context, uint16_t address, uint8_t value)
{
    const Observer *instrument = &((Session *)context)->instrument_observer;
    instrument->write(instrument->context, address, value);
}

static void on_vram_write(void *context, uint32_t address, uint8_t value, uint16_t writer)
{
    const Observer *instrument = &((Session *)context)->instrument_observer;
    instrument->vram_write(instrument->context, address, value, writer);
}

// A search traps the whole program, where mostly nothing else has an interest.
static bool only_search_wants_program(const Session *session)
{
    return session->harness.feedback && session_system(session)->rules->feed_search &&
           session->program_has_started && !session->instrument_observer.executing &&
           !session->breakpoint;
}

void session_update_traps(Session *session)
{
    Computer *computer = session->now.computer;
    Observer *rules = &session->rules_observer, *instrument = &session->instrument_observer;
    session->program_has_started = computer_status(computer).has_started;
    *rules = (Observer){0};
    *instrument = (Observer){0};
    computer->system->rules->watch(computer, rules);
    if (session->instrument)
        session->instrument->watch(session->instrument, instrument);

    Observer *observer = &session->observer;
    *observer = (Observer){
        .context = session,
        .executing = only_search_wants_program(session) ? on_executing_in_search : on_executing,
        .read = on_read,
        .in = on_in,
        .out = on_out,
        .sound = session->recorder.active || rules->sound ? on_sound : NULL,
        .stepped = instrument->stepped ? on_step : NULL,
        .write = instrument->write ? on_write : NULL,
        .vram_write = instrument->vram_write ? on_vram_write : NULL,
    };
    observer_add_traps(observer, rules);
    if (session->instrument)
        observer_add_traps(observer, instrument);
    if (session->breakpoint)
        observer_trap_range(observer, session->breakpoint);
    computer->system->hardware.observe(computer, observer);
}
