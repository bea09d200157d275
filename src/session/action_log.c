#include "session/action_log.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

enum { MOST_ACTIONS = 16384, LATEST_NEVER_THINNED = 256 };

const char *const script_action_kinds[SCRIPT_ACTION_KIND_COUNT] = {
    [SCRIPT_ACTION_RUN] = "run",
    [SCRIPT_ACTION_WAIT] = "wait",
    [SCRIPT_ACTION_INPUT] = "input",
    [SCRIPT_ACTION_CHANGE] = "change",
    [SCRIPT_ACTION_EXPECTATION] = "expectation",
    [SCRIPT_ACTION_JUMP] = "jump"};

static bool is_same_line(ScriptLine a, ScriptLine b)
{
    return a.line == b.line && strcmp(a.file, b.file) == 0;
}

static bool is_same_site(const CallSite *a, const CallSite *b)
{
    if (a->line_count != b->line_count)
        return false;
    for (size_t i = 0; i < a->line_count; i++)
        if (!is_same_line(a->lines[i], b->lines[i]))
            return false;
    return strcmp(a->name, b->name) == 0;
}

static const char *keep_file(ActionLog *log, const char *file)
{
    for (size_t i = 0; i < log->files.count; i++)
        if (strcmp(log->files.items[i], file) == 0)
            return log->files.items[i];
    return string_list_add(&log->files, alloc_string(file));
}

// Returns the site's index. The search goes backwards, because a loop repeats the latest sites.
static size_t keep_site(ActionLog *log, const CallSite *site)
{
    for (size_t i = log->site_count; i-- > 0;)
        if (is_same_site(&log->sites[i], site))
            return i;
    CallSite *kept = APPEND(log->sites, log->site_count);
    *kept = *site;
    for (size_t i = 0; i < site->line_count; i++)
        kept->lines[i].file = keep_file(log, site->lines[i].file);
    return log->site_count - 1;
}

// Drops every second repeat of each site. The repeat before it takes over its count.
static void thin(ActionLog *log)
{
    ScriptAction **heirs = alloc_zeroed(log->site_count * sizeof(ScriptAction *));
    size_t kept = 0;
    for (size_t i = 0; i < log->count; i++) {
        ScriptAction action = log->actions[i];
        ScriptAction **heir = &heirs[action.site];
        if (*heir && !action.failed && i + LATEST_NEVER_THINNED < log->count) {
            (*heir)->count += action.count;
            *heir = NULL;
        } else {
            *heir = &log->actions[kept++];
            **heir = action;
        }
    }
    log->count = log->count_after_thinning = kept;
    free((void *)heirs);
}

static bool can_be_continued(const ScriptAction *action, size_t site, TraceTime now)
{
    bool is_short = action->end_frame - action->start.frame <= action->count;
    return action->site == site && action->start.take == now.take && is_short && !action->failed;
}

void action_log_add(ActionLog *log, const CallSite *site, TraceTime now)
{
    assert(site->line_count <= ACTION_MOST_LINES);
    size_t known_sites = log->site_count, index = keep_site(log, site);
    if (log->count && can_be_continued(&log->actions[log->count - 1], index, now)) {
        log->actions[log->count - 1].count++;
        return;
    }
    if (log->count >= MAX(MOST_ACTIONS, log->count_after_thinning + MOST_ACTIONS / 4))
        thin(log);
    *APPEND(log->actions, log->count) =
        (ScriptAction){index, now, now.frame, .count = 1, .is_first_of_site = index == known_sites};
}

void action_log_extend(ActionLog *log, uint64_t frame)
{
    if (!log->count)
        return;
    ScriptAction *latest = &log->actions[log->count - 1];
    latest->end_frame = MAX(frame, latest->start.frame);
}

static bool latest_is_from(const ActionLog *log, ScriptLine line)
{
    if (!log->count)
        return false;
    const CallSite *site = action_log_site(log, log->count - 1);
    for (size_t i = 0; i < site->line_count; i++)
        if (is_same_line(site->lines[i], line))
            return true;
    return false;
}

void action_log_fail_at(ActionLog *log, ScriptLine line, TraceTime now)
{
    if (!latest_is_from(log, line))
        action_log_add(log, &(CallSite){"failure", SCRIPT_ACTION_EXPECTATION, {line}, 1}, now);
    log->actions[log->count - 1].failed = true;
}

void action_log_fail_expectation(ActionLog *log)
{
    for (size_t i = log->count; i-- > 0;) {
        if (action_log_site(log, i)->kind == SCRIPT_ACTION_EXPECTATION) {
            log->actions[i].failed = true;
            return;
        }
    }
}

void action_log_free(ActionLog *log)
{
    free(log->actions);
    free(log->sites);
    string_list_free(&log->files);
    *log = (ActionLog){0};
}
