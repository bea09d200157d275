#include "formats/symbols/parser.h"

#include <assert.h>
#include <cJSON.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/json.h"
#include "base/text.h"

enum { HIGHEST_BANK = 0xFFFF };

void parser_add(SymbolParser *parser, const char *name, uint32_t value, int bank, SymbolKind kind)
{
    Symbols *symbols = parser->symbols;
    assert(symbols->paths.count > 0);
    if (!*name || isdigit((unsigned char)*name) || bank < NO_BANK || bank > HIGHEST_BANK)
        return;
    *APPEND(symbols->items, symbols->count) = (Symbol){.name = alloc_string(name),
                                                       .value = value,
                                                       .bank = bank,
                                                       .kind = kind,
                                                       .file = (uint32_t)symbols->paths.count - 1,
                                                       .line = parser->line};
}

void parser_add_linked(SymbolParser *parser, const char *name, uint32_t value, SymbolKind kind)
{
    parser_add(parser, name, (uint16_t)value, linked_bank(value), kind);
}

void parser_add_qualified(SymbolParser *parser, const char *module, const char *name,
                          uint32_t value)
{
    if (*name == '_')
        name++;
    char *qualified = string_format("%s.%s", module, name);
    parser_add_linked(parser, qualified, value, SYMBOL_CONSTANT);
    free(qualified);
}

// Adds the source if it is new. The search starts at the end, where the current source usually is.
static uint32_t source_index(StringList *sources, const char *source)
{
    for (size_t i = sources->count; i-- > 0;)
        if (strcmp(sources->items[i], source) == 0)
            return (uint32_t)i;
    string_list_add(sources, alloc_string(source));
    return (uint32_t)sources->count - 1;
}

SourceLine *parser_add_line(SymbolParser *parser, const char *source, uint32_t line,
                            uint32_t address, int bank)
{
    Symbols *symbols = parser->symbols;
    if (!*source || !line || line > INT32_MAX || bank > HIGHEST_BANK)
        return NULL;
    SourceLine *added = APPEND(symbols->lines, symbols->line_count);
    *added = (SourceLine){.address = (uint16_t)address,
                          .bank = bank,
                          .source = source_index(&symbols->sources, source),
                          .line = line};
    return added;
}

bool parser_has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool parser_is_name(const char *word)
{
    return *word && !strpbrk(word, ",;\"=()") &&
           (isalpha((unsigned char)*word) || strchr("_.@?$", *word) || (*word & 0x80));
}

SymbolKind parser_label_kind(const char *name)
{
    return strpbrk(name, ".:@") ? SYMBOL_LOCAL : SYMBOL_LABEL;
}

size_t parser_words(char *line, char *words[MOST_WORDS])
{
    static const char spaces[] = " \t\f";
    size_t count = 0;
    char *rest = line;
    for (char *word = string_next_word(&rest, spaces); word && count < MOST_WORDS;
         word = string_next_word(&rest, spaces))
        words[count++] = word;
    return count;
}

void parser_fields(char *line, const char *separators, char **fields, size_t count)
{
    char *end = line + strlen(line);
    for (size_t i = 0; i < count; i++)
        fields[i] = line ? string_next_field(&line, separators) : end;
}

bool parser_hex(const char *text, size_t least_digits, uint32_t *value)
{
    size_t digits = strspn(text, HEX_DIGITS);
    *value = (uint32_t)strtoull(text, NULL, 16);
    return !text[digits] && digits >= least_digits && digits <= 8;
}

// Linkstor80 writes {"symbols": {"loop": 16400}}.
static void parse_json(SymbolParser *parser)
{
    cJSON *json = json_parse(parser->text, &(Error){""});
    const cJSON *all = cJSON_GetObjectItem(json, "symbols");
    parser->line = 1;
    for (const cJSON *one = cJSON_IsObject(all) ? all->child : NULL; one; one = one->next)
        if (cJSON_IsNumber(one) && one->valueint >= 0)
            parser_add(parser, one->string, (uint32_t)one->valueint, NO_BANK, SYMBOL_LABEL);
    cJSON_Delete(json);
}

// These formats have no heading, but a line of one is never a line of another.
static void parse_unheaded(SymbolParser *parser, char *line)
{
    static LineParser *const parsers[] = {parse_equate,       parse_noice,     parse_sdcc_cdb,
                                          parse_asmsx,        parse_l80,       parse_labels_list,
                                          parse_sdcc_listing, parse_hitech_map};
    size_t before = parser->symbols->count;
    for (size_t i = 0; i < COUNT_OF(parsers) && parser->symbols->count == before; i++) {
        char *copy = alloc_string(line);
        parsers[i](parser, copy);
        free(copy);
    }
}

// Returns NULL for the table that SDCC's assembler writes, whose addresses are not yet linked.
static LineParser *parser_for(const char *text)
{
    if (strstr(text, "|SLD.data.version|"))
        return parse_sld;
    if (strstr(text, "[labels]") || strstr(text, "created with wlalink"))
        return parse_wla;
    if (strstr(text, "Symbols by value:") || strstr(text, "Symbols by name:"))
        return parse_vasm;
    if (strstr(text, "ASxxxx Linker"))
        return parse_sdcc_map;
    if (strstr(text, "ASxxxx Assembler") && strstr(text, "Symbol Table"))
        return NULL;
    if (parser_has_prefix(text, "Sjasm Z80 Assembler"))
        return parse_sjasm_listing;
    return parse_unheaded;
}

static void parse_lines(Symbols *symbols, const char *text, LineParser *parse)
{
    SymbolParser parser = {symbols, text};
    while (*text) {
        size_t length = strcspn(text, "\r\n\x1A");
        size_t kept = length;
        while (kept && isblank((unsigned char)text[kept - 1]))
            kept--;
        char *line = alloc_zeroed(kept + 1);
        memcpy(line, text, kept);
        parser.line++;
        parse(&parser, line);
        free(line);
        text += length;
        if (parser_has_prefix(text, "\r\n"))
            text += 2;
        else if (*text)
            text++;
    }
}

void symbols_parse(Symbols *symbols, const char *text)
{
    if (text[strspn(text, " \t\r\n")] == '{') {
        parse_json(&(SymbolParser){symbols, text});
        return;
    }
    LineParser *parse = parser_for(text);
    size_t before = symbols->count;
    if (parse)
        parse_lines(symbols, text, parse);
    // Hi-Tech C's format is tried last, because lines of other formats can match it by chance.
    if (parse == parse_unheaded && symbols->count == before)
        parse_lines(symbols, text, parse_hitech_symbols);
}
