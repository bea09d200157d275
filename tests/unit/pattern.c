// Expected values come from the C library's fnmatch.
#include "os/pattern.h"

#include <fnmatch.h>

#include "os/path.h"
#include "unit.h"

TEST(agrees_with_fnmatch)
{
    static const char *const patterns[] = {
        "",     "*",    "a*", "*.c", "*a*b", "a?c", "??",   "[a-c]*",       "[!a]*", "[^a]*",
        "[]a]", "[a-]", "[a", "a[",  "**b",  "*?",  "a\\b", "[[:digit:]x]", "A*",    "*.*"};
    static const char *const names[] = {"",  "a",  "abc", "a.c", "aab", "abab", "b",    "]",
                                        "-", "[a", "a[",  "7",   "x",   ".c",   "a\\b", "ab"};
    for (size_t p = 0; p < COUNT_OF(patterns); p++)
        for (size_t n = 0; n < COUNT_OF(names); n++)
            if (pattern_matches(patterns[p], names[n], true) !=
                (fnmatch(patterns[p], names[n], FNM_NOESCAPE) == 0))
                fail_msg("'%s' on '%s'", patterns[p], names[n]);
}

TEST(question_mark_takes_a_whole_character)
{
    assert_true(pattern_matches("?.rom", "表.rom", false));
    assert_false(pattern_matches("???.rom", "表.rom", false));
}

TEST(brackets_can_be_ordinary)
{
    assert_true(pattern_matches("*[a].rom", "game [a].rom", false));
    assert_false(pattern_matches("[a].rom", "a.rom", false));
}

TEST(path_matches_by_its_leading_folders)
{
    assert_true(path_matches_pattern("src/gen_a/b.c", "src/gen_*"));
    assert_false(path_matches_pattern("src/a/b.c", "src/*.c"));
    assert_false(path_matches_pattern("src", "src/*"));
}
