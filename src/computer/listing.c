#include "computer/listing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/file.h"
#include "os/path.h"

enum { LARGEST_SOURCE = 1 << 20 };

// A program that was changed by hand may have its lines out of order.
const ProgramLine *listing_find(const ProgramListing *listing, uint16_t number)
{
    for (size_t first = 0, end = listing->count; first < end;) {
        size_t middle = (first + end) / 2;
        if (listing->lines[middle].number == number)
            return &listing->lines[middle];
        if (listing->lines[middle].number < number)
            first = middle + 1;
        else
            end = middle;
    }
    for (size_t i = 0; i < listing->count; i++)
        if (listing->lines[i].number == number)
            return &listing->lines[i];
    return NULL;
}

// The characters that stay the same when a line is typed and then listed. The caller frees them.
static char *essence_of(const char *text)
{
    Text essence = {0};
    for (; *text && *text != '\n'; text++) {
        uint8_t byte = (uint8_t)*text;
        if (byte == '?')
            text_add(&essence, "PRINT");
        else if (byte <= 'z' && isalnum(byte) && byte != '0')
            text_add_bytes(&essence, &(char){(char)toupper(byte)}, 1);
    }
    return text_take(&essence);
}

static bool are_alike(const char *a, const char *b)
{
    char *essence_a = essence_of(a), *essence_b = essence_of(b);
    bool is_same = strcmp(essence_a, essence_b) == 0;
    free(essence_a);
    free(essence_b);
    return is_same;
}

// Where a file has one of the listing's lines.
typedef struct {
    int row;
    bool is_alike;
} Match;

// If the file has a number twice, the later line replaces the earlier.
static void match_rows(const ProgramListing *listing, const char *text, Match *matches)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
        text += strlen(byte_order_mark);
    for (int row = 1; *text; row++) {
        text += strspn(text, " \t\r");
        char *rest = NULL;
        uint64_t number = isdigit((uint8_t)*text) ? strtoull(text, &rest, 10) : UINT32_MAX;
        const ProgramLine *line =
            number <= UINT16_MAX ? listing_find(listing, (uint16_t)number) : NULL;
        if (line)
            matches[line - listing->lines] = (Match){row, are_alike(line->text, rest)};
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
}

// Returns how many lines are alike, or 0 if the file lacks a line.
static size_t match_file(const ProgramListing *listing, const char *path, Match *matches)
{
    FileData file;
    Error unused;
    if (file_info(path).kind != FILE_IS_PLAIN || !file_read(path, LARGEST_SOURCE, &file, &unused))
        return 0;
    match_rows(listing, (const char *)file.bytes, matches);
    free(file.bytes);
    size_t alike = 0;
    for (size_t i = 0; i < listing->count; i++) {
        if (!matches[i].row)
            return 0;
        alike += matches[i].is_alike;
    }
    return alike;
}

// Takes the file as the source if it has more lines that are alike than `*best`.
static void try_source(ProgramListing *listing, const char *path, size_t *best)
{
    Match *matches = alloc_zeroed(listing->count * sizeof(Match));
    size_t alike = match_file(listing, path, matches);
    if (alike > *best) {
        *best = alike;
        free(listing->source);
        listing->source = path_for_user(path);
        for (size_t i = 0; i < listing->count; i++)
            listing->lines[i].row = matches[i].row;
    }
    free(matches);
}

static bool may_be_source(const char *name)
{
    return path_has_extension(name, ".bas") || path_has_extension(name, ".asc") ||
           path_has_extension(name, ".ldr");
}

// A file that is only beside the program must be nearly the same, since it may be an old version.
static void try_neighbours(ProgramListing *listing, const char *program_path, size_t best)
{
    char *folder =
        file_is_folder(program_path) ? alloc_string(program_path) : path_folder(program_path);
    StringList names = {0};
    file_list_folder(folder, &names);
    string_list_sort_unique(&names);
    best = MAX(best, listing->count * 9 / 10);
    for (size_t i = 0; i < names.count && best < listing->count; i++) {
        char *path = path_join(folder, names.items[i]);
        if (may_be_source(path))
            try_source(listing, path, &best);
        free(path);
    }
    string_list_free(&names);
    free(folder);
}

void listing_find_source(ProgramListing *listing, const char *program_path)
{
    for (size_t i = 0; i < listing->count; i++)
        listing->lines[i].row = (int)i + 1;
    if (!listing->count || !program_path || !file_exists(program_path))
        return;
    size_t best = (listing->count - 1) / 2;
    try_source(listing, program_path, &best);
    if (best < listing->count)
        try_neighbours(listing, program_path, best);
}

char *listing_position(const ProgramListing *listing, uint16_t number)
{
    const ProgramLine *line = listing->source ? listing_find(listing, number) : NULL;
    return line ? string_format("%s:%d", path_name(listing->source), line->row) : NULL;
}

void listing_add_description(const ProgramListing *listing, uint16_t number, Text *out)
{
    char *position = listing_position(listing, number);
    text_addf(out, "line %u", number);
    if (position)
        text_addf(out, " (%s)", position);
    free(position);
}

char *listing_text(const ProgramListing *listing)
{
    Text text = {0};
    for (size_t i = 0; i < listing->count; i++)
        text_addf(&text, "%u %s\n", listing->lines[i].number, listing->lines[i].text);
    return text_take(&text);
}

void listing_free(ProgramListing *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        free(listing->lines[i].text);
    free(listing->lines);
    free(listing->source);
    *listing = (ProgramListing){0};
}
