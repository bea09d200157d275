#include "runner/batch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/path.h"
#include "image/png.h"
#include "probe/screen.h"
#include "probe/screen_text.h"

static bool is_suite(const char *path)
{
    return strcmp(path_name(path), SUITE_FILE_NAME) == 0;
}

static bool is_listed(const BatchJobs *jobs, size_t among, const char *path)
{
    char *shown = path_for_user(path);
    bool listed = false;
    for (size_t i = 0; i < among && !listed; i++)
        listed = jobs->jobs[i].media && strcmp(jobs->jobs[i].media, shown) == 0;
    free(shown);
    return listed;
}

static bool find_in_folder(const Settings *settings, const char *folder, BatchJobs *jobs,
                           Error *error)
{
    StringList suites = {0}, programs = {0};
    bool ok = file_find(folder, is_suite, &suites, error) &&
              file_find(folder, rom_has_usual_name, &programs, error) &&
              (suites.count || programs.count ||
               FAIL(error,
                    "no programs: there is no .rom, .mx1 or .mx2 file and no " SUITE_FILE_NAME
                    " under %s; a file with another ending must be named itself",
                    folder));
    for (size_t i = 0; ok && i < suites.count; i++)
        ok = suite_read(settings, suites.items[i], jobs, error);
    for (size_t i = 0, known = jobs->count; ok && i < programs.count; i++)
        if (!is_listed(jobs, known, programs.items[i]))
            *APPEND(jobs->jobs, jobs->count) = suite_plain_job(settings, programs.items[i], folder);
    string_list_free(&suites);
    string_list_free(&programs);
    return ok;
}

static bool find_at(const Settings *settings, const char *path, BatchJobs *jobs, Error *error)
{
    if (file_is_folder(path))
        return find_in_folder(settings, path, jobs, error);
    if (!file_exists(path))
        return file_fail_missing(path, error);
    if (strcasecmp(path_extension(path), ".json") == 0)
        return suite_read(settings, path, jobs, error);
    if (!is_listed(jobs, jobs->count, path))
        *APPEND(jobs->jobs, jobs->count) = suite_plain_job(settings, path, settings->root);
    return true;
}

// Names are folders of goldens, so no two may be the same.
static void number_repeated_names(BatchJobs *jobs)
{
    for (size_t i = jobs->count; i-- > 0;) {
        size_t number = 1;
        for (size_t earlier = 0; earlier < i; earlier++)
            number += strcmp(jobs->jobs[earlier].name, jobs->jobs[i].name) == 0;
        if (number > 1) {
            char *name = string_format("%s (%zu)", jobs->jobs[i].name, number);
            free(jobs->jobs[i].name);
            jobs->jobs[i].name = name;
        }
    }
}

bool batch_find(const Settings *settings, const StringList *paths, BatchJobs *jobs, Error *error)
{
    *jobs = (BatchJobs){0};
    for (size_t i = 0; i < paths->count; i++) {
        size_t first = jobs->count;
        if (!find_at(settings, paths->items[i], jobs, error))
            return false;
        for (; first < jobs->count; first++)
            jobs->jobs[first].found_at = paths->items[i];
    }
    number_repeated_names(jobs);
    return true;
}

static bool screen_has_text(Session *session, const char *wanted)
{
    ScreenText text;
    screen_text_read(session->now.msx, &text);
    for (int row = 0; row < text.rows; row++)
        if (memmem(text.characters[row], (size_t)text.columns, wanted, strlen(wanted)))
            return true;
    return false;
}

static void check_picture(TestRun *test, const char *name, const Picture *screen)
{
    Error error;
    if (test->run->settings->golden)
        test_check_picture(test, &(PictureCheck){.name = name, .actual = screen}, 0, &error);
}

static void at_checkpoint(void *context, Session *session, const Step *step)
{
    TestRun *test = context;
    Picture screen = screen_picture(&session->now, false);
    Error error;
    char *path = string_format("%s/%s.actual.png", test->out_folder, step->what);
    if (!png_save(path, &screen, &error)) {
        result_fail(&test->result, error.text, 0);
        test->run->could_not_write = true;
    } else if (step->text && !screen_has_text(session, step->text)) {
        error_set(&error,
                  "%s: the screen does not have the text \"%s\" at frame %" PRIu64 "; see %s",
                  step->what, step->text, session_frame(session), path);
        result_fail(&test->result, error.text, 0);
    } else {
        check_picture(test, step->what, &screen);
    }
    free(path);
    picture_free(&screen);
}

static bool check_last_screen(TestRun *test, Session *session, Error *error)
{
    Picture screen = screen_picture(&session->now, false);
    Fault blank = {
        RULE_BLANK_SCREEN, .pc = session->now.msx->cpu.pc,
        .message = "the last picture is all one colour; the program may need more frames, a key, "
                   "another mapper or a later MSX"};
    bool ok = !picture_is_one_colour(&screen) || session_report(session, &blank, error);
    if (ok)
        check_picture(test, "final", &screen);
    picture_free(&screen);
    return ok;
}

static bool play(TestRun *test, const BatchJob *job, Error *error)
{
    BootOptions options = {.media = {job->media},
                           .mappers = {job->mapper},
                           .profile = job->profile,
                           .symbols = job->symbols,
                           .fail_on = job->fail_on,
                           .allow = job->allow,
                           .no_shortcuts = test->run->settings->no_shortcuts,
                           .time_limit = &test->run->time_limit};
    Session *session = boot_prepare(&options, error);
    if (!session)
        return false;
    test_use_machine(test, session);
    bool ok = boot_start(session, error) &&
              timeline_play(&job->timeline, session, job->frames, at_checkpoint, test, error) &&
              check_last_screen(test, session, error);
    session_release(session);
    return ok;
}

void batch_run_job(Run *run, const BatchJob *job)
{
    TestRun test;
    Error error;
    char *target = path_shell_quote(job->found_at);
    test_begin(&test, run, &(TestIdentity){job->name, job->file, 0, job->name, job->name, target});
    free(target);
    test.keeps_screen = true;
    if (job->problem || !play(&test, job, &error))
        result_fail(&test.result, job->problem ? job->problem : error.text, 0);
    test_report(&test);
}
