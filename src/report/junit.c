// JUnit XML, with a test suite for each file. Its counts come first, so it is gathered in memory.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/string_set.h"
#include "os/host.h"
#include "report/checkout.h"
#include "report/format.h"
#include "report/markup.h"

// GitLab refuses a file of 30 MB, so after the first 16 MB each test gets only a few lines.
enum { ROOM_FOR_DETAILS = 16 << 20, LONGEST_DETAILS = 512 << 10, LONGEST_BRIEF = 500 };

typedef struct {
    size_t counts[TEST_STATUS_COUNT];
    double seconds;
    Text xml;
} Tally;

typedef struct {
    Tally all, suite;
    char *suite_name;
    StringSet keys; // of the test cases so far
} Junit;

static void add_attribute(Text *out, const char *name, const char *value)
{
    text_addf(out, " %s=\"", name);
    markup_add(out, value, MARKUP_IN_ATTRIBUTE);
    text_add(out, "\"");
}

static void add_totals(Text *out, const Tally *tally)
{
    const size_t *counts = tally->counts;
    text_addf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"0\"",
              counts[TEST_PASSED] + counts[TEST_FAILED] + counts[TEST_SKIPPED],
              counts[TEST_FAILED]);
    text_addf(out, " time=\"%.3f\"", tally->seconds);
}

static void end_suite(Junit *junit)
{
    Text *out = &junit->all.xml;
    if (!junit->suite_name)
        return;
    text_add(out, "  <testsuite");
    add_attribute(out, "name", junit->suite_name);
    add_totals(out, &junit->suite);
    text_addf(out, " skipped=\"%zu\">\n%s  </testsuite>\n", junit->suite.counts[TEST_SKIPPED],
              text_view(&junit->suite.xml));
    text_free(&junit->suite.xml);
    free(junit->suite_name);
    junit->suite = (Tally){0};
    junit->suite_name = NULL;
}

// Jenkins shows the attribute as a heading, and GitLab shows only the content.
static void add_failure(Text *out, const char *tag, const char *message, const char *details)
{
    char *first_line = string_format("%.*s", (int)strcspn(message, "\n"), message);
    markup_shorten(first_line, LONGEST_BRIEF);
    text_addf(out, "      <%s", tag);
    add_attribute(out, "message", first_line);
    text_add(out, ">");
    markup_add(out, details, MARKUP_IN_CONTENT);
    text_addf(out, "</%s>\n", tag);
    free(first_line);
}

static char *path_in_checkout(const char *path)
{
    return checkout_path(host_variable("JENKINS_URL") ? "WORKSPACE" : "CI_PROJECT_DIR", path);
}

// GitLab and Jenkins show the files that a test's output names in this way.
#define ATTACHMENT "[[ATTACHMENT|"

static void add_attachment(Text *output, const char *path)
{
    if (!path)
        return;
    char *relative = path_in_checkout(path);
    text_addf(output, ATTACHMENT "%s]]\n", relative);
    free(relative);
}

// A test's own output must not be able to attach files.
static void disable_attachments(char *output)
{
    for (char *mark = strstr(output, ATTACHMENT); mark; mark = strstr(mark, ATTACHMENT))
        mark[strlen(ATTACHMENT) - 1] = ' ';
}

static char *output_of(const TestResult *result)
{
    Text output = {0};
    text_addf(&output, "%s%s", result->printed ? result->printed : "",
              result->output ? result->output : "");
    if (output.length && !string_ends_with(output.bytes, "\n"))
        text_add(&output, "\n");
    for (size_t i = 0; i < result->finding_count; i++)
        text_addf(&output, "%s %s\n", result->findings[i].level, result->findings[i].summary);
    for (size_t i = 0; i < result->explanation_count; i++)
        if (!result->explanations[i].is_background)
            text_addf(&output, "%s:\n%s\n", result->explanations[i].title,
                      result->explanations[i].text);
    char *all = text_take(&output);
    disable_attachments(all);
    return all;
}

static void add_output(Text *out, const TestResult *result, size_t longest)
{
    char *printed = output_of(result);
    markup_shorten(printed, longest);
    Text output = {0};
    text_addf(&output, "%s%s", printed, !*printed || string_ends_with(printed, "\n") ? "" : "\n");
    for (size_t i = 0; i < result->golden_count; i++)
        add_attachment(&output, result->goldens[i].diff);
    add_attachment(&output, result->screen);
    if (output.length) {
        text_add(out, "      <system-out>");
        markup_add(out, output.bytes, MARKUP_IN_CONTENT);
        text_add(out, "</system-out>\n");
    }
    text_free(&output);
    free(printed);
}

static char *numbered(const char *title, size_t number)
{
    return number == 1 ? alloc_string(title) : string_format("%s (%zu)", title, number);
}

static bool is_taken(const Junit *junit, const char *key, size_t number)
{
    char *whole = numbered(key, number);
    bool taken = string_set_has(&junit->keys, whole);
    free(whole);
    return taken;
}

// Finds the first unused number by bisection, since a loop may declare thousands of tests with one
// name.
static size_t unused_number(const Junit *junit, const char *key)
{
    size_t taken = 0, unused = 1;
    while (is_taken(junit, key, unused)) {
        taken = unused;
        unused *= 2;
    }
    while (unused - taken > 1) {
        size_t middle = (taken + unused) / 2;
        if (is_taken(junit, key, middle))
            taken = middle;
        else
            unused = middle;
    }
    return unused;
}

// If test cases have the same class and name, GitLab keeps only the first. So the second one is
// called "name (2)".
static char *unique_title(Junit *junit, const TestResult *result)
{
    char *raw = result_title(result), *title = string_printable(raw);
    char *key = string_format("%s\n%s", result->file, title);
    size_t number = unused_number(junit, key);
    char *whole_key = numbered(key, number), *name = numbered(title, number);
    string_set_add(&junit->keys, whole_key);
    free(whole_key);
    free(key);
    free(title);
    free(raw);
    return name;
}

static void add_case(Junit *junit, const TestResult *result)
{
    Text *out = &junit->suite.xml;
    bool has_room = junit->all.xml.length + out->length < ROOM_FOR_DETAILS;
    size_t longest = has_room ? LONGEST_DETAILS : LONGEST_BRIEF;
    char *title = unique_title(junit, result), *details = result_locate_failures(result);
    char *file = path_in_checkout(result->file);
    const char *skip_reason = result->skip_reason ? result->skip_reason : "pending";
    markup_shorten(details, longest);
    text_add(out, "    <testcase");
    add_attribute(out, "name", title);
    add_attribute(out, "classname", result->file);
    add_attribute(out, "file", file);
    text_addf(out, " time=\"%.3f\">\n", result->seconds);
    if (result->status == TEST_FAILED)
        add_failure(out, "failure", result->failure_count ? result->failures[0].message : "",
                    details);
    else if (result->status == TEST_SKIPPED)
        add_failure(out, "skipped", skip_reason, skip_reason);
    add_output(out, result, longest);
    text_add(out, "    </testcase>\n");
    free(file);
    free(details);
    free(title);
}

static void begin(ReportFile *file)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", file->stream);
}

static void add(ReportFile *file, const TestResult *result)
{
    Junit *junit = file->state;
    if (!junit->suite_name || strcmp(junit->suite_name, result->file) != 0) {
        end_suite(junit);
        junit->suite_name = alloc_string(result->file);
    }
    add_case(junit, result);
    junit->suite.counts[result->status]++;
    junit->all.counts[result->status]++;
    junit->suite.seconds += result->seconds;
    junit->all.seconds += result->seconds;
}

// JUnit cannot say that a run was stopped early. A failed test case is added, so that such a run
// does not look as if it passed.
static void add_stop(ReportFile *file, const RunSummary *summary)
{
    TestResult result = {alloc_string("the run ends"), alloc_string("msxtest")};
    char *why = summary_why_stopped(summary);
    result_fail(&result, why, 0);
    add(file, &result);
    result_free(&result);
    free(why);
}

static void end(ReportFile *file, const RunSummary *summary)
{
    Junit *junit = file->state;
    Text totals = {0};
    if (summary->stopped && !junit->all.counts[TEST_FAILED])
        add_stop(file, summary);
    end_suite(junit);
    add_totals(&totals, &junit->all);
    fprintf(file->stream, "<testsuites name=\"msxtest\"%s>\n%s</testsuites>\n", text_view(&totals),
            text_view(&junit->all.xml));
    text_free(&totals);
    text_free(&junit->all.xml);
    string_set_free(&junit->keys);
}

const ReportFormat report_junit = {
    .state_size = sizeof(Junit), .begin = begin, .add = add, .end = end};
