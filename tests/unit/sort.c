#include "base/sort.h"

#include "unit.h"

enum { MOST_ITEMS = 70, KEYS = 5 };

typedef struct {
    int key, position, filler;
} Item;

static int by_key(const void *a, const void *b)
{
    return COMPARE_NUMBERS(*(const int *)a, *(const int *)b);
}

static int key_at(int position)
{
    return position * position * 7 % 11 % KEYS;
}

TEST(equal_items_keep_their_order)
{
    for (int count = 0; count <= MOST_ITEMS; count++) {
        Item items[MOST_ITEMS];
        for (int i = 0; i < count; i++)
            items[i] = (Item){key_at(i), i};
        sort_stable(items, (size_t)count, sizeof *items, by_key);
        const Item *next = items;
        for (int key = 0; key < KEYS; key++)
            for (int i = 0; i < count; i++)
                if (key_at(i) == key)
                    assert_int_equal(next++->position, i);
    }
}

TEST(no_items_need_no_array)
{
    sort_stable(NULL, 0, sizeof(int), by_key);
    assert_null(sort_search(&(int){1}, NULL, 0, sizeof(int), by_key));
}

TEST(a_search_finds_only_what_is_there)
{
    static const int odd[] = {1, 3, 5, 7, 9, 11};
    for (int key = 0; key <= 12; key++)
        assert_ptr_equal(sort_search(&key, odd, COUNT_OF(odd), sizeof *odd, by_key),
                         key % 2 ? &odd[key / 2] : NULL);
}
