#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/interrupt.h"

enum { PARENT_END, CHILD_END };
enum { EXIT_CANNOT_START = 2 };

struct Channel {
    int socket;
};

struct Process {
    pid_t pid; // also the id of its process group
    Channel channel;
    int output; // a file in memory, which is the child's standard output
};

bool channel_send(const Channel *channel, const void *bytes, size_t size)
{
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

// In a process group of its own, the child gets no Ctrl-C and can be killed with its own children.
static bool set_up_child(pid_t parent, int output)
{
    setpgid(0, 0);
    interrupt_release();
    signal(SIGTTOU, SIG_IGN); // so that it may write to the terminal from the background
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) // the parent died before the call above
        return false;
    if (dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) < 0)
        return false;
    return dup2(output, STDOUT_FILENO) >= 0;
}

// What it could not open stays -1.
static bool open_files(int *output, int sockets[2])
{
    *output = memfd_create("printed", MFD_CLOEXEC);
    // With O_APPEND, the child writes at the start again after the file has been cleared.
    if (*output < 0 || fcntl(*output, F_SETFL, O_APPEND) != 0)
        return false;
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0;
}

Process *process_start(ProcessMain *run, const void *context, Error *error)
{
    int output = -1, sockets[2] = {-1, -1};
    pid_t parent = getpid(), pid = -1;
    fflush(NULL); // or both processes would write what is buffered
    if (open_files(&output, sockets))
        pid = fork();
    if (pid < 0) {
        error_set(error, "%s", strerror(errno));
        close(sockets[PARENT_END]);
        close(sockets[CHILD_END]);
        close(output);
        return NULL;
    }
    if (pid == 0) {
        close(sockets[PARENT_END]);
        if (!set_up_child(parent, output))
            _exit(EXIT_CANNOT_START);
        run(&(Channel){sockets[CHILD_END]}, context);
        exit(0);
    }
    setpgid(pid, pid); // the child does this too, but it may not have run yet
    close(sockets[CHILD_END]);
    Process *process = alloc_bytes(sizeof *process);
    *process = (Process){pid, {sockets[PARENT_END]}, output};
    return process;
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

// The second number in /proc/PID/statm is the resident size in pages.
uint64_t process_memory_size(const Process *process)
{
    char *path = string_format("/proc/%ld/statm", (long)process->pid);
    FILE *file = fopen(path, "re");
    free(path);
    if (!file)
        return 0;
    char line[128];
    const char *resident = fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    fclose(file);
    return resident ? strtoull(resident, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE) : 0;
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
    snprintf(end.killed_by, sizeof end.killed_by, "signal %d (%s)", number, strsignal(number));
    return end;
}

ProcessEnd process_stop(Process *process, double seconds)
{
    int wait_status = 0;
    // The child's end of the channel closes when the child ends.
    poll(&(struct pollfd){process->channel.socket, POLLRDHUP, 0}, 1, (int)(seconds * 1000));
    kill(-process->pid, SIGKILL); // a child that is already ending keeps its own status
    while (waitpid(process->pid, &wait_status, 0) < 0 && errno == EINTR)
        continue;
    close(process->channel.socket);
    close(process->output);
    free(process);
    return end_of(wait_status);
}
