// Goldens that are text. Their lines are rows of the screen or of memory, so each line is
// compared with the line of the same number.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "formats/text/text_file.h"
#include "golden/diagnosis.h"
#include "golden/parts.h"
#include "golden/path.h"
#include "golden/warnings.h"
#include "os/file.h"

enum { LINES_SHOWN = 8, TEXT_SIZE_LIMIT = 64 << 20 };

// Of a long line, a diff shows so many characters, from shortly before the first that differs. The
// diff takes no more lines once it has so many bytes.
enum { CHARACTERS_SHOWN = 100, CHARACTERS_BEFORE = 20, DIFF_BYTES = 1600 };

// Editors and Git change line ends and trailing blanks, so these do not count.
static StringList lines_of(const char *text)
{
    StringList lines = {0};
    size_t filled = 0; // the number of the last line that is not empty
    while (*text) {
        size_t length = strcspn(text, "\r\n"), kept = length;
        while (kept && (text[kept - 1] == ' ' || text[kept - 1] == '\t'))
            kept--;
        string_list_add(&lines, string_format("%.*s", (int)kept, text));
        if (kept)
            filled = lines.count;
        text += length;
        if (*text == '\r')
            text++;
        if (*text == '\n')
            text++;
    }
    while (lines.count > filled)
        free(lines.items[--lines.count]);
    return lines;
}

static const char *skip_characters(const char *text, size_t count)
{
    for (; count && *text; count--)
        utf8_take(&text);
    return text;
}

static size_t count_common_characters(const char *a, const char *b)
{
    size_t count = 0;
    while (*a && *b && utf8_take(&a) == utf8_take(&b))
        count++;
    return count;
}

static void add_excerpt(char sign, const char *line, size_t skipped, Text *diff)
{
    const char *start = skip_characters(line, skipped);
    const char *end = skip_characters(start, CHARACTERS_SHOWN);
    text_addf(diff, "\n%c%s%.*s%s", sign, skipped ? "..." : "", (int)(end - start), start,
              *end ? "..." : "");
}

static void add_line_pair(size_t number, const char *was, const char *is, Text *diff)
{
    size_t common = count_common_characters(was, is);
    size_t skipped = common < CHARACTERS_SHOWN ? 0 : common - CHARACTERS_BEFORE;
    text_addf(diff, "\n@@ line %zu", number);
    if (skipped)
        text_addf(diff, ", character %zu", common + 1);
    add_excerpt('-', was, skipped, diff);
    add_excerpt('+', is, skipped, diff);
}

// Returns how many lines differ, and adds the first few of them to `diff`.
static size_t compare_lines(const char *expected_text, const char *actual_text, Text *diff)
{
    StringList expected = lines_of(expected_text), actual = lines_of(actual_text);
    size_t differing = 0, shown = 0;
    for (size_t i = 0; i < MAX(expected.count, actual.count); i++) {
        const char *was = i < expected.count ? expected.items[i] : "",
                   *is = i < actual.count ? actual.items[i] : "";
        if (strcmp(was, is) == 0)
            continue;
        differing++;
        if (shown < LINES_SHOWN && diff->length < DIFF_BYTES) {
            add_line_pair(i + 1, was, is, diff);
            shown++;
        }
    }
    if (differing > shown)
        text_add(diff, "\n...");
    string_list_free(&expected);
    string_list_free(&actual);
    return differing;
}

static void inspect_lines(const TextCheck *check, const char *expected, GoldenResult *golden,
                          Error *error)
{
    Text diff = {0};
    size_t differing = compare_lines(expected, check->actual, &diff);
    golden->status = differing ? GOLDEN_DIFFERS : GOLDEN_MATCHED;
    error_set(error, "%zu line%s differ%s (- expected, + actual)%s", differing, plural(differing),
              differing == 1 ? "s" : "", text_view(&diff));
    if (differing && !string_is_utf8(expected) && string_is_utf8(check->actual))
        error_set(error,
                  "%s\n  The golden's encoding is not UTF-8. Save the file as UTF-8, or write the "
                  "golden again",
                  error->text);
    text_free(&diff);
}

// The text itself may begin with what looks like a byte-order mark. So the file is first compared
// as it is, and only then as an editor may have saved it.
static bool matches_untidied(const TextCheck *check, const FileData *file)
{
    const char *text = (const char *)file->bytes;
    Text diff = {0};
    bool matches = strlen(text) == file->size && !compare_lines(text, check->actual, &diff);
    text_free(&diff);
    return matches;
}

// Sets the golden's status. If the golden does not match, `error` describes the mismatch. Returns
// the golden's text, which the caller frees, or NULL if there is no file.
static char *inspect(const TextCheck *check, GoldenResult *golden, Error *error)
{
    FileData file;
    golden->status = GOLDEN_UNREADABLE;
    if (!file_read(golden->path, TEXT_SIZE_LIMIT, &file, error)) {
        if (!file_exists(golden->path)) {
            golden->status = GOLDEN_MISSING;
            error_set(error, "the golden %s is missing", golden->path);
        }
        return NULL;
    }
    if (matches_untidied(check, &file))
        golden->status = GOLDEN_MATCHED;
    else if (!text_file_tidy(&file, error))
        error_set(error, "%s: %s", golden->path, error->text);
    else if (check->sound)
        golden_inspect_sound(check, (const char *)file.bytes, golden, error);
    else
        inspect_lines(check, (const char *)file.bytes, golden, error);
    return (char *)file.bytes;
}

GoldenVerdict golden_try_text(const GoldenStore *store, const TextCheck *check)
{
    assert(!check->sound);
    GoldenResult golden = {.path = golden_path(store->folder, check->name, check->extension)};
    Error unused;
    free(inspect(check, &golden, &unused));
    GoldenVerdict verdict = golden_verdict(store, golden.status, golden.path);
    free(golden.path);
    return verdict;
}

static GoldenCheckOutcome update(const GoldenStore *store, const TextCheck *check,
                                 GoldenResult *golden, Error *error)
{
    GoldenCheckOutcome outcome;
    if (!golden_begin_update(store, golden, &outcome, error))
        return outcome;
    if (!file_write(golden->path, check->actual, strlen(check->actual), error))
        return GOLDEN_CHECK_CANNOT_WRITE;
    golden->status = GOLDEN_WRITTEN;
    golden_warn_of_text(store, check, golden->path);
    return GOLDEN_CHECK_PASSED;
}

// Writes the failure artifacts, and adds a diagnosis and their paths to the mismatch that `error`
// describes.
static GoldenCheckOutcome fail(const GoldenStore *store, const TextCheck *check,
                               const char *expected, TestResult *result, Error *error)
{
    GoldenResult *golden = &result->goldens[result->golden_count - 1];
    golden->actual =
        string_format("%s/%s.actual.%s", store->out_folder, check->name, check->extension);
    if (!file_write(golden->actual, check->actual, strlen(check->actual), error))
        return GOLDEN_CHECK_CANNOT_WRITE;
    if (check->sound && !golden_keep_sounds(store, check, golden, error))
        return GOLDEN_CHECK_CANNOT_WRITE;
    Text message = {0};
    text_addf(&message, "%s: %s", golden->name, error->text);
    if (golden->status == GOLDEN_DIFFERS) {
        if (check->sound)
            golden_diagnose_sound(check, expected, golden_is_early_mismatch(result), &message);
        else
            diagnose_text(check, expected, golden_is_early_mismatch(result), &message);
        text_addf(&message, "\n  expected: %s", golden->path);
    }
    text_addf(&message, "\n  actual:   %s", golden->actual);
    if (check->sound)
        text_addf(&message, "\n  hear it:  %s", golden->actual_sound);
    golden_fail(store, golden->status, golden->path, "one", &message, error);
    return GOLDEN_CHECK_FAILED;
}

GoldenCheckOutcome golden_check_text(const GoldenStore *store, const TextCheck *check,
                                     TestResult *result, Error *error)
{
    GoldenResult *golden = APPEND(result->goldens, result->golden_count);
    golden->name = string_format("%s.%s", check->name, check->extension);
    golden->path = golden_path(store->folder, check->name, check->extension);
    char *expected = inspect(check, golden, error);
    GoldenCheckOutcome outcome = GOLDEN_CHECK_PASSED;
    if (store->update)
        outcome = update(store, check, golden, error);
    else if (golden->status != GOLDEN_MATCHED)
        outcome = fail(store, check, expected, result, error);
    free(expected);
    return outcome;
}
