#include "formats/symbols/source_lines.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "formats/symbols/source_file.h"
#include "os/path.h"

bool source_lines_is_location(const char *text)
{
    const char *colon = strrchr(text, ':'), *dot = strchr(text, '.');
    return colon && dot && dot < colon && colon[1] && !colon[1 + strspn(colon + 1, "0123456789")];
}

// Whether `ending` is the last parts of `path`, or all of it.
static bool ends_with_parts(const char *path, const char *ending)
{
    size_t length = strlen(path), wanted = strlen(ending);
    if (wanted > length)
        return false;
    const char *start = path + length - wanted;
    return (start == path || start[-1] == '/') && source_names_match(start, ending);
}

static char *with_slashes(const char *path)
{
    char *copy = alloc_string(path);
    string_replace_characters(copy, "\\", '/');
    return copy;
}

// Either the user or the symbol file may leave out folders.
static bool find_source(const Symbols *symbols, const char *written, uint32_t *source, Error *error)
{
    Suggestion suggestion = {.word = written};
    const char *matches[2] = {NULL, NULL};
    for (uint32_t i = 0; i < symbols->sources.count; i++) {
        const char *name = symbols->sources.items[i];
        char *known = with_slashes(name);
        bool is_exact = strcmp(known, written) == 0;
        if (ends_with_parts(known, written) || ends_with_parts(written, known)) {
            matches[matches[0] != NULL] = name;
            *source = i;
        }
        free(known);
        if (is_exact)
            return true;
        suggestion_offer(&suggestion, path_name(name));
    }
    if (matches[1])
        return FAIL(error, "'%s' can be %s or %s. Write its folder too", written, matches[0],
                    matches[1]);
    return matches[0] || suggestion_fail(&suggestion, "source file", error);
}

// The next line may be in another branch of an `if`, so it is not taken in the line's place.
static bool fail_no_code(const Symbols *symbols, uint32_t source, uint32_t number, Error *error)
{
    uint32_t before = 0, after = 0;
    for (size_t i = 0; i < symbols->line_count; i++) {
        uint32_t other = symbols->lines[i].line;
        if (symbols->lines[i].source != source)
            continue;
        if (other < number)
            before = MAX(before, other);
        else if (!after || other < after)
            after = other;
    }
    error_set(error, "%s:%u has no code", symbols->sources.items[source], number);
    if (after)
        error_set(error, "%s. The next line with code is %u", error->text, after);
    if (before)
        error_set(error, "%s. The last line with code before it is %u", error->text, before);
    return false;
}

bool source_lines_resolve(const Symbols *symbols, const char *text, SymbolValue *result,
                          Error *error)
{
    if (!symbols->line_count)
        return FAIL(error,
                    "cannot find %s, because the symbols have no source lines. Build with SDCC's "
                    "--debug or with sjasmplus's --sld, or use the name of a label",
                    text);
    char *name = with_slashes(text), *colon = strrchr(name, ':');
    uint32_t source = 0, number = UINT32_MAX;
    *colon = '\0';
    symbols_parse_number(colon + 1, &number);
    bool is_known = find_source(symbols, name, &source, error);
    free(name);
    if (!is_known)
        return false;
    for (size_t i = 0; i < symbols->line_count; i++) {
        const SourceLine *line = &symbols->lines[i];
        if (line->source == source && line->line == number) {
            const Symbol *routine = symbols_before(symbols, line->address, line->bank);
            *result = (SymbolValue){line->address, line->bank, routine, line};
            return true;
        }
    }
    return fail_no_code(symbols, source, number, error);
}

static bool is_same_line(const SourceLine *a, const SourceLine *b)
{
    return a->source == b->source && a->line == b->line;
}

// Whether the code is a later part of a line of C that is in its function's own text. The text of
// an inline function is in another file, or before the function that uses it.
static bool continues_line(const Symbols *symbols, const SourceLine *code)
{
    const Symbol *function = symbols_before(symbols, code->address, code->bank);
    if (!code->label || !function)
        return false;
    const SourceLine *head = code;
    bool has_earlier_part = false;
    for (const SourceLine *other = code; other > symbols->lines;) {
        other--;
        if (other->address < function->value)
            break;
        if (other->bank != code->bank)
            continue;
        head = other;
        if (is_same_line(other, code) && other->address < code->address)
            has_earlier_part = true;
    }
    return has_earlier_part && head->source == code->source && head->line <= code->line;
}

// Several lines can start at one address.
static const SourceLine *code_at(const Symbols *symbols, const SourceLine *line, uint16_t address,
                                 int bank)
{
    for (size_t i = symbols_count_lines_up_to(symbols, address); i > 0; i--) {
        const SourceLine *code = &symbols->lines[i - 1];
        if (code->address != address)
            break;
        if (is_same_line(code, line) && (bank == ANY_BANK || bank == code->bank))
            return code;
    }
    return NULL;
}

bool source_lines_begins_at(const Symbols *symbols, const SourceLine *line, uint16_t address,
                            int bank)
{
    const SourceLine *code = code_at(symbols, line, address, bank);
    return code && !continues_line(symbols, code);
}

bool source_lines_covers(const Symbols *symbols, const SourceLine *line, uint16_t address, int bank)
{
    const SourceLine *found = symbols_line_at(symbols, address, bank);
    return found && code_at(symbols, line, found->address, bank);
}

uint16_t source_lines_last_address(const Symbols *symbols, const SourceLine *line)
{
    const SourceLine *last = line, *end = symbols->lines + symbols->line_count;
    for (const SourceLine *other = line; other < end; other++)
        if (is_same_line(other, line))
            last = other;
    uint16_t address = last->address;
    while (address < UINT16_MAX && source_lines_covers(symbols, line, address + 1, last->bank))
        address++;
    return address;
}
