// Goldens that are pictures.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "golden/diagnosis.h"
#include "golden/parts.h"
#include "golden/path.h"
#include "golden/warnings.h"
#include "image/png.h"
#include "os/file.h"

// The result of comparing a picture with its golden.
typedef struct {
    char *path;
    Picture expected;
    Comparison comparison;
    Difference difference;
    GoldenStatus status;
    Error unreadable; // why the golden could not be read
} Inspection;

static void inspect(const GoldenStore *store, const PictureCheck *check, Inspection *found)
{
    *found = (Inspection){
        .path = check->given ? alloc_string(check->given_path)
                             : golden_path(store->folder, check->name, "png"),
        .comparison = {&found->expected, check->actual, check->masks, check->mask_count}};
    if (check->given) {
        found->expected = picture_crop(check->given, picture_bounds(check->given));
    } else if (!png_load(found->path, &found->expected, &found->unreadable)) {
        found->status = file_exists(found->path) ? GOLDEN_UNREADABLE : GOLDEN_MISSING;
        return;
    }
    found->difference = compare_pictures(&found->comparison);
    bool same_size = found->expected.width == check->actual->width &&
                     found->expected.height == check->actual->height;
    found->status =
        same_size && found->difference.pixels <= check->max_diff ? GOLDEN_MATCHED : GOLDEN_DIFFERS;
}

GoldenVerdict golden_try(const GoldenStore *store, const PictureCheck *check)
{
    Inspection found;
    inspect(store, check, &found);
    GoldenVerdict verdict = golden_verdict(store, found.status, found.path);
    picture_free(&found.expected);
    free(found.path);
    return check->given && verdict != VERDICT_MATCHES ? VERDICT_FAILS : verdict;
}

static bool save_artifact(const GoldenStore *store, const char *name, const char *role,
                          const Picture *picture, char **path, Error *error)
{
    *path = string_format("%s/%s.%s.png", store->out_folder, name, role);
    return png_save(*path, picture, error);
}

static bool save_artifacts(const GoldenStore *store, const Inspection *found, GoldenResult *golden,
                           Error *error)
{
    if (!save_artifact(store, golden->name, "actual", found->comparison.actual, &golden->actual,
                       error))
        return false;
    if (found->status != GOLDEN_DIFFERS)
        return true;
    Picture diff = compare_draw(&found->comparison);
    bool ok =
        save_artifact(store, golden->name, "expected", &found->expected, &golden->expected, error);
    if (ok)
        ok = save_artifact(store, golden->name, "diff", &diff, &golden->diff, error);
    picture_free(&diff);
    return ok;
}

static void describe_mismatch(const PictureCheck *check, const Inspection *found,
                              const TestResult *result, Text *text)
{
    if (found->status == GOLDEN_DIFFERS) {
        char *how = compare_describe(&found->comparison, &found->difference);
        text_add(text, how);
        if (check->max_diff)
            text_addf(text, " (max_diff is %zu)", check->max_diff);
        diagnose_picture(check, &found->expected, found->path, golden_is_early_mismatch(result),
                         text);
        free(how);
    } else if (found->status == GOLDEN_MISSING) {
        char *similar = file_similar_name(found->path);
        text_addf(text, "the golden %s is missing", found->path);
        if (similar)
            text_addf(text, "; did you mean '%s'?", similar);
        free(similar);
    } else {
        text_addf(text, "the golden is unreadable: %s", found->unreadable.text);
    }
}

static void explain(const GoldenStore *store, const PictureCheck *check, const Inspection *found,
                    const TestResult *result, Error *error)
{
    const GoldenResult *golden = &result->goldens[result->golden_count - 1];
    Text text = {0};
    text_addf(&text, "%s: ", check->name);
    describe_mismatch(check, found, result, &text);
    if (golden->expected)
        text_addf(&text, "\n  expected: %s", golden->expected);
    text_addf(&text, "\n  actual:   %s", golden->actual);
    if (golden->diff)
        text_addf(&text, "\n  diff:     %s", golden->diff);
    if (check->given) {
        error_set(error, "%s\n  The expected picture is from %s, which --update never writes",
                  text_view(&text), found->path);
        text_free(&text);
        return;
    }
    char *path = golden_path(store->folder,
                             check->name_to_write ? check->name_to_write : check->name, "png");
    golden_fail(store, found->status, path, "picture", &text, error);
    free(path);
}

static GoldenCheckOutcome update(const GoldenStore *store, const PictureCheck *check,
                                 GoldenResult *golden, Error *error)
{
    GoldenCheckOutcome outcome;
    if (!golden_begin_update(store, golden, &outcome, error))
        return outcome;
    char *note = diagnosis_background_note(check);
    bool is_saved = png_save_with_note(golden->path, check->actual, note, error);
    free(note);
    if (!is_saved)
        return GOLDEN_CHECK_CANNOT_WRITE;
    golden->status = GOLDEN_WRITTEN;
    golden_warn_of_picture(store, check, golden->path);
    return GOLDEN_CHECK_PASSED;
}

static GoldenCheckOutcome record(const GoldenStore *store, const PictureCheck *check,
                                 const Inspection *found, TestResult *result, Error *error)
{
    GoldenResult *golden = APPEND(result->goldens, result->golden_count);
    *golden = (GoldenResult){alloc_string(check->name), alloc_string(found->path), found->status,
                             .differing_pixels = found->difference.pixels};
    if (store->update && !check->given)
        return update(store, check, golden, error);
    if (found->status == GOLDEN_MATCHED)
        return GOLDEN_CHECK_PASSED;
    if (!save_artifacts(store, found, golden, error))
        return GOLDEN_CHECK_CANNOT_WRITE;
    explain(store, check, found, result, error);
    return GOLDEN_CHECK_FAILED;
}

GoldenCheckOutcome golden_check(const GoldenStore *store, const PictureCheck *check,
                                TestResult *result, Error *error)
{
    Inspection found;
    inspect(store, check, &found);
    GoldenCheckOutcome outcome = record(store, check, &found, result, error);
    picture_free(&found.expected);
    free(found.path);
    return outcome;
}
