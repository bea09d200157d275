// Between the UTF-8 of msxtest and the UTF-16 of the Windows API. The caller frees each result.
#pragma once

#include <wchar.h>

// Malformed text becomes U+FFFD.
wchar_t *wide_from_utf8(const char *text);
char *wide_to_utf8(const wchar_t *text);

// The path as the functions on files need it: absolute, and in the form that may have any length.
// If no file can have that name, this returns NULL and sets both errno and the last error.
wchar_t *wide_path(const char *path);
// Calls a function that fills a buffer, and returns the text. The function must return the length
// of the text if that fits, a larger number if it does not, and 0 if it fails. NULL on failure.
char *wide_fetch(unsigned long (*fill)(const void *subject, wchar_t *buffer, unsigned long size),
                 const void *subject);

// Windows's words for a code from GetLastError.
char *wide_error_text(unsigned long code);
