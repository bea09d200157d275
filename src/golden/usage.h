// Records which goldens a run has used, and finds and removes the unused goldens.
#pragma once

#include "base/error.h"
#include "golden/portable.h"
#include "report/result.h"

typedef struct {
    char *path;
    char *matched_by; // the title of a test whose picture it matched, or NULL
} GoldenUse;

// An owner is a spec file, a script or a program of a batch. Each owner has a folder of goldens.
typedef struct {
    const char *key; // its subfolder in the golden folder
    bool complete;   // All its tests passed, so they reached all their goldens.
} GoldenOwner;

typedef struct {
    GoldenUse *uses;
    GoldenOwner *owners;
    size_t use_count, owner_count;
    PortableNames names;
} GoldenUsage;

// Records the goldens of a result. If one of them differs, but an earlier test matched it, this
// adds a failure that names the earlier test.
void golden_usage_note(GoldenUsage *usage, const char *key, TestResult *result);

// Adds a line to `warnings` for each name of the result's goldens that another host cannot have.
void golden_usage_check_names(GoldenUsage *usage, const char *golden_folder,
                              const TestResult *result, Text *warnings);
// Fails unless a test has used the golden that --only names. `only` may be NULL.
bool golden_usage_check_only(const GoldenUsage *usage, const char *only, Error *error);

// Records goldens that were used outside any test.
void golden_usage_note_used(GoldenUsage *usage, const StringList *paths);

// Who else, besides the tests of the run, has goldens in a folder.
typedef enum { FOLDER_OF_NOBODY_KNOWN, FOLDER_OF_ANOTHER, FOLDER_ABANDONED } FolderVerdict;
typedef FolderVerdict FolderJudge(void *context, const char *key, const char *folder, bool has_run);

// The name of the picture that `batch` takes last.
#define GOLDEN_LAST_PICTURE "final"
// Whether the folder has the goldens of one program of a batch.
bool golden_folder_is_of_batch(const char *folder);

// What a run knows of the goldens that are not its own.
typedef struct {
    FolderJudge *judge;
    void *context; // of the judge
    bool (*is_model)(const char *name);
} OtherGoldens;

// Call this only after a run of all tests.
void golden_usage_find_unused(const GoldenUsage *usage, const char *golden_folder,
                              const OtherGoldens *others, StringList *unused);
bool golden_usage_prune(const StringList *unused, const char *golden_folder, Error *error);
void golden_usage_free(GoldenUsage *usage);
