#include "base/counts.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/compiler.h"
#include "base/sort.h"

void counts_add(Counts *counts, Count count)
{
    count.file = alloc_string(count.file);
    count.routine = alloc_string(count.routine);
    count.callee = alloc_string(count.callee);
    count.label = alloc_string(count.label);
    *APPEND(counts->items, counts->count) = count;
}

void counts_add_all(Counts *counts, const Counts *more)
{
    for (size_t i = 0; i < more->count; i++)
        counts_add(counts, more->items[i]);
    // Folding only when the list has doubled keeps both the time and the memory small.
    if (counts->count > 2 * counts->folded)
        counts_fold(counts, false);
}

// NULL comes first.
static int compare_text(const char *a, const char *b)
{
    if (a && b)
        return strcmp(a, b);
    return COMPARE_NUMBERS(a != NULL, b != NULL);
}

static int by_key(const void *a, const void *b)
{
    const Count *x = a, *y = b;
    int order = compare_text(x->file, y->file);
    if (!order)
        order = COMPARE_NUMBERS(x->line, y->line);
    if (!order)
        order = compare_text(x->routine, y->routine);
    if (!order)
        order = compare_text(x->callee, y->callee);
    return order;
}

static void free_count(const Count *count)
{
    free(count->file);
    free(count->routine);
    free(count->callee);
    free(count->label);
}

void counts_fold(Counts *counts, bool greatest)
{
    Counts folded = {0};
    sort_stable(counts->items, counts->count, sizeof(Count), by_key);
    for (size_t i = 0; i < counts->count; i++) {
        const Count *next = &counts->items[i];
        Count *last = folded.count ? &folded.items[folded.count - 1] : NULL;
        if (!last || by_key(last, next) != 0) {
            *APPEND(folded.items, folded.count) = *next;
            continue;
        }
        last->hits = greatest ? MAX(last->hits, next->hits) : last->hits + next->hits;
        last->reads += next->reads;
        last->own += next->own;
        last->inclusive += next->inclusive;
        free_count(next);
    }
    free(counts->items);
    *counts = (Counts){folded.items, folded.count, folded.count};
}

void counts_free(Counts *counts)
{
    for (size_t i = 0; i < counts->count; i++)
        free_count(&counts->items[i]);
    free(counts->items);
    *counts = (Counts){0};
}
