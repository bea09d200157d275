// The syntax of paths on Windows. This code is the same on every host, so that any host can test
// it. The caller frees each `char *` result.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The path with slashes, with a capital drive letter, and without the prefix \\?\ of long paths.
char *win32_path_tidy(const char *path);

// The rest takes tidy paths.

// The length of "C:/", "C:", "//server/share/" or "/" at the start of the path, or 0.
size_t win32_path_root_length(const char *path);
// Whether the path starts with a drive letter and a colon.
bool win32_path_has_drive(const char *path);
// The name of the device, such as "NUL" for "nul", "nul:" or "/dev/null". NULL for any other path.
const char *win32_path_device(const char *path);
// The form of an absolute path for the Windows API, in which its length has no limit. It is NULL
// if a name has a character that Windows does not allow.
char *win32_path_extended(const char *absolute);
