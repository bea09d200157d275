#include "session/boot.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "formats/symbols/files.h"
#include "session/lines.h"

// Computers that have been booted already, for tests that ask for the same boot.
static Snapshot booted[4];
static size_t next_to_replace;

// A label stands for its routine, up to the next label, and a line of source for all its code.
// Anything else is one address.
static bool parse_range(Session *session, const char *text, Allowance *allowance, Error *error)
{
    SymbolValue value;
    uint16_t line = 0;
    if (session_system(session)->interpreter && lines_parse(text, &line)) {
        allowance->range = lines_range(session->now.computer, line);
        allowance->has_location = true;
        return true;
    }
    if (!session_resolve(session, text, &value, error))
        return false;
    MemoryRange *range = &allowance->range;
    *range = range_of_value(session->symbols, session->now.computer, &value);
    range->has_whole_source_line = true;
    allowance->has_location = true;
    const Symbol *label = symbols_before(session->symbols, (uint16_t)range->first, range->bank);
    bool is_label = value.symbol && !value.line && label && label->value == range->first;
    while (is_label && range->last < UINT16_MAX &&
           symbols_before(session->symbols, (uint16_t)(range->last + 1), range->bank) == label)
        range->last++;
    return true;
}

static const Rule *find_rule(const System *system, const char *name, Error *error)
{
    static const Rule *const common[] = {COMMON_RULES(LIST_RULE) NULL};
    const Rule *const *const lists[] = {common, system->rules->list};
    const Rule **rules = NULL;
    const char **names = NULL;
    size_t rule_count = 0, name_count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const Rule *const *rule = lists[i]; *rule; rule++) {
            *APPEND(rules, rule_count) = *rule;
            *APPEND(names, name_count) = (*rule)->name;
        }
    }
    *APPEND(names, name_count) = NULL;
    int index = suggest_lookup(name, names, "rule", error);
    const Rule *found = index < 0 ? NULL : rules[index];
    free(names);
    free(rules);
    return found;
}

// "rule", "location" or "rule@location". A word that is neither is reported as an unknown rule.
static bool parse_allowance(Session *session, const char *entry, Allowance *allowance, Error *error)
{
    const char *at = strchr(entry, '@');
    char *name = string_format("%.*s", (int)strcspn(entry, "@"), entry);
    *allowance = (Allowance){.rule = find_rule(session_system(session), name, error)};
    free(name);
    if (allowance->rule)
        return !at || parse_range(session, at + 1, allowance, error);
    Error not_a_location;
    return !at && parse_range(session, entry, allowance, &not_a_location);
}

static bool set_up(Session *session, const BootOptions *options, Error *error)
{
    session->harness.all_rules = options->all_rules;
    session->fail_on = options->fail_on;
    session->from_power_on = options->from_power_on;
    session->time_limit = options->time_limit;
    session->now.computer =
        options->model->system->hardware.open(options, &session->harness, error);
    if (!session->now.computer)
        return false;
    if (options->symbols) {
        session->symbols = symbols_open(options->symbols, NULL, error);
        if (!session->symbols)
            return false;
    }
    if (options->wants_coverage && !session_load_symbols(session, error))
        return false;
    for (size_t i = 0; i < options->allow.count; i++) {
        Allowance allowance;
        if (!parse_allowance(session, options->allow.items[i], &allowance, error))
            return FAIL(error, "allow: %s", error->text);
        *APPEND(session->allowances, session->allowance_count) = allowance;
    }
    return true;
}

Session *boot_prepare(const BootOptions *options, Error *error)
{
    Session *session = session_new();
    if (set_up(session, options, error))
        return session;
    session_release(session);
    return NULL;
}

static bool boot_has_ended(const Computer *computer)
{
    ProgramStatus status = computer_status(computer);
    return status.has_started || status.is_abandoned;
}

static bool run_to_program(Session *session, Error *error)
{
    Snapshot *now = &session->now;
    bool ok = true;
    session->harness.is_booting = true;
    session_update_traps(session);
    while (ok && !boot_has_ended(now->computer))
        ok = session_run(session, 1, error);
    session->harness.is_booting = false;
    now->at_entry = computer_status(now->computer).has_started;
    session_system(session)->program->hand_over(now->computer);
    return ok;
}

// `elapsed` is what the script is to count from.
static bool power_on(Session *session, Elapsed elapsed, Error *error)
{
    Snapshot *now = &session->now;
    session_system(session)->hardware.power_on(now->computer);
    history_start(&now->history, now->computer);
    now->stopped_at = now->hooked_at = NO_TICK;
    if (session->instrument)
        session->instrument->state_replaced(session->instrument);
    bool ok = session->from_power_on || run_to_program(session, error);
    session_update_traps(session);
    history_set_origin(&now->history, now->computer);
    ComputerTime time = computer_time(now->computer);
    now->first_frame = time.frame - elapsed.frames;
    now->first_cycle = time.cycles - elapsed.cycles;
    return ok;
}

static const Snapshot *find_booted(const Computer *wanted)
{
    for (size_t i = 0; i < COUNT_OF(booted); i++) {
        const Computer *known = booted[i].computer;
        if (known && known->model == wanted->model &&
            wanted->system->program->boots_like(wanted, known))
            return &booted[i];
    }
    return NULL;
}

// A finding, or an allowance that hides one, would be lost to a later test.
static void remember_boot(const Session *session)
{
    if (!session->program_has_started || session->findings.count || session->allowance_count)
        return;
    Snapshot *slot = &booted[next_to_replace++ % COUNT_OF(booted)];
    if (slot->computer && slot->computer->system != session_system(session))
        snapshot_free(slot);
    snapshot_copy(slot, &session->now);
}

// The program's lines are known only when it has been loaded.
static bool check_allowed_lines(const Session *session, Error *error)
{
    for (size_t i = 0; i < session->allowance_count; i++) {
        const MemoryRange *range = &session->allowances[i].range;
        uint16_t address = 0;
        if (range->has_lines &&
            !lines_find(session->now.computer, range->first_line, &address, error))
            return FAIL(error, "allow: %s", error->text);
    }
    return true;
}

bool boot_start(Session *session, Error *error)
{
    const Computer *computer = session->now.computer;
    bool can_be_shared =
        !session->from_power_on && computer->system->program->boots_like(computer, computer);
    const Snapshot *known = can_be_shared ? find_booted(computer) : NULL;
    if (known) {
        session_restore(session, known);
        return check_allowed_lines(session, error);
    }
    if (!power_on(session, (Elapsed){0}, error))
        return false;
    if (can_be_shared)
        remember_boot(session);
    return check_allowed_lines(session, error);
}

bool boot_power_cycle(Session *session, Error *error)
{
    if (!session_check_may_restore(session, error))
        return false;
    return power_on(session, (Elapsed){session_frame(session), session_cycles(session)}, error);
}
