#include "os/terminal.h"

#include <assert.h>
#include <fcntl.h>
#include <unistd.h>

#include "os/native.h"

// A copy of standard output while that is muted, and otherwise -1.
static int saved_output = -1;

bool native_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

void terminal_mute_output(void)
{
    assert(saved_output < 0);
    fflush(stdout);
    saved_output = dup(STDOUT_FILENO);
    int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere < 0)
        return;
    if (saved_output >= 0)
        dup2(nowhere, STDOUT_FILENO);
    close(nowhere);
}

void terminal_unmute_output(void)
{
    fflush(stdout);
    if (saved_output < 0)
        return;
    dup2(saved_output, STDOUT_FILENO);
    close(saved_output);
    saved_output = -1;
}
