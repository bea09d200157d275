// Sorting and searching with the same result on every host. Among equal items, the C library's
// qsort may give any order, and its bsearch may find any one.
#pragma once

#include <stddef.h>

// Returns less than 0, 0 or more than 0, as strcmp does.
typedef int SortOrder(const void *a, const void *b);

// Equal items keep their order. `items` may be NULL if `count` is 0.
void sort_stable(void *items, size_t count, size_t item_size, SortOrder *compare);
// An item of the sorted array that is equal to `key`, or NULL. `key` is the first argument of
// `compare`.
void *sort_search(const void *key, const void *items, size_t count, size_t item_size,
                  SortOrder *compare);
