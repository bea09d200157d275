// SDCC's files. With --debug, its linker has names whose parts are joined by dollar signs.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/symbol_parser.h"

static void add_c_name(SymbolParser *parser, const char *name, uint32_t value)
{
    char *linked = string_format("_%s", name);
    parser_add(parser, linked, value & 0xFFFF, linked_bank(value), SYMBOL_GLOBAL);
    free(linked);
}

// G$name$... is a global, Fmodule$name$... a static, and C$file$line$... a line of C.
static void add_debug_name(SymbolParser *parser, char *name, uint32_t value)
{
    char *parts[3];
    parser_fields(name, "$", parts, COUNT_OF(parts));
    if (strcmp(parts[0], "G") == 0) {
        add_c_name(parser, parts[1], value);
    } else if (strcmp(parts[0], "C") == 0) {
        parser_add_line(parser, parts[1], (uint32_t)strtoul(parts[2], NULL, 10), value,
                        linked_bank(value));
    } else if (parts[0][0] == 'F' && strncmp(parts[1], "__", 2) != 0) {
        add_c_name(parser, parts[1], value);
        parser_add_qualified(parser, parts[0] + 1, parts[1], value & 0xFFFF, linked_bank(value));
    }
}

// s__ and l__ are the start and the length of an area.
static void add_linked(SymbolParser *parser, char *name, uint32_t value)
{
    if (strchr(name, '$'))
        add_debug_name(parser, name, value);
    else if (*name != '.' && strncmp(name, "s__", 3) != 0 && strncmp(name, "l__", 3) != 0)
        parser_add(parser, name, value & 0xFFFF, linked_bank(value), SYMBOL_GLOBAL);
}

// DEF _loop 0x4010
void parse_sdcc_noi(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0;
    if (parser_words(line, words) == 3 && strcmp(words[0], "DEF") == 0 &&
        symbols_parse_number(words[2], &value))
        add_linked(parser, words[1], value);
}

//      00004010  _loop      game
// A narrow map has several of these on a line, with bars between them.
void parse_sdcc_map(SymbolParser *parser, char *line)
{
    for (char *column; (column = strsep(&line, "|"));) {
        char *words[MOST_WORDS];
        uint32_t value = 0;
        size_t count = parser_words(column, words);
        if ((count == 2 || count == 3) && parser_hex(words[0], 4, &value))
            add_linked(parser, words[1], value);
    }
}

// L:G$loop$0$0:4010
void parse_sdcc_cdb(SymbolParser *parser, char *line)
{
    char *colon = strrchr(line, ':');
    uint32_t value = 0;
    if (strncmp(line, "L:", 2) != 0 || colon < line + 2 || !parser_hex(colon + 1, 1, &value))
        return;
    *colon = '\0';
    add_debug_name(parser, line + 2, value);
}

// 004010 CD 65 40   [17]    8 loop::  call _main
void parse_sdcc_listing(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0;
    line[strcspn(line, ";")] = '\0';
    size_t count = parser_words(line, words);
    for (size_t i = 2; i < count && parser_hex(words[0], 4, &value); i++) {
        if (!string_ends_with(words[i], ":") || !isdigit((unsigned char)words[i - 1][0]))
            continue;
        words[i][strcspn(words[i], ":")] = '\0';
        parser_add(parser, words[i], value & 0xFFFF, linked_bank(value), SYMBOL_LABEL);
        return;
    }
}
