// A console needs UTF-16, and the C library writes bytes, often one at a time. So the streams that
// go to a console are sent into one pipe, and a thread converts what comes out of it. The console's
// code page is never changed, because it would stay changed if msxtest were killed.
#include "os/terminal.h"

#include <assert.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "os/native.h"
#include "os/windows/screen.h"
#include "os/windows/terminal.h"

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR, STANDARD_STREAM_COUNT };
enum { CHUNK_SIZE = 4096, LONGEST_CHARACTER = 4 };
enum { END_MARK = 0xFF }; // UTF-8 never has this byte

static struct {
    Screen screen;
    HANDLE pipe_output, pipe_input, thread;
    bool carries[STANDARD_STREAM_COUNT];
    volatile LONG is_ending; // then END_MARK in the pipe ends the thread
} relay;

// A copy of standard output while that is muted, and otherwise -1.
static int saved_output = -1;

// The number of bytes at the end that start a character whose other bytes are still to come.
static size_t unfinished_length(const char *bytes, size_t size)
{
    for (size_t length = 1; length < LONGEST_CHARACTER && length <= size; length++) {
        uint8_t byte = (uint8_t)bytes[size - length];
        if (utf8_is_continuation(byte))
            continue;
        size_t needed = 0; // the first byte starts with as many ones as the character has bytes
        while (byte & (0x80 >> needed))
            needed++;
        return needed > length ? length : 0;
    }
    return 0;
}

// What is not UTF-8 comes from a program that a script has started.
static void show(const char *bytes, size_t size)
{
    wchar_t wide[CHUNK_SIZE];
    int length =
        MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes, (int)size, wide, CHUNK_SIZE);
    if (!length)
        length = MultiByteToWideChar(GetConsoleOutputCP(), 0, bytes, (int)size, wide, CHUNK_SIZE);
    screen_write(&relay.screen, wide, (size_t)length);
}

static DWORD WINAPI run_relay(void *unused)
{
    (void)unused;
    char bytes[CHUNK_SIZE];
    size_t kept = 0;
    DWORD count;
    while (ReadFile(relay.pipe_output, bytes + kept, (DWORD)(CHUNK_SIZE - kept), &count, NULL)) {
        size_t size = kept + count;
        const char *end = memchr(bytes, END_MARK, size);
        if (end && relay.is_ending) {
            show(bytes, (size_t)(end - bytes));
            break;
        }
        kept = unfinished_length(bytes, size);
        show(bytes, size - kept);
        memmove(bytes, bytes + size - kept, kept);
    }
    return 0;
}

// Waits until the console has shown everything. Closing the pipe would not do, because a program
// that a script has started may still hold it.
static void end_relay(void)
{
    if (InterlockedExchange(&relay.is_ending, true))
        return;
    DWORD written;
    if (WriteFile(relay.pipe_input, &(uint8_t){END_MARK}, 1, &written, NULL))
        WaitForSingleObject(relay.thread, INFINITE);
    screen_restore(&relay.screen);
}

// The message of a failed assertion is still in the pipe.
static void end_relay_on_abort(int signal_number)
{
    (void)signal_number;
    end_relay();
}

static bool start_relay(HANDLE console)
{
    if (!screen_open(&relay.screen, console) ||
        !CreatePipe(&relay.pipe_output, &relay.pipe_input, NULL, CHUNK_SIZE))
        return false;
    relay.thread = CreateThread(NULL, 0, run_relay, NULL, 0, NULL);
    if (!relay.thread)
        return false;
    atexit(end_relay);
    signal(SIGABRT, end_relay_on_abort);
    return true;
}

static void attach(FILE *stream)
{
    int descriptor = _fileno(stream);
    if (descriptor < 0)
        return;
    _setmode(descriptor, _O_BINARY);
    HANDLE console = (HANDLE)_get_osfhandle(descriptor), self = GetCurrentProcess(), copy;
    DWORD mode;
    if (!GetConsoleMode(console, &mode) || (!relay.thread && !start_relay(console)) ||
        !DuplicateHandle(self, relay.pipe_input, self, &copy, 0, true, DUPLICATE_SAME_ACCESS))
        return;
    int pipe = _open_osfhandle((intptr_t)copy, _O_WRONLY | _O_BINARY);
    relay.carries[descriptor] = _dup2(pipe, descriptor) == 0;
    _close(pipe);
    setvbuf(stream, NULL, _IONBF, 0);
}

// Standard input stays in text mode on a console, where a line ends in CR LF and Ctrl-Z ends all.
void terminal_attach_streams(void)
{
    DWORD mode;
    if (_fileno(stdin) >= 0 && !GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode))
        _setmode(STANDARD_INPUT, _O_BINARY);
    attach(stdout);
    attach(stderr);
    // The C library would buffer standard error when it goes to a pipe.
    setvbuf(stderr, NULL, _IONBF, 0);
}

bool native_is_terminal(FILE *stream)
{
    int descriptor = _fileno(stream);
    bool is_standard = descriptor >= 0 && descriptor < STANDARD_STREAM_COUNT;
    return is_standard && relay.carries[descriptor];
}

void terminal_mute_output(void)
{
    assert(saved_output < 0);
    fflush(stdout);
    saved_output = _dup(STANDARD_OUTPUT);
    int nowhere = _wopen(L"NUL", _O_WRONLY | _O_BINARY);
    if (nowhere < 0)
        return;
    if (saved_output >= 0)
        _dup2(nowhere, STANDARD_OUTPUT);
    _close(nowhere);
}

void terminal_unmute_output(void)
{
    fflush(stdout);
    if (saved_output < 0)
        return;
    _dup2(saved_output, STANDARD_OUTPUT);
    _close(saved_output);
    saved_output = -1;
}
