// File names as strings. The caller frees each `char *` result.
//
// Inside msxtest, a path is UTF-8 and has slashes on every host. On Windows, it may start with a
// drive or a share, and the comparisons here ignore case.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// A path from the command line or the environment. On Windows, its backslashes become slashes.
char *path_from_user(const char *path);
// The path with each name that exists in the case that it has on the disk, if the host ignores
// case.
char *path_in_true_case(const char *path);
// Whether a word of the command line has a sign of a path that only this host knows: a backslash,
// a drive or a wildcard on Windows.
bool path_looks_like_one(const char *word);
// The length of the "/" at the start of the path, or of "C:/", "C:" or "//server/share/" on
// Windows. It is 0 for a relative path.
size_t path_root_length(const char *path);
// Whether the path has a root, and so cannot be joined to a folder.
bool path_is_absolute(const char *path);
// A form of the path that is the same for all the ways to write it in upper or lower case, if the
// host ignores case. It is only for comparing.
char *path_fold_case(const char *path);
// Whether both lead to the same place. Links are not resolved.
bool path_equals(const char *a, const char *b);

// `name` within `folder`. An absolute name stays as it is.
char *path_join(const char *folder, const char *name);
// The same for a name from a user's file, which may have the backslashes of Windows.
char *path_as_written(const char *folder, const char *name);
// All before the last part of the path, or "." if it has only one part.
char *path_folder(const char *path);
// The last part of the path.
const char *path_name(const char *path);
// The last dot of the file's name and what follows, or "".
const char *path_extension(const char *path);
// Case is ignored. `extension` includes the dot.
bool path_has_extension(const char *path, const char *extension);
char *path_without_extension(const char *path);

// The absolute path, with "." and ".." resolved. The file need not exist.
char *path_absolute(const char *path);
// The absolute path, with links resolved too. It is NULL if the file does not exist.
char *path_resolve_links(const char *path);
// `path` relative to `folder`. It is absolute if the two are on different drives.
char *path_relative(const char *folder, const char *path);
// The path as the user would type it: relative if it lies under the working directory.
char *path_for_user(const char *path);
// Whether `path` is `folder` itself or lies anywhere below it.
bool path_is_under(const char *folder, const char *path);
// Whether the pattern matches the path or one of its leading folders. The wildcards are *, ? and
// [...], and they never match a slash.
bool path_matches_pattern(const char *path, const char *pattern);

// Turns any text into a file name made of digits, dashes and letters of any script.
char *path_slug(const char *text);
// Quotes the word, if needed, for a command that the user can paste into a shell.
char *path_shell_quote(const char *word);
// The first word of such a command, if it runs msxtest again. `called_as` is argv[0].
char *path_shell_program(const char *called_as);
