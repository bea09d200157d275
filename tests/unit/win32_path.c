// Expected values follow Microsoft's "Naming Files, Paths, and Namespaces".
#include "os/win32_path.h"

#include "unit.h"

TEST(tidy_gives_slashes_and_a_capital_drive)
{
    assert_new_string(win32_path_tidy("c:\\a\\b/c"), "C:/a/b/c");
    assert_new_string(win32_path_tidy(".\\a"), "./a");
    assert_new_string(win32_path_tidy("\\\\server\\share\\a"), "//server/share/a");
}

TEST(tidy_drops_the_prefix_of_long_paths)
{
    assert_new_string(win32_path_tidy("\\\\?\\d:\\a"), "D:/a");
    assert_new_string(win32_path_tidy("\\\\?\\UNC\\server\\share\\a"), "//server/share/a");
    assert_new_string(win32_path_tidy("\\\\?\\Volume{1}\\a"), "//?/Volume{1}/a");
}

TEST(root_is_a_drive_a_share_or_a_slash)
{
    assert_int_equal(win32_path_root_length("C:/a"), strlen("C:/"));
    assert_int_equal(win32_path_root_length("C:a"), strlen("C:"));
    assert_int_equal(win32_path_root_length("//server/share/a"), strlen("//server/share/"));
    assert_int_equal(win32_path_root_length("//server/share"), strlen("//server/share"));
    assert_int_equal(win32_path_root_length("//server"), strlen("//server"));
    assert_int_equal(win32_path_root_length("/a"), 1);
    assert_int_equal(win32_path_root_length("ab:/c"), 0);
    assert_int_equal(win32_path_root_length(""), 0);
}

TEST(only_a_whole_path_is_a_device)
{
    assert_string_equal(win32_path_device("nul"), "NUL");
    assert_string_equal(win32_path_device("/dev/null"), "NUL");
    assert_string_equal(win32_path_device("Con:"), "CON");
    assert_null(win32_path_device("out/nul"));
    assert_null(win32_path_device("null"));
}

TEST(extended_form)
{
    assert_new_string(win32_path_extended("C:/"), "\\\\?\\C:\\");
    assert_new_string(win32_path_extended("C:/a b/.c"), "\\\\?\\C:\\a b\\.c");
    assert_new_string(win32_path_extended("C:/a. /b."), "\\\\?\\C:\\a\\b");
    assert_new_string(win32_path_extended("//host/share/a"), "\\\\?\\UNC\\host\\share\\a");
    assert_new_string(win32_path_extended("//./pipe/a"), "\\\\.\\pipe\\a");
}

TEST(extended_form_refuses_forbidden_characters)
{
    assert_null(win32_path_extended("C:/a:b"));
    assert_null(win32_path_extended("C:/a?/b"));
    assert_null(win32_path_extended("C:/a\tb"));
}
