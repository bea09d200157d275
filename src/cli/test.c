#include "cli/command.h"
#include "runner/specs.h"

static ExitStatus run_tests(const Invocation *invocation, Error *error)
{
    const Settings *settings = &invocation->settings;
    SpecList specs;
    Report report;
    Run run = {.settings = settings, .report = &report};
    ExitStatus status = EXIT_CANNOT_RUN;
    if (specs_find(settings, &invocation->operands, &specs, error) &&
        report_open(&report, settings->json, error)) {
        for (size_t i = 0; i < specs.count; i++)
            specs_run_file(&run, &specs.files[i]);
        status = command_conclude(&run, error);
    }
    specs_free(&specs);
    return status;
}

const Command command_test = {
    .name = "test",
    .operands = "[PATH...]",
    .summary = "Run the *_spec.lua files under each PATH",
    .most_operands = SIZE_MAX,
    .flags =
        "--machine --mapper --symbols --golden --update --out --json --timeout --seed --fail-on "
        "--no-shortcuts ",
    .examples = "  msxtest test\n"
                "  msxtest test tests/title_spec.lua --update\n"
                "  msxtest test --machine msx1 --json report.json\n",
    .run = run_tests,
};
