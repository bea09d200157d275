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

// CON and /dev/stdout mean standard output, as they do for a report.
FILE *lua_host_fopen(const char *path, const char *mode)
{
    bool writes = mode[0] != 'r';
    if (writes && file_console_beside(path) == stderr && strcmp(path, "-") != 0)
        return native_duplicate(stdout);
    if (writes && strcmp(path, "/dev/stderr") == 0)
        return native_duplicate(stderr);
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

// The C library of Windows lacks these conversions of C99, or gives them another form.
static const char *spell_out(char conversion)
{
    static const char *const forms[][2] = {{"c", "%a %b %e %H:%M:%S %Y"},
                                           {"D", "%m/%d/%y"},
                                           {"F", "%Y-%m-%d"},
                                           {"h", "%b"},
                                           {"n", "\n"},
                                           {"r", "%I:%M:%S %p"},
                                           {"R", "%H:%M"},
                                           {"t", "\t"},
                                           {"T", "%H:%M:%S"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (forms[i][0][0] == conversion)
            return forms[i][1];
    return NULL;
}

// Through a pointer, the compiler does not ask for a format that is a literal.
static size_t (*const format_part)(char *, size_t, const char *, const struct tm *) = strftime;

static void add_time(Text *text, const char *format, const struct tm *time)
{
    enum { SUNDAY_AS_LAST_DAY = 7 };
    for (; *format; format++) {
        char part[64];
        if (*format != '%')
            text_add_bytes(text, format, 1);
        else if (spell_out(*++format))
            add_time(text, spell_out(*format), time);
        else if (*format == 'e')
            text_addf(text, "%2d", time->tm_mday);
        else if (*format == 'u')
            text_addf(text, "%d", time->tm_wday ? time->tm_wday : SUNDAY_AS_LAST_DAY);
        else
            text_add_bytes(text, part,
                           format_part(part, sizeof part, (char[]){'%', *format, '\0'}, time));
    }
}

size_t lua_host_strftime(char *buffer, size_t size, const char *format, const struct tm *time)
{
    Text text = {0};
    add_time(&text, format, time);
    size_t length = text.length < size ? text.length : 0;
    memcpy(buffer, text_view(&text), length);
    buffer[length] = '\0';
    text_free(&text);
    return length;
}

char *lua_host_strerror(int number)
{
    const char *reason = native_failure_reason(number);
    return reason ? (char *)reason : strerror(number);
}
