#include "probe/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"

enum { FRAMES_BETWEEN_CLOCK_CHECKS = 256 };

TimeLimit time_limit_start(double seconds)
{
    return (TimeLimit){seconds, seconds > 0 ? clock_seconds() + seconds : 0};
}

bool time_limit_check(const TimeLimit *limit, Error *error)
{
    if (!limit || limit->ends_at == 0 || clock_seconds() < limit->ends_at)
        return true;
    return FAIL(error, "timed out after %g s; if it needs longer, raise --timeout", limit->seconds);
}

uint64_t session_frame(const Session *session)
{
    return session->now.msx->vdp.frame - session->now.first_frame;
}

uint64_t session_cycles(const Session *session)
{
    return session->now.msx->cpu.time - session->now.first_cycle;
}

static bool load_symbols_beside(Session *session, Error *error)
{
    char *path = session->symbols.path ? NULL : symbols_file_beside(session->now.programs[0]->path);
    bool ok = !path || symbols_load(path, &session->symbols, error);
    free(path);
    return ok;
}

bool session_resolve(Session *session, const char *expression, uint16_t *address, Error *error)
{
    return load_symbols_beside(session, error) &&
           symbols_resolve(&session->symbols, expression, address, error);
}

// "main+4", or NULL.
static char *symbol_for(Session *session, uint16_t address)
{
    Error unused;
    load_symbols_beside(session, &unused);
    const Symbol *symbol = symbols_before(&session->symbols, address);
    if (!symbol)
        return NULL;
    return address == symbol->address
               ? alloc_string(symbol->name)
               : string_format("%s+%d", symbol->name, address - symbol->address);
}

char *session_describe_address(Session *session, uint16_t address)
{
    char *symbol = symbol_for(session, address);
    char *text =
        symbol ? string_format("%04Xh (%s)", address, symbol) : string_format("%04Xh", address);
    free(symbol);
    return text;
}

static bool is_allowed(const Session *session, Rule rule, uint16_t pc)
{
    for (size_t i = 0; i < session->allowance_count; i++) {
        const Allowance *allowance = &session->allowances[i];
        if ((allowance->rule < 0 || allowance->rule == (int)rule) &&
            (!allowance->has_place || (pc >= allowance->first && pc <= allowance->last)))
            return true;
    }
    return false;
}

static char *message_for(Session *session, const Fault *fault, uint16_t origin)
{
    if (fault->rule != RULE_WILD_PC)
        return alloc_string(fault->message);
    char *place = session_describe_address(session, origin);
    char *message = string_format("from %s, %s", place, fault->message);
    free(place);
    return message;
}

// A jump into the firmware is the fault of the instruction that made it.
static void add_finding(Session *session, const Fault *fault)
{
    Moment *now = &session->now;
    uint16_t origin =
        fault->arrived_at ? history_pc_before(&now->history, fault->arrived_at) : fault->pc;
    uint16_t pc = fault->rule == RULE_WILD_PC ? fault->pc : origin;
    if (is_allowed(session, fault->rule, pc))
        return;
    int bank = msx_device_at(now->msx, pc) == MSX_RAM ? -1 : msx_bank_at(now->msx, pc);
    Finding *finding = findings_match(&session->findings, fault->rule, pc, bank);
    if (!finding) {
        finding = APPEND(session->findings.items, session->findings.count);
        *finding = (Finding){fault->rule,
                             pc,
                             bank,
                             symbol_for(session, pc),
                             session->booting ? 0 : session_frame(session),
                             0,
                             message_for(session, fault, origin)};
    }
    finding->count++;
    if (rule_level(fault->rule) >= session->fail_on && !session->failure) {
        session->failure = finding_describe(finding);
        msx_stop(now->msx);
    }
}

static bool take_failure(Session *session, Error *error)
{
    if (!session->failure)
        return true;
    error_set(error, "%s", session->failure);
    free(session->failure);
    session->failure = NULL;
    return false;
}

bool session_report(Session *session, const Fault *fault, Error *error)
{
    add_finding(session, fault);
    return take_failure(session, error);
}

static bool on_executing(void *context, uint16_t address)
{
    Session *session = context;
    Moment *now = &session->now;
    if (now->stopped_at == now->msx->cpu.time)
        return true;
    bool had_started = now->watchdog.started;
    Fault fault;
    bool faulty = watchdog_executing(&now->watchdog, now->msx, address, &fault);
    if (faulty)
        add_finding(session, &fault);
    if (now->watchdog.started != had_started)
        session_set_traps(session);
    if (address == session->breakpoint || (session->booting && now->watchdog.started)) {
        session->arrived = true;
        msx_stop(now->msx);
    }
    if (now->msx->stopped)
        now->stopped_at = now->msx->cpu.time;
    return faulty || now->msx->stopped;
}

static void on_oddity(void *context, Z80Oddity oddity, uint16_t address)
{
    Session *session = context;
    Fault fault;
    if (watchdog_oddity(&session->now.watchdog, session->now.msx, oddity, address, &fault))
        add_finding(session, &fault);
}

static void on_read(void *context, uint16_t address, uint8_t value)
{
    Session *session = context;
    key_watch_memory_read(&session->key_watch, session->now.msx, address, value);
}

static void on_in(void *context, uint8_t port, uint8_t value)
{
    Session *session = context;
    if (port == MSX_PORT_KEYBOARD)
        key_watch_port_read(&session->key_watch, session->now.msx, value);
}

static void on_out(void *context, uint8_t port, uint8_t value)
{
    Session *session = context;
    if (port != MSX_PORT_KEYBOARD)
        output_port_written(&session->now.output, session->now.msx, port, value);
}

void session_set_traps(Session *session)
{
    MsxObserver *observer = &session->observer;
    *observer = (MsxObserver){.context = session,
                              .executing = on_executing,
                              .read = session->key_watch.active ? on_read : NULL,
                              .in = on_in,
                              .out = on_out,
                              .oddity = on_oddity};
    watchdog_add_traps(&session->now.watchdog, observer);
    key_watch_add_traps(&session->key_watch, observer);
    output_watch_ports(observer);
    for (int device = 0; session->breakpoint >= 0 && device < MSX_DEVICE_COUNT; device++)
        observer->trapped[device][session->breakpoint / MSX_PAGE_SIZE] |=
            1ULL << session->breakpoint / Z80_PAGE_SIZE % 64;
    msx_observe(session->now.msx, observer);
}

Session *session_new(void)
{
    Session *session = alloc_zeroed(sizeof *session);
    session->users = 1;
    session->breakpoint = -1;
    session->now.stopped_at = UINT64_MAX;
    return session;
}

Session *session_share(Session *session)
{
    session->users++;
    return session;
}

void session_release(Session *session)
{
    if (!session || --session->users)
        return;
    moment_free(&session->now);
    findings_free(&session->findings);
    symbols_free(&session->symbols);
    free(session->allowances);
    free(session);
}

static bool end_frame(Session *session, uint64_t frames_ahead, Error *error)
{
    Moment *now = &session->now;
    Fault fault;
    history_frame_ended(&now->history, now->msx, frames_ahead);
    if (watchdog_frame_ended(&now->watchdog, now->msx, &fault))
        add_finding(session, &fault);
    return session->failure || now->msx->vdp.frame % FRAMES_BETWEEN_CLOCK_CHECKS ||
           time_limit_check(session->time_limit, error);
}

// `certain` says whether the run is expected to last all its frames.
static bool run(Session *session, uint64_t frames, uint64_t time, bool certain, Error *error)
{
    Msx *msx = session->now.msx;
    session->arrived = false;
    session->now.at_entry &= !frames;
    while (frames && msx->cpu.time < time && !session->arrived && !session->failure) {
        uint64_t next = msx->vdp.frame + 1;
        msx_run(msx, next, time);
        if (msx->vdp.frame < next)
            continue;
        frames--;
        if (!end_frame(session, certain ? frames : 0, error))
            return false;
    }
    return take_failure(session, error);
}

bool session_run(Session *session, uint64_t frames, Error *error)
{
    return run(session, frames, UINT64_MAX, true, error);
}

bool session_run_cycles(Session *session, uint64_t cycles, Error *error)
{
    return run(session, UINT64_MAX, session->now.msx->cpu.time + cycles, false, error);
}

bool session_run_to(Session *session, uint16_t address, uint64_t frames, Error *error)
{
    if (session->now.at_entry && session->now.msx->cpu.pc == address) {
        session->now.at_entry = false;
        session->arrived = true;
        return true;
    }
    session->breakpoint = address;
    session_set_traps(session);
    bool ok = run(session, frames, UINT64_MAX, false, error);
    session->breakpoint = -1;
    session_set_traps(session);
    return ok;
}

void session_apply(Session *session, const MsxAction *action)
{
    history_apply(&session->now.history, session->now.msx, action);
    if (action->kind == MSX_SET_REGISTER && strcmp(msx_register_names[action->where], "pc") == 0)
        session->now.stopped_at = UINT64_MAX;
}

void session_restore(Session *session, const Moment *snapshot)
{
    moment_copy(&session->now, snapshot);
    session_set_traps(session);
}
