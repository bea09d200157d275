#include "os/host.h"

#include <stdlib.h>
#include <string.h>
#include <windows.h>

// This needs the types of windows.h.
#include <ntsecapi.h>

#include "base/alloc.h"
#include "os/native.h"
#include "os/windows/terminal.h"
#include "os/windows/wide.h"
#include "os/windows_words.h"

void host_set_up(void)
{
    // Nobody is there to answer a dialog about an empty drive or a crash.
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    terminal_attach_streams();
}

// The arguments of main are in the system's code page, which lacks most characters.
char **host_arguments(int *count, char **arguments)
{
    static StringList words;
    char *line = wide_to_utf8(GetCommandLineW());
    windows_words_split(line, &words);
    free(line);
    if (!words.count)
        return arguments;
    *count = (int)words.count;
    *APPEND(words.items, words.count) = NULL;
    return words.items;
}

static DWORD fill_variable(const void *name, wchar_t *buffer, DWORD size)
{
    return GetEnvironmentVariableW(name, buffer, size);
}

// Callers keep the result, so each different value is stored until the process ends.
const char *host_variable(const char *name)
{
    static StringList values;
    wchar_t *wide_name = wide_from_utf8(name);
    bool is_set = GetEnvironmentVariableW(wide_name, NULL, 0) > 0;
    char *value = wide_fetch(fill_variable, wide_name);
    free(wide_name);
    if (!value)
        return is_set ? "" : NULL;
    for (size_t i = 0; i < values.count; i++) {
        if (strcmp(values.items[i], value) == 0) {
            free(value);
            return values.items[i];
        }
    }
    return string_list_add(&values, value);
}

size_t host_core_count(void)
{
    DWORD_PTR own = 0, all = 0;
    if (GetProcessAffinityMask(GetCurrentProcess(), &own, &all) && own != all && own != 0)
        return (size_t)__builtin_popcountll(own);
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return MAX(system.dwNumberOfProcessors, 1);
}

bool host_random_bytes(void *bytes, size_t size)
{
    return RtlGenRandom(bytes, (ULONG)size);
}

unsigned long native_process_id(void)
{
    return GetCurrentProcessId();
}
