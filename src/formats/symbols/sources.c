// In SDCC's .asm, .lst and .rst files, the label of a line of C is followed by a comment with the
// path that the compiler opened, and the line's text:
//
//         C$score.c$4$1_0$8 = .
//     ;../engine/score.c:4: score++;
#include "formats/symbols/sources.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "base/text.h"
#include "formats/symbols/source_file.h"
#include "os/path.h"

typedef struct {
    Symbols *symbols;
    SourceLine **by_label;
    size_t label_count;
} Locator;

// A comment in which a listing quotes a line of C. The strings point into the listing.
typedef struct {
    SourceLine *line;
    const char *written, *text;
} Quote;

typedef struct {
    Quote *quotes; // of the lines that the program has
    size_t count;
    size_t foreign_count; // labels of lines that the program does not have
} Listing;

static int by_label(const void *a, const void *b)
{
    return strcmp((*(SourceLine *const *)a)->label, (*(SourceLine *const *)b)->label);
}

static SourceLine *line_labelled(const Locator *locator, char *label)
{
    SourceLine wanted = {.label = label}, *key = &wanted;
    SourceLine **found =
        sort_search(&key, locator->by_label, locator->label_count, sizeof(SourceLine *), by_label);
    return found ? *found : NULL;
}

// Takes ownership of `path`, and returns the one copy of it that the symbols keep.
static const char *intern_path(Symbols *symbols, char *path)
{
    for (size_t i = 0; i < symbols->source_paths.count; i++) {
        if (strcmp(symbols->source_paths.items[i], path) == 0) {
            free(path);
            return symbols->source_paths.items[i];
        }
    }
    return string_list_add(&symbols->source_paths, path);
}

// "../engine/score.c:4: score++;"
static bool parse_quote(const Symbols *symbols, char *comment, Quote *quote)
{
    char *number = string_format(":%u:", quote->line->line), *end = strstr(comment, number);
    quote->text = end ? end + strlen(number) : "";
    free(number);
    if (!end)
        return false;
    *end = '\0';
    for (char *c = comment; *c; c++)
        if (*c == '\\')
            *c = '/';
    quote->written = comment + strspn(comment, " \t");
    return source_names_match(path_name(quote->written),
                              symbols->sources.items[quote->line->source]);
}

static Listing parse_listing(const Locator *locator, char *text)
{
    Listing listing = {0};
    Quote quote = {0};
    while (text) {
        char *row = string_next_field(&text, "\r\n");
        char *comment = strchr(row, ';'), *label = strstr(row, "\tC$");
        if (comment && quote.line && parse_quote(locator->symbols, comment + 1, &quote)) {
            *APPEND(listing.quotes, listing.count) = quote;
            quote.line = NULL;
        } else if (!comment && label && strchr(label, '=')) {
            label++; // past the tab
            label[strcspn(label, " \t=")] = '\0';
            quote.line = line_labelled(locator, label);
            if (!quote.line)
                listing.foreign_count++;
        }
    }
    return listing;
}

static bool has_quoted_line(const char *path, const Quote *quote)
{
    FileData file;
    if (!source_file_read(path, &file))
        return false;
    const char *line = source_file_line(&file, quote->line->line);
    const char *text = quote->text + strspn(quote->text, " \t");
    bool has = line && strncmp(line + strspn(line, " \t"), text, strlen(text)) == 0;
    free(file.bytes);
    return has;
}

// The listing does not say in which folder the compiler ran, and the build may have been on another
// host. So the quoted text decides, unless the file was edited since.
static char *path_of_quote(const char *folder, const Quote *quote)
{
    StringList candidates = {0};
    size_t whole = source_find_near(folder, quote->written, &candidates);
    char *path = NULL;
    for (size_t i = 0; i < candidates.count && !path; i++)
        if (has_quoted_line(candidates.items[i], quote))
            path = path_for_user(candidates.items[i]);
    if (!path)
        path = whole ? path_for_user(candidates.items[0]) : path_join(folder, quote->written);
    string_list_free(&candidates);
    return path;
}

static void apply_listing(Symbols *symbols, const Listing *listing, const char *folder)
{
    const Quote *end = listing->quotes + listing->count;
    for (const Quote *first = listing->quotes; first < end; first++) {
        if (first->line->path)
            continue;
        const char *path = intern_path(symbols, path_of_quote(folder, first));
        for (const Quote *quote = first; quote < end; quote++)
            if (!quote->line->path && strcmp(quote->written, first->written) == 0)
                quote->line->path = path;
    }
}

static void read_listing(const Locator *locator, const char *path)
{
    FileData file;
    if (!source_file_read(path, &file))
        return;
    Listing listing = parse_listing(locator, (char *)file.bytes);
    char *folder = path_folder(path);
    // The listing of another program may share a few labels by chance.
    if (listing.count > listing.foreign_count)
        apply_listing(locator->symbols, &listing, folder);
    free(folder);
    free(listing.quotes);
    free(file.bytes);
}

static bool may_be_listing(const char *path)
{
    return path_has_extension(path, ".asm") || path_has_extension(path, ".lst") ||
           path_has_extension(path, ".rst");
}

// `done` is a folder whose listings have been read, or NULL.
static void read_listings_under(const Locator *locator, const char *folder, const char *done)
{
    StringList paths = {0};
    Error unused;
    file_find(folder, may_be_listing, &paths, &unused);
    for (size_t i = 0; i < paths.count; i++)
        if (!done || !path_is_under(done, paths.items[i]))
            read_listing(locator, paths.items[i]);
    string_list_free(&paths);
}

static bool each_source_has_a_path(const Symbols *symbols)
{
    bool *has_path = alloc_zeroed(symbols->sources.count);
    for (size_t i = 0; i < symbols->line_count; i++)
        if (symbols->lines[i].path)
            has_path[symbols->lines[i].source] = true;
    bool each = true;
    for (size_t i = 0; i < symbols->line_count; i++)
        if (!has_path[symbols->lines[i].source])
            each = false;
    free(has_path);
    return each;
}

// The nearest listings are read first, since the root may hold other builds of the same sources.
static void read_listings(const Locator *locator, const char *start, const char *root)
{
    char *folder = path_absolute(start);
    read_listings_under(locator, folder, NULL);
    while (!path_is_under(folder, root) && !each_source_has_a_path(locator->symbols)) {
        char *wider = path_is_under(root, folder) ? path_folder(folder) : path_absolute(root);
        read_listings_under(locator, wider, folder);
        free(folder);
        folder = wider;
    }
    free(folder);
}

// A line that no listing quotes is in the same file as its neighbour with the same source name.
static void locate_the_rest(Symbols *symbols, const char *folder)
{
    const char **latest = alloc_zeroed(symbols->sources.count * sizeof *latest);
    for (size_t i = symbols->line_count; i-- > 0;)
        if (symbols->lines[i].path)
            latest[symbols->lines[i].source] = symbols->lines[i].path;
    for (size_t i = 0; i < symbols->line_count; i++) {
        SourceLine *line = &symbols->lines[i];
        if (line->path)
            latest[line->source] = line->path;
        if (!latest[line->source])
            latest[line->source] =
                intern_path(symbols, path_as_written(folder, symbols->sources.items[line->source]));
        line->path = latest[line->source];
    }
    free(latest);
}

void symbols_locate_sources(Symbols *symbols, const char *root)
{
    if (!symbols->line_count || symbols->source_paths.count)
        return;
    Locator locator = {symbols};
    for (size_t i = 0; i < symbols->line_count; i++)
        if (symbols->lines[i].label)
            *APPEND(locator.by_label, locator.label_count) = &symbols->lines[i];
    char *folder = path_folder(symbols->paths.items[0]);
    if (locator.by_label) {
        sort_stable(locator.by_label, locator.label_count, sizeof(SourceLine *), by_label);
        read_listings(&locator, folder, root);
    }
    locate_the_rest(symbols, folder);
    free(folder);
    free(locator.by_label);
}
