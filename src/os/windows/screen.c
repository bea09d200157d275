#include "os/windows/screen.h"

#include <stdlib.h>

enum { ESCAPE = 0x1B, FIRST_FINAL_CHARACTER = '@' };

// The numbers in a sequence that ends in "m".
enum { STYLE_PLAIN = 0, STYLE_BOLD = 1, STYLE_DIM = 2, STYLE_BLACK = 30, STYLE_WHITE = 37 };

enum { FOREGROUND_COLOUR = FOREGROUND_RED | FOREGROUND_GREEN | FOREGROUND_BLUE };

// Wine accepts the mode for escape sequences, but ignores it.
static bool is_wine(void)
{
    return GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version") != NULL;
}

bool screen_open(Screen *screen, HANDLE console)
{
    HANDLE self = GetCurrentProcess();
    CONSOLE_SCREEN_BUFFER_INFO state;
    *screen = (Screen){0};
    if (!GetConsoleMode(console, &screen->old_mode) ||
        !GetConsoleScreenBufferInfo(console, &state) ||
        !DuplicateHandle(self, console, self, &screen->console, 0, false, DUPLICATE_SAME_ACCESS))
        return false;
    screen->plain_attributes = state.wAttributes;
    DWORD mode = screen->old_mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
    screen->knows_escapes = !is_wine() && SetConsoleMode(console, mode);
    return true;
}

void screen_restore(const Screen *screen)
{
    SetConsoleMode(screen->console, screen->old_mode);
}

static WORD apply_style(const Screen *screen, WORD attributes, long style)
{
    static const WORD colours[] = {0,
                                   FOREGROUND_RED,
                                   FOREGROUND_GREEN,
                                   FOREGROUND_RED | FOREGROUND_GREEN,
                                   FOREGROUND_BLUE,
                                   FOREGROUND_RED | FOREGROUND_BLUE,
                                   FOREGROUND_GREEN | FOREGROUND_BLUE,
                                   FOREGROUND_COLOUR};
    WORD without_colour = attributes & ~FOREGROUND_COLOUR;
    if (style == STYLE_PLAIN)
        return screen->plain_attributes;
    if (style == STYLE_BOLD)
        return attributes | FOREGROUND_INTENSITY;
    if (style == STYLE_DIM)
        return without_colour | FOREGROUND_INTENSITY; // dark grey
    if (style >= STYLE_BLACK && style <= STYLE_WHITE)
        return without_colour | colours[style - STYLE_BLACK];
    return attributes;
}

// `styles` is such as "1;31m".
static void set_styles(const Screen *screen, WORD attributes, char *styles)
{
    do
        attributes = apply_style(screen, attributes, strtol(styles, &styles, 10));
    while (*styles++ == ';');
    SetConsoleTextAttribute(screen->console, attributes);
}

static void run_sequence(Screen *screen, char command)
{
    CONSOLE_SCREEN_BUFFER_INFO state;
    if (screen->sequence[1] != '[' || !GetConsoleScreenBufferInfo(screen->console, &state))
        return;
    DWORD rest_of_line = (DWORD)(state.dwSize.X - state.dwCursorPosition.X), done;
    if (command == 'm')
        set_styles(screen, state.wAttributes, screen->sequence + 2);
    else if (command == 'K')
        FillConsoleOutputCharacterW(screen->console, L' ', rest_of_line, state.dwCursorPosition,
                                    &done);
}

// A sequence is ESC and one character, or else ESC, "[", parameters and a letter.
static void add_to_sequence(Screen *screen, wchar_t character)
{
    screen->sequence[screen->sequence_length++] = (char)character;
    screen->sequence[screen->sequence_length] = '\0';
    bool is_complete = screen->sequence_length > 2 && character >= FIRST_FINAL_CHARACTER;
    if (screen->sequence_length == 2)
        is_complete = character != '[';
    if (is_complete)
        run_sequence(screen, (char)character);
    if (is_complete || screen->sequence_length == sizeof screen->sequence - 1)
        screen->sequence_length = 0;
}

void screen_write(Screen *screen, const wchar_t *text, size_t length)
{
    for (const wchar_t *end = text + length; text < end;) {
        if (!screen->knows_escapes && (screen->sequence_length || *text == ESCAPE)) {
            add_to_sequence(screen, *text++);
            continue;
        }
        const wchar_t *start = text;
        while (text < end && (screen->knows_escapes || *text != ESCAPE))
            text++;
        DWORD written;
        WriteConsoleW(screen->console, start, (DWORD)(text - start), &written, NULL);
    }
}
