// Between a program's symbols and the memory of a computer, in which slots and banks count.
#pragma once

#include "computer/interpreter.h"

static inline bool location_is_firmware(const Computer *computer, Location location)
{
    return computer->system->memory->firmware >> location.memory & 1;
}

static inline const Symbol *location_symbol(const Symbols *symbols, const Computer *computer,
                                            Location location)
{
    return computer->system->memory->symbol_at(computer, symbols, location);
}

// The bank under which the symbols have that location. A label with no bank holds in every bank
// that has no labels of its own.
static inline int location_bank(const Symbols *symbols, const Computer *computer, Location location)
{
    if (!computer->program_has_banks)
        return ANY_BANK;
    if (location.memory == computer->program_memory && symbols_have_bank(symbols, location.bank))
        return location.bank;
    return NO_BANK;
}

// What a resolved symbol, line of source or number stands for.
MemoryRange range_of_value(const Symbols *symbols, const Computer *computer,
                           const SymbolValue *value);
bool range_holds(const MemoryRange *range, const Symbols *symbols, const Computer *computer,
                 Location location);
// Whether the CPU sees the start of the range now.
bool range_is_selected(const MemoryRange *range, const Symbols *symbols, const Computer *computer);

// The caller frees these. "main+4" and "game.c:12" may be NULL.
char *location_name(const Symbols *symbols, const Computer *computer, Location location);
char *location_source(const Symbols *symbols, const Computer *computer, Location location);
// "8004h in bank 3 (main+4, game.c:12)".
char *location_describe(const Symbols *symbols, const Computer *computer, Location location);
// The same from its parts.
void location_add_description(Text *out, uint16_t address, int bank, const char *name,
                              const char *source);
