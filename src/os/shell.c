#include "os/shell.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/windows_words.h"

// PowerShell takes the typographic quotation marks as quotes too.
enum {
    FIRST_SINGLE_QUOTE = 0x2018,
    LAST_SINGLE_QUOTE = 0x201B,
    FIRST_DOUBLE_QUOTE = 0x201C,
    LAST_DOUBLE_QUOTE = 0x201E,
};

static bool has_only(const char *word, const char *punctuation)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(punctuation, *c))
            return false;
    return *word != '\0';
}

static char *quote_for_posix(const char *word)
{
    if (has_only(word, "_-+./,:=@"))
        return alloc_string(word);
    Text quoted = {0};
    text_add(&quoted, "'");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            text_add(&quoted, "'\\''");
        else
            text_add_bytes(&quoted, c, 1);
    }
    text_add(&quoted, "'");
    return text_take(&quoted);
}

// PowerShell gives a meaning to a comma and to a leading @, and it splits "-a.b" in two.
static bool is_bare_on_windows(const char *word)
{
    if (*word == '@' || (*word == '-' && strpbrk(word, ".:")))
        return false;
    return has_only(word, "_-+./:=@\\");
}

static bool may_name_variable_of_cmd(const char *word)
{
    return strchr(word, '%') != strrchr(word, '%');
}

bool shell_word_is_portable(const char *word)
{
    if (is_bare_on_windows(word))
        return true;
    if (!*word || strpbrk(word, "\"$`") || may_name_variable_of_cmd(word) ||
        string_ends_with(word, "\\"))
        return false;
    while (*word) {
        uint32_t code = utf8_take(&word);
        if (code >= FIRST_DOUBLE_QUOTE && code <= LAST_DOUBLE_QUOTE)
            return false;
    }
    return true;
}

// cmd expands %NAME% even between quotes, but leaves it if there is no such variable. So the quotes
// end before each %, which makes them part of the name.
static char *quote_for_cmd(const char *word)
{
    Text quoted = {0};
    if (!may_name_variable_of_cmd(word)) {
        windows_words_add_quoted(&quoted, word);
        return text_take(&quoted);
    }
    while (*word) {
        size_t length = strcspn(word, "%");
        if (length) {
            char *piece = string_format("%.*s", (int)length, word);
            windows_words_add_quoted(&quoted, piece);
            free(piece);
        }
        word += length;
        if (*word)
            text_add_bytes(&quoted, word++, 1);
    }
    return text_take(&quoted);
}

static char *quote_for_pwsh(const char *word)
{
    Text quoted = {0};
    text_add(&quoted, "'");
    while (*word) {
        const char *start = word;
        uint32_t code = utf8_take(&word);
        text_add_bytes(&quoted, start, (size_t)(word - start));
        if (code == '\'' || (code >= FIRST_SINGLE_QUOTE && code <= LAST_SINGLE_QUOTE))
            text_add_bytes(&quoted, start, (size_t)(word - start));
    }
    text_add(&quoted, "'");
    return text_take(&quoted);
}

// Windows PowerShell escapes nothing for the program. It only puts quotes around a word that has a
// space outside quotes. So the string holds the word already quoted as the program needs it.
static char *quote_for_powershell(const char *word)
{
    if (*word && !strchr(word, '"') && !string_ends_with(word, "\\"))
        return quote_for_pwsh(word);
    Text inner = {0};
    windows_words_add_quoted(&inner, word);
    char *quoted = quote_for_pwsh(text_view(&inner));
    text_free(&inner);
    return quoted;
}

char *shell_quote(Shell shell, const char *word)
{
    if (shell == SHELL_POSIX)
        return quote_for_posix(word);
    if (is_bare_on_windows(word))
        return alloc_string(word);
    if (shell == SHELL_CMD || shell_word_is_portable(word))
        return quote_for_cmd(word);
    return shell == SHELL_PWSH ? quote_for_pwsh(word) : quote_for_powershell(word);
}

// cmd takes a slash in the first word as the start of an option. PowerShell takes a quoted first
// word as a string, unless & comes before it.
char *shell_quote_program(Shell shell, const char *path)
{
    if (shell == SHELL_POSIX)
        return quote_for_posix(path);
    char *native = alloc_string(path);
    string_replace_characters(native, "/", '\\');
    char *quoted = shell_quote(shell, native);
    bool needs_operator = shell != SHELL_CMD && strcmp(quoted, native) != 0;
    char *program = string_format("%s%s", needs_operator ? "& " : "", quoted);
    free(quoted);
    free(native);
    return program;
}
