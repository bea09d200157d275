#include "os/host.h"

#include <malloc.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

// Machines and pictures are allocated and freed all the time. Memory that went back to the system
// would have to be mapped and zeroed again for each, which takes longer than a short test.
static void keep_freed_memory(void)
{
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

void host_set_up(void)
{
    keep_freed_memory();
    // A write beyond the limit on file sizes then fails as on a full disk, and kills nothing.
    signal(SIGXFSZ, SIG_IGN);
}

const char *host_variable(const char *name)
{
    return getenv(name);
}

bool host_variable_is(const char *name, const char *value)
{
    const char *actual = host_variable(name);
    return actual && strcmp(actual, value) == 0;
}

size_t host_core_count(void)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return 1;
    return (size_t)CPU_COUNT(&cores);
}

bool host_random_bytes(void *bytes, size_t size)
{
    return getentropy(bytes, size) == 0;
}
