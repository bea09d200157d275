#include "cli/command.h"

ExitStatus command_conclude(Run *run, Error *error)
{
    string_list_free(&run->claimed_goldens);
    if (!report_close(run->report, error))
        return EXIT_CANNOT_RUN;
    if (run->could_not_write) {
        error_set(error, "some pictures could not be written; see the failures above");
        return EXIT_CANNOT_RUN;
    }
    return run->report->counts[TEST_FAILED] ? EXIT_FAILED : EXIT_PASSED;
}
