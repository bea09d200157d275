#include "computer/names.h"

#include <stdlib.h>

#include "formats/symbols/source_lines.h"

static bool begins_one_of_lines(const MemoryRange *range, const Computer *computer)
{
    InterpreterState state = interpreter_state(computer);
    return state.runs_program && state.begins_line && state.line >= range->first_line &&
           state.line <= range->last_line;
}

static bool is_in_source_line(const MemoryRange *range, const Symbols *symbols,
                              const Computer *computer, Location location)
{
    int bank = location_bank(symbols, computer, location);
    if (range->has_whole_source_line)
        return source_lines_covers(symbols, range->source_line, location.address, bank);
    return source_lines_begins_at(symbols, range->source_line, location.address, bank);
}

MemoryRange range_of_value(const Symbols *symbols, const Computer *computer,
                           const SymbolValue *value)
{
    MemoryRange range = computer->system->memory->range_of(computer, value);
    if (!value->line)
        return range;
    // The line may also have code in other banks.
    range.last = source_lines_last_address(symbols, value->line);
    range.bank = ANY_BANK;
    range.memories &= ~computer->system->memory->firmware;
    range.source_line = value->line;
    return range;
}

bool range_holds(const MemoryRange *range, const Symbols *symbols, const Computer *computer,
                 Location location)
{
    return location.address >= range->first && location.address <= range->last &&
           range->memories >> location.memory & 1 &&
           (range->bank == ANY_BANK || range->bank == location_bank(symbols, computer, location)) &&
           (!range->has_lines || begins_one_of_lines(range, computer)) &&
           (!range->source_line || is_in_source_line(range, symbols, computer, location));
}

bool range_is_selected(const MemoryRange *range, const Symbols *symbols, const Computer *computer)
{
    return range_holds(range, symbols, computer, computer_locate(computer, (uint16_t)range->first));
}

char *location_name(const Symbols *symbols, const Computer *computer, Location location)
{
    const Symbol *symbol = location_symbol(symbols, computer, location);
    if (!symbol)
        return NULL;
    if (location.address == symbol->value)
        return string_format("%s", symbol->name);
    return string_format("%s+%u", symbol->name, location.address - symbol->value);
}

char *location_source(const Symbols *symbols, const Computer *computer, Location location)
{
    if (location_is_firmware(computer, location))
        return NULL;
    const SourceLine *line =
        symbols_line_at(symbols, location.address, location_bank(symbols, computer, location));
    return line ? string_format("%s:%u", symbols->sources.items[line->source], line->line) : NULL;
}

void location_add_description(Text *out, uint16_t address, int bank, const char *name,
                              const char *source)
{
    text_addf(out, "%04Xh", address);
    if (bank >= 0)
        text_addf(out, " in bank %d", bank);
    if (name && source)
        text_addf(out, " (%s, %s)", name, source);
    else if (name || source)
        text_addf(out, " (%s)", name ? name : source);
}

char *location_describe(const Symbols *symbols, const Computer *computer, Location location)
{
    char *name = location_name(symbols, computer, location);
    char *source = location_source(symbols, computer, location);
    const SystemMemory *memory = computer->system->memory;
    const char *owner = memory->owner ? memory->owner(computer, location) : NULL;
    Text text = {0};
    location_add_description(&text, location.address, location.bank, name ? name : owner, source);
    free(name);
    free(source);
    return text_take(&text);
}
