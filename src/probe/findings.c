#include "probe/findings.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/suggest.h"
#include "probe/places.h"

enum { MOST_PLACES_PER_RULE = 16 };

const char *const level_names[] = {"info", "warning", "error", "fatal", "never", NULL};

const char *const rule_names[RULE_COUNT + 1] = {
    [RULE_DI_HALT] = "di-halt",
    [RULE_WILD_PC] = "wild-pc",
    [RULE_RESET] = "reset",
    [RULE_NEVER_STARTED] = "never-started",
    [RULE_NEEDS_BASIC] = "needs-basic",
    [RULE_INIT_RETURNED] = "init-returned",
    [RULE_BLANK_SCREEN] = "blank-screen",
    [RULE_GUEST_ASSERT] = "guest-assert",
    [RULE_BIOS_STUB] = "bios-stub",
};

Level rule_level(Rule rule)
{
    return rule == RULE_INIT_RETURNED || rule == RULE_BLANK_SCREEN || rule == RULE_BIOS_STUB
               ? LEVEL_WARNING
               : LEVEL_FATAL;
}

bool level_from_name(const char *name, Level *level, Error *error)
{
    int index = suggest_lookup(name, level_names, "level", error);
    if (index >= 0)
        *level = (Level)index;
    return index >= 0;
}

Finding *findings_match(Findings *findings, Rule rule, uint16_t pc, int bank)
{
    int places = 0;
    for (size_t i = 0; i < findings->count; i++) {
        Finding *finding = &findings->items[i];
        if (finding->rule == rule &&
            (++places == MOST_PLACES_PER_RULE || (finding->pc == pc && finding->bank == bank)))
            return finding;
    }
    return NULL;
}

void findings_free(Findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        free(findings->items[i].symbol);
        free(findings->items[i].source);
        free(findings->items[i].message);
    }
    free(findings->items);
    *findings = (Findings){0};
}

char *finding_describe(const Finding *finding)
{
    Text text = {0};
    text_add(&text, rule_names[finding->rule]);
    if (finding->rule != RULE_NEVER_STARTED && finding->rule != RULE_INIT_RETURNED &&
        finding->rule != RULE_BLANK_SCREEN) {
        text_add(&text, " at ");
        spot_add_description(&text, finding->pc, finding->bank, finding->symbol, finding->source);
        text_addf(&text, ", frame %" PRIu64, finding->frame);
    }
    text_addf(&text, ": %s", finding->message);
    return text_take(&text);
}
