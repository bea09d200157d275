#include "systems/msx/listing/program_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/bytes.h"
#include "base/sort.h"
#include "base/text.h"
#include "formats/media/media.h"
#include "systems/msx/listing/list.h"
#include "systems/msx/listing/unicode.h"

enum { END_MARK_SIZE = 2, END_OF_TEXT = 0x1A, LONGEST_LINE = 255, LONGEST_QUOTE = 30 };

static bool is_padding(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0 && bytes[i] != END_OF_TEXT)
            return false;
    return true;
}

static FileData take_with_end_mark(Text *lines)
{
    text_add_bytes(lines, (uint8_t[END_MARK_SIZE]){0}, END_MARK_SIZE);
    return (FileData){(uint8_t *)lines->bytes, lines->length};
}

// What follows the last line is kept unless it is padding, since it may be machine code.
static bool read_tokens(const uint8_t *bytes, size_t size, FileData *lines, Error *error)
{
    size_t at = 0;
    ListedLine line = {0};
    while (list_next_line(bytes, size, &at, &line)) {
        free(line.text);
        if (!line.is_whole)
            return FAIL(error, "the file ends in the middle of line %u. Copy the file again",
                        line.number);
    }
    Text kept = {0};
    bool has_more = size - at > LINE_HEADER_SIZE && !is_padding(bytes + at, size - at);
    text_add_bytes(&kept, bytes, has_more ? size : at);
    *lines = take_with_end_mark(&kept);
    return true;
}

typedef struct {
    size_t place; // its line in the file, from 1
    TokenLine tokens;
} TextLine;

typedef struct {
    TextLine *items;
    size_t count;
} TextLines;

// For a line that the user cannot find by its number.
static bool fail_at_place(const char *text, size_t place, const char *problem, const char *way_out,
                          Error *error)
{
    char *start = string_format("%.*s", LONGEST_QUOTE, text);
    char *quote = string_printable(start);
    error_set(error, "line %zu of the file has %s (%s). %s", place, problem, quote, way_out);
    free(quote);
    free(start);
    return false;
}

static bool fail_to_tokenise(const TextLine *line, const char *text, TokeniseError problem,
                             Error *error)
{
    if (problem == TOKENISE_LINE_TOO_LONG)
        return FAIL(error,
                    "the tokens of line %u take more than the %d bytes that BASIC allows. Split "
                    "the line",
                    line->tokens.number, MOST_TOKEN_BYTES);
    if (problem == TOKENISE_OVERFLOW)
        return FAIL(error, "line %u has a number that is too large for BASIC (Overflow)",
                    line->tokens.number);
    return fail_at_place(text, line->place, "a wrong number, or a line number above 65529",
                         "Note that BASIC ignores blanks between digits", error);
}

static bool add_line(TextLines *lines, char *text, size_t place, Error *error)
{
    text += strspn(text, " \t\f");
    if (!*text)
        return true;
    if (*text < '0' || *text > '9')
        return fail_at_place(text, place, "no line number",
                             "Give it a number, or join it to the line before it", error);
    size_t length = strlen(text);
    while (length > LONGEST_LINE && strchr(" \t", text[length - 1]))
        text[--length] = '\0';
    TextLine *line = APPEND(lines->items, lines->count);
    line->place = place;
    TokeniseError problem = tokenise_line_of_file(&line->tokens, text);
    // A real machine would store it under a shorter number, which no author means.
    if (strtoull(text, NULL, 10) > LAST_LINE_NUMBER)
        problem = TOKENISE_SYNTAX_ERROR;
    if (length > LONGEST_LINE)
        return FAIL(error, "line %u has %zu characters, but BASIC reads at most %d. Split the line",
                    line->tokens.number, length, LONGEST_LINE);
    return !problem || fail_to_tokenise(line, text, problem, error);
}

static bool tokenise_text(const char *at, TextLines *lines, Error *error)
{
    bool ok = true;
    for (size_t place = 1; ok && *at && *at != END_OF_TEXT; place++) {
        size_t length = strcspn(at, "\r\n\x1A");
        char *text = string_format("%.*s", (int)length, at);
        ok = add_line(lines, text, place, error);
        free(text);
        at += length;
        if (at[0] == '\r' && at[1] == '\n')
            at++;
        if (*at == '\r' || *at == '\n')
            at++;
    }
    return ok;
}

static int compare_lines(const void *first, const void *second)
{
    const TextLine *a = first, *b = second;
    if (a->tokens.number != b->tokens.number)
        return a->tokens.number - b->tokens.number;
    return a->place < b->place ? -1 : 1;
}

// As when lines are typed, a line replaces an earlier one with its number, and a number alone
// deletes that line.
static FileData join_in_order(TextLines *lines)
{
    Text joined = {0};
    sort_stable(lines->items, lines->count, sizeof *lines->items, compare_lines);
    for (size_t i = 0; i < lines->count; i++) {
        const TokenLine *line = &lines->items[i].tokens;
        bool is_replaced =
            i + 1 < lines->count && lines->items[i + 1].tokens.number == line->number;
        if (is_replaced || strspn((const char *)line->bytes, " \t") == line->size)
            continue;
        uint8_t header[LINE_HEADER_SIZE] = {1, 1};
        put_le(header + LINE_NUMBER_AT, sizeof line->number, line->number);
        text_add_bytes(&joined, header, sizeof header);
        text_add_bytes(&joined, line->bytes, line->size + 1);
    }
    return take_with_end_mark(&joined);
}

static bool read_text(const FileData *file, FileData *lines, Error *error)
{
    size_t length = strcspn((const char *)file->bytes, "\x1A");
    if (!file->bytes[length] && !is_padding(file->bytes + length, file->size - length))
        return FAIL(error, "the file has a zero byte, so it is not text, and it does not begin "
                           "with the FFh of a tokenised program. Save the program again");
    TextLines text_lines = {0};
    bool ok = tokenise_text((const char *)file->bytes, &text_lines, error);
    if (ok)
        *lines = join_in_order(&text_lines);
    free(text_lines.items);
    return ok;
}

bool program_file_read(const FileData *file, FileData *lines, Error *error)
{
    if (file->size && file->bytes[0] == BASIC_MARK)
        return read_tokens(file->bytes + 1, file->size - 1, lines, error);
    return read_text(file, lines, error);
}

bool program_file_import(const FileData *file, const Charset *charset, FileData *lines,
                         Error *error)
{
    if (!media_is_text(MEDIA_BASIC, file))
        return program_file_read(file, lines, error);
    FileData text = file_copy(file);
    bool ok = unicode_import_text(&text, charset, error) && read_text(&text, lines, error);
    free(text.bytes);
    return ok;
}
