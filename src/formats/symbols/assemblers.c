// The symbol files of assemblers. The comment above each parser shows a line of its format.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/symbols/parser.h"

enum { MSX_PAGE = 0x4000 };

static void drop_colon(char *word)
{
    if (string_ends_with(word, ":"))
        word[strlen(word) - 1] = '\0';
}

// _loop = $4010 ; addr, local, , module, section, a.asm:12
static void add_z88dk(SymbolParser *parser, const char *name, uint32_t value, char *comment)
{
    enum { TYPE, SCOPE, MODULE = 3, FIELDS };
    char *fields[FIELDS];
    parser_fields(comment, ",", fields, FIELDS);
    // With -debug, each source line has a name too.
    bool marks_line =
        parser_has_prefix(name, "__C_LINE_") || parser_has_prefix(name, "__ASM_LINE_");
    if (strstr(fields[TYPE], "const") || marks_line) {
        parser_add(parser, name, value, NO_BANK, SYMBOL_CONSTANT);
        return;
    }
    parser_add_linked(parser, name, value, *name == '_' ? SYMBOL_GLOBAL : SYMBOL_LABEL);
    if (strstr(fields[SCOPE], "local"))
        parser_add_qualified(parser, fields[MODULE] + strspn(fields[MODULE], " "), name, value);
}

static bool is_equ(const char *word)
{
    if (*word == '%' || *word == '.')
        word++;
    return string_equals_nocase(word, "equ");
}

// loop: equ 4010h
// DEFC loop = $4010
void parse_equate(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS], *comment = line;
    string_next_field(&comment, ";");
    char *sign = strchr(line, '=');
    if (sign)
        *sign = ' ';
    size_t count = parser_words(line, words);
    bool is_defc = sign && count == 3 && string_equals_nocase(words[0], "defc");
    bool is_equate = sign ? count == 2 : count == 3 && is_equ(words[1]);
    if (!is_defc && !is_equate)
        return;
    char *name = is_defc ? words[1] : words[0];
    uint32_t value = 0;
    if (!parser_is_name(name) || !symbols_parse_number(words[count - 1], &value))
        return;
    drop_colon(name);
    if (comment && (parser_has_prefix(comment, " addr,") || parser_has_prefix(comment, " const,")))
        add_z88dk(parser, name, value, comment);
    else
        parser_add(parser, name, value, NO_BANK, parser_label_kind(name));
}

// Splits "03:8010": returns the bank, and moves `address` past the colon. Without a colon, the bank
// is "".
static char *take_bank(char **address)
{
    char *bank = *address, *colon = strchr(bank, ':');
    if (!colon)
        return bank + strlen(bank);
    *colon = '\0';
    *address = colon + 1;
    return bank;
}

// `text` is what take_bank returned, and `number` is its value.
static int bank_or_none(const char *text, uint32_t number)
{
    return *text ? (uint16_t)number : NO_BANK;
}

// asMSX writes four or more digits and an "h".
static bool parse_asmsx_address(const char *word, uint32_t *value)
{
    size_t length = strlen(word);
    if (length < 5 || tolower((unsigned char)word[length - 1]) != 'h')
        return false;
    return symbols_parse_number(word, value);
}

// 03h:8010h loop
// Comment lines separate the labels from the constants and the assembler's variables.
void parse_asmsx(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    if (parser_has_prefix(line, "; global and local"))
        parser->is_among_constants = false;
    if (parser_has_prefix(line, "; other identifiers") || parser_has_prefix(line, "; variables -"))
        parser->is_among_constants = true;
    if (parser_words(line, words) != 2 || !parser_is_name(words[1]))
        return;
    const char *page = take_bank(&words[0]);
    if (!parse_asmsx_address(words[0], &value) || (*page && !symbols_parse_number(page, &bank)))
        return;
    parser_add(parser, words[1], value, bank_or_none(page, bank),
               parser->is_among_constants ? SYMBOL_CONSTANT : parser_label_kind(words[1]));
}

// 4010 LOOP   C000 SCORE
void parse_l80(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t values[MOST_WORDS / 2];
    size_t count = parser_words(line, words);
    if (count % 2 != 0)
        return;
    for (size_t i = 0; i < count; i += 2)
        if (strlen(words[i]) != 4 || !parser_hex(words[i], 4, &values[i / 2]) ||
            !parser_is_name(words[i + 1]))
            return;
    for (size_t i = 0; i + 1 < count; i += 2)
        parser_add(parser, words[i + 1], values[i / 2], NO_BANK, SYMBOL_LABEL);
}

// sjasmplus writes a page in decimal, and an offset in that page. Other tools write lines of the
// same shape. They are detected from a letter in a page, or an address that is too high for an
// offset.
static void detect_page_format(SymbolParser *parser)
{
    parser->pages.is_known = true;
    for (const char *line = parser->text; *line; line += strspn(line, "\r\n \t")) {
        size_t digits = strspn(line, HEX_DIGITS);
        if (digits && line[digits] == ':' && isxdigit((unsigned char)line[digits + 1])) {
            if (strspn(line, "0123456789") < digits)
                parser->pages.is_hexadecimal = true;
            if (strtoull(line + digits + 1, NULL, 16) >= MSX_PAGE)
                parser->pages.has_whole_addresses = true;
        }
        line += strcspn(line, "\r\n");
    }
}

// 04:0010 loop
// The address is an offset in a bank, and the file does not say where the bank is mapped. Bank 0 is
// assumed to be at 4000h, and the others at 8000h.
void parse_labels_list(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    if (parser_words(line, words) != 2 || !strchr(words[0], ':') || !parser_is_name(words[1]))
        return;
    const char *page = take_bank(&words[0]);
    if (!parser_hex(words[0], 4, &value) || (*page && !parser_hex(page, 1, &bank)))
        return;
    if (!parser->pages.is_known)
        detect_page_format(parser);
    if (!parser->pages.is_hexadecimal)
        bank = (uint32_t)strtoull(page, NULL, 10);
    if (*page && !parser->pages.has_whole_addresses)
        value += bank ? 2 * MSX_PAGE : MSX_PAGE;
    parser_add(parser, words[1], value, bank_or_none(page, bank), parser_label_kind(words[1]));
}

// 03:8010 loop, under [labels] or [symbols]; 00000010 size, under [definitions]
// The file that wlalink writes for no$gmb has only labels, and no sections.
void parse_wla(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0, bank = 0;
    line[strcspn(line, ";")] = '\0';
    size_t count = parser_words(line, words);
    if (count && words[0][0] == '[')
        snprintf(parser->scope, sizeof parser->scope, "%s", words[0]);
    if (count != 2)
        return;
    const char *page = take_bank(&words[0]), *section = parser->scope;
    if (!parser_hex(words[0], 4, &value))
        return;
    bool has_labels =
        !*section || strcmp(section, "[labels]") == 0 || strcmp(section, "[symbols]") == 0;
    if (has_labels && parser_hex(page, 1, &bank))
        parser_add(parser, words[1], value, (uint16_t)bank, parser_label_kind(words[1]));
    else if (strcmp(section, "[definitions]") == 0)
        parser_add(parser, words[1], value, NO_BANK, SYMBOL_CONSTANT);
}

// loop   A:4010, under "Symbols by name:", where E marks a constant
// 4010 loop, under "Symbols by value:"
void parse_vasm(SymbolParser *parser, char *line)
{
    char *words[MOST_WORDS];
    uint32_t value = 0;
    static const char heading[] = "Symbols by ";
    if (parser_has_prefix(line, heading))
        snprintf(parser->scope, sizeof parser->scope, "%s", line + strlen(heading));
    if (parser_words(line, words) < 2)
        return;
    if (strcmp(parser->scope, "name:") == 0) {
        const char *type = take_bank(&words[1]);
        if (!*type || !parser_hex(words[1], 1, &value))
            return;
        parser->has_names = true;
        parser_add(parser, words[0], value, NO_BANK,
                   strcmp(type, "E") == 0 ? SYMBOL_CONSTANT : parser_label_kind(words[0]));
    } else if (strcmp(parser->scope, "value:") == 0 && parser_hex(words[0], 4, &value)) {
        // If the symbol was listed by name too, adding it as a constant lets that entry win.
        parser_add(parser, words[1], value, NO_BANK,
                   parser->has_names ? SYMBOL_CONSTANT : parser_label_kind(words[1]));
    }
}

// module,main,local,+trait
static void add_sld_label(SymbolParser *parser, char *data, uint32_t value, int bank)
{
    bool is_constant = strstr(data, "+equ") || strstr(data, "+struct_def");
    if (strstr(data, "+module") || strstr(data, "+endmod") || strstr(data, "+macro"))
        return;
    enum { MODULE, MAIN, LOCAL, PARTS };
    char *parts[PARTS];
    parser_fields(data, ",", parts, PARTS);
    char *name = string_format("%s%s%s%s%s", parts[MODULE], *parts[MODULE] ? "." : "", parts[MAIN],
                               *parts[LOCAL] ? "." : "", parts[LOCAL]);
    SymbolKind kind = SYMBOL_LABEL;
    if (is_constant)
        kind = SYMBOL_CONSTANT;
    else if (*parts[LOCAL])
        kind = SYMBOL_LOCAL;
    parser_add(parser, name, value, bank, kind);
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
    int bank = symbols_parse_number(fields[PAGE], &page) ? (uint16_t)page : NO_BANK;
    if (*fields[TYPE] == 'T')
        parser_add_line(parser, fields[SOURCE], (uint32_t)strtoull(fields[LINE], NULL, 10), value,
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
    bool is_variable = parser_has_prefix(label + length, ":=");
    bool is_constant = line[BYTES] == '(' && line[BYTES + 3] == ':';
    label[length] = '\0';
    if (!parser_is_name(label) || is_variable)
        return;
    if (*label != '.')
        snprintf(parser->scope, sizeof parser->scope, "%s", label);
    char *name = string_format("%s%s", *label == '.' ? parser->scope : "", label);
    if (is_constant)
        parser_add(parser, name, (uint32_t)strtoull(line + BYTES + 4, NULL, 16), NO_BANK,
                   SYMBOL_CONSTANT);
    else
        parser_add(parser, name, (uint16_t)strtoull(line + ADDRESS, NULL, 16),
                   (uint16_t)strtoull(line + BANK, NULL, 16), parser_label_kind(name));
    free(name);
}
