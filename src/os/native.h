// What the common code of files, paths and terminals needs from each host. Only os/ uses this.
// A function that fails leaves the reason in errno. The caller frees each `char *` result.
#pragma once

#include "os/file.h"
#include "os/shell.h"

// Opens a file for reading in binary mode, and describes it. It does not wait for the writer of a
// pipe. If the file is not a plain one, `info` says so, and the result may be NULL.
FILE *native_open_to_read(const char *path, FileInfo *info);
// Opens a file for writing from its start, in binary mode. Child processes do not inherit it.
FILE *native_open_to_write(const char *path);
// A second stream on the file of `stream`, which can be closed on its own.
FILE *native_duplicate(FILE *stream);
// Gives the open file the permissions of the file `model`.
void native_copy_permissions(FILE *stream, const char *model);
// Renames a file in one step, and replaces any file of that name.
bool native_replace(const char *from, const char *to);
bool native_make_folder(const char *path);
// Adds the names that `wanted` accepts, and stops when the list has `most` names.
bool native_list_folder(const char *folder, bool (*wanted)(const char *name), size_t most,
                        StringList *names);
// The host's own words for a value of errno, or NULL if the usual words fit.
const char *native_failure_reason(int number);
unsigned long native_process_id(void);

// The path from the top of the file system. It may still have "." and "..".
char *native_whole_path(const char *path);
// Whether the path is the name of a device in every folder, as NUL is on Windows.
bool native_is_device_name(const char *path);
// Whether programs get the wildcards of the command line as the user typed them.
bool native_leaves_wildcards(void);

// The shell in which the user typed the command. Finding that out may take some milliseconds.
Shell native_shell(void);
// Whether the host's shells are those of Windows.
bool native_has_windows_shells(void);
// The name by which a shell finds this program, which was called as `called_as`.
char *native_program_name(const char *called_as);

bool native_is_terminal(FILE *stream);
