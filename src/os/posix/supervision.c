#include "os/posix/supervision.h"

#include <signal.h>
#include <unistd.h>

#ifdef MSXTEST_LINUX_EXTRAS

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "base/text.h"

bool supervision_start(pid_t parent, uint64_t memory_limit)
{
    (void)memory_limit;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return getppid() == parent; // It may have died before the call above.
}

void supervision_check_memory(void)
{
}

// The second number in /proc/PID/statm is the resident size in pages.
uint64_t supervision_memory_size(pid_t child)
{
    char *path = string_format("/proc/%ld/statm", (long)child);
    FILE *file = fopen(path, "re");
    free(path);
    if (!file)
        return 0;
    char line[128];
    const char *resident = fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    fclose(file);
    return resident ? strtoull(resident, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE) : 0;
}

bool supervision_is_memory_signal(int number)
{
    (void)number;
    return false;
}

#else

#include <pthread.h>
#include <sys/resource.h>

#include "os/clock.h"

enum { CHECK_MILLISECONDS = 20, MEMORY_SIGNAL = SIGUSR2 };

// All hosts have ru_maxrss, but POSIX does not give its unit.
#ifdef __APPLE__
enum { BYTES_PER_UNIT = 1 };
#else
enum { BYTES_PER_UNIT = 1024 };
#endif

static pid_t own_parent;
static uint64_t own_limit; // 0 in the parent

static void end_for_memory(void)
{
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, MEMORY_SIGNAL);
    signal(MEMORY_SIGNAL, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    raise(MEMORY_SIGNAL);
}

void supervision_check_memory(void)
{
    struct rusage usage;
    if (own_limit && getrusage(RUSAGE_SELF, &usage) == 0 &&
        (uint64_t)usage.ru_maxrss * BYTES_PER_UNIT >= own_limit)
        end_for_memory();
}

// An orphan gets a new parent.
static void *supervise(void *unused)
{
    while (getppid() == own_parent) {
        supervision_check_memory();
        clock_sleep(CHECK_MILLISECONDS);
    }
    kill(-getpid(), SIGKILL);
    return unused;
}

bool supervision_start(pid_t parent, uint64_t memory_limit)
{
    pthread_t thread;
    own_parent = parent;
    own_limit = memory_limit;
    return pthread_create(&thread, NULL, supervise, NULL) == 0 && pthread_detach(thread) == 0;
}

uint64_t supervision_memory_size(pid_t child)
{
    (void)child;
    return 0;
}

bool supervision_is_memory_signal(int number)
{
    return number == MEMORY_SIGNAL;
}

#endif
