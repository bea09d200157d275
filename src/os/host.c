#include "os/host.h"

#include <string.h>

bool host_variable_is(const char *name, const char *value)
{
    const char *actual = host_variable(name);
    return actual && strcmp(actual, value) == 0;
}
