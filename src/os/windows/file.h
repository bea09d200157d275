// What the other Windows code needs to know about files. A failure leaves the reason in errno.
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <windows.h>

// Opens a file or a folder without any access to its content. Links are followed.
HANDLE windows_file_inspect(const char *path);
// Finds the entry that the file has in its folder.
bool windows_file_find_entry(const char *path, WIN32_FIND_DATAW *entry);
// Like fopen, but always in binary mode. As on a POSIX host, the file can be removed or renamed
// while it is open.
FILE *windows_file_open(const char *path, const char *mode);
// Sets errno from GetLastError, and returns false.
bool windows_file_fail(void);
