#include "os/host.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef MSXTEST_LINUX_EXTRAS
#include <malloc.h>
#include <sched.h>
#include <sys/random.h>
#endif

#include "base/alloc.h"
#include "os/native.h"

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

char **host_arguments(int *count, char **arguments) // NOLINT(readability-non-const-parameter)
{
    (void)count;
    return arguments;
}

const char *host_variable(const char *name)
{
    return getenv(name);
}

size_t host_core_count(void)
{
#ifdef MSXTEST_LINUX_EXTRAS
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (size_t)CPU_COUNT(&cores);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (online > 0)
        return (size_t)online;
#endif
    return 1;
}

bool host_random_bytes(void *bytes, size_t size)
{
#ifdef MSXTEST_LINUX_EXTRAS
    return getentropy(bytes, size) == 0;
#else
    FILE *source = fopen("/dev/urandom", "rb");
    if (!source)
        return false;
    bool ok = fread(bytes, 1, size, source) == size;
    fclose(source);
    return ok;
#endif
}

unsigned long native_process_id(void)
{
    return (unsigned long)getpid();
}

Shell native_shell(void)
{
    return SHELL_POSIX;
}

bool native_has_windows_shells(void)
{
    return false;
}

char *native_program_name(const char *called_as)
{
    return alloc_string(called_as);
}
