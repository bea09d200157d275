#include "os/path.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "os/native.h"

// POSIX does not promise PATH_MAX. This is its value on Linux, and larger than on other hosts.
enum { LONGEST_PATH = 4096 };

char *path_from_user(const char *path)
{
    return alloc_string(path);
}

bool path_looks_like_one(const char *word)
{
    (void)word;
    return false;
}

size_t path_root_length(const char *path)
{
    return path[0] == '/';
}

char *path_fold_case(const char *path)
{
    return alloc_string(path);
}

char *path_resolve_links(const char *path)
{
    return realpath(path, NULL);
}

char *native_whole_path(const char *path)
{
    if (path_is_absolute(path))
        return alloc_string(path);
    char here[LONGEST_PATH];
    bool is_known = getcwd(here, sizeof here) && path_is_absolute(here);
    return path_join(is_known ? here : "/", path);
}

bool native_is_device_name(const char *path)
{
    (void)path;
    return false;
}

bool native_leaves_wildcards(void)
{
    return false;
}

char *path_in_true_case(const char *path)
{
    return alloc_string(path);
}
