#include "formats/symbols/symbols.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "base/suggest.h"
#include "base/text.h"
#include "formats/symbols/source_lines.h"

// An address is named after a symbol only if it is less than this many bytes after the symbol.
enum { LABEL_REACH = 0x400, GLOBAL_REACH = 0x2000 };

// Addresses from here on are RAM, which has no banks.
enum { FIRST_UNBANKED_ADDRESS = 0xC000 };
enum { FUNCTION_END_BANK_SHIFT = 16 };

static bool parse_digits(const char *digits, size_t count, int radix, uint32_t *value)
{
    char *end = NULL;
    unsigned long long number = strtoull(digits, &end, radix);
    *value = (uint32_t)number;
    return isxdigit((unsigned char)*digits) && count && end == digits + count &&
           number <= UINT32_MAX;
}

bool symbols_parse_number(const char *text, uint32_t *value)
{
    size_t length = strlen(text);
    bool suffixed = length && tolower((unsigned char)text[length - 1]) == 'h';
    size_t digits = suffixed ? length - 1 : length;
    if (string_starts_with_nocase(text, "0x") || string_starts_with_nocase(text, "&h"))
        return parse_digits(text + 2, digits - 2, 16, value);
    if (*text == '$' || *text == '#')
        return parse_digits(text + 1, digits - 1, 16, value);
    if (suffixed)
        return parse_digits(text, digits, 16, value);
    if (string_starts_with_nocase(text, "0b"))
        return parse_digits(text + 2, digits - 2, 2, value);
    if (*text == '%')
        return parse_digits(text + 1, digits - 1, 2, value);
    return parse_digits(text, digits, 10, value);
}

static int by_name(const void *a, const void *b)
{
    const Symbol *x = a, *y = b;
    // The first difference decides.
    const int comparisons[] = {
        string_compare_nocase(x->name, y->name), strcmp(x->name, y->name),
        COMPARE_NUMBERS(x->file, y->file),       COMPARE_NUMBERS(x->value, y->value),
        COMPARE_NUMBERS(x->bank, y->bank),       COMPARE_NUMBERS(y->kind, x->kind)};
    for (size_t i = 0; i < COUNT_OF(comparisons); i++)
        if (comparisons[i])
            return comparisons[i];
    return COMPARE_NUMBERS(x->line, y->line);
}

static int by_address(const void *a, const void *b)
{
    const Symbol *x = *(const Symbol *const *)a, *y = *(const Symbol *const *)b;
    if (x->value != y->value)
        return COMPARE_NUMBERS(x->value, y->value);
    if (x->kind != y->kind)
        return COMPARE_NUMBERS(x->kind, y->kind);
    return COMPARE_NUMBERS(y, x); // A search runs backwards, so it finds the first name first.
}

static int lines_by_address(const void *a, const void *b)
{
    const SourceLine *x = a, *y = b;
    if (x->address != y->address)
        return COMPARE_NUMBERS(x->address, y->address);
    if (x->bank != y->bank)
        return COMPARE_NUMBERS(x->bank, y->bank);
    if (x->source != y->source)
        return COMPARE_NUMBERS(x->source, y->source);
    return COMPARE_NUMBERS(x->line, y->line);
}

// If several files define a name, the first file's symbol is used. One file may have several
// symbols with the same name, if their values or banks differ.
static bool repeats(const Symbol *symbol, const Symbol *previous)
{
    if (strcmp(previous->name, symbol->name) != 0)
        return false;
    if (previous->file != symbol->file)
        return true;
    return previous->value == symbol->value && previous->bank == symbol->bank;
}

// The symbols must be sorted by name.
static void drop_repeats(Symbols *symbols)
{
    size_t kept = 0;
    for (size_t i = 0; i < symbols->count; i++) {
        Symbol symbol = symbols->items[i];
        if (kept && repeats(&symbol, &symbols->items[kept - 1]))
            free(symbol.name);
        else
            symbols->items[kept++] = symbol;
    }
    symbols->count = kept;
}

// Some tools give a bank to every symbol, even to variables in page 3 and in a program that has
// only one bank. This removes those banks, and records which banks are left.
static void normalise_banks(Symbols *symbols)
{
    int highest = 0;
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->items[i].value < FIRST_UNBANKED_ADDRESS)
            highest = MAX(highest, symbols->items[i].bank);
    for (Symbol *symbol = symbols->items; symbol < symbols->items + symbols->count; symbol++) {
        if (!highest || symbol->value >= FIRST_UNBANKED_ADDRESS)
            symbol->bank = NO_BANK;
        if (symbol->bank >= 0)
            symbols->banks[symbol->bank / 8] |= 1 << symbol->bank % 8;
    }
    for (size_t i = 0; i < symbols->line_count; i++)
        if (symbols->lines[i].address >= FIRST_UNBANKED_ADDRESS ||
            !symbols_have_bank(symbols, symbols->lines[i].bank))
            symbols->lines[i].bank = NO_BANK;
}

// Returns whether SDCC marked the end of a function at or after `first`, and before the line.
static bool function_ends_before(const Symbols *symbols, uint32_t first, const SourceLine *line)
{
    for (size_t i = 0; i < symbols->function_end_count; i++) {
        uint32_t address = symbols->function_ends[i] & UINT16_MAX;
        int bank = (int)(symbols->function_ends[i] >> FUNCTION_END_BANK_SHIFT);
        if (address >= first && address < line->address && (line->bank < 0 || line->bank == bank))
            return true;
    }
    return false;
}

// The closing brace of a __naked function has no code, so its address is that of whatever was
// linked next. The brace is still in the block of the __naked function, and SDCC does not mark
// the end of such a function.
static bool closes_naked_function(const Symbols *symbols, const SourceLine *line)
{
    if (!line->block || !line->address)
        return false;
    const Symbol *next = symbols_before(symbols, line->address, line->bank);
    const Symbol *function = symbols_before(symbols, line->address - 1, line->bank);
    if (!next || next->value != line->address || !function ||
        function_ends_before(symbols, function->value, line))
        return false;
    for (const SourceLine *other = line; other > symbols->lines;) {
        other--;
        if (other->address < function->value)
            break;
        if (other->address < line->address && other->bank == line->bank &&
            other->source == line->source && other->block == line->block)
            return true;
    }
    return false;
}

static void drop_lines_without_code(Symbols *symbols)
{
    SourceLine *kept = NULL;
    size_t count = 0;
    for (size_t i = 0; i < symbols->line_count; i++) {
        if (closes_naked_function(symbols, &symbols->lines[i]))
            free(symbols->lines[i].label);
        else
            *APPEND(kept, count) = symbols->lines[i];
    }
    free(symbols->lines);
    symbols->lines = kept;
    symbols->line_count = count;
}

void symbols_finish(Symbols *symbols)
{
    if (!symbols->count)
        return;
    normalise_banks(symbols);
    sort_stable(symbols->items, symbols->count, sizeof(Symbol), by_name);
    drop_repeats(symbols);
    symbols->by_address = alloc_bytes((symbols->count + 1) * sizeof(Symbol *));
    for (const Symbol *symbol = symbols->items; symbol < symbols->items + symbols->count; symbol++)
        if (symbol->kind != SYMBOL_CONSTANT && symbol->value <= UINT16_MAX)
            symbols->by_address[symbols->address_count++] = symbol;
    sort_stable(symbols->by_address, symbols->address_count, sizeof(Symbol *), by_address);
    sort_stable(symbols->lines, symbols->line_count, sizeof(SourceLine), lines_by_address);
    drop_lines_without_code(symbols);
}

void symbols_release(Symbols *symbols)
{
    if (!symbols)
        return;
    assert(symbols->references > 0);
    symbols->references--;
    if (symbols->references)
        return;
    for (size_t i = 0; i < symbols->count; i++)
        free(symbols->items[i].name);
    for (size_t i = 0; i < symbols->line_count; i++)
        free(symbols->lines[i].label);
    text_free(&symbols->c_records);
    free(symbols->function_ends);
    free(symbols->items);
    free(symbols->by_address);
    free(symbols->lines);
    string_list_free(&symbols->paths);
    string_list_free(&symbols->sources);
    string_list_free(&symbols->source_paths);
    free(symbols);
}

// Returns the first symbol with exactly this name, or else the first that differs only in case.
static const Symbol *find_spelling(const Symbols *symbols, const char *name)
{
    size_t low = 0, high = symbols->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (string_compare_nocase(symbols->items[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const Symbol *found = NULL;
    for (; low < symbols->count && string_equals_nocase(symbols->items[low].name, name); low++) {
        if (strcmp(symbols->items[low].name, name) == 0)
            return &symbols->items[low];
        if (!found)
            found = &symbols->items[low];
    }
    return found;
}

const Symbol *symbols_find(const Symbols *symbols, const char *name)
{
    const Symbol *symbol = find_spelling(symbols, name);
    return symbol && strcmp(symbol->name, name) == 0 ? symbol : NULL;
}

static bool has_names_beyond_ascii(const Symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (!string_is_ascii(symbols->items[i].name))
            return true;
    return false;
}

const Symbol *symbols_find_standard(const Symbol *standard, const char *name)
{
    bool is_hook = string_starts_with_nocase(name, "H_");
    for (const Symbol *symbol = standard; symbol->name; symbol++) {
        if (is_hook && symbol->name[1] == '.' && string_equals_nocase(symbol->name + 2, name + 2))
            return symbol;
        if (!is_hook && string_equals_nocase(symbol->name, name))
            return symbol;
    }
    return NULL;
}

static bool fail_unknown(const Symbols *symbols, const Symbol *standard, const char *name,
                         Error *error)
{
    Suggestion suggestion = {.word = name, .too_many = true};
    for (size_t i = 0; i < symbols->count; i++) {
        const char *known = symbols->items[i].name;
        if (*known == '_' && *name != '_')
            known++; // A C name is suggested without the compiler's underscore.
        suggestion_offer(&suggestion, known);
    }
    for (const Symbol *known = standard; !suggestion.best && known->name; known++)
        suggestion_offer(&suggestion, known->name);
    suggestion_fail(&suggestion, "symbol", error);
    if (!string_is_ascii(name) && has_names_beyond_ascii(symbols))
        error_set(error,
                  "%s (if the symbol file has this name, the file's encoding could not be "
                  "detected. Save the source as UTF-8, and build again)",
                  error->text);
    if (!symbols->count)
        error_set(error,
                  "%s%s no symbols are loaded. Pass symbols = \"game.sym\" to msx.boot, or put "
                  "that file beside the program",
                  error->text, suggestion.best ? " Otherwise," : ":");
    else if (!suggestion.best)
        error_set(error, "%s: the symbol is not in %s", error->text, symbols->paths.items[0]);
    return false;
}

static const Symbol *find_name(const Symbols *symbols, const Symbol *standard, const char *name,
                               Error *error)
{
    char *c_name = string_format("_%s", name);
    const Symbol *symbol = find_spelling(symbols, name);
    if (!symbol)
        symbol = find_spelling(symbols, c_name);
    free(c_name);
    if (symbol && symbol + 1 < symbols->items + symbols->count &&
        strcmp(symbol[1].name, symbol->name) == 0) {
        error_set(error,
                  "'%s' is both %04Xh and %04Xh. Put the module's name first, as in \"main.%s\", "
                  "or give the address",
                  name, symbol[0].value, symbol[1].value, *name == '_' ? name + 1 : name);
        return NULL;
    }
    if (!symbol)
        symbol = symbols_find_standard(standard, name);
    if (!symbol)
        fail_unknown(symbols, standard, name, error);
    return symbol;
}

// The result gets the bank of the first name. After a name is subtracted, the result is a plain
// number.
static bool add_term(const Symbols *symbols, const Symbol *standard, const char *term, int sign,
                     int64_t *sum, SymbolValue *result, Error *error)
{
    uint32_t number = 0;
    if (isalpha((unsigned char)*term) || !symbols_parse_number(term, &number)) {
        const Symbol *symbol = find_name(symbols, standard, term, error);
        if (!symbol)
            return false;
        number = symbol->value;
        if (sign < 0)
            result->symbol = NULL;
        else if (!result->symbol)
            result->symbol = symbol;
    }
    *sum += sign * (int64_t)number;
    return true;
}

bool symbols_resolve(const Symbols *symbols, const Symbol *standard, const char *expression,
                     SymbolValue *result, Error *error)
{
    int64_t sum = 0;
    *result = (SymbolValue){0};
    if (source_lines_is_location(expression) && !find_spelling(symbols, expression))
        return source_lines_resolve(symbols, expression, result, error);
    const char *rest = expression;
    do {
        int sign = *rest == '-' ? -1 : 1;
        if (*rest == '-' || *rest == '+')
            rest++;
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, "+- ");
        if (!length)
            return FAIL(error, "'%s' is not an address. Write an address as \"name\" or \"name+2\"",
                        expression);
        char *term = string_format("%.*s", (int)length, rest);
        bool known = add_term(symbols, standard, term, sign, &sum, result, error);
        free(term);
        if (!known)
            return false;
        rest += length + strspn(rest + length, " ");
    } while (*rest);
    result->value = (uint32_t)sum;
    result->bank = result->symbol ? result->symbol->bank : NO_BANK;
    bool may_be_wide = result->symbol && result->symbol->value > UINT16_MAX;
    int64_t most = may_be_wide ? UINT32_MAX : UINT16_MAX;
    if (sum < 0 || sum > most)
        return FAIL(error, "'%s' is outside 0000h to FFFFh", expression);
    return true;
}

// Returns how many symbols are at or before the address.
static size_t count_symbols_up_to(const Symbols *symbols, uint16_t address)
{
    size_t low = 0, high = symbols->address_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (symbols->by_address[middle]->value <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Symbol *symbols_before(const Symbols *symbols, uint16_t address, int bank)
{
    for (size_t i = count_symbols_up_to(symbols, address); i > 0; i--) {
        const Symbol *symbol = symbols->by_address[i - 1];
        uint32_t distance = address - symbol->value;
        if (distance >= GLOBAL_REACH)
            break;
        if (bank != ANY_BANK && bank != symbol->bank)
            continue;
        bool is_in_reach = symbol->kind == SYMBOL_GLOBAL || distance < LABEL_REACH;
        return is_in_reach ? symbol : NULL;
    }
    return NULL;
}

size_t symbols_count_lines_up_to(const Symbols *symbols, uint16_t address)
{
    size_t low = 0, high = symbols->line_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (symbols->lines[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// A line ends where the next symbol begins. That symbol may be a library's code, which has no
// lines.
const SourceLine *symbols_line_at(const Symbols *symbols, uint16_t address, int bank)
{
    const Symbol *symbol = symbols_before(symbols, address, bank);
    uint32_t lowest = symbol ? symbol->value : address;
    for (size_t i = symbols_count_lines_up_to(symbols, address); i > 0; i--) {
        const SourceLine *line = &symbols->lines[i - 1];
        if (line->address < lowest)
            break;
        if (bank == ANY_BANK || bank == line->bank)
            return line;
    }
    return NULL;
}
