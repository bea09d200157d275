// What holds for every kind of golden: its name, when it is written, and how to accept it.
#include "golden/golden.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "golden/parts.h"
#include "golden/warnings.h"
#include "os/path.h"

enum { THOROUGH_MISMATCHES = 2 };

bool golden_check_name(const char *name, Error *error)
{
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        if (*part == '.' || *part == '/' || *part == '\0')
            return FAIL(error,
                        "'%s' cannot be a golden's name: no part of the name may be empty or begin "
                        "with a dot. Use a name such as \"title\"",
                        name);
        if (!strchr(part, '/'))
            return true;
    }
}

// A message shows the control characters of a path as \xNN, so that form names the golden too.
static char *comparable_path(const char *path)
{
    char *printable = string_printable(path), *absolute = path_absolute(printable);
    free(printable);
    return absolute;
}

bool golden_is_named(const char *only, const char *path)
{
    char *wanted = comparable_path(only), *found = comparable_path(path);
    bool is_same = path_equals(wanted, found);
    free(found);
    free(wanted);
    return is_same;
}

bool golden_may_write(const GoldenStore *store, const char *path)
{
    return store->update && (!store->only || golden_is_named(store->only, path));
}

GoldenVerdict golden_verdict(const GoldenStore *store, GoldenStatus status, const char *path)
{
    if (status == GOLDEN_MATCHED)
        return VERDICT_MATCHES;
    return golden_may_write(store, path) ? VERDICT_WOULD_BE_WRITTEN : VERDICT_FAILS;
}

// If a golden were written twice, the last result would win and the first would fail from then on.
bool golden_begin_update(const GoldenStore *store, const GoldenResult *golden,
                         GoldenCheckOutcome *outcome, Error *error)
{
    bool is_first_use = string_set_add(store->claimed, golden->path);
    *outcome = GOLDEN_CHECK_PASSED;
    if (golden->status == GOLDEN_MATCHED)
        return false;
    if (!golden_may_write(store, golden->path)) {
        golden_warn(store, "%s %s, and --only leaves it so", golden->path,
                    golden->status == GOLDEN_MISSING ? "is missing" : "does not match");
        return false;
    }
    if (is_first_use)
        return true;
    *outcome = GOLDEN_CHECK_FAILED;
    return FAIL(error,
                "%s: this run has already used that name for another picture. Give each picture a "
                "name of its own, or pass per_machine = true",
                golden->name);
}

bool golden_is_early_mismatch(const TestResult *result)
{
    size_t mismatches = 0;
    for (size_t i = 0; i < result->golden_count; i++)
        if (result->goldens[i].status == GOLDEN_DIFFERS)
            mismatches++;
    return mismatches <= THOROUGH_MISMATCHES;
}

static bool is_for_all_machines(const GoldenStore *store, const char *path)
{
    if (!store->machine)
        return false;
    char *stem = path_without_extension(path), *ending = string_format(".%s", store->machine);
    bool is_own = string_ends_with(stem, ending);
    free(ending);
    free(stem);
    return !is_own;
}

static void add_advice(const GoldenStore *store, GoldenStatus status, const char *path,
                       const char *actual, Text *out)
{
    if (store->machine_is_shared && status == GOLDEN_DIFFERS) {
        text_add(out, "\n  The golden may be right: this test shares a machine with other tests. "
                      "Boot the machine in before_each, or add #serial to the name of a describe "
                      "block around those tests");
        return;
    }
    if (is_for_all_machines(store, path))
        text_add(out, "\n  All machines of this run share the golden. If they are meant to differ, "
                      "pass { per_machine = true } first");
    // A word that begins with a dash would be taken for a flag.
    char *word = string_format("%s%s", *path == '-' ? "./" : "", path);
    char *quoted = path_shell_quote(word);
    text_addf(out, "\n  If the actual %s is right, accept it with: %s%s %s", actual,
              store->accept_start, quoted, store->accept_end);
    free(quoted);
    free(word);
}

// If there is not room for all, the message is cut, and not the command.
void golden_fail(const GoldenStore *store, GoldenStatus status, const char *path,
                 const char *actual, Text *message, Error *error)
{
    Text advice = {0};
    add_advice(store, status, path, actual, &advice);
    size_t room = sizeof error->text - 1 - MIN(advice.length, sizeof error->text - 1);
    size_t length = MIN(message->length, room);
    while (length && utf8_is_continuation((uint8_t)message->bytes[length]))
        length--;
    error_set(error, "%.*s%s", (int)length, text_view(message), text_view(&advice));
    text_free(&advice);
    text_free(message);
}
