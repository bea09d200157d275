#include "os/interrupt.h"

#include <signal.h>
#include <stddef.h>

#include "base/compiler.h"

static volatile sig_atomic_t came;

static void note(int number)
{
    (void)number;
    came = 1;
}

static void handle_with(void (*handler)(int))
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction before;
        sigaction(signals[i], &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART},
                  &before);
        // Under nohup, SIGHUP is ignored and must stay so.
        if (signals[i] == SIGHUP && before.sa_handler == SIG_IGN)
            sigaction(SIGHUP, &before, NULL);
    }
}

void interrupt_catch(void)
{
    handle_with(note);
}

// A child is in a process group of its own, so a signal that it gets is meant for it alone.
void interrupt_leave_to_parent(void)
{
    handle_with(SIG_DFL);
}

bool interrupt_came(void)
{
    return came;
}
