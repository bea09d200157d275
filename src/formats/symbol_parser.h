// What the parsers of symbol files share. Private to them and symbol_files.c.
#pragma once

#include "formats/symbols.h"

enum { MOST_WORDS = 24 };

typedef struct {
    Symbols *symbols;
    const char *text; // the whole file
    uint32_t line;
    char scope[256];     // the section or the global label that the line is in
    int whole_addresses; // in a LABELSLIST: 1 or -1 once it is known
} SymbolParser;

// It may change the line.
typedef void LineParser(SymbolParser *parser, char *line);

// Adds what the text holds, as from the last of the symbols' paths.
void symbols_parse(Symbols *symbols, const char *text);

void parser_add(SymbolParser *parser, const char *name, uint32_t value, int bank, SymbolKind kind);
// "module.name", for a name that other modules may have too.
void parser_add_qualified(SymbolParser *parser, const char *module, const char *name,
                          uint32_t value, int bank);
void parser_add_line(SymbolParser *parser, const char *source, uint32_t line, uint32_t address,
                     int bank);
// Both cut the line up. A field may be empty, and those that are missing are.
size_t parser_words(char *line, char *words[MOST_WORDS]);
void parser_fields(char *line, const char *separators, char **fields, size_t count);
// Just hexadecimal digits, and at least so many.
bool parser_hex(const char *text, size_t least_digits, uint32_t *value);

// Linkers put the bank above the address's 16 bits.
static inline int linked_bank(uint32_t value)
{
    return value >> 16 ? (int)(value >> 16) : NO_BANK;
}

LineParser parse_sdcc_noi, parse_sdcc_map, parse_sdcc_cdb, parse_sdcc_listing;
LineParser parse_equate, parse_sld, parse_wla, parse_sjasm_listing, parse_asmsx, parse_labels_list,
    parse_l80;
