#include "os/windows/wide.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/path.h"
#include "os/win32_path.h"

wchar_t *wide_from_utf8(const char *text)
{
    size_t room = strlen(text) + 1;
    wchar_t *wide = alloc_zeroed(room * sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, (int)room);
    return wide;
}

char *wide_to_utf8(const wchar_t *text)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *utf8 = alloc_zeroed((size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, utf8, size, NULL, NULL);
    return utf8;
}

static char *extended_path(const char *path)
{
    char *tidy = win32_path_tidy(path), *extended = NULL;
    const char *device = win32_path_device(tidy);
    if (device) {
        extended = alloc_string(device);
    } else if (string_is_utf8(tidy)) {
        char *absolute = path_absolute(tidy);
        extended = win32_path_extended(absolute);
        free(absolute);
    }
    free(tidy);
    return extended;
}

wchar_t *wide_path(const char *path)
{
    char *extended = *path ? extended_path(path) : NULL;
    if (!extended) {
        errno = *path ? EILSEQ : ENOENT;
        SetLastError(*path ? ERROR_INVALID_NAME : ERROR_PATH_NOT_FOUND);
        return NULL;
    }
    wchar_t *wide = wide_from_utf8(extended);
    free(extended);
    return wide;
}

char *wide_fetch(unsigned long (*fill)(const void *subject, wchar_t *buffer, unsigned long size),
                 const void *subject)
{
    for (DWORD size = MAX_PATH;; size *= 2) {
        wchar_t *buffer = alloc_bytes(size * sizeof *buffer);
        DWORD length = fill(subject, buffer, size);
        char *text = length && length < size ? wide_to_utf8(buffer) : NULL;
        free(buffer);
        if (length < size)
            return text;
    }
}

char *wide_error_text(unsigned long code)
{
    wchar_t words[512];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  code, 0, words, COUNT_OF(words), NULL);
    while (length && wcschr(L". \r\n", words[length - 1]))
        words[--length] = L'\0';
    return length ? wide_to_utf8(words) : string_format("Windows error %lu", code);
}
