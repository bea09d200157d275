// Expected values follow Microsoft's "Parsing C command-line arguments" and PowerShell's
// "about_Quoting_Rules".
#include "os/shell.h"

#include "os/windows_words.h"
#include "unit.h"

// `expected` has a bar after each word.
static void check_split(const char *line, const char *expected)
{
    StringList words = {0};
    Text joined = {0};
    windows_words_split(line, &words);
    for (size_t i = 0; i < words.count; i++)
        text_addf(&joined, "%s|", words.items[i]);
    string_list_free(&words);
    assert_new_string(text_take(&joined), expected);
}

TEST(splits_as_the_c_library_of_windows)
{
    check_split("\"a b c\" d e", "a b c|d|e|");
    check_split("\"ab\\\"c\" \"\\\\\" d", "ab\"c|\\|d|");
    check_split("a\\\\\\b d\"e f\"g h", "a\\\\\\b|de fg|h|");
    check_split("a\\\\\\\"b c d", "a\\\"b|c|d|");
    check_split("a\\\\\\\\\"b c\" d e", "a\\\\b c|d|e|");
    check_split("a\"b\"\" c d", "ab\" c d|");
    check_split(" a\t\"\"  ", "a||");
}

TEST(forgives_a_quoted_folder_that_ends_in_a_backslash)
{
    check_split("x \".\\my tests\\\" -j 2", "x|.\\my tests\\|-j|2|");
}

TEST(quoted_words_are_read_back)
{
    Text line = {0};
    windows_words_add(&line, "a \"b\" c");
    windows_words_add(&line, "d e\\");
    windows_words_add(&line, "");
    windows_words_add(&line, "\\\" \"");
    check_split(line.bytes, "a \"b\" c|d e\\||\\\" \"|");
    text_free(&line);
}

TEST(most_words_have_one_form_on_windows)
{
    for (Shell shell = SHELL_CMD; shell <= SHELL_PWSH; shell++) {
        assert_new_string(shell_quote(shell, "./out/a-1.rom"), "./out/a-1.rom");
        assert_new_string(shell_quote(shell, "it's R&D (2)"), "\"it's R&D (2)\"");
        assert_new_string(shell_quote(shell, "msx1,msx2"), "\"msx1,msx2\"");
        assert_new_string(shell_quote(shell, "100%"), "\"100%\"");
        assert_new_string(shell_quote(shell, "@a"), "\"@a\"");
        assert_new_string(shell_quote(shell, "-a.b"), "\"-a.b\"");
    }
}

TEST(cmd)
{
    assert_new_string(shell_quote(SHELL_CMD, "a %PATH%"), "\"a \"%\"PATH\"%");
    assert_new_string(shell_quote(SHELL_CMD, "a\"&b"), "\"a\"\"&b\"");
    assert_new_string(shell_quote(SHELL_CMD, "a b\\"), "\"a b\\\\\"");
    assert_new_string(shell_quote(SHELL_CMD, ""), "\"\"");
}

TEST(powershell)
{
    assert_new_string(shell_quote(SHELL_PWSH, "it's $5"), "'it''s $5'");
    assert_new_string(shell_quote(SHELL_PWSH, "“a’s”"), "'“a’’s”'");
    assert_new_string(shell_quote(SHELL_PWSH, "a \"b\""), "'a \"b\"'");
    assert_new_string(shell_quote(SHELL_POWERSHELL, "%a%"), "'%a%'");
    assert_new_string(shell_quote(SHELL_POWERSHELL, "a \"b\""), "'\"a \"\"b\"\"\"'");
}

TEST(program)
{
    assert_new_string(shell_quote_program(SHELL_CMD, "./msxtest.exe"), ".\\msxtest.exe");
    assert_new_string(shell_quote_program(SHELL_PWSH, "./msxtest.exe"), ".\\msxtest.exe");
    assert_new_string(shell_quote_program(SHELL_CMD, "C:/a b/m.exe"), "\"C:\\a b\\m.exe\"");
    assert_new_string(shell_quote_program(SHELL_PWSH, "C:/a b/m.exe"), "& \"C:\\a b\\m.exe\"");
    assert_new_string(shell_quote_program(SHELL_POSIX, "./a b/m"), "'./a b/m'");
}
