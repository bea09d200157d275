// The host's files and folders. A function that can fail but has no `error` leaves the reason in
// errno.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"
#include "base/text.h"

typedef struct {
    uint8_t *bytes; // followed by a NUL; the caller frees it
    size_t size;
} FileData;

bool file_exists(const char *path);
bool file_is_folder(const char *path);

typedef enum { FILE_IS_MISSING, FILE_IS_PLAIN, FILE_IS_FOLDER, FILE_IS_OTHER } FileKind;

// All members are 0 for a missing file. The last three are only for comparing with earlier values.
typedef struct {
    FileKind kind;
    uint64_t size;
    uint64_t identity;   // differs when another file has taken the name
    uint64_t written_at; // when its content was written; a program can set this time
    uint64_t changed_at; // when anything about it changed; no program can set this time
} FileInfo;

// For a link, this describes the file that the link leads to.
FileInfo file_info(const char *path);
// For a link, this describes the link itself, whose kind is FILE_IS_OTHER.
FileInfo file_info_no_follow(const char *path);

// For a path that does not exist: the most similar name in its folder, or NULL. The caller frees
// it.
char *file_similar_name(const char *path);
// Sets the error for a path that does not exist, and suggests a similar name. Returns false.
bool file_fail_missing(const char *path, Error *error);
// Sets the error for a file that could not be opened for reading, from errno. Returns false.
bool file_fail_to_open(const char *path, Error *error);

bool file_read(const char *path, size_t size_limit, FileData *data, Error *error);
FileData file_copy(const FileData *file);
bool file_starts_with(const FileData *file, const char *start);

// With Git LFS, a clone has a small text in place of a large file until the file is fetched.
#define GIT_LFS_MARK "version https://git-lfs"
#define GIT_LFS_ADVICE "a Git LFS pointer. Run 'git lfs pull' to get the file"

// A temporary file beside the target. It replaces the target only when it is complete, so nobody
// sees half a file. A device or a standard stream is written directly.
typedef struct {
    FILE *stream;
    char *path; // of the temporary file, or NULL if the target is written directly
    char *target;
} FileDraft;

// Makes the folders that it needs. "-" is standard output.
bool file_draft_open(FileDraft *draft, const char *path, Error *error);
bool file_draft_commit(FileDraft *draft, Error *error);
void file_draft_discard(FileDraft *draft);
// The stream for messages to the user: standard error if `path` means standard output, and
// otherwise standard output. `path` may be NULL.
FILE *file_console_beside(const char *path);
// Writes a whole file by way of a draft.
bool file_write(const char *path, const void *bytes, size_t size, Error *error);

// Opens a file for adding to its end, and makes it if needed. Sets `size` to its size so far.
FILE *file_open_to_append(const char *path, uint64_t *size);
// The reason in errno, in words that are the same on every host.
const char *file_failure_reason(void);
// Whether the reason in errno is that a file or folder does not exist.
bool file_failed_as_missing(void);

bool file_remove(const char *path);
// Fails unless the folder is empty.
bool file_remove_folder(const char *path);

// Adds the names in a folder, hidden ones too, in no particular order.
bool file_list_folder(const char *folder, StringList *names);
// Adds the files under `folder` that `wanted` accepts. It ignores hidden files and folders, and
// does not follow links to folders.
bool file_find(const char *folder, bool (*wanted)(const char *path), StringList *found,
               Error *error);
