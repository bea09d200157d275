// The names that an assembler or linker gave to addresses, and the source lines of its code.
#pragma once

#include "base/error.h"
#include "base/text.h"

// A search by address takes the bank that is selected at that address, or one of these values.
enum { NO_BANK = -1, ANY_BANK = -2 };

// If several symbols have one address, the symbol whose kind is last in this list names the
// address.
typedef enum {
    SYMBOL_CONSTANT, // or an alias. It is never used to name an address.
    SYMBOL_LOCAL,
    SYMBOL_LABEL,  // or any symbol of a file that does not give kinds
    SYMBOL_GLOBAL, // a C function or variable
} SymbolKind;

typedef struct {
    char *name;
    uint32_t value; // it can be over 16 bits, as for an address in VRAM
    int bank;
    SymbolKind kind;
    uint32_t file, line; // where it is defined; `file` is an index into `paths`
} Symbol;

typedef struct SourceLine {
    uint16_t address;
    int bank;
    uint32_t source, line; // `source` is an index into `sources`
    uint32_t block;        // SDCC numbers the blocks of a module as they open; 0 from other tools
    char *label;           // SDCC's name for the line, unique in a program; or NULL
    const char *path;      // one of `source_paths`, after symbols_locate_sources has run
} SourceLine;

typedef struct {
    int references;
    StringList paths;        // of the symbol files
    StringList sources;      // as the symbol files name them
    StringList source_paths; // Two sources with the same name have different paths.
    Symbol *items;           // sorted by name, ignoring case
    const Symbol **by_address;
    SourceLine *lines;       // by address
    uint32_t *function_ends; // the addresses that SDCC marks, with the bank above bit 15
    size_t count, address_count, line_count, function_end_count;
    Text c_records; // the lines of SDCC's .cdb file that describe C; see scripts/lib/msx/c/cdb.lua
    uint8_t banks[0x10000 / 8]; // a bit for each bank that has a symbol
} Symbols;

typedef struct {
    uint32_t value;
    int bank;
    const Symbol *symbol;   // the symbol on which the value is based, or NULL for a number
    const SourceLine *line; // for a line of source: its code with the lowest address; or NULL
} SymbolValue;

// Sorts and indexes what the parsers have added.
void symbols_finish(Symbols *symbols);
void symbols_release(Symbols *symbols);

// Decimal; hexadecimal as 0x10, $10, #10, &H10 or 10h; or binary as %10 or 0b10.
bool symbols_parse_number(const char *text, uint32_t *value);
// `standard` lists the symbols of a computer's firmware, and ends with a NULL name. The search
// ignores case, and a hook such as H.TIMI may also be written as H_TIMI. Returns NULL if the name
// is not found.
const Symbol *symbols_find_standard(const Symbol *standard, const char *name);
// Returns the symbol with exactly this name, or NULL.
const Symbol *symbols_find(const Symbols *symbols, const char *name);
// Resolves "name", "name+2", "name-0x10", "game.c:93" or a number. A symbol of the program hides a
// standard symbol that has the same name.
bool symbols_resolve(const Symbols *symbols, const Symbol *standard, const char *expression,
                     SymbolValue *result, Error *error);

static inline bool symbols_have_bank(const Symbols *symbols, int bank)
{
    return bank >= 0 && symbols->banks[bank / 8] >> bank % 8 & 1;
}

// Returns the nearest symbol at or shortly before the address, or NULL.
const Symbol *symbols_before(const Symbols *symbols, uint16_t address, int bank);
// Returns how many source lines are at or before the address.
size_t symbols_count_lines_up_to(const Symbols *symbols, uint16_t address);
// Returns the source line whose code contains the address, or NULL.
const SourceLine *symbols_line_at(const Symbols *symbols, uint16_t address, int bank);
