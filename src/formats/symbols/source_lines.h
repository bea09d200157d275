// Lines of source as locations, which users write as "game.c:93".
//
// A line can have code in several places. A loop's head is entered at the first of them, but each
// copy of an inline function or of an assembler's macro has an entry of its own.
#pragma once

#include "formats/symbols/symbols.h"

// Whether the text has that form.
bool source_lines_is_location(const char *text);
// Fails if the line has no code.
bool source_lines_resolve(const Symbols *symbols, const char *text, SymbolValue *result,
                          Error *error);

// In these, `line` is any code of the line that is meant, and `bank` is as for symbols_line_at.
// Whether the program enters the line at that address.
bool source_lines_begins_at(const Symbols *symbols, const SourceLine *line, uint16_t address,
                            int bank);
// Whether the address is in any code of the line.
bool source_lines_covers(const Symbols *symbols, const SourceLine *line, uint16_t address,
                         int bank);
// The highest address that can be in the line's code.
uint16_t source_lines_last_address(const Symbols *symbols, const SourceLine *line);
