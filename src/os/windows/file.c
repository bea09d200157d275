#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/native.h"
#include "os/path.h"
#include "os/windows/file.h"
#include "os/windows/wide.h"

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

// Virus scanners, search indexes and other readers hold a file for a moment, and Windows does not
// let anyone replace it meanwhile. The pauses double, and add up to about two seconds.
enum { FIRST_PAUSE_MS = 1, LAST_PAUSE_MS = 1024 };

static int errno_of(DWORD code)
{
    static const struct {
        DWORD code;
        int number;
    } reasons[] = {{ERROR_FILE_NOT_FOUND, ENOENT},      {ERROR_PATH_NOT_FOUND, ENOENT},
                   {ERROR_INVALID_DRIVE, ENOENT},       {ERROR_BAD_NETPATH, ENOENT},
                   {ERROR_BAD_NET_NAME, ENOENT},        {ERROR_BAD_PATHNAME, ENOENT},
                   {ERROR_NOT_READY, ENOENT},           {ERROR_DELETE_PENDING, ENOENT},
                   {ERROR_INVALID_NAME, EILSEQ},        {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
                   {ERROR_ACCESS_DENIED, EACCES},       {ERROR_WRITE_PROTECT, EROFS},
                   {ERROR_SHARING_VIOLATION, EBUSY},    {ERROR_LOCK_VIOLATION, EBUSY},
                   {ERROR_USER_MAPPED_FILE, EBUSY},     {ERROR_ALREADY_EXISTS, EEXIST},
                   {ERROR_FILE_EXISTS, EEXIST},         {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
                   {ERROR_DIRECTORY, ENOTDIR},          {ERROR_DISK_FULL, ENOSPC},
                   {ERROR_HANDLE_DISK_FULL, ENOSPC},    {ERROR_NOT_SAME_DEVICE, EXDEV},
                   {ERROR_TOO_MANY_OPEN_FILES, EMFILE}, {ERROR_NOT_ENOUGH_MEMORY, ENOMEM}};
    for (size_t i = 0; i < COUNT_OF(reasons); i++)
        if (reasons[i].code == code)
            return reasons[i].number;
    return EIO;
}

bool windows_file_fail(void)
{
    errno = errno_of(GetLastError());
    return false;
}

const char *native_failure_reason(int number)
{
    switch (number) {
    case EBUSY: return "another program has the file open. Close it there, and try again";
    case EILSEQ: return "Windows does not allow this name. A name cannot contain < > : \" | ? or *";
    case ENAMETOOLONG: return "File name too long";
    default: return NULL;
    }
}

// Frees the path, and sets errno if the call on it has failed.
static bool finish(wchar_t *path, bool ok)
{
    if (!ok)
        windows_file_fail();
    int reason = errno;
    free(path);
    errno = reason;
    return ok;
}

// Waits before the next try, and returns false when it is time to give up.
static bool pause_for_retry(DWORD *pause)
{
    if (*pause > LAST_PAUSE_MS)
        return false;
    Sleep(*pause);
    *pause *= 2;
    return true;
}

static HANDLE open_handle(const char *path, DWORD access, DWORD creation, DWORD flags)
{
    wchar_t *wide = wide_path(path);
    if (!wide)
        return INVALID_HANDLE_VALUE;
    HANDLE file;
    DWORD pause = FIRST_PAUSE_MS;
    do
        file = CreateFileW(wide, access, SHARE_ALL, NULL, creation, flags, NULL);
    while (file == INVALID_HANDLE_VALUE && GetLastError() == ERROR_SHARING_VIOLATION &&
           pause_for_retry(&pause));
    finish(wide, file != INVALID_HANDLE_VALUE);
    return file;
}

HANDLE windows_file_inspect(const char *path)
{
    return open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

bool windows_file_find_entry(const char *path, WIN32_FIND_DATAW *entry)
{
    wchar_t *wide = wide_path(path);
    if (!wide)
        return false;
    HANDLE search = FindFirstFileW(wide, entry);
    return finish(wide, search != INVALID_HANDLE_VALUE && FindClose(search));
}

static DWORD attributes_of(const char *path)
{
    wchar_t *wide = wide_path(path);
    if (!wide)
        return INVALID_FILE_ATTRIBUTES;
    DWORD attributes = GetFileAttributesW(wide);
    finish(wide, attributes != INVALID_FILE_ATTRIBUTES);
    return attributes;
}

static bool has_attribute(DWORD attributes, DWORD wanted)
{
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & wanted);
}

bool file_exists(const char *path)
{
    DWORD attributes = attributes_of(path);
    if (has_attribute(attributes, FILE_ATTRIBUTE_REPARSE_POINT) || native_is_device_name(path))
        return file_info(path).kind != FILE_IS_MISSING;
    return attributes != INVALID_FILE_ATTRIBUTES;
}

static uint64_t join_halves(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static FileInfo info_of(HANDLE file)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &facts))
        return (FileInfo){FILE_IS_OTHER};
    FILE_BASIC_INFO times = {0};
    GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times);
    bool is_folder = facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    return (FileInfo){
        is_folder ? FILE_IS_FOLDER : FILE_IS_PLAIN,
        join_halves(facts.nFileSizeHigh, facts.nFileSizeLow),
        join_halves(facts.nFileIndexHigh, facts.nFileIndexLow),
        join_halves(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime),
        (uint64_t)times.ChangeTime.QuadPart};
}

FileInfo file_info(const char *path)
{
    if (native_is_device_name(path))
        return (FileInfo){FILE_IS_OTHER};
    HANDLE file = windows_file_inspect(path);
    if (file == INVALID_HANDLE_VALUE)
        return (FileInfo){FILE_IS_MISSING};
    FileInfo info = info_of(file);
    CloseHandle(file);
    return info;
}

// Symbolic links and junctions are reparse points, but so are the ordinary files of OneDrive.
// Wine gives no tag for a link of its host.
static bool is_link(const char *path)
{
    WIN32_FIND_DATAW entry;
    if (!has_attribute(attributes_of(path), FILE_ATTRIBUTE_REPARSE_POINT) ||
        !windows_file_find_entry(path, &entry))
        return false;
    DWORD tag = entry.dwReserved0;
    return tag == 0 || IsReparseTagNameSurrogate(tag);
}

FileInfo file_info_no_follow(const char *path)
{
    return is_link(path) ? (FileInfo){FILE_IS_OTHER} : file_info(path);
}

bool native_list_folder(const char *folder, bool (*wanted)(const char *name), size_t most,
                        StringList *names)
{
    wchar_t *wide = wide_path(folder);
    if (!wide)
        return false;
    size_t length = wcslen(wide);
    wide = alloc_resize(wide, length * sizeof *wide + sizeof L"\\*");
    wcscat(wide, wide[length - 1] == L'\\' ? L"*" : L"\\*");
    WIN32_FIND_DATAW entry = {0};
    HANDLE search = FindFirstFileW(wide, &entry);
    // The top folder of an empty drive does not even have "." and "..".
    if (!finish(wide, search != INVALID_HANDLE_VALUE))
        return errno == ENOENT && file_is_folder(folder);
    do {
        char *name = wide_to_utf8(entry.cFileName);
        if (wanted(name))
            string_list_add(names, name);
        else
            free(name);
    } while (names->count < most && FindNextFileW(search, &entry));
    FindClose(search);
    return true;
}

// Takes over the descriptor, which is negative after a failure.
static FILE *stream_on(int descriptor, const char *mode)
{
    if (descriptor < 0)
        return NULL;
    FILE *stream = _fdopen(descriptor, mode);
    if (!stream)
        _close(descriptor);
    return stream;
}

// Windows refuses to empty a hidden file with CREATE_ALWAYS, so the file is emptied afterwards.
FILE *windows_file_open(const char *path, const char *mode)
{
    bool is_both = strchr(mode, '+') != NULL, reads = mode[0] == 'r';
    DWORD access = reads ? GENERIC_READ : GENERIC_WRITE;
    if (is_both)
        access = GENERIC_READ | GENERIC_WRITE;
    HANDLE file = open_handle(path, access, reads ? OPEN_EXISTING : OPEN_ALWAYS, 0);
    if (file == INVALID_HANDLE_VALUE) {
        int reason = errno;
        if (reason == EILSEQ && reads)
            reason = ENOENT;
        errno = file_is_folder(path) ? EISDIR : reason;
        return NULL;
    }
    bool must_empty = mode[0] == 'w' && GetFileType(file) == FILE_TYPE_DISK;
    int flags = _O_BINARY | _O_NOINHERIT | (mode[0] == 'a' ? _O_APPEND : 0), descriptor = -1;
    if (must_empty && !SetEndOfFile(file))
        windows_file_fail();
    else
        descriptor = _open_osfhandle((intptr_t)file, flags);
    if (descriptor < 0)
        CloseHandle(file);
    return stream_on(descriptor, (char[]){mode[0], 'b', is_both ? '+' : '\0', '\0'});
}

static HANDLE handle_of(FILE *stream)
{
    return (HANDLE)_get_osfhandle(_fileno(stream));
}

FILE *native_open_to_read(const char *path, FileInfo *info)
{
    if (native_is_device_name(path)) {
        info->kind = FILE_IS_OTHER;
        return NULL;
    }
    FILE *stream = windows_file_open(path, "r");
    if (stream)
        *info = info_of(handle_of(stream));
    else if (errno == EISDIR)
        info->kind = FILE_IS_FOLDER;
    return stream;
}

FILE *native_open_to_write(const char *path)
{
    return windows_file_open(path, "w");
}

FILE *file_open_to_append(const char *path, uint64_t *size)
{
    FILE *stream = windows_file_open(path, "a");
    *size = stream ? info_of(handle_of(stream)).size : 0;
    return stream;
}

FILE *native_duplicate(FILE *stream)
{
    return stream_on(_dup(_fileno(stream)), "wb");
}

// A new file takes its permissions from its folder, as the old one did.
void native_copy_permissions(FILE *stream, const char *model)
{
    (void)stream;
    (void)model;
}

// On a POSIX host, the mode of a file does not protect its name. Windows needs the read-only
// attribute cleared. Returns the attributes from before.
static DWORD make_writable(const wchar_t *path)
{
    DWORD attributes = GetFileAttributesW(path);
    if (has_attribute(attributes, FILE_ATTRIBUTE_READONLY))
        SetFileAttributesW(path, attributes & ~(DWORD)FILE_ATTRIBUTE_READONLY);
    return attributes;
}

static void restore_read_only(const wchar_t *path, DWORD attributes)
{
    if (has_attribute(attributes, FILE_ATTRIBUTE_READONLY))
        SetFileAttributesW(path, attributes);
}

// Windows says "access denied" both for a lack of permission and for a file that is open.
static bool is_held_by_another(const wchar_t *path)
{
    HANDLE file = CreateFileW(path, GENERIC_READ | DELETE, 0, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError() == ERROR_SHARING_VIOLATION;
    CloseHandle(file);
    return false;
}

// Moves `source` to `target`, or removes `target` if `source` is NULL.
static bool displace(const wchar_t *source, const wchar_t *target)
{
    DWORD attributes = make_writable(target), pause = FIRST_PAUSE_MS;
    bool is_folder = has_attribute(attributes, FILE_ATTRIBUTE_DIRECTORY), ok = false;
    int reason = 0;
    do {
        ok = source ? MoveFileExW(source, target, MOVEFILE_REPLACE_EXISTING) : DeleteFileW(target);
        reason = errno_of(GetLastError());
    } while (!ok && !is_folder && (reason == EACCES || reason == EBUSY) && pause_for_retry(&pause));
    if (!ok && reason == EACCES && is_folder)
        reason = EISDIR;
    else if (!ok && reason == EACCES && is_held_by_another(target))
        reason = EBUSY;
    restore_read_only(target, attributes);
    if (!ok)
        errno = reason;
    return ok;
}

bool native_replace(const char *from, const char *to)
{
    wchar_t *source = wide_path(from), *target = wide_path(to);
    bool ok = source && target && displace(source, target);
    free(target);
    free(source);
    return ok;
}

bool file_remove(const char *path)
{
    wchar_t *wide = wide_path(path);
    bool ok = wide && displace(NULL, wide);
    if (!ok && errno == EILSEQ)
        errno = ENOENT;
    free(wide);
    return ok;
}

bool native_make_folder(const char *path)
{
    wchar_t *wide = wide_path(path);
    return wide && finish(wide, CreateDirectoryW(wide, NULL));
}

bool file_remove_folder(const char *path)
{
    wchar_t *wide = wide_path(path);
    return wide && finish(wide, RemoveDirectoryW(wide));
}
