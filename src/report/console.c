#include "report/console.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"

#define PLAIN ""
#define BOLD "1"
#define DIM "2"
#define RED "31"
#define GREEN "32"
#define YELLOW "33"

enum { OUTPUT_LINES_SHOWN = 10 };

void console_say(FILE *stream, const char *format, ...)
{
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_addv(&line, format, arguments);
    va_end(arguments);
    char *safe = string_printable(text_view(&line));
    fprintf(stream, "%s\n", safe);
    free(safe);
    text_free(&line);
}

void console_open(Console *console)
{
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    *console = (Console){.colour = isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
                                   !(terminal && strcmp(terminal, "dumb") == 0)};
}

// Lines after the first are indented, so that no text of a user's can pose as one of ours.
static void add_styled(const Console *console, Text *out, const char *style, const char *text)
{
    bool styled = console->colour && *style;
    char *safe = string_printable(text);
    if (styled)
        text_addf(out, "\033[%sm", style);
    for (const char *c = safe; *c; c++) {
        text_add_bytes(out, c, 1);
        if (*c == '\n')
            text_add(out, "    ");
    }
    if (styled)
        text_add(out, "\033[0m");
    free(safe);
}

static void add_line(const Console *console, Text *out, const char *lead, const char *style,
                     const char *text)
{
    text_add(out, lead);
    add_styled(console, out, style, text);
    text_add(out, "\n");
}

// A cartridge that is tested without a script is a test by itself, under no heading.
static bool is_from_spec(const TestResult *result)
{
    return string_ends_with(result->file, ".lua");
}

static char *details_of(const TestResult *result)
{
    if (result->skip_reason)
        return string_format("  %s", result->skip_reason);
    if (!result->machine)
        return alloc_string("");
    Text text = {0};
    text_addf(&text, "  %s, ", result->machine);
    if (!is_from_spec(result))
        text_addf(&text, "%s, ", result->mapper);
    text_addf(&text, "%" PRIu64 " frame%s", result->frames, plural(result->frames));
    return text_take(&text);
}

static bool caused_a_failure(const TestResult *result, const FindingResult *finding)
{
    for (size_t i = 0; i < result->failure_count; i++)
        if (strstr(result->failures[i].message, finding->summary))
            return true;
    return false;
}

static void add_notes(const Console *console, Text *out, const TestResult *result)
{
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].status == GOLDEN_WRITTEN)
            add_line(console, out, "        wrote ", PLAIN, result->goldens[i].path);
    for (size_t i = 0; i < result->finding_count; i++) {
        const FindingResult *finding = &result->findings[i];
        if (caused_a_failure(result, finding))
            continue;
        text_add(out, "        ");
        add_styled(console, out, YELLOW, finding->level);
        add_line(console, out, " ", PLAIN, finding->summary);
    }
}

static void add_output_tail(const Console *console, Text *out, const char *output)
{
    const char *start = output + strlen(output);
    for (int lines = 0; start > output; start--)
        if (start[-1] == '\n' && ++lines > OUTPUT_LINES_SHOWN)
            break;
    add_line(console, out, "    the program printed:\n    ", DIM, start);
}

static void add_failure_report(Console *console, const TestResult *result)
{
    Text *out = &console->failures;
    text_add(out, "\n");
    add_styled(console, out, BOLD ";" RED, "FAIL");
    add_line(console, out, "  ", BOLD, result->name);
    for (size_t i = 0; i < result->failure_count; i++) {
        const Failure *failure = &result->failures[i];
        int line = failure->line ? failure->line : result->line;
        char *message = line ? string_format("%s:%d: %s", result->file, line, failure->message)
                             : alloc_string(failure->message);
        add_line(console, out, "    ", PLAIN, message);
        free(message);
    }
    if (result->output)
        add_output_tail(console, out, result->output);
    if (result->screen)
        add_line(console, out, "    last screen: ", PLAIN, result->screen);
}

void console_add(Console *console, const TestResult *result)
{
    static const char *const words[] = {"PASS", "FAIL", "SKIP"};
    static const char *const styles[] = {GREEN, RED, YELLOW};
    Text out = {0};
    if (is_from_spec(result) && (!console->file || strcmp(console->file, result->file) != 0)) {
        free(console->file);
        console->file = alloc_string(result->file);
        add_line(console, &out, "", BOLD, result->file);
    }
    char *details = details_of(result);
    text_add(&out, "  ");
    add_styled(console, &out, styles[result->status], words[result->status]);
    text_add(&out, "  ");
    add_styled(console, &out, PLAIN, result->name);
    add_line(console, &out, "", DIM, details);
    add_notes(console, &out, result);
    fputs(text_view(&out), stdout);
    fflush(stdout);
    if (result->status == TEST_FAILED)
        add_failure_report(console, result);
    free(details);
    text_free(&out);
}

void console_close(Console *console, const size_t counts[TEST_STATUS_COUNT])
{
    Text summary = {0};
    text_addf(&summary, "%zu passed, %zu failed", counts[TEST_PASSED], counts[TEST_FAILED]);
    if (counts[TEST_SKIPPED])
        text_addf(&summary, ", %zu skipped", counts[TEST_SKIPPED]);
    add_line(console, &console->failures, "\n", counts[TEST_FAILED] ? RED : GREEN,
             text_view(&summary));
    fputs(text_view(&console->failures), stdout);
    text_free(&summary);
    text_free(&console->failures);
    free(console->file);
}
