#include "golden/artifacts.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "debug/explain.h"
#include "golden/filmstrip.h"
#include "image/png.h"
#include "os/file.h"
#include "os/path.h"
#include "session/screen.h"

enum { LARGEST_GOLDEN_HASHED = 8 << 20 };

static bool is_artifact(const char *path)
{
    static const char *const endings[] = {".actual.png",     ".expected.png",  ".diff.png",
                                          ".actual.txt",     ".actual.hex",    ".actual.sound",
                                          ".expected.sound", ".actual.wav",    ".expected.wav",
                                          "/screen.png",     "/filmstrip.png", "/replay.tcl"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (string_ends_with(path, endings[i]))
            return true;
    return false;
}

void artifacts_remove(const char *folder)
{
    StringList old = {0};
    Error unused;
    if (file_is_folder(folder))
        file_find(folder, is_artifact, &old, &unused);
    for (size_t i = 0; i < old.count; i++)
        file_remove(old.items[i]);
    if (old.count)
        file_remove_folder(folder);
    string_list_free(&old);
}

static bool keep_screen(Session *session, const char *folder, TestResult *result, Error *error)
{
    Picture screen = screen_picture(session, false);
    char *path = path_join(folder, "screen.png");
    bool ok = png_save(path, &screen, error);
    result->screen = ok ? alloc_string(path) : NULL;
    free(path);
    picture_free(&screen);
    return ok;
}

static bool keep_filmstrip(Session *session, const char *folder, TestResult *result, Error *error)
{
    char *path = path_join(folder, "filmstrip.png");
    bool ok = filmstrip_keep(session, path, result, error);
    free(path);
    return ok;
}

static bool keep_replay(const Computer *computer, const char *folder, TestResult *result,
                        Error *error)
{
    const SystemProgram *program = computer->system->program;
    char *script = program->export_replay ? program->export_replay(computer, folder) : NULL;
    if (!script)
        return true;
    char *path = path_join(folder, "replay.tcl");
    bool ok = file_write(path, script, strlen(script), error);
    result->replay = ok ? alloc_string(path) : NULL;
    free(path);
    free(script);
    return ok;
}

static bool keep_files(Session *session, ArtifactsWanted wanted, const char *folder,
                       TestResult *result, Error *error)
{
    if (wanted >= ARTIFACTS_SCREEN && !keep_screen(session, folder, result, error))
        return false;
    if (wanted < ARTIFACTS_OF_TRACE)
        return true;
    return keep_filmstrip(session, folder, result, error) &&
           keep_replay(session->now.computer, folder, result, error);
}

static void add_explanation(void *context, const char *title, const char *text)
{
    TestResult *result = context;
    *APPEND(result->explanations, result->explanation_count) =
        (Explanation){alloc_string(title), alloc_string(text)};
}

// With its hash, a page can tell that a file is the very golden that the test saw.
static void hash_goldens(TestResult *result)
{
    for (size_t i = 0; i < result->golden_count; i++) {
        GoldenResult *golden = &result->goldens[i];
        bool is_right = golden->status == GOLDEN_MATCHED || golden->status == GOLDEN_WRITTEN;
        FileData file;
        Error unused;
        if (is_right && !golden->sha1 &&
            file_read(golden->path, LARGEST_GOLDEN_HASHED, &file, &unused)) {
            golden->sha1 = alloc_string(sha1_of(file.bytes, file.size).hex);
            free(file.bytes);
        }
    }
}

void artifacts_keep(Session *session, ArtifactsWanted wanted, const char *folder,
                    TestResult *result)
{
    hash_goldens(result);
    if (wanted == ARTIFACTS_OF_FAILURE)
        explain_machine(session, add_explanation, result);
    Error error;
    if (!keep_files(session, wanted, folder, result, &error)) {
        result_fail(result, error.text, 0);
        result->could_not_write = true;
    }
}
