#include "report/console.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/path.h"
#include "os/terminal.h"
#include "report/measures.h"

// Styles, as parameters of the ANSI sequence "ESC [ ... m".
#define PLAIN ""
#define BOLD "1"
#define DIM "2"
#define RED "31"
#define GREEN "32"
#define YELLOW "33"

enum { OUTPUT_LINES_SHOWN = 10, NOTE_COLUMN = 38, LEAST_NOTE_GAP = 2 };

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

void console_open(Console *console, FILE *stream)
{
    *console = (Console){.stream = stream, .colour = terminal_has_colour(stream)};
}

// Lines after the first are indented, so that a user's text cannot look like a line of ours.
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
    return path_has_extension(result->file, ".lua");
}

static void add_activity(Text *text, const StringList *activity)
{
    text_add(text, activity->count ? ": " : ": did nothing that can be seen or heard");
    for (size_t i = 0; i < activity->count; i++)
        text_addf(text, "%s%s", i ? ", " : "", activity->items[i]);
}

static char *details_of(const TestResult *result)
{
    if (result->note) {
        int gap = MAX(NOTE_COLUMN - (int)strlen(result->name), LEAST_NOTE_GAP);
        return string_format("%*s%s", *result->note ? gap : 0, "", result->note);
    }
    if (result->skip_reason)
        return string_format("  %s", result->skip_reason);
    if (!result->media)
        return alloc_string("");
    Text text = {0};
    text_add(&text, "  ");
    if (result->machine && !(result->variant && strcmp(result->variant, result->machine) == 0))
        text_addf(&text, "%s, ", result->machine);
    if (!is_from_spec(result) && result->mapper)
        text_addf(&text, "%s, ", result->mapper);
    text_addf(&text, "%" PRIu64 " frame%s", result->frames, plural(result->frames));
    if (result->activity)
        add_activity(&text, result->activity);
    return text_take(&text);
}

static void add_indented(const Console *console, Text *out, const char *indent, const char *style,
                         const char *text)
{
    for (const char *line = text; line && *line;) {
        size_t length = strcspn(line, "\n");
        char *one = string_format("%.*s", (int)length, line);
        add_line(console, out, indent, style, one);
        free(one);
        line += length;
        if (*line == '\n')
            line++;
    }
}

// In a table of one program on many machines, a finding is listed only under the first machine that
// has it. This also records the finding as shown.
static bool was_shown(Console *console, const TestResult *result, const FindingResult *finding)
{
    if (!result->note)
        return false;
    char *key = string_format("%s %" PRIu64 " %s", finding->rule, finding->pc, finding->message);
    bool is_known = !string_set_add(&console->findings_shown, key);
    free(key);
    return is_known;
}

static void add_notes(Console *console, Text *out, const TestResult *result)
{
    add_indented(console, out, "        ", PLAIN, result->printed);
    if (result->spec)
        add_line(console, out, "        wrote ", PLAIN, result->spec);
    if (result->filmstrip && result->status != TEST_FAILED)
        add_line(console, out, "        filmstrip: ", PLAIN, result->filmstrip);
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].status == GOLDEN_WRITTEN)
            add_line(console, out, "        wrote ", PLAIN, result->goldens[i].path);
    for (size_t i = 0; i < result->finding_count; i++) {
        const FindingResult *finding = &result->findings[i];
        if (result_failure_quotes(result, finding) || was_shown(console, result, finding))
            continue;
        text_add(out, "        ");
        add_styled(console, out, YELLOW, finding->level);
        add_line(console, out, " ", PLAIN, finding->summary);
    }
}

static void add_output_tail(const Console *console, Text *out, const char *output)
{
    const char *start = output + strlen(output);
    for (int lines = 0; start > output; start--) {
        if (start[-1] == '\n')
            lines++;
        if (lines > OUTPUT_LINES_SHOWN)
            break;
    }
    add_line(console, out, "    ", PLAIN, "the program printed");
    add_indented(console, out, "      ", DIM, start);
}

static void add_artifacts(const Console *console, Text *out, const TestResult *result)
{
    for (size_t i = 0; i < result->explanation_count; i++) {
        if (result->explanations[i].is_background)
            continue;
        add_line(console, out, "    ", PLAIN, result->explanations[i].title);
        add_indented(console, out, "      ", DIM, result->explanations[i].text);
    }
    if (result->screen)
        add_line(console, out, "    last screen: ", PLAIN, result->screen);
    if (result->filmstrip)
        add_line(console, out, "    filmstrip:   ", PLAIN, result->filmstrip);
    char *replay = result->replay ? path_shell_quote(result->replay) : NULL;
    if (replay)
        add_line(console, out, "    watch it:    openmsx -script ", PLAIN, replay);
    free(replay);
}

static void add_failure_report(Console *console, const TestResult *result, const char *title)
{
    Text *out = &console->failures;
    text_add(out, "\n");
    add_styled(console, out, BOLD ";" RED, "FAIL");
    add_line(console, out, "  ", BOLD, title);
    for (size_t i = 0; i < result->failure_count; i++) {
        char *message = result_locate_failure(result, &result->failures[i]);
        add_line(console, out, "    ", PLAIN, message);
        free(message);
    }
    if (result->output)
        add_output_tail(console, out, result->output);
    add_artifacts(console, out, result);
}

static void print_and_free(const Console *console, Text *out)
{
    fputs(text_view(out), console->stream);
    fflush(console->stream);
    text_free(out);
}

void console_add_printed(Console *console, const char *printed)
{
    Text out = {0};
    add_indented(console, &out, "        ", PLAIN, printed);
    print_and_free(console, &out);
}

void console_add(Console *console, const TestResult *result)
{
    static const struct {
        const char *word, *style;
    } statuses[] = {[TEST_PASSED] = {"PASS", GREEN},
                    [TEST_FAILED] = {"FAIL", RED},
                    [TEST_SKIPPED] = {"SKIP", YELLOW}};
    _Static_assert(COUNT_OF(statuses) == TEST_STATUS_COUNT, "one for each status");
    Text out = {0};
    if (is_from_spec(result) && (!console->file || strcmp(console->file, result->file) != 0)) {
        free(console->file);
        console->file = alloc_string(result->file);
        add_line(console, &out, "", BOLD, result->file);
    }
    char *details = details_of(result), *title = result_title(result);
    text_add(&out, "  ");
    add_styled(console, &out, statuses[result->status].style, statuses[result->status].word);
    text_add(&out, "  ");
    add_styled(console, &out, PLAIN, title);
    add_line(console, &out, "", DIM, details);
    if (!result->repeats)
        add_notes(console, &out, result);
    print_and_free(console, &out);
    if (result->status == TEST_FAILED && !result->repeats)
        add_failure_report(console, result, title);
    free(title);
    free(details);
}

void console_show_artifacts(Console *console, const TestResult *result)
{
    Text out = {0};
    add_artifacts(console, &out, result);
    print_and_free(console, &out);
}

static void show_table(Console *console, Text *table, const char *file)
{
    Text out = {0};
    if (table->length) {
        char *path = path_for_user(file ? file : "");
        text_add(&out, "\n");
        add_indented(console, &out, "  ", PLAIN, table->bytes);
        add_line(console, &out, "  The full report is in ", PLAIN, path);
        free(path);
    }
    print_and_free(console, &out);
    text_free(table);
}

void console_show_measures(Console *console, const Measures *measures, const char *lcov,
                           const char *callgrind)
{
    Text table = {0};
    coverage_add_table(&measures->coverage, &table);
    show_table(console, &table, lcov);
    profile_add_table(&measures->profile, &table);
    show_table(console, &table, callgrind);
}

void console_show_failures(Console *console, const RunSummary *summary)
{
    const StringList *unused = &summary->unused_goldens;
    Text out = {0};
    if (unused->count)
        add_line(console, &out, "\n", YELLOW,
                 summary->pruned ? "Removed these goldens, which no test uses:"
                                 : "No test uses these goldens. Use --prune to remove them:");
    for (size_t i = 0; i < unused->count; i++)
        add_line(console, &out, "    ", PLAIN, unused->items[i]);
    print_and_free(console, &out);
    print_and_free(console, &console->failures);
}

void console_close(Console *console, const RunSummary *summary)
{
    char *why = summary_why_stopped(summary), *counts = summary_counts(summary);
    Text out = {0};
    if (why)
        add_line(console, &out, "\n", YELLOW, why);
    add_line(console, &out, "\n", summary->counts[TEST_FAILED] || why ? RED : GREEN, counts);
    print_and_free(console, &out);
    free(counts);
    free(why);
    free(console->file);
    string_set_free(&console->findings_shown);
}
