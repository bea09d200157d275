#include "runner/batch.h"

#include "cli/command.h"

static ExitStatus run_batch(const Invocation *invocation, Error *error)
{
    const Settings *settings = &invocation->settings;
    if (settings->update && !settings->golden) {
        error_set(error, "--update needs --golden DIR, the folder to write the goldens in");
        return EXIT_CANNOT_RUN;
    }
    BatchJobs jobs;
    Report report;
    Run run = {.settings = settings, .report = &report};
    ExitStatus status = EXIT_CANNOT_RUN;
    if (batch_find(settings, &invocation->operands, &jobs, error) &&
        report_open(&report, settings->json, error)) {
        for (size_t i = 0; i < jobs.count; i++)
            batch_run_job(&run, &jobs.jobs[i]);
        console_say(stdout, "\nThe pictures are in %s", settings->out);
        status = command_conclude(&run, error);
    }
    suite_free_jobs(&jobs);
    return status;
}

const Command command_batch = {
    .name = "batch",
    .operands = "PATH...",
    .summary = "Test every cartridge under each PATH, or in a suite.json, with no script",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags =
        "--machine --mapper --symbols --frames --golden --update --out --json --timeout --fail-on "
        "--no-shortcuts ",
    .examples = "  msxtest batch roms\n"
                "  msxtest batch roms --golden golden --update\n"
                "  msxtest batch suite.json --golden golden --json report.json\n",
    .run = run_batch,
};
