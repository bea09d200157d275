// Windows calls the handlers below on a thread of their own.
#include "os/interrupt.h"

#include <stdatomic.h>
#include <stdio.h>
#include <windows.h>

#include "os/windows/interrupt_of_child.h"

static atomic_bool came;
static bool is_catching;

static bool is_key(DWORD event)
{
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

// After any other event, such as a closed console, Windows ends the process as soon as the handler
// returns. While the handler waits, the process has about five seconds to end by itself.
static BOOL WINAPI note(DWORD event)
{
    came = true;
    if (!is_key(event))
        Sleep(INFINITE);
    return TRUE;
}

void interrupt_note_from_child(void)
{
    came = true;
}

void interrupt_catch(void)
{
    if (is_catching)
        return;
    is_catching = true;
    SetConsoleCtrlHandler(note, TRUE);
    SetConsoleCtrlHandler(NULL,
                          FALSE); // The program that started msxtest may have disabled Ctrl-C.
}

static BOOL WINAPI ignore_keys(DWORD event)
{
    if (!is_key(event))
        TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
    return TRUE;
}

// Every process on the console gets its events.
void interrupt_leave_to_parent(void)
{
    SetConsoleCtrlHandler(ignore_keys, TRUE);
}

// This is what SIGPIPE means on other hosts.
static bool has_lost_reader(void)
{
    return ferror(stdout) && GetFileType(GetStdHandle(STD_OUTPUT_HANDLE)) == FILE_TYPE_PIPE;
}

bool interrupt_came(void)
{
    return came || (is_catching && has_lost_reader());
}
