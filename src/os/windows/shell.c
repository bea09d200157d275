// Finds out which shell the user has, and how that shell can start msxtest again.
#include <stdlib.h>
#include <string.h>
#include <windows.h>

// This needs the types of windows.h.
#include <tlhelp32.h>

#include "base/alloc.h"
#include "os/host.h"
#include "os/native.h"
#include "os/path.h"
#include "os/windows/wide.h"

// The number of a parent that has ended may be in use again, so the chain can be a circle.
enum { MOST_ANCESTORS = 16 };

// `program` may have an extension.
static bool find_shell(const char *program, Shell *shell)
{
    static const struct {
        const char *name;
        Shell shell;
    } shells[] = {{"cmd", SHELL_CMD},   {"powershell", SHELL_POWERSHELL},
                  {"pwsh", SHELL_PWSH}, {"bash", SHELL_POSIX},
                  {"sh", SHELL_POSIX},  {"zsh", SHELL_POSIX}};
    char *name = path_without_extension(program);
    bool found = false;
    for (size_t i = 0; !found && i < COUNT_OF(shells); i++) {
        found = string_equals_nocase(name, shells[i].name);
        if (found)
            *shell = shells[i].shell;
    }
    free(name);
    return found;
}

static bool find_process(HANDLE snapshot, DWORD id, PROCESSENTRY32W *process)
{
    process->dwSize = sizeof *process;
    for (BOOL ok = Process32FirstW(snapshot, process); ok; ok = Process32NextW(snapshot, process))
        if (process->th32ProcessID == id)
            return true;
    return false;
}

static Shell nearest_shell_among_ancestors(void)
{
    Shell shell = SHELL_CMD;
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    if (snapshot == INVALID_HANDLE_VALUE)
        return shell;
    PROCESSENTRY32W process;
    DWORD id = GetCurrentProcessId();
    bool found = false;
    for (int i = 0; !found && i < MOST_ANCESTORS && find_process(snapshot, id, &process); i++) {
        char *program = wide_to_utf8(process.szExeFile);
        found = find_shell(program, &shell);
        free(program);
        id = process.th32ParentProcessID;
    }
    CloseHandle(snapshot);
    return shell;
}

Shell native_shell(void)
{
    static Shell shell;
    static bool is_known;
    if (!is_known) {
        const char *chosen = host_variable("MSXTEST_SHELL");
        if (!chosen || !find_shell(chosen, &shell))
            shell = nearest_shell_among_ancestors();
        is_known = true;
    }
    return shell;
}

bool native_has_windows_shells(void)
{
    return true;
}

static DWORD fill_own_path(const void *unused, wchar_t *buffer, DWORD size)
{
    (void)unused;
    return GetModuleFileNameW(NULL, buffer, size);
}

// Whether the first program of that name in the folders of PATH is this one.
static bool is_found_by_name(const char *program)
{
    char *folders = alloc_string(host_variable("PATH")), *rest = folders;
    bool exists = false, is_same = false;
    while (rest && !exists) {
        char *folder = path_from_user(string_next_field(&rest, ";\""));
        char *candidate = path_join(folder, path_name(program));
        exists = *folder && file_exists(candidate);
        is_same = exists && path_equals(candidate, program);
        free(candidate);
        free(folder);
    }
    free(folders);
    return is_same;
}

// The name that the user typed is of no use. PowerShell replaces it with the whole path, and cmd
// finds a program in the working directory by a name that PowerShell does not accept.
char *native_program_name(const char *called_as)
{
    char *own = wide_fetch(fill_own_path, NULL), *program = path_from_user(own ? own : called_as);
    char *shown = path_for_user(program), *name = NULL;
    if (is_found_by_name(program))
        name = path_without_extension(path_name(program));
    else
        name = string_format("%s%s", path_is_absolute(shown) ? "" : "./", shown);
    free(shown);
    free(program);
    free(own);
    return name;
}
