#include "formats/symbols.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/path.h"
#include "base/suggest.h"

enum { FURTHEST_OFFSET = 0x400 };

// Decimal, or hexadecimal as 0x10, $10, #10, &H10 or 10h.
static bool parse_number(const char *text, uint32_t *value)
{
    size_t length = strlen(text), skip = 0;
    bool suffixed = length && tolower((unsigned char)text[length - 1]) == 'h';
    if (strncasecmp(text, "0x", 2) == 0 || strncasecmp(text, "&h", 2) == 0)
        skip = 2;
    else if (*text == '$' || *text == '#')
        skip = 1;
    if (!isxdigit((unsigned char)text[skip]))
        return false;
    char *end = NULL;
    unsigned long long number = strtoull(text + skip, &end, skip || suffixed ? 16 : 10);
    *value = (uint32_t)number;
    return end + suffixed == text + length && number <= UINT32_MAX;
}

static bool is_equate(const char *word)
{
    return strcasecmp(word, "equ") == 0 || strcasecmp(word, "%equ") == 0 || strcmp(word, "=") == 0;
}

// SDCC also lists its areas, and with --debug each line of source.
static bool is_linker_name(const char *name)
{
    return strncmp(name, "s__", 3) == 0 || strncmp(name, "l__", 3) == 0 || strchr(name, '$');
}

static void parse_line(Symbols *symbols, char *line)
{
    char *words[3], *rest = NULL;
    for (int i = 0; i < 3; i++)
        if (!(words[i] = strtok_r(i ? NULL : line, " \t:;", &rest)))
            return;
    const char *name = is_equate(words[1]) ? words[0] : NULL;
    if (!name && strcmp(words[0], "DEF") == 0 && !is_linker_name(words[1]))
        name = words[1];
    uint32_t value = 0;
    if (name && parse_number(words[2], &value))
        *APPEND(symbols->items, symbols->count) = (Symbol){alloc_string(name), (uint16_t)value};
}

static int compare_symbols(const void *a, const void *b)
{
    const Symbol *x = a, *y = b;
    int order = strcasecmp(x->name, y->name);
    if (!order)
        order = strcmp(x->name, y->name);
    return order ? order : x->address - y->address;
}

bool symbols_load(const char *path, Symbols *symbols, Error *error)
{
    FileData file;
    *symbols = (Symbols){0};
    if (!file_read_text(path, &file, error))
        return false;
    char *rest = NULL;
    for (char *line = strtok_r((char *)file.bytes, "\r\n", &rest); line;
         line = strtok_r(NULL, "\r\n", &rest))
        if (line[strspn(line, " \t")] != ';')
            parse_line(symbols, line);
    free(file.bytes);
    if (!symbols->count)
        return FAIL(error,
                    "%s: no symbols in this file; msxtest reads lines such as "
                    "'name: equ 4010h' and 'DEF name 0x4010'",
                    path);
    qsort(symbols->items, symbols->count, sizeof(Symbol), compare_symbols);
    symbols->path = alloc_string(path);
    return true;
}

char *symbols_file_beside(const char *program_path)
{
    static const char *const extensions[] = {".sym", ".noi", ".SYM", ".NOI"};
    char *stem = path_without_extension(program_path), *found = NULL;
    for (size_t i = 0; i < COUNT_OF(extensions) && !found; i++) {
        char *path = string_format("%s%s", stem, extensions[i]);
        if (file_exists(path))
            found = path;
        else
            free(path);
    }
    free(stem);
    return found;
}

void symbols_free(Symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++)
        free(symbols->items[i].name);
    free(symbols->items);
    free(symbols->path);
    *symbols = (Symbols){0};
}

// The name as written if there is one, or else in another case.
static const Symbol *find_spelling(const Symbols *symbols, const char *name)
{
    size_t low = 0, high = symbols->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcasecmp(symbols->items[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const Symbol *found = NULL;
    for (; low < symbols->count && strcasecmp(symbols->items[low].name, name) == 0; low++)
        if (!found || strcmp(symbols->items[low].name, name) == 0)
            found = &symbols->items[low];
    return found;
}

static bool fail_unknown(const Symbols *symbols, const char *name, Error *error)
{
    if (!symbols->path)
        return FAIL(error,
                    "unknown symbol '%s': no symbols are loaded; pass symbols = \"game.sym\" to "
                    "msx.boot, or put that file beside the program",
                    name);
    Suggestion suggestion = {.word = name, .too_many = true};
    for (size_t i = 0; i < symbols->count; i++)
        suggestion_offer(&suggestion, symbols->items[i].name);
    suggestion_fail(&suggestion, "symbol", error);
    if (!suggestion.best)
        error_set(error, "%s: it is not in %s", error->text, symbols->path);
    return false;
}

static bool resolve_term(const Symbols *symbols, const char *term, uint32_t *value, Error *error)
{
    if (!isalpha((unsigned char)*term) && parse_number(term, value))
        return true;
    char *c_name = string_format("_%s", term);
    const Symbol *symbol = find_spelling(symbols, term);
    if (!symbol)
        symbol = find_spelling(symbols, c_name);
    free(c_name);
    *value = symbol ? symbol->address : 0;
    return symbol || fail_unknown(symbols, term, error);
}

bool symbols_resolve(const Symbols *symbols, const char *expression, uint16_t *address,
                     Error *error)
{
    int64_t sum = 0;
    for (const char *rest = expression; *rest || rest == expression;) {
        int sign = *rest == '-' ? -1 : 1;
        rest += *rest == '-' || *rest == '+';
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, "+- ");
        if (!length)
            return FAIL(error, "'%s' is no address; write it as \"name\" or \"name+2\"",
                        expression);
        char *term = string_format("%.*s", (int)length, rest);
        uint32_t value = 0;
        bool known = resolve_term(symbols, term, &value, error);
        free(term);
        if (!known)
            return false;
        sum += sign * (int64_t)value;
        rest += length + strspn(rest + length, " ");
    }
    *address = (uint16_t)sum;
    return sum == *address || FAIL(error, "'%s' is outside 0000h to FFFFh", expression);
}

const Symbol *symbols_before(const Symbols *symbols, uint16_t address)
{
    const Symbol *best = NULL;
    for (size_t i = 0; i < symbols->count; i++) {
        const Symbol *symbol = &symbols->items[i];
        if (symbol->address <= address && address - symbol->address < FURTHEST_OFFSET &&
            (!best || symbol->address > best->address))
            best = symbol;
    }
    return best;
}
