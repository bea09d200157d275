#include "os/file_name.h"

#include "base/alloc.h"

// A name may have any bytes.
char *file_name_escape(const char *path)
{
    return alloc_string(path);
}
