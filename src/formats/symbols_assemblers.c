// The symbol files of assemblers. Each parser is headed by a line of its format.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/symbol_parser.h"

static bool is_name(const char *word)
{
    return *word && !strpbrk(word, ",;\"=()") &&
           (isalpha((unsigned char)*word) || strchr("_.@?$", *word) || (*word & 0x80));
}

// Assemblers put a local label's scope before it, with a dot or a colon.
static SymbolKind label_kind(const char *name)
{
    return strpbrk(name, ".:@") ? SYMBOL_LOCAL : SYMBOL_LABEL;
}

static void drop_colon(char *word)
{
    if (string_ends_with(word, ":"))
        word[strlen(word) - 1] = '\0';
}

// _loop = $4010 ; addr, local, , module, section, a.asm:12
static void add_z88dk(SymbolParser *parser, const char *name, uint32_t value, char *comment)
{
    char *fields[4];
    parser_fields(comment, ",", fields, COUNT_OF(fields));
    if (strstr(fields[0], "const")) {
        parser_add(parser, name, value, NO_BANK, SYMBOL_CONSTANT);
        return;
    }
    parser_add(parser, name, value & 0xFFFF, linked_bank(value),
               *name == '_' ? SYMBOL_GLOBAL : SYMBOL_LABEL);
    if (strstr(fields[1], "local"))
        parser_add_qualified(parser, fields[3] + strspn(fields[3], " "), name, value & 0xFFFF,
                             linked_bank(value));
}

// loop: equ 4010h
void parse_equate(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS], *comment = line;
    strsep(&comment, ";");
    char *sign = strchr(line, '=');
    if (sign)
        *sign = ' ';
    size_t count = parser_words(line, words);
    uint32_t value = 0;
    if (count != (sign ? 2 : 3) || !is_name(words[0]) ||
        !symbols_parse_number(words[count - 1], &value) ||
        (!sign && strcasecmp(words[1] + (words[1][0] == '%'), "equ") != 0))
        return;
    drop_colon(words[0]);
    if (comment && (strncmp(comment, " addr,", 6) == 0 || strncmp(comment, " const,", 7) == 0))
        add_z88dk(parser, words[0], value, comment);
    else
        parser_add(parser, words[0], value, NO_BANK, label_kind(words[0]));
}

// Cuts "03:8010" in two. Without a colon, the bank is "".
static char *take_bank(char **address)
{
    char *bank = *address, *colon = strchr(bank, ':');
    if (!colon)
        return bank + strlen(bank);
    *colon = '\0';
    *address = colon + 1;
    return bank;
}

// 03h:8010h loop
void parse_asmsx(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    if (parser_words(line, words) != 2 || !is_name(words[1]))
        return;
    const char *page = take_bank(&words[0]);
    if (strlen(words[0]) >= 5 && tolower((unsigned char)words[0][strlen(words[0]) - 1]) == 'h' &&
        symbols_parse_number(words[0], &value) && (!*page || symbols_parse_number(page, &bank)))
        parser_add(parser, words[1], value, *page ? (int)(bank & 0xFFFF) : NO_BANK,
                   label_kind(words[1]));
}

// 4010 LOOP   C000 SCORE
void parse_l80(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t values[MOST_WORDS / 2];
    size_t count = parser_words(line, words);
    for (size_t i = 0; i < count; i += 2)
        if (count % 2 || strlen(words[i]) != 4 || !parser_hex(words[i], 4, &values[i / 2]) ||
            !is_name(words[i + 1]))
            return;
    for (size_t i = 0; i + 1 < count; i += 2)
        parser_add(parser, words[i + 1], values[i / 2], NO_BANK, SYMBOL_LABEL);
}

static bool has_paged_address_over_16k(const char *text)
{
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':'))
        if (colon > text && isxdigit((unsigned char)colon[-1]) &&
            strtoul(colon + 1, NULL, 16) >= 0x4000)
            return true;
    return false;
}

// 04:0010 loop
// That is an offset in a page, and the file does not say where the page shows.
void parse_labels_list(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    if (parser_words(line, words) != 2 || !strchr(words[0], ':') || !is_name(words[1]))
        return;
    const char *page = take_bank(&words[0]);
    if (!parser_hex(words[0], 4, &value) || (*page && !parser_hex(page, 1, &bank)))
        return;
    if (!parser->whole_addresses)
        parser->whole_addresses = has_paged_address_over_16k(parser->text) ? 1 : -1;
    if (*page && parser->whole_addresses < 0)
        value += bank ? 0x8000 : 0x4000;
    parser_add(parser, words[1], value, *page ? (int)(bank & 0xFFFF) : NO_BANK,
               label_kind(words[1]));
}

// 03:8010 loop, under [labels]; 00000010 size, under [definitions]
void parse_wla(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    size_t count = parser_words(line, words);
    if (count && words[0][0] == '[')
        snprintf(parser->scope, sizeof parser->scope, "%s", words[0]);
    if (count != 2)
        return;
    const char *page = take_bank(&words[0]);
    if (!parser_hex(words[0], 4, &value))
        return;
    if (strcmp(parser->scope, "[labels]") == 0 && parser_hex(page, 1, &bank))
        parser_add(parser, words[1], value, (int)(bank & 0xFFFF), label_kind(words[1]));
    else if (strcmp(parser->scope, "[definitions]") == 0)
        parser_add(parser, words[1], value, NO_BANK, SYMBOL_CONSTANT);
}

// module,main,local,+trait
static void add_sld_label(SymbolParser *parser, char *data, uint32_t value, int bank)
{
    bool is_constant = strstr(data, "+equ") || strstr(data, "+struct_def");
    if (strstr(data, "+module") || strstr(data, "+endmod") || strstr(data, "+macro"))
        return;
    char *parts[3];
    parser_fields(data, ",", parts, COUNT_OF(parts));
    char *name = string_format("%s%s%s%s%s", parts[0], *parts[0] ? "." : "", parts[1],
                               *parts[2] ? "." : "", parts[2]);
    parser_add(parser, name, value, bank,
               is_constant ? SYMBOL_CONSTANT
               : *parts[2] ? SYMBOL_LOCAL
                           : SYMBOL_LABEL);
    free(name);
}

// a.asm|12||0|3|16400|L|game,loop,,+used
// Versions before 1.18 have only F and D records for labels.
void parse_sld(SymbolParser *parser, char *line)
{
    enum { SOURCE, LINE, PAGE = 4, VALUE, TYPE, DATA, FIELDS };
    char *fields[FIELDS];
    uint32_t value = 0, page = 0;
    parser_fields(line, "|", fields, FIELDS);
    if (!symbols_parse_number(fields[VALUE], &value))
        return;
    int bank = symbols_parse_number(fields[PAGE], &page) ? (int)(page & 0xFFFF) : NO_BANK;
    if (*fields[TYPE] == 'T')
        parser_add_line(parser, fields[SOURCE], (uint32_t)strtoul(fields[LINE], NULL, 10), value,
                        bank);
    else if (*fields[TYPE] == 'L')
        add_sld_label(parser, fields[DATA], value, bank);
    else if (*fields[TYPE] == 'F' || *fields[TYPE] == 'D')
        parser_add(parser, fields[DATA], value, bank,
                   *fields[TYPE] == 'F' ? SYMBOL_LOCAL : SYMBOL_CONSTANT);
}

//       65   03:A000                      tileset:
//      618   00:4329  (00:0024)           ENASLT: equ 024h
// A label begins in the source's first column. Before that, < and > mark the lines of macros.
void parse_sjasm_listing(SymbolParser *parser, char *line)
{
    enum { BANK = 11, ADDRESS = 14, BYTES = 20, MARK = 38, SOURCE = 40 };
    if (strlen(line) <= SOURCE || line[ADDRESS - 1] != ':' || line[MARK] != ' ' ||
        line[SOURCE - 1] != ' ')
        return;
    char *label = line + SOURCE;
    size_t length = strcspn(label, " \t:;=");
    bool is_variable = strncmp(label + length, ":=", 2) == 0;
    bool is_constant = line[BYTES] == '(' && line[BYTES + 3] == ':';
    label[length] = '\0';
    if (!is_name(label) || is_variable)
        return;
    if (*label != '.')
        snprintf(parser->scope, sizeof parser->scope, "%s", label);
    char *name = string_format("%s%s", *label == '.' ? parser->scope : "", label);
    if (is_constant)
        parser_add(parser, name, (uint32_t)strtoul(line + BYTES + 4, NULL, 16), NO_BANK,
                   SYMBOL_CONSTANT);
    else
        parser_add(parser, name, strtoul(line + ADDRESS, NULL, 16) & 0xFFFF,
                   (int)(strtoul(line + BANK, NULL, 16) & 0xFFFF), label_kind(name));
    free(name);
}
