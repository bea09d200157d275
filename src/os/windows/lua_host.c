#define LUA_HOST_IMPLEMENTATION
#include "os/windows/lua_host.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>

#include "os/host.h"
#include "os/native.h"
#include "os/path.h"
#include "os/windows/file.h"
#include "os/windows/wide.h"

FILE *lua_host_fopen(const char *path, const char *mode)
{
    return windows_file_open(path, mode);
}

// Lua only opens a file of bytecode again, and then uses the result in place of `stream`.
FILE *lua_host_freopen(const char *path, const char *mode, FILE *stream)
{
    fclose(stream);
    return windows_file_open(path, mode);
}

static DWORD fill_temporary_folder(const void *unused, wchar_t *buffer, DWORD size)
{
    (void)unused;
    return GetTempPathW(size, buffer);
}

// The C library of Windows would choose the top folder of the drive, where users cannot write.
static char *new_temporary_path(void)
{
    uint64_t number = 0;
    char *folder = wide_fetch(fill_temporary_folder, NULL), *path = NULL;
    if (folder && host_random_bytes(&number, sizeof number))
        path = string_format("%slua_%016llx", folder, (unsigned long long)number);
    free(folder);
    return path;
}

// The name keeps its backslashes, because scripts often pass it to a command of cmd.
int lua_host_tmpname(char *name, size_t size)
{
    char *path = new_temporary_path();
    FILE *stream = path && strlen(path) < size ? windows_file_open(path, "w") : NULL;
    if (stream)
        memcpy(name, path, strlen(path) + 1);
    free(path);
    return stream ? fclose(stream) : -1;
}

FILE *lua_host_tmpfile(void)
{
    char *path = new_temporary_path();
    wchar_t *wide = path ? wide_path(path) : NULL;
    FILE *stream = wide ? _wfopen(wide, L"w+bD") : NULL; // D removes the file when it is closed
    free(wide);
    free(path);
    return stream;
}

// Unless the mode has "b", CR LF is read as LF, so a command gives the lines that it gives on
// Linux.
FILE *lua_host_popen(const char *command, const char *mode)
{
    bool is_text = mode[0] == 'r' && !strchr(mode, 'b');
    wchar_t *wide = wide_from_utf8(command);
    FILE *stream = _wpopen(wide, (wchar_t[]){(wchar_t)mode[0], is_text ? L't' : L'b', L'\0'});
    free(wide);
    return stream;
}

// Lua takes a status other than 0 as a failure to start the command, unless errno is 0.
int lua_host_system(const char *command)
{
    wchar_t *wide = command ? wide_from_utf8(command) : NULL;
    int status = _wsystem(wide);
    free(wide);
    if (status != -1)
        errno = 0;
    return status;
}

int lua_host_remove(const char *path)
{
    bool ok = file_remove(path) || (errno == EISDIR && file_remove_folder(path));
    return ok ? 0 : -1;
}

int lua_host_rename(const char *from, const char *to)
{
    return native_replace(from, to) ? 0 : -1;
}

char *lua_host_getenv(const char *name)
{
    return (char *)host_variable(name);
}

char *lua_host_strerror(int number)
{
    const char *reason = native_failure_reason(number);
    return reason ? (char *)reason : strerror(number);
}
