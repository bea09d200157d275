#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

typedef struct {
    size_t item_size;
    SortOrder *compare;
    char *spare; // has room for half of the items
} Sorter;

static void copy_item(char *to, const char *from, size_t size)
{
    // Most arrays hold pointers, and a copy of a constant size needs no call.
    if (size == sizeof(void *))
        memcpy(to, from, sizeof(void *));
    else
        memcpy(to, from, size);
}

// Merges the sorted runs from `start` to `middle` and from `middle` to `end`.
static void merge(const Sorter *sorter, char *start, const char *middle, const char *end)
{
    size_t size = sorter->item_size, left_size = (size_t)(middle - start);
    memcpy(sorter->spare, start, left_size);
    const char *left = sorter->spare, *left_end = left + left_size, *right = middle;
    char *to = start;
    for (; left < left_end && right < end; to += size) {
        if (sorter->compare(left, right) <= 0) {
            copy_item(to, left, size);
            left += size;
        } else {
            copy_item(to, right, size);
            right += size;
        }
    }
    // What remains of the right run is already in its place.
    memcpy(to, left, (size_t)(left_end - left));
}

static void merge_sort(const Sorter *sorter, char *items, size_t count)
{
    if (count < 2)
        return;
    size_t size = sorter->item_size, half = count / 2;
    char *middle = items + half * size;
    merge_sort(sorter, items, half);
    merge_sort(sorter, middle, count - half);
    if (sorter->compare(middle - size, middle) > 0)
        merge(sorter, items, middle, items + count * size);
}

void sort_stable(void *items, size_t count, size_t item_size, SortOrder *compare)
{
    Sorter sorter = {item_size, compare, alloc_bytes(count / 2 * item_size)};
    merge_sort(&sorter, items, count);
    free(sorter.spare);
}

void *sort_search(const void *key, const void *items, size_t count, size_t item_size,
                  SortOrder *compare)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const char *item = (const char *)items + middle * item_size;
        int order = compare(key, item);
        if (order == 0)
            return (void *)item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
