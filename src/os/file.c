#include "os/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/suggest.h"
#include "os/native.h"
#include "os/path.h"
#include "os/win32_path.h"

// A larger folder is not searched for a similar name, since thousands of files may be missing from
// it, one after the other.
enum { MOST_NEIGHBOURS = 500 };

const char *file_failure_reason(void)
{
    const char *reason = native_failure_reason(errno);
    return reason ? reason : strerror(errno);
}

bool file_is_folder(const char *path)
{
    return file_info(path).kind == FILE_IS_FOLDER;
}

static bool is_visible(const char *name)
{
    return name[0] != '.';
}

static bool is_child(const char *name)
{
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

bool file_list_folder(const char *folder, StringList *names)
{
    return native_list_folder(folder, is_child, SIZE_MAX, names);
}

char *file_similar_name(const char *path)
{
    char *folder = path_folder(path);
    StringList names = {0};
    Suggestion suggestion = {.word = path_name(path)};
    native_list_folder(folder, is_visible, MOST_NEIGHBOURS, &names);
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
    return FAIL(error, "%s: cannot read: %s", path, file_failure_reason());
}

static bool read_bytes(FILE *stream, const char *path, size_t size, FileData *data, Error *error)
{
    uint8_t *bytes = alloc_bytes(size + 1);
    if (fread(bytes, 1, size, stream) != size) {
        error_set(error, "%s: cannot read: %s", path,
                  ferror(stream) ? file_failure_reason()
                                 : "the file became shorter while it was being read");
        free(bytes);
        return false;
    }
    bytes[size] = '\0';
    *data = (FileData){bytes, size};
    return true;
}

bool file_read(const char *path, size_t size_limit, FileData *data, Error *error)
{
    FileInfo info = {FILE_IS_MISSING};
    FILE *stream = native_open_to_read(path, &info);
    bool ok = false;
    if (info.kind == FILE_IS_FOLDER || info.kind == FILE_IS_OTHER)
        error_set(error, "%s: this is %s, not a file", path,
                  info.kind == FILE_IS_FOLDER ? "a folder" : "a device or pipe");
    else if (!stream)
        file_fail_to_open(path, error);
    else if (info.size > size_limit)
        error_set(error, "%s: the file is larger than the limit of %zu MB", path, size_limit >> 20);
    else
        ok = read_bytes(stream, path, (size_t)info.size, data, error);
    if (stream)
        fclose(stream);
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
    if (file_exists(path) || native_make_folder(path))
        return true;
    return errno == EEXIST; // another worker has just made it
}

static bool make_parent_folders(const char *path)
{
    char *parents = path_from_user(path);
    bool ok = true;
    for (size_t i = path_root_length(parents); ok && parents[i]; i++) {
        if (parents[i] != '/')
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
    error_set(error, "%s: cannot write: %s", draft->target, file_failure_reason());
    file_draft_discard(draft);
    return false;
}

static bool is_console(const char *path)
{
    return native_is_device_name(path) && strcmp(win32_path_device(path), "CON") == 0;
}

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0 || is_console(path);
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
static FileDraft draft_on_stream(FILE *stream, const char *name)
{
    FileDraft draft = {.target = alloc_string(name)};
    draft.stream = native_duplicate(stream);
    return draft;
}

// Renaming a temporary file would replace a device or a link instead of writing to it. So a device
// is written directly, and the target of a link is the file that it leads to.
static FileDraft draft_on_file(const char *path)
{
    static unsigned drafts_made;
    FileKind kind = file_info(path).kind;
    FileDraft draft = {0};
    if (kind != FILE_IS_MISSING && kind != FILE_IS_PLAIN) {
        draft.target = alloc_string(path);
        draft.stream = native_open_to_write(path);
        return draft;
    }
    draft.target = path_resolve_links(path);
    if (!draft.target)
        draft.target = alloc_string(path);
    char *folder = path_folder(draft.target);
    char *name = string_format(".msxtest-%lu-%u.tmp", native_process_id(), drafts_made++);
    draft.path = path_join(folder, name);
    free(name);
    free(folder);
    draft.stream = native_open_to_write(draft.path);
    if (draft.stream && kind == FILE_IS_PLAIN)
        native_copy_permissions(draft.stream, path);
    return draft;
}

static bool check_drive(const char *path, Error *error)
{
    char *root = string_format("%.*s", (int)path_root_length(path), path);
    bool ok = strlen(root) <= 1 || native_is_device_name(path) || file_is_folder(root);
    if (!ok)
        error_set(error, "%s: cannot write: there is no drive or share %s", path, root);
    free(root);
    return ok;
}

bool file_draft_open(FileDraft *draft, const char *path, Error *error)
{
    if (!check_drive(path, error))
        return false;
    if (is_standard_output(path))
        *draft = draft_on_stream(stdout, "standard output");
    else if (is_standard_error(path))
        *draft = draft_on_stream(stderr, path);
    else if (native_is_device_name(path) || make_parent_folders(path))
        *draft = draft_on_file(path);
    else
        return FAIL(error, "%s: cannot write: %s", path, file_failure_reason());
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
    if (draft->path && !native_replace(draft->path, draft->target))
        return fail_to_write(draft, error);
    free(draft->path);
    draft->path = NULL;
    file_draft_discard(draft);
    return true;
}

void file_draft_discard(FileDraft *draft)
{
    if (draft->stream)
        fclose(draft->stream);
    if (draft->path)
        file_remove(draft->path);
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

bool file_failed_as_missing(void)
{
    return errno == ENOENT;
}

bool file_find(const char *folder, bool (*wanted)(const char *path), StringList *found,
               Error *error)
{
    StringList names = {0};
    if (!native_list_folder(folder, is_visible, SIZE_MAX, &names))
        return FAIL(error, "%s: cannot read the folder: %s", folder, file_failure_reason());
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
