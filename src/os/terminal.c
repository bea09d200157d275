#include "os/terminal.h"

#include "os/host.h"
#include "os/native.h"

bool terminal_has_escapes(FILE *stream)
{
    return native_is_terminal(stream) && !host_variable_is("TERM", "dumb");
}

bool terminal_has_colour(FILE *stream)
{
    const char *no_colour = host_variable("NO_COLOR");
    return terminal_has_escapes(stream) && !(no_colour && *no_colour);
}
