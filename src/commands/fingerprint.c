#include "commands/fingerprint.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

Sha1 fingerprint_of_state(const Computer *computer)
{
    MemoryBlock variables = computer->system->memory->variables(computer);
    Sha1 memory = sha1_of(variables.bytes, variables.size);
    char *all = string_format("%s %" PRIu64 " %u", memory.hex, computer_time(computer).cycles,
                              computer_cpu(computer).pc);
    Sha1 sum = sha1_of(all, strlen(all));
    free(all);
    return sum;
}

Sha1 fingerprint_of_program(const Computer *computer)
{
    const char *sum = computer->system->program->facts(computer).sha1;
    return sum ? sha1_of(sum, strlen(sum)) : (Sha1){""};
}

bool fingerprints_match(Sha1 a, Sha1 b)
{
    return strcmp(a.hex, b.hex) == 0;
}

bool fingerprint_fail(const char *media, Error *error)
{
    return FAIL(error,
                "%s, or a file that it needs, has changed during the run. Run the command again "
                "when the build has finished",
                media);
}
