#include "os/windows/launch.h"

#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/compiler.h"

enum { LONGEST_PATH = 32768, LONGEST_COMMAND = 256, LONGEST_REASON = 512, MOST_UTF8_BYTES = 3 };
enum { STANDARD_STREAMS = 3 };

static wchar_t own_path[LONGEST_PATH];
static WIN32_FILE_ATTRIBUTE_DATA own_file;

void launch_set_up(void)
{
    GetModuleFileNameW(NULL, own_path, COUNT_OF(own_path));
    GetFileAttributesExW(own_path, GetFileExInfoStandard, &own_file);
}

// A running executable cannot be overwritten, but it can be renamed, and another can take its name.
static bool is_own_file_unchanged(void)
{
    WIN32_FILE_ATTRIBUTE_DATA now;
    return GetFileAttributesExW(own_path, GetFileExInfoStandard, &now) &&
           now.nFileSizeLow == own_file.nFileSizeLow &&
           CompareFileTime(&now.ftLastWriteTime, &own_file.ftLastWriteTime) == 0;
}

bool launch_fail(const char *advice, Error *error)
{
    DWORD code = GetLastError();
    wchar_t wide[LONGEST_REASON];
    char reason[LONGEST_REASON * MOST_UTF8_BYTES];
    DWORD count = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                                     FORMAT_MESSAGE_MAX_WIDTH_MASK,
                                 NULL, code, 0, wide, COUNT_OF(wide), NULL);
    int length =
        WideCharToMultiByte(CP_UTF8, 0, wide, (int)count, reason, sizeof reason, NULL, NULL);
    while (length > 0 && strchr(". \r\n", reason[length - 1]))
        length--;
    return FAIL(error, "%.*s (Windows error %lu). %s", length, reason, code, advice);
}

static HANDLE new_job(void)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    HANDLE job = CreateJobObjectW(NULL, NULL);
    if (job)
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return job;
}

static HANDLE open_null_device(void)
{
    SECURITY_ATTRIBUTES inheritable = {sizeof inheritable, NULL, TRUE};
    return CreateFileW(L"NUL", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                       &inheritable, OPEN_EXISTING, 0, NULL);
}

// A process need not have a standard error.
static HANDLE share_standard_error(void)
{
    HANDLE self = GetCurrentProcess(), own = GetStdHandle(STD_ERROR_HANDLE), copy = NULL;
    if (own && own != INVALID_HANDLE_VALUE &&
        DuplicateHandle(self, own, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS))
        return copy;
    return open_null_device();
}

// The process starts suspended, so that it is in its job before it can start another. In a new
// process group, Ctrl-C is disabled for it and for its children.
static bool create_process(const char *arguments, STARTUPINFOEXW *startup,
                           PROCESS_INFORMATION *created)
{
    char narrow[LONGEST_COMMAND];
    wchar_t command[LONGEST_COMMAND];
    snprintf(narrow, sizeof narrow, "msxtest %s", arguments);
    MultiByteToWideChar(CP_UTF8, 0, narrow, -1, command, COUNT_OF(command));
    DWORD flags = CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP | EXTENDED_STARTUPINFO_PRESENT;
    // A child of a process that has no console would open a window.
    if (!GetConsoleCP())
        flags |= CREATE_NO_WINDOW;
    return CreateProcessW(own_path, command, NULL, NULL, TRUE, flags, NULL, NULL,
                          &startup->StartupInfo, created);
}

static bool create_with_handles(const LaunchRequest *request, PROCESS_INFORMATION *created,
                                Error *error)
{
    HANDLE input = open_null_device(), errors = share_standard_error();
    HANDLE handles[STANDARD_STREAMS + LAUNCH_OTHER_HANDLES] = {input, request->output, errors};
    memcpy(handles + STANDARD_STREAMS, request->others, sizeof request->others);
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    LPPROC_THREAD_ATTRIBUTE_LIST list = alloc_zeroed(size);
    STARTUPINFOEXW startup = {{.cb = sizeof startup,
                               .dwFlags = STARTF_USESTDHANDLES,
                               .hStdInput = input,
                               .hStdOutput = request->output,
                               .hStdError = errors},
                              list};
    bool has_list = InitializeProcThreadAttributeList(list, 1, 0, &size);
    bool ok = has_list &&
              UpdateProcThreadAttribute(list, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, handles,
                                        sizeof handles, NULL, NULL) &&
              create_process(request->arguments, &startup, created);
    if (!ok)
        launch_fail("Try a lower -j", error);
    if (has_list)
        DeleteProcThreadAttributeList(list);
    free(list);
    CloseHandle(errors);
    CloseHandle(input);
    return ok;
}

bool launch_self(const LaunchRequest *request, Launched *launched, Error *error)
{
    PROCESS_INFORMATION created;
    if (!is_own_file_unchanged())
        return FAIL(error, "msxtest's executable has been moved or replaced. Start msxtest again");
    if (!create_with_handles(request, &created, error))
        return false;
    HANDLE job = new_job();
    bool ok = job && AssignProcessToJobObject(job, created.hProcess);
    if (ok) {
        ResumeThread(created.hThread);
        *launched = (Launched){created.hProcess, job};
    } else {
        launch_fail("msxtest must be allowed to put its workers in job objects", error);
        TerminateProcess(created.hProcess, EXIT_FAILURE);
        CloseHandle(created.hProcess);
        CloseHandle(job);
    }
    CloseHandle(created.hThread);
    return ok;
}
