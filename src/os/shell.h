// Quoting for the shells in which a user may paste a command. This is the same on every host.
#pragma once

#include <stdbool.h>

typedef enum {
    SHELL_POSIX,
    SHELL_CMD,
    SHELL_POWERSHELL, // Windows PowerShell 5.1, which comes with Windows
    SHELL_PWSH,       // PowerShell 7.3 or later
} Shell;

// The caller frees the results.
char *shell_quote(Shell shell, const char *word);
// The same for the first word of a command.
char *shell_quote_program(Shell shell, const char *path);

// Whether shell_quote gives one form of the word that cmd and both PowerShells understand.
bool shell_word_is_portable(const char *word);
