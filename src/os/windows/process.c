// A channel is a pair of pipes. Windows cannot wait for a pipe, nor for more than 64 things. So all
// children set one event, the bell, after they have written, and the parent then looks at each
// pipe.
#include "os/process.h"

#include <errno.h>
#include <io.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

// This header needs windows.h first.
#include <psapi.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/interrupt.h"
#include "os/path.h"
#include "os/windows/crash.h"
#include "os/windows/interrupt_of_child.h"
#include "os/windows/launch.h"
#include "os/windows/wide.h"

#define CHILD_OPTION "--internal-worker"

// A write waits while the pipe is full. A piece is smaller than the pipe, so the bell has rung by
// then.
enum { PIPE_SIZE = 128 << 10, PIECE_SIZE = PIPE_SIZE / 2 };
enum { MILLISECONDS_TO_DIE = 10000 };

// The indices of a child's arguments.
enum { ARGUMENT_OPTION = 1, ARGUMENT_IN, ARGUMENT_OUT, ARGUMENT_BELL, ARGUMENT_COUNT };

struct Channel {
    HANDLE in, out;
    HANDLE bell; // NULL at the parent's end
};

struct Process {
    Launched launched;
    Channel *channel;
    // A temporary file, which is the child's standard output. All who have inherited the handle
    // share its position.
    HANDLE output;
};

static SECURITY_ATTRIBUTES inheritable = {sizeof inheritable, NULL, TRUE};
static HANDLE bell;

bool channel_send(const Channel *channel, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        DWORD count = 0, wanted = (DWORD)MIN(size - done, PIECE_SIZE);
        if (!WriteFile(channel->out, (const char *)bytes + done, wanted, &count, NULL))
            return false;
        if (channel->bell)
            SetEvent(channel->bell);
        done += count;
    }
    return true;
}

bool channel_receive(const Channel *channel, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        DWORD count = 0, wanted = (DWORD)MIN(size - done, PIECE_SIZE);
        if (!ReadFile(channel->in, (char *)bytes + done, wanted, &count, NULL) || !count)
            return false;
        done += count;
    }
    return true;
}

static bool stop_inheritance(HANDLE handle)
{
    return SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0);
}

// If the programs that a test starts had the pipes, the parent would not see this process end.
static bool take_handle(const char *argument, HANDLE *handle)
{
    int64_t number = 0;
    if (!string_to_integer(argument, 1, LONG_MAX, &number))
        return false;
    *handle = LongToHandle((long)number);
    return stop_inheritance(*handle);
}

static bool take_channel(int argc, char *const *argv, Channel *channel)
{
    if (argc != ARGUMENT_COUNT || strcmp(argv[ARGUMENT_OPTION], CHILD_OPTION) != 0)
        return false;
    return take_handle(argv[ARGUMENT_IN], &channel->in) &&
           take_handle(argv[ARGUMENT_OUT], &channel->out) &&
           take_handle(argv[ARGUMENT_BELL], &channel->bell);
}

void process_set_up(int argc, char *const *argv, ProcessMain *run)
{
    Channel parent;
    if (!take_channel(argc, argv, &parent)) {
        launch_set_up();
        return;
    }
    crash_end_quietly();
    interrupt_leave_to_parent();
    run(&parent, NULL);
    exit(0);
}

static void close_handle(HANDLE *handle)
{
    if (*handle)
        CloseHandle(*handle);
    *handle = NULL;
}

static DWORD fill_temporary_folder(const void *unused, wchar_t *buffer, DWORD size)
{
    (void)unused;
    return GetTempPathW(size, buffer);
}

// Returns NULL if there is no usable folder.
static wchar_t *new_temporary_path(void)
{
    static unsigned paths_made;
    char *native = wide_fetch(fill_temporary_folder, NULL);
    if (!native)
        return NULL;
    char *folder = path_from_user(native);
    char *name = string_format("msxtest-%lu-%lu-%u.tmp", GetCurrentProcessId(), GetTickCount(),
                               paths_made++);
    char *path = path_join(folder, name);
    wchar_t *wide = wide_path(path);
    free(path);
    free(name);
    free(folder);
    free(native);
    return wide;
}

// Windows deletes the file when its last handle closes, also after a crash.
static bool open_output(HANDLE *output, Error *error)
{
    wchar_t *path = new_temporary_path();
    HANDLE file = INVALID_HANDLE_VALUE;
    if (path)
        file = CreateFileW(path, GENERIC_READ | GENERIC_WRITE,
                           FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, &inheritable,
                           CREATE_NEW, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
    if (file == INVALID_HANDLE_VALUE)
        launch_fail("Set TMP to a folder that you can write to", error);
    else
        *output = file;
    free(path);
    return file != INVALID_HANDLE_VALUE;
}

static bool open_channel(Channel *own, Channel *of_child, Error *error)
{
    if (!bell)
        bell = CreateEventW(&inheritable, FALSE, FALSE, NULL);
    of_child->bell = bell;
    if (!bell || !CreatePipe(&of_child->in, &own->out, &inheritable, PIPE_SIZE) ||
        !CreatePipe(&own->in, &of_child->out, &inheritable, PIPE_SIZE) ||
        !stop_inheritance(own->in) || !stop_inheritance(own->out))
        return launch_fail("Try a lower -j", error);
    return true;
}

static bool launch_child(Process *process, const Channel *of_child, Error *error)
{
    char *arguments = string_format(CHILD_OPTION " %ld %ld %ld", HandleToLong(of_child->in),
                                    HandleToLong(of_child->out), HandleToLong(of_child->bell));
    LaunchRequest request = {
        arguments, process->output, {of_child->in, of_child->out, of_child->bell}};
    bool ok = launch_self(&request, &process->launched, error);
    free(arguments);
    return ok;
}

static void free_process(Process *process)
{
    close_handle(&process->launched.process);
    close_handle(&process->launched.job);
    close_handle(&process->channel->in);
    close_handle(&process->channel->out);
    close_handle(&process->output);
    free(process->channel);
    free(process);
}

// A job's own limit on memory is not used. It would make an allocation fail, which a test can
// catch, and it would also apply to a compiler that the test starts.
Process *process_start(void *inherited, uint64_t memory_limit, Error *error)
{
    (void)inherited;
    (void)memory_limit;
    Process *process = alloc_zeroed(sizeof *process);
    process->channel = alloc_zeroed(sizeof(Channel));
    Channel of_child = {0};
    bool ok = open_output(&process->output, error) &&
              open_channel(process->channel, &of_child, error) &&
              launch_child(process, &of_child, error);
    close_handle(&of_child.in);
    close_handle(&of_child.out);
    if (ok)
        return process;
    free_process(process);
    return NULL;
}

bool process_starts_copies(void)
{
    return false;
}

const Channel *process_channel(const Process *process)
{
    return process->channel;
}

void process_close_input(const Process *process)
{
    close_handle(&process->channel->out);
}

static bool has_sent_or_ended(const Process *process)
{
    DWORD waiting = 0;
    return !PeekNamedPipe(process->channel->in, NULL, 0, NULL, &waiting, NULL) || waiting;
}

static bool find_ready(Process *const *processes, bool *is_ready, size_t count)
{
    bool has_one = false;
    for (size_t i = 0; i < count; i++) {
        is_ready[i] = processes[i] && has_sent_or_ended(processes[i]);
        has_one |= is_ready[i];
    }
    return has_one;
}

// A child that dies rings no bell, so it is noticed when the wait ends.
void process_wait_for_any(Process *const *processes, bool *is_ready, size_t count, int milliseconds)
{
    if (find_ready(processes, is_ready, count))
        return;
    WaitForSingleObject(bell, (DWORD)milliseconds);
    find_ready(processes, is_ready, count);
}

// When memory is short, Windows moves pages out of the working set, so the private bytes count too.
uint64_t process_memory_size(const Process *process)
{
    PROCESS_MEMORY_COUNTERS counters = {sizeof counters};
    if (!K32GetProcessMemoryInfo(process->launched.process, &counters, sizeof counters))
        return 0;
    return MAX(counters.WorkingSetSize, counters.PagefileUsage);
}

uint64_t process_output_size(const Process *process)
{
    LARGE_INTEGER size;
    return GetFileSizeEx(process->output, &size) ? (uint64_t)size.QuadPart : 0;
}

static bool rewind_file(HANDLE file)
{
    return SetFilePointerEx(file, (LARGE_INTEGER){.QuadPart = 0}, NULL, FILE_BEGIN);
}

// The programs that a test starts end their lines with CRLF. Returns the new size.
static size_t unify_line_ends(char *bytes, size_t size)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != '\r' || i + 1 == size || bytes[i + 1] != '\n')
            bytes[kept++] = bytes[i];
    return kept;
}

size_t process_read_output(const Process *process, void *bytes, size_t size)
{
    DWORD count = 0;
    OVERLAPPED from_start = {0};
    if (!ReadFile(process->output, bytes, (DWORD)size, &count, &from_start))
        return 0;
    return unify_line_ends(bytes, count);
}

static bool clear_file(HANDLE file)
{
    return rewind_file(file) && SetEndOfFile(file);
}

bool process_clear_output(const Process *process)
{
    return clear_file(process->output);
}

bool process_clear_own_output(void)
{
    fflush(stdout);
    if (clear_file((HANDLE)_get_osfhandle(_fileno(stdout))))
        return true;
    errno = EIO;
    return false;
}

ProcessEnd process_stop(Process *process, double seconds)
{
    HANDLE child = process->launched.process;
    DWORD status = 0;
    bool has_ended = WaitForSingleObject(child, (DWORD)(seconds * 1000)) == WAIT_OBJECT_0;
    TerminateJobObject(process->launched.job, EXIT_FAILURE);
    ProcessEnd end = {.was_killed = true, .killed_by = "msxtest, because it did not end"};
    if (has_ended && GetExitCodeProcess(child, &status))
        end = crash_interpret_status(status);
    else // Until it is gone, the files that it had open cannot be replaced.
        WaitForSingleObject(child, MILLISECONDS_TO_DIE);
    if (status == STATUS_CONTROL_C_EXIT)
        interrupt_note_from_child();
    free_process(process);
    return end;
}
