#include "os/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "os/native.h"

// macOS has its own names for these members, and which ones depends on the standard asked for.
#if !defined(__APPLE__)
#define FILE_TIME(status, which)                                                                   \
    in_nanoseconds((status)->which##tim.tv_sec, (status)->which##tim.tv_nsec)
#elif defined(_POSIX_C_SOURCE) && !defined(_DARWIN_C_SOURCE)
#define FILE_TIME(status, which) in_nanoseconds((status)->which##time, (status)->which##timensec)
#else
#define FILE_TIME(status, which)                                                                   \
    in_nanoseconds((status)->which##time, (status)->which##timespec.tv_nsec)
#endif

enum { ALL_PERMISSIONS = 0777, READ_AND_WRITE_PERMISSIONS = 0666 };

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static uint64_t in_nanoseconds(time_t seconds, long nanoseconds)
{
    return (uint64_t)seconds * 1000000000 + (uint64_t)nanoseconds;
}

static FileInfo info_of(const struct stat *status)
{
    FileKind kind = FILE_IS_OTHER;
    if (S_ISREG(status->st_mode))
        kind = FILE_IS_PLAIN;
    else if (S_ISDIR(status->st_mode))
        kind = FILE_IS_FOLDER;
    return (FileInfo){kind, (uint64_t)status->st_size, status->st_ino, FILE_TIME(status, st_m),
                      FILE_TIME(status, st_c)};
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

bool native_list_folder(const char *folder, bool (*wanted)(const char *name), size_t most,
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

// Takes over the descriptor, which is negative after a failure.
static FILE *stream_on(int descriptor, const char *mode)
{
    if (descriptor < 0)
        return NULL;
    FILE *stream = fdopen(descriptor, mode);
    if (!stream) {
        int reason = errno;
        close(descriptor);
        errno = reason;
    }
    return stream;
}

FILE *native_open_to_read(const char *path, FileInfo *info)
{
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    FILE *stream = stream_on(open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb");
    if (!stream)
        return NULL;
    struct stat status;
    *info = fstat(fileno(stream), &status) == 0 ? info_of(&status) : (FileInfo){FILE_IS_OTHER};
    // The whole file is read at once, so a buffer would only add a copy.
    setvbuf(stream, NULL, _IONBF, 0);
    return stream;
}

static int open_to_write(const char *path, int flags)
{
    return open(path, O_WRONLY | O_CREAT | O_CLOEXEC | flags, READ_AND_WRITE_PERMISSIONS);
}

FILE *native_open_to_write(const char *path)
{
    return stream_on(open_to_write(path, O_TRUNC), "wb");
}

FILE *file_open_to_append(const char *path, uint64_t *size)
{
    FILE *stream = stream_on(open_to_write(path, O_APPEND), "ab");
    struct stat status;
    *size = 0;
    if (stream && fstat(fileno(stream), &status) == 0)
        *size = (uint64_t)status.st_size;
    return stream;
}

FILE *native_duplicate(FILE *stream)
{
    return stream_on(dup(fileno(stream)), "wb");
}

void native_copy_permissions(FILE *stream, const char *model)
{
    struct stat status;
    if (stat(model, &status) == 0)
        fchmod(fileno(stream), status.st_mode & ALL_PERMISSIONS);
}

bool native_replace(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool native_make_folder(const char *path)
{
    return mkdir(path, ALL_PERMISSIONS) == 0;
}

bool file_remove(const char *path)
{
    return unlink(path) == 0;
}

bool file_remove_folder(const char *path)
{
    return rmdir(path) == 0;
}

const char *native_failure_reason(int number)
{
    (void)number;
    return NULL;
}
