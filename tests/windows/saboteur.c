// A program for Windows that does to msxtest what a user or a fault would do.
//
// "crash" makes the worker that has started this program crash, and "end STATUS" ends that worker.
// "hold" makes the file "held", and never ends.
// "press EVENT COMMAND" runs the command, sends it the console's event once "held" exists, and
// exits as the command does.
#include <stdlib.h>
#include <string.h>
#include <windows.h>

// This header needs windows.h first.
#include <tlhelp32.h>

enum { POLL_MILLISECONDS = 20, OWN_FAILURE = 99 };

static PROCESSENTRY32 look_up(DWORD process)
{
    HANDLE list = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    PROCESSENTRY32 entry = {sizeof entry};
    for (BOOL is_valid = Process32First(list, &entry); is_valid;
         is_valid = Process32Next(list, &entry))
        if (entry.th32ProcessID == process)
            return entry;
    exit(OWN_FAILURE);
}

// A shell is between the worker and this program.
static HANDLE open_worker(void)
{
    PROCESSENTRY32 ancestor = look_up(GetCurrentProcessId());
    while (strcmp(ancestor.szExeFile, "msxtest.exe") != 0)
        ancestor = look_up(ancestor.th32ParentProcessID);
    return OpenProcess(PROCESS_ALL_ACCESS, FALSE, ancestor.th32ProcessID);
}

// A console delivers an event by starting that routine in the process.
static HANDLE send_event(HANDLE process, DWORD event)
{
    FARPROC deliver = GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");
    return CreateRemoteThread(process, NULL, 0, (LPTHREAD_START_ROUTINE)deliver, ULongToPtr(event),
                              0, NULL);
}

static int press(DWORD event, char *command)
{
    STARTUPINFOA startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                            .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    PROCESS_INFORMATION started;
    if (!CreateProcessA(NULL, command, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL, NULL, &startup,
                        &started))
        return OWN_FAILURE;
    while (GetFileAttributesA("held") == INVALID_FILE_ATTRIBUTES)
        Sleep(POLL_MILLISECONDS);
    if (!send_event(started.hProcess, event))
        TerminateProcess(started.hProcess, OWN_FAILURE);
    DWORD status = OWN_FAILURE;
    WaitForSingleObject(started.hProcess, INFINITE);
    GetExitCodeProcess(started.hProcess, &status);
    return (int)status;
}

int main(int argc, char **argv)
{
    if (argc == 4 && strcmp(argv[1], "press") == 0)
        return press((DWORD)atoi(argv[2]), argv[3]);
    if (strcmp(argv[1], "crash") == 0)
        CreateRemoteThread(open_worker(), NULL, 0, (LPTHREAD_START_ROUTINE)1, NULL, 0, NULL);
    else if (strcmp(argv[1], "end") == 0)
        TerminateProcess(open_worker(), strtoul(argv[2], NULL, 0));
    else
        CreateFileA("held", GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
    Sleep(INFINITE);
}
