#include "os/posix/executable.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "os/host.h"
#include "os/path.h"

static bool can_be_run(const char *path)
{
    return file_info(path).kind == FILE_IS_PLAIN && access(path, X_OK) == 0;
}

// Searches as the shell does. An empty entry of PATH means the working directory.
static char *search_path(const char *name)
{
    char *folders = alloc_string(host_variable("PATH")), *found = NULL;
    for (char *rest = folders; rest && !found;) {
        const char *folder = string_next_field(&rest, ":");
        char *path = path_join(*folder ? folder : ".", name);
        if (can_be_run(path))
            found = path_resolve_links(path);
        free(path);
    }
    free(folders);
    return found;
}

static char *find_path(const char *name)
{
#ifdef MSXTEST_LINUX_EXTRAS
    if (can_be_run("/proc/self/exe"))
        return alloc_string("/proc/self/exe");
#endif
    return strchr(name, '/') ? path_resolve_links(name) : search_path(name);
}

Executable executable_find(const char *name)
{
    Executable executable = {find_path(name)};
    if (executable.path)
        executable.info = file_info(executable.path);
    return executable;
}

bool executable_is_unchanged(const Executable *executable)
{
    if (!executable->path)
        return false;
    FileInfo now = file_info(executable->path);
    return now.identity == executable->info.identity &&
           now.written_at == executable->info.written_at;
}
