// SDCC's files, and those of msxbas2rom, which imitates them. With --debug, SDCC's linker has names
// whose parts are joined by dollar signs.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "formats/symbols/parser.h"

static void add_c_name(SymbolParser *parser, const char *name, uint32_t value)
{
    char *linked = string_format("_%s", name);
    parser_add_linked(parser, linked, value, SYMBOL_GLOBAL);
    parser->last_value = value;
    free(linked);
}

// C$file$line$level$block. A map cuts long names short, perhaps within the line's number.
static void add_c_line(SymbolParser *parser, char *name, uint32_t value)
{
    enum { SOURCE = 1, LINE, LEVEL, BLOCK, PARTS };
    char *parts[PARTS], *label = alloc_string(name);
    SourceLine *line = NULL;
    parser_fields(name, "$", parts, PARTS);
    if (*parts[LEVEL])
        line = parser_add_line(parser, parts[SOURCE], (uint32_t)strtoull(parts[LINE], NULL, 10),
                               value, linked_bank(value));
    if (!line) {
        free(label);
        return;
    }
    line->block = (uint32_t)strtoull(parts[BLOCK], NULL, 10);
    line->label = label;
}

// G$name$... is a global, Fmodule$name$... a static, and either with X before it is the end of a
// function.
static void add_debug_name(SymbolParser *parser, char *name, uint32_t value)
{
    if (parser_has_prefix(name, "C$")) {
        add_c_line(parser, name, value);
        return;
    }
    char *own = strchr(name, '$');
    if (!own)
        return;
    *own++ = '\0';
    char *end = own + strcspn(own, "$");
    if (parser_has_prefix(end, "$$"))
        end++; // the first $ belongs to the name, as in BASIC's A$
    *end = '\0';
    if (strcmp(name, "G") == 0) {
        add_c_name(parser, own, value);
    } else if (*name == 'X') {
        *APPEND(parser->symbols->function_ends, parser->symbols->function_end_count) = value;
    } else if (*name == 'F' && !parser_has_prefix(own, "__")) {
        add_c_name(parser, own, value);
        parser_add_qualified(parser, name + 1, own, value);
    }
}

// s__ and l__ are the start and the length of an area.
static void add_linker_name(SymbolParser *parser, char *name, uint32_t value)
{
    if (strchr(name, '$'))
        add_debug_name(parser, name, value);
    else if (*name != '.' && !parser_has_prefix(name, "s__") && !parser_has_prefix(name, "l__"))
        parser_add_linked(parser, name, value, SYMBOL_GLOBAL);
}

// DEF _loop 0x4010
// def VAR_A$ C038H  ; variable
void parse_noice(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0;
    line[strcspn(line, ";")] = '\0';
    if (parser_words(line, words) != 3 || !string_equals_nocase(words[0], "def") ||
        !symbols_parse_number(words[2], &value))
        return;
    const char *dollar = strchr(words[1], '$');
    if (dollar && !strchr(dollar + 1, '$'))
        parser_add_linked(parser, words[1], value, SYMBOL_GLOBAL);
    else
        add_linker_name(parser, words[1], value);
}

//      00004010  _loop      game
// A narrow map has several of these on a line, with bars between them.
void parse_sdcc_map(SymbolParser *parser, char *line)
{
    while (line) {
        char *column = string_next_field(&line, "|");
        char *words[MOST_WORDS];
        uint32_t value = 0;
        size_t count = parser_words(column, words);
        if ((count == 2 || count == 3) && parser_hex(words[0], 4, &value))
            add_linker_name(parser, words[1], value);
    }
}

// Most of a file is the addresses of the assembler's lines, which are not kept.
static bool describes_c(const char *line)
{
    return *line && strchr("MFSTL", *line) && line[1] == ':' && !parser_has_prefix(line, "L:A$");
}

// L:G$loop$0$0:4010
// msxbas2rom gives a source line no address, but puts it after its label.
void parse_sdcc_cdb(SymbolParser *parser, char *line)
{
    // SDCC starts with the name of a module. msxbas2rom does not, and has no C.
    Text *records = &parser->symbols->c_records;
    if (describes_c(line) && (records->length || *line == 'M'))
        text_addf(records, "%s\n", line);
    if (!parser_has_prefix(line, "L:"))
        return;
    char *name = line + 2, *colon = strrchr(name, ':');
    uint32_t value = 0;
    if (colon && parser_hex(colon + 1, 1, &value)) {
        *colon = '\0';
        add_debug_name(parser, name, value);
    } else if (parser_has_prefix(name, "C$") && parser->last_value) {
        add_c_line(parser, name, parser->last_value);
    }
}

// 004010 CD 65 40   [17]    8 loop::  call _main
void parse_sdcc_listing(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0;
    line[strcspn(line, ";")] = '\0';
    size_t count = parser_words(line, words);
    if (!count || !parser_hex(words[0], 4, &value))
        return;
    // A label follows the line's number.
    for (size_t i = 2; i < count; i++) {
        if (!string_ends_with(words[i], ":") || !isdigit((unsigned char)words[i - 1][0]))
            continue;
        words[i][strcspn(words[i], ":")] = '\0';
        parser_add_linked(parser, words[i], value, SYMBOL_LABEL);
        return;
    }
}
