#include "os/process.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef MSXTEST_LINUX_EXTRAS
#include <sys/mman.h>
#endif

#include "base/alloc.h"
#include "base/text.h"
#include "os/clock.h"
#include "os/host.h"
#include "os/interrupt.h"
#include "os/posix/executable.h"
#include "os/posix/supervision.h"

#define CHILD_OPTION "--internal-worker"

enum { PARENT_END, CHILD_END };
enum { EXIT_CANNOT_START = 2 };

// The indices of a fresh child's arguments.
enum { ARGUMENT_OPTION = 1, ARGUMENT_SOCKET, ARGUMENT_PARENT, ARGUMENT_LIMIT, ARGUMENT_COUNT };

struct Channel {
    int socket;
};

struct Process {
    pid_t pid; // also the id of its process group
    Channel channel;
    int output; // a file without a name, which is the child's standard output
};

// What a child must know before it can read from its channel.
typedef struct {
    Channel channel;
    pid_t parent;
    uint64_t memory_limit;
} Child;

static ProcessMain *child_main;
static Executable executable; // It is looked for only if children are to be fresh processes.

bool channel_send(const Channel *channel, const void *bytes, size_t size)
{
    supervision_check_memory(); // A peak must count for the work that caused it.
    for (size_t done = 0; done < size;) {
        ssize_t count =
            send(channel->socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

bool channel_receive(const Channel *channel, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = recv(channel->socket, (char *)bytes + done, size - done, 0);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0 || errno != EINTR)
            return false;
    }
    return true;
}

static bool close_on_exec(int file)
{
    return fcntl(file, F_SETFD, FD_CLOEXEC) == 0;
}

static _Noreturn void run_child(const Child *child, void *inherited)
{
    if (!close_on_exec(child->channel.socket) ||
        !supervision_start(child->parent, child->memory_limit))
        _exit(EXIT_CANNOT_START);
    child_main(&child->channel, inherited);
    exit(0);
}

static bool read_child_arguments(int argc, char *const *argv, Child *child)
{
    int64_t channel = 0, parent = 0, limit = 0;
    if (argc != ARGUMENT_COUNT || strcmp(argv[ARGUMENT_OPTION], CHILD_OPTION) != 0)
        return false;
    if (!string_to_integer(argv[ARGUMENT_SOCKET], 0, INT_MAX, &channel) ||
        !string_to_integer(argv[ARGUMENT_PARENT], 0, INT_MAX, &parent) ||
        !string_to_integer(argv[ARGUMENT_LIMIT], 0, INT64_MAX, &limit))
        return false;
    *child = (Child){{(int)channel}, (pid_t)parent, (uint64_t)limit};
    return true;
}

void process_set_up(int argc, char *const *argv, ProcessMain *run)
{
    Child child;
    child_main = run;
    if (read_child_arguments(argc, argv, &child))
        run_child(&child, NULL);
    if (argc && host_variable_is("MSXTEST_WORKERS", "fresh"))
        executable = executable_find(argv[0]);
}

// If the executable is gone or has been replaced, this returns, and the child stays a copy.
static void become_fresh_process(const Child *child)
{
    if (!executable_is_unchanged(&executable) || fcntl(child->channel.socket, F_SETFD, 0) != 0)
        return;
    char *arguments[ARGUMENT_COUNT + 1] = {
        "msxtest", [ARGUMENT_OPTION] = CHILD_OPTION,
        [ARGUMENT_SOCKET] = string_format("%d", child->channel.socket),
        [ARGUMENT_PARENT] = string_format("%ld", (long)child->parent),
        [ARGUMENT_LIMIT] = string_format("%" PRIu64, child->memory_limit)};
    execv(executable.path, arguments);
    for (int i = ARGUMENT_SOCKET; i < ARGUMENT_COUNT; i++)
        free(arguments[i]);
}

// In a process group of its own, the child gets no Ctrl-C and can be killed with its own children.
static bool set_up_child(int output)
{
    setpgid(0, 0);
    interrupt_leave_to_parent();
    signal(SIGTTOU, SIG_IGN); // so that it may write to the terminal from the background
    if (dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) < 0)
        return false;
    return dup2(output, STDOUT_FILENO) >= 0;
}

static int open_nameless_file(void)
{
#ifdef MSXTEST_LINUX_EXTRAS
    return memfd_create("printed", 0);
#else
    const char *folder = host_variable("TMPDIR");
    char *path = string_format("%s/msxtest-XXXXXX", folder && *folder ? folder : "/tmp");
    int file = mkstemp(path);
    if (file >= 0)
        unlink(path);
    free(path);
    return file;
#endif
}

// What it could not open stays -1.
static bool open_files(int *output, int sockets[2])
{
    *output = open_nameless_file();
    // With O_APPEND, the child writes at the start again after the file has been cleared.
    if (*output < 0 || fcntl(*output, F_SETFL, O_APPEND) != 0 || !close_on_exec(*output))
        return false;
    return socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0 && close_on_exec(sockets[PARENT_END]);
}

Process *process_start(void *inherited, uint64_t memory_limit, Error *error)
{
    assert(child_main);
    int output = -1, sockets[2] = {-1, -1};
    pid_t parent = getpid(), pid = -1;
    fflush(NULL); // or both processes would write what is buffered
    if (open_files(&output, sockets))
        pid = fork();
    if (pid < 0) {
        bool lacks_folder = output < 0 && errno != EMFILE && errno != ENFILE && errno != ENOMEM;
        error_set(error, "%s. %s", strerror(errno),
                  lacks_folder ? "Set TMPDIR to a folder that you can write to" : "Try a lower -j");
        close(sockets[PARENT_END]);
        close(sockets[CHILD_END]);
        close(output);
        return NULL;
    }
    if (pid == 0) {
        Child child = {{sockets[CHILD_END]}, parent, memory_limit};
        close(sockets[PARENT_END]);
        if (!set_up_child(output))
            _exit(EXIT_CANNOT_START);
        become_fresh_process(&child);
        run_child(&child, inherited);
    }
    setpgid(pid, pid); // the child does this too, but it may not have run yet
    close(sockets[CHILD_END]);
    Process *process = alloc_bytes(sizeof *process);
    *process = (Process){pid, {sockets[PARENT_END]}, output};
    return process;
}

bool process_starts_copies(void)
{
    return !executable.path;
}

const Channel *process_channel(const Process *process)
{
    return &process->channel;
}

void process_close_input(const Process *process)
{
    shutdown(process->channel.socket, SHUT_WR);
}

void process_wait_for_any(Process *const *processes, bool *is_ready, size_t count, int milliseconds)
{
    struct pollfd *watched = alloc_bytes(count * sizeof *watched);
    for (size_t i = 0; i < count; i++)
        watched[i] = (struct pollfd){processes[i] ? processes[i]->channel.socket : -1, POLLIN, 0};
    poll(watched, count, milliseconds);
    for (size_t i = 0; i < count; i++)
        is_ready[i] = watched[i].revents != 0;
    free(watched);
}

uint64_t process_memory_size(const Process *process)
{
    return supervision_memory_size(process->pid);
}

uint64_t process_output_size(const Process *process)
{
    struct stat status;
    return fstat(process->output, &status) == 0 ? (uint64_t)status.st_size : 0;
}

size_t process_read_output(const Process *process, void *bytes, size_t size)
{
    ssize_t count = pread(process->output, bytes, size, 0);
    return (size_t)MAX(count, 0);
}

bool process_clear_output(const Process *process)
{
    return ftruncate(process->output, 0) == 0;
}

bool process_clear_own_output(void)
{
    fflush(stdout);
    return ftruncate(STDOUT_FILENO, 0) == 0;
}

static ProcessEnd end_of(int wait_status)
{
    if (!WIFSIGNALED(wait_status))
        return (ProcessEnd){.status = WEXITSTATUS(wait_status)};
    ProcessEnd end = {.was_killed = true};
    int number = WTERMSIG(wait_status);
    end.reached_memory_limit = supervision_is_memory_signal(number);
    snprintf(end.killed_by, sizeof end.killed_by, "signal %d (%s)", number, strsignal(number));
    return end;
}

// The child's end of the channel closes when the child ends. What it still sends is discarded.
static void wait_until_closed(const Channel *channel, double seconds)
{
    double deadline = clock_seconds() + seconds;
    char unwanted[BUFSIZ];
    while (seconds > 0) {
        if (poll(&(struct pollfd){channel->socket, POLLIN, 0}, 1, (int)(seconds * 1000)) <= 0)
            return;
        if (recv(channel->socket, unwanted, sizeof unwanted, 0) <= 0)
            return;
        seconds = deadline - clock_seconds();
    }
}

ProcessEnd process_stop(Process *process, double seconds)
{
    int wait_status = 0;
    wait_until_closed(&process->channel, seconds);
    kill(-process->pid, SIGKILL); // a child that is already ending keeps its own status
    while (waitpid(process->pid, &wait_status, 0) < 0 && errno == EINTR)
        continue;
    close(process->channel.socket);
    close(process->output);
    free(process);
    return end_of(wait_status);
}
