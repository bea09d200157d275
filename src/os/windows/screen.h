// Writes text with ANSI escape sequences to a console. An old console, and that of Wine, would show
// the sequences as text. For those, the few that msxtest uses become calls of the console's API.
#pragma once

#include <stdbool.h>
#include <windows.h>

typedef struct {
    HANDLE console;
    DWORD old_mode;
    WORD plain_attributes;
    bool knows_escapes;
    // A sequence may come in pieces.
    char sequence[32];
    size_t sequence_length;
} Screen;

// Returns false if the handle is not a console. The screen keeps a handle of its own.
bool screen_open(Screen *screen, HANDLE console);
void screen_write(Screen *screen, const wchar_t *text, size_t length);
// Gives the console the mode that it had before.
void screen_restore(const Screen *screen);
