#include "os/windows/launch.h"

#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/file.h"
#include "os/path.h"
#include "os/windows/wide.h"

enum { LONGEST_PATH = 32768, LONGEST_COMMAND = 256, STANDARD_STREAMS = 3 };

static wchar_t own_path[LONGEST_PATH];
static FileInfo own_file;

static FileInfo look_at_own_file(void)
{
    char *native = wide_to_utf8(own_path);
    char *path = path_from_user(native);
    FileInfo info = file_info(path);
    free(path);
    free(native);
    return info;
}

void launch_set_up(void)
{
    GetModuleFileNameW(NULL, own_path, COUNT_OF(own_path));
    own_file = look_at_own_file();
}

// A running executable cannot be overwritten, but it can be renamed, and another can take its name.
static bool is_own_file_unchanged(void)
{
    FileInfo now = look_at_own_file();
    return now.size == own_file.size && now.written_at == own_file.written_at;
}

bool launch_fail(const char *advice, Error *error)
{
    char *reason = wide_error_text(GetLastError());
    error_set(error, "%s. %s", reason, advice);
    free(reason);
    return false;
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
    HANDLE self = GetCurrentProcess(), copy = NULL;
    intptr_t own = _fileno(stderr) >= 0 ? _get_osfhandle(_fileno(stderr)) : 0;
    if (own > 0 && DuplicateHandle(self, (HANDLE)own, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS))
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
    // If this process has no console, Windows gives the new one a console, whose window must not
    // show.
    STARTUPINFOEXW startup = {{.cb = sizeof startup,
                               .dwFlags = STARTF_USESTDHANDLES | STARTF_USESHOWWINDOW,
                               .wShowWindow = SW_HIDE,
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
