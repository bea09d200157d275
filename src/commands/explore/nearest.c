#include "commands/explore/nearest.h"

#include <inttypes.h>
#include <stdlib.h>

#include "golden/artifacts.h"
#include "os/path.h"

static void keep_pictures(const Executor *executor, const Run *run, TestResult *result)
{
    char *slug = path_slug(path_name(executor->request->media));
    char *key = string_format(EXPLORE_FOLDER "/%s-nearest", slug);
    char *folder = path_join(run->settings->out, key);
    artifacts_remove(folder);
    artifacts_keep(executor->session, ARTIFACTS_OF_TRACE, folder, result);
    free(folder);
    free(key);
    free(slug);
}

static void add_state(const Executor *executor, const TestResult *result, Text *out)
{
    uint64_t frame = session_frame(executor->session);
    if (executor->values_at_stop)
        text_addf(out, "\n  It came nearest in frame %" PRIu64 ", when %s.", frame,
                  executor->values_at_stop);
    else
        text_addf(out,
                  "\n  The condition has no value that shows how near it came. The last new code "
                  "was found in frame %" PRIu64 ".",
                  frame);
    if (result->screen)
        text_addf(out, "\n  The picture of that frame is %s", result->screen);
}

void nearest_report(Executor *executor, Run *run, const Nearest *nearest, TestResult *result)
{
    Text message = {0};
    text_add(
        &message,
        "the condition never came true. Increase --timeout or --frames, or try another --seed");
    if (nearest->moves.count) {
        executor_play_to_frame(executor, &nearest->moves, nearest->approach.frame);
        keep_pictures(executor, run, result);
        add_state(executor, result, &message);
    }
    result_fail(result, text_view(&message), 0);
    text_free(&message);
}
