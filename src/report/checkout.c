#include "report/checkout.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "os/host.h"
#include "os/path.h"

static char *relative_if_under(const char *folder, const char *path)
{
    if (path_is_under(folder, path))
        return path_relative(folder, path);
    // The working directory is known only with its links resolved.
    char *real = path_resolve_links(folder);
    char *relative =
        real && path_is_under(real, path) ? path_relative(real, path) : alloc_string(path);
    free(real);
    return relative;
}

char *checkout_path(const char *variable, const char *path)
{
    const char *value = host_variable(variable);
    if (!value || !*value)
        return alloc_string(path);
    char *folder = path_from_user(value), *relative = relative_if_under(folder, path);
    free(folder);
    return relative;
}
