#include "report/github.h"

#include <stdlib.h>
#include <string.h>

#include "os/file.h"
#include "os/host.h"
#include "os/path.h"
#include "report/checkout.h"
#include "report/markup.h"

// GitHub drops the whole summary of a step if it is over 1 MiB.
enum { SUMMARY_ROOM = 1000000 };
enum { MOST_FAILURES = 50, LONGEST_TITLE = 200, LONGEST_MESSAGE = 3000 };

#define MARKDOWN_SPECIAL "&<>\\`*_[]()#|~!:@$\n"

void github_open(Github *github, FILE *log)
{
    *github = (Github){0};
    if (!host_variable_is("GITHUB_ACTIONS", "true"))
        return;
    github->log = log;
    uint8_t noise[16] = {0};
    github->token = sha1_of(noise, host_random_bytes(noise, sizeof noise) ? sizeof noise : 0);
    fprintf(log, "::stop-commands::%s\n", github->token.hex);
}

static void add_encoded(Text *out, const char *text, const char *special)
{
    char *safe = string_printable(text);
    for (const char *c = safe; *c; c++)
        text_addf(out, strchr(special, *c) ? "%%%02X" : "%c", *c);
    free(safe);
}

static void annotate(Text *out, const TestResult *result, const char *title, const Failure *failure)
{
    char *file = checkout_path("GITHUB_WORKSPACE", result->file);
    text_add(out, "::error file=");
    add_encoded(out, file, "%\n:,");
    if (failure->line || result->line)
        text_addf(out, ",line=%d", failure->line ? failure->line : result->line);
    text_add(out, ",title=");
    add_encoded(out, title, "%\n:,");
    text_add(out, "::");
    add_encoded(out, failure->message, "%\n");
    text_add(out, "\n");
    free(file);
}

void github_add(Github *github, const TestResult *result)
{
    if (!github->log || result->status != TEST_FAILED)
        return;
    github->failures++;
    if (github->failures > MOST_FAILURES)
        return;
    char *title = result_title(result), *message = result_locate_failures(result);
    markup_shorten(title, LONGEST_TITLE);
    markup_shorten(message, LONGEST_MESSAGE);
    for (size_t i = 0; i < result->failure_count; i++)
        annotate(i ? &github->later_annotations : &github->annotations, result, title,
                 &result->failures[i]);
    text_add(&github->details, "\n#### ");
    markup_add(&github->details, title, MARKDOWN_SPECIAL);
    text_add(&github->details, "\n\n<pre>");
    markup_add(&github->details, message, MARKUP_IN_CONTENT);
    text_add(&github->details, "</pre>\n");
    free(message);
    free(title);
}

static bool write_summary(const Github *github, const RunSummary *summary, const char *path)
{
    uint64_t before;
    FILE *page = file_open_to_append(path, &before);
    if (!page)
        return false;
    char *counts = summary_counts(summary), *why = summary_why_stopped(summary);
    // Other commands of the step may have written before, perhaps not up to the end of a line.
    fprintf(page, "%s### msxtest: %s\n\n%s\n", before ? "\n\n" : "", counts, why ? why : "");
    if (github->failures && before + github->details.length > SUMMARY_ROOM) {
        fputs("\nThis summary is full. See the log for the failures.\n", page);
    } else {
        fputs(text_view(&github->details), page);
        if (github->failures > MOST_FAILURES)
            fprintf(page, "\nSee the log for %zu more.\n", github->failures - MOST_FAILURES);
    }
    fputc('\n', page);
    free(why);
    free(counts);
    bool is_whole = !ferror(page);
    return fclose(page) == 0 && is_whole;
}

bool github_close(Github *github, const RunSummary *summary, Error *error)
{
    if (!github->log)
        return true;
    fprintf(github->log, "::%s::\n%s%s", github->token.hex, text_view(&github->annotations),
            text_view(&github->later_annotations));
    const char *variable = host_variable("GITHUB_STEP_SUMMARY");
    char *path = variable ? path_from_user(variable) : NULL;
    bool ok = true;
    // A missing folder is not an error: a container may inherit the variable without the folder.
    if (path && !write_summary(github, summary, path) && !file_failed_as_missing())
        ok = FAIL(error, "cannot write the job's summary to %s: %s", path, file_failure_reason());
    free(path);
    text_free(&github->annotations);
    text_free(&github->later_annotations);
    text_free(&github->details);
    return ok;
}
