// Coverage as a table, and in the format of lcov.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/path.h"
#include "report/format.h"
#include "report/measures.h"

enum { LINES, ROUTINES };

typedef struct {
    size_t found[2], hit[2];
} Tally;

// Adds up the counts of one file, and returns where the next file's begin.
static const Count *tally_file(const Count *first, const Count *end, Tally *tally)
{
    const Count *count = first;
    for (; count < end && strcmp(count->file, first->file) == 0; count++) {
        tally->found[count->routine ? ROUTINES : LINES] += coverage_is_code(count);
        tally->hit[count->routine ? ROUTINES : LINES] += count->hits > 0;
    }
    return count;
}

// 100% is only for all.
static void add_row(const Tally *tally, const char *name, Text *out)
{
    for (int kind = LINES; kind <= ROUTINES; kind++)
        text_addf(out, "%5zu/%-5zu %3zu%%  ", tally->hit[kind], tally->found[kind],
                  tally->found[kind] ? 100 * tally->hit[kind] / tally->found[kind] : 100);
    text_addf(out, "%s\n", name);
}

void coverage_add_table(const Counts *coverage, Text *out)
{
    if (!coverage->count)
        return;
    const Count *end = coverage->items + coverage->count;
    Tally all = {0};
    size_t files = 0;
    text_addf(out, "%16s  %16s  coverage of\n", "lines", "routines");
    for (const Count *count = coverage->items; count < end; files++) {
        Tally own = {0};
        tally_file(count, end, &own);
        add_row(&own, count->file, out);
        count = tally_file(count, end, &all);
    }
    if (files > 1)
        add_row(&all, "all", out);
}

static void write_record(FILE *stream, const Count *first, const Count *end, const Tally *tally)
{
    char *path = path_absolute(first->file);
    path[strcspn(path, "\n")] = '\0';
    fprintf(stream, "TN:\nSF:%s\n", path);
    for (const Count *count = first; count < end; count++)
        if (count->routine && coverage_is_code(count))
            fprintf(stream, "FN:%d,%s\nFNDA:%" PRIu64 ",%s\n", count->line, count->routine,
                    count->hits, count->routine);
    fprintf(stream, "FNF:%zu\nFNH:%zu\n", tally->found[ROUTINES], tally->hit[ROUTINES]);
    for (const Count *count = first; count < end; count++)
        if (!count->routine && coverage_is_code(count))
            fprintf(stream, "DA:%d,%" PRIu64 "\n", count->line, count->hits);
    fprintf(stream, "LF:%zu\nLH:%zu\nend_of_record\n", tally->found[LINES], tally->hit[LINES]);
    free(path);
}

static void write_lcov(ReportFile *file, const RunSummary *summary)
{
    const Counts *coverage = &summary->measures.coverage;
    for (size_t i = 0; i < coverage->count;) {
        Tally tally = {0};
        const Count *next =
            tally_file(&coverage->items[i], coverage->items + coverage->count, &tally);
        write_record(file->stream, &coverage->items[i], next, &tally);
        i = (size_t)(next - coverage->items);
    }
}

const ReportFormat report_lcov = {.end = write_lcov};
