// The profile as a table, and in the format of callgrind.
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "report/format.h"
#include "report/measures.h"

enum { ROWS_SHOWN = 20 };

// The greatest comes first. Equal ones keep their order.
static int by_own_cycles(const void *a, const void *b)
{
    const Count *x = *(const Count *const *)a, *y = *(const Count *const *)b;
    if (x->own != y->own)
        return COMPARE_NUMBERS(y->own, x->own);
    return COMPARE_NUMBERS(x, y);
}

static uint64_t all_cycles(const Counts *profile)
{
    uint64_t total = 0;
    for (size_t i = 0; i < profile->count; i++)
        total += profile->items[i].own;
    return total;
}

void profile_add_table(const Counts *profile, Text *out)
{
    const Count **rows = NULL;
    size_t count = 0;
    for (size_t i = 0; i < profile->count; i++)
        if (!profile->items[i].callee)
            *APPEND(rows, count) = &profile->items[i];
    if (!rows)
        return;
    double percent = 100.0 / (double)MAX(all_cycles(profile), 1);
    bool one_program = strcmp(profile->items[0].file, profile->items[profile->count - 1].file) == 0;
    sort_stable(rows, count, sizeof(Count *), by_own_cycles);
    text_addf(out, "%19s %19s %9s  routine\n", "own cycles", "with callees", "calls");
    for (size_t i = 0; i < MIN(count, ROWS_SHOWN); i++)
        text_addf(out, "%12" PRIu64 " %5.1f%% %12" PRIu64 " %5.1f%% %9" PRIu64 "  %s%s%s\n",
                  rows[i]->own, (double)rows[i]->own * percent, rows[i]->inclusive,
                  (double)rows[i]->inclusive * percent, rows[i]->hits, rows[i]->routine,
                  one_program ? "" : " in ", one_program ? "" : rows[i]->file);
    free(rows);
}

// At the start of a name, "(1)" would be read as the number of an earlier name. Only the program's
// path can begin so.
static void put_name(FILE *stream, const char *key, const char *name)
{
    bool looks_compressed = name[0] == '(' && isdigit((unsigned char)name[1]);
    fprintf(stream, "%s=%s%.*s\n", key, looks_compressed ? "./" : "", (int)strcspn(name, "\n"),
            name);
}

// A routine's own count comes before those of its calls.
static void write_callgrind(ReportFile *file, const RunSummary *summary)
{
    const Counts *profile = &summary->measures.profile;
    fprintf(file->stream,
            "# callgrind format\nversion: 1\ncreator: msxtest\nevents: Cycles\nsummary: %" PRIu64
            "\n",
            all_cycles(profile));
    for (size_t i = 0; i < profile->count; i++) {
        const Count *count = &profile->items[i];
        if (count->callee) {
            put_name(file->stream, "cfn", count->callee);
            fprintf(file->stream, "calls=%" PRIu64 " 0\n0 %" PRIu64 "\n", MAX(count->hits, 1),
                    count->inclusive);
        } else {
            put_name(file->stream, "\nob", count->file);
            // Viewers distinguish routines by their source file. The brackets stop them from
            // showing the program itself as source code.
            char *source = string_format("[%s]", count->file);
            put_name(file->stream, "fl", source);
            free(source);
            put_name(file->stream, "fn", count->routine);
            fprintf(file->stream, "0 %" PRIu64 "\n", count->own);
        }
    }
}

const ReportFormat report_callgrind = {.end = write_callgrind};
