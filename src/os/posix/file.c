#include "os/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "os/path.h"

// A larger folder is not searched for a similar name, since thousands of files may be missing from
// it, one after the other.
enum { MOST_NEIGHBOURS = 500 };
enum { ALL_PERMISSIONS = 0777 };

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_is_folder(const char *path)
{
    return file_info(path).kind == FILE_IS_FOLDER;
}

static uint64_t in_nanoseconds(struct timespec moment)
{
    return (uint64_t)moment.tv_sec * 1000000000 + (uint64_t)moment.tv_nsec;
}

static FileInfo info_of(const struct stat *status)
{
    FileKind kind = FILE_IS_OTHER;
    if (S_ISREG(status->st_mode))
        kind = FILE_IS_PLAIN;
    else if (S_ISDIR(status->st_mode))
        kind = FILE_IS_FOLDER;
    return (FileInfo){kind, (uint64_t)status->st_size, status->st_ino,
                      in_nanoseconds(status->st_mtim), in_nanoseconds(status->st_ctim)};
}

FileInfo file_info(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? info_of(&status) : (FileInfo){FILE_IS_MISSING};
}

FileInfo file_info_no_follow(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 ? info_of(&status) : (FileInfo){FILE_IS_MISSING};
}

static bool is_visible(const char *name)
{
    return name[0] != '.';
}

static bool is_child(const char *name)
{
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

// Stops when the list has `most` names.
static bool list_names(const char *folder, bool (*wanted)(const char *name), size_t most,
                       StringList *names)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    while (names->count < most) {
        const struct dirent *entry = readdir(listing);
        if (!entry)
            break;
        if (wanted(entry->d_name))
            string_list_add(names, alloc_string(entry->d_name));
    }
    closedir(listing);
    return true;
}

bool file_list_folder(const char *folder, StringList *names)
{
    return list_names(folder, is_child, SIZE_MAX, names);
}

char *file_similar_name(const char *path)
{
    char *folder = path_folder(path);
    StringList names = {0};
    Suggestion suggestion = {.word = path_name(path)};
    list_names(folder, is_visible, MOST_NEIGHBOURS, &names);
    if (names.count < MOST_NEIGHBOURS) {
        string_list_sort_unique(&names);
        for (size_t i = 0; i < names.count; i++)
            suggestion_offer(&suggestion, names.items[i]);
    }
    char *similar = alloc_string(suggestion.best);
    string_list_free(&names);
    free(folder);
    return similar;
}

bool file_fail_missing(const char *path, Error *error)
{
    char *folder = path_folder(path), *similar = file_similar_name(path);
    if (similar)
        error_set(error, "%s: no such file; did you mean '%s'?", path, similar);
    else if (!file_is_folder(folder))
        error_set(error, "%s: no such file; the folder %s does not exist", path, folder);
    else
        error_set(error, "%s: no such file", path);
    free(similar);
    free(folder);
    return false;
}

bool file_fail_to_open(const char *path, Error *error)
{
    if (file_failed_as_missing())
        return file_fail_missing(path, error);
    return FAIL(error, "%s: cannot read: %s", path, strerror(errno));
}

static bool read_open_file(int file, const char *path, size_t size_limit, FileData *data,
                           Error *error)
{
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))
        return FAIL(error, "%s: this is %s, not a file", path,
                    file_is_folder(path) ? "a folder" : "a device or pipe");
    size_t size = (size_t)status.st_size;
    if (size > size_limit)
        return FAIL(error, "%s: the file is larger than the limit of %zu MB", path,
                    size_limit >> 20);
    uint8_t *bytes = alloc_bytes(size + 1);
    for (size_t done = 0; done < size;) {
        ssize_t count = read(file, bytes + done, size - done);
        if (count <= 0) {
            free(bytes);
            return FAIL(error, "%s: cannot read: %s", path,
                        count ? strerror(errno)
                              : "the file became shorter while it was being read");
        }
        done += (size_t)count;
    }
    bytes[size] = '\0';
    *data = (FileData){bytes, size};
    return true;
}

bool file_read(const char *path, size_t size_limit, FileData *data, Error *error)
{
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        file_fail_to_open(path, error);
        return false;
    }
    bool ok = read_open_file(file, path, size_limit, data, error);
    close(file);
    return ok;
}

FileData file_copy(const FileData *file)
{
    FileData copy = {alloc_zeroed(file->size + 1), file->size};
    if (file->size)
        memcpy(copy.bytes, file->bytes, file->size);
    return copy;
}

bool file_starts_with(const FileData *file, const char *start)
{
    return file->size >= strlen(start) && memcmp(file->bytes, start, strlen(start)) == 0;
}

static bool make_folder(const char *path)
{
    if (file_exists(path) || mkdir(path, ALL_PERMISSIONS) == 0)
        return true;
    return errno == EEXIST; // another worker has just made it
}

static bool make_parent_folders(const char *path)
{
    char *parents = alloc_string(path);
    bool ok = true;
    for (size_t i = 0; ok && parents[i]; i++) {
        if (i == 0 || parents[i] != '/')
            continue;
        parents[i] = '\0';
        ok = make_folder(parents);
        parents[i] = '/';
    }
    free(parents);
    return ok;
}

static bool fail_to_write(FileDraft *draft, Error *error)
{
    error_set(error, "%s: cannot write: %s", draft->target, strerror(errno));
    file_draft_discard(draft);
    return false;
}

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0;
}

static bool is_standard_error(const char *path)
{
    return strcmp(path, "/dev/stderr") == 0 || strcmp(path, "/dev/fd/2") == 0;
}

FILE *file_console_beside(const char *path)
{
    return path && is_standard_output(path) ? stderr : stdout;
}

// The stream may be redirected to a log, and opening it again by name would empty that log.
static FileDraft draft_on_stream(int descriptor, const char *name)
{
    FileDraft draft = {.target = alloc_string(name)};
    draft.stream = fdopen(dup(descriptor), "wb");
    return draft;
}

// Renaming a temporary file would replace a device or a link instead of writing to it. So a device
// is written directly, and the target of a link is the file that it leads to.
static FileDraft draft_on_file(const char *path)
{
    static unsigned drafts_made;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    FileDraft draft = {0};
    if (exists && !S_ISREG(status.st_mode)) {
        draft.target = alloc_string(path);
        draft.stream = fopen(path, "wbe");
        return draft;
    }
    draft.target = path_resolve_links(path);
    if (!draft.target)
        draft.target = alloc_string(path);
    char *folder = path_folder(draft.target);
    draft.path = string_format("%s/.msxtest-%ld-%u.tmp", folder, (long)getpid(), drafts_made++);
    free(folder);
    draft.stream = fopen(draft.path, "wbe");
    if (draft.stream && exists)
        fchmod(fileno(draft.stream), status.st_mode & ALL_PERMISSIONS);
    return draft;
}

bool file_draft_open(FileDraft *draft, const char *path, Error *error)
{
    if (is_standard_output(path))
        *draft = draft_on_stream(STDOUT_FILENO, "standard output");
    else if (is_standard_error(path))
        *draft = draft_on_stream(STDERR_FILENO, path);
    else if (make_parent_folders(path))
        *draft = draft_on_file(path);
    else
        return FAIL(error, "%s: cannot write: %s", path, strerror(errno));
    if (!draft->stream)
        return fail_to_write(draft, error);
    return true;
}

bool file_draft_commit(FileDraft *draft, Error *error)
{
    bool is_written = !ferror(draft->stream);
    bool is_closed = fclose(draft->stream) == 0;
    draft->stream = NULL;
    if (!is_written || !is_closed)
        return fail_to_write(draft, error);
    if (draft->path && rename(draft->path, draft->target) != 0)
        return fail_to_write(draft, error);
    file_draft_discard(draft);
    return true;
}

void file_draft_discard(FileDraft *draft)
{
    if (draft->stream)
        fclose(draft->stream);
    if (draft->path)
        unlink(draft->path);
    free(draft->path);
    free(draft->target);
    *draft = (FileDraft){0};
}

bool file_write(const char *path, const void *bytes, size_t size, Error *error)
{
    FileDraft draft;
    if (!file_draft_open(&draft, path, error))
        return false;
    fwrite(bytes, 1, size, draft.stream);
    return file_draft_commit(&draft, error);
}

FILE *file_open_to_append(const char *path, uint64_t *size)
{
    FILE *stream = fopen(path, "ae");
    struct stat status;
    *size = 0;
    if (stream && fstat(fileno(stream), &status) == 0)
        *size = (uint64_t)status.st_size;
    return stream;
}

bool file_failed_as_missing(void)
{
    return errno == ENOENT;
}

bool file_remove(const char *path)
{
    return unlink(path) == 0;
}

bool file_remove_folder(const char *path)
{
    return rmdir(path) == 0;
}

bool file_find(const char *folder, bool (*wanted)(const char *path), StringList *found,
               Error *error)
{
    StringList names = {0};
    if (!list_names(folder, is_visible, SIZE_MAX, &names))
        return FAIL(error, "%s: cannot read the folder: %s", folder, strerror(errno));
    string_list_sort_unique(&names);
    bool ok = true;
    for (size_t i = 0; ok && i < names.count; i++) {
        char *path = path_join(folder, names.items[i]);
        if (file_info_no_follow(path).kind == FILE_IS_FOLDER)
            ok = file_find(path, wanted, found, error);
        else if (wanted(path))
            string_list_add(found, alloc_string(path));
        free(path);
    }
    string_list_free(&names);
    return ok;
}
