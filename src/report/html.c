// One HTML file with all its pictures and sounds inside. The results go in as JSON, and page.js
// shows them.
#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "base/string_set.h"
#include "os/file.h"
#include "report/format.h"

enum { FILE_SIZE_LIMIT = 8 << 20 };

// Goldens with no mismatch are only nice to see, so they must not make the page too large to open.
enum { GOLDEN_SIZE_LIMIT = 1 << 20, ALL_GOLDENS_SIZE_LIMIT = 24 << 20 };

extern const EmbeddedFile page_files[];

// page.js comes last, because it uses the parts before it.
static const char *const scripts[] = {"page_elements.js", "page_pictures.js", "page_sound.js",
                                      "page_goldens.js",  "page_keys.js",     "page_film.js",
                                      "page_test.js",     "page_measures.js", "page.js"};

typedef struct {
    StringSet hashes;    // of the files that the page has
    size_t golden_bytes; // the size of those that are goldens with no mismatch
} Page;

// A file that many tests have is stored once, under its hash. `files` gets its path and its hash.
static void put_file(ReportFile *file, cJSON *files, const char *path, const FileData *data)
{
    Page *page = file->state;
    Sha1 hash = sha1_of(data->bytes, data->size);
    cJSON *key = json_path(path, file->folder);
    cJSON_AddStringToObject(files, key->valuestring, hash.hex);
    cJSON_Delete(key);
    if (!string_set_add(&page->hashes, hash.hex))
        return;
    char *encoded = alloc_zeroed(BASE64_ENCODE_RAW_LENGTH(data->size) + 1);
    base64_encode_raw(encoded, data->size, data->bytes);
    fprintf(file->stream, "<script type=\"text/plain\" id=\"%s\">%s</script>\n", hash.hex, encoded);
    free(encoded);
}

// A report that was merged may name any file, so only pictures and sounds are taken on trust.
static bool read_picture_or_sound(const char *path, FileData *data)
{
    static const struct {
        const char *extension, *signature;
    } kinds[] = {{".png", "\x89PNG"}, {".wav", "RIFF"}, {".sound", "msxt"}};
    Error unused;
    if (!file_read(path, FILE_SIZE_LIMIT, data, &unused))
        return false;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (string_ends_with(path, kinds[i].extension) &&
            file_starts_with(data, kinds[i].signature))
            return true;
    free(data->bytes);
    return false;
}

// `path` may be NULL.
static void include_artifact(ReportFile *file, cJSON *files, const char *path)
{
    FileData data;
    if (!path || !read_picture_or_sound(path, &data))
        return;
    put_file(file, files, path, &data);
    free(data.bytes);
}

static bool read_with_hash(const char *path, const char *hash, FileData *data)
{
    Error unused;
    if (!file_read(path, FILE_SIZE_LIMIT, data, &unused))
        return false;
    if (strcmp(sha1_of(data->bytes, data->size).hex, hash) == 0)
        return true;
    free(data->bytes);
    return false;
}

// A shard's report is often moved before it is merged, and its goldens stay in the project. So the
// path is also tried without its first folders. The hash shows which file is the right one.
static bool read_golden(const GoldenResult *golden, FileData *data)
{
    if (!golden->sha1)
        return read_picture_or_sound(golden->path, data);
    const char *path = golden->path;
    while (!read_with_hash(path, golden->sha1, data)) {
        path = strchr(path, '/');
        if (!path)
            return false;
        path++;
    }
    return true;
}

static void include_golden(ReportFile *file, cJSON *files, const GoldenResult *golden)
{
    Page *page = file->state;
    FileData data;
    if (!read_golden(golden, &data))
        return;
    bool is_stored = string_set_has(&page->hashes, sha1_of(data.bytes, data.size).hex);
    size_t added = is_stored ? 0 : data.size;
    if (added <= GOLDEN_SIZE_LIMIT && page->golden_bytes + added <= ALL_GOLDENS_SIZE_LIMIT) {
        page->golden_bytes += added;
        put_file(file, files, golden->path, &data);
    }
    free(data.bytes);
}

// Each "<" is escaped, so that no text can end the script element.
static void put_json(FILE *stream, const char *class_name, cJSON *json)
{
    Text text = {0};
    json_print_and_delete(json, &text);
    fprintf(stream, "<script type=\"application/json\" class=\"%s\">", class_name);
    for (const char *c = text_view(&text); *c; c++)
        if (*c == '<')
            fputs("\\u003c", stream);
        else
            fputc(*c, stream);
    fputs("</script>\n", stream);
    text_free(&text);
}

static void begin(ReportFile *file)
{
    fprintf(file->stream, "%s<style>\n%s</style>\n", embedded_text(page_files, "page.html"),
            embedded_text(page_files, "page.css"));
}

static void add(ReportFile *file, const TestResult *result)
{
    cJSON *test = result_to_json(result, file->folder),
          *files = cJSON_AddObjectToObject(test, "files");
    include_artifact(file, files, result->screen);
    include_artifact(file, files, result->filmstrip);
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        if (!golden->actual)
            include_golden(file, files, golden);
        include_artifact(file, files, golden->actual);
        include_artifact(file, files, golden->expected);
        include_artifact(file, files, golden->diff);
        include_artifact(file, files, golden->expected_sound);
        include_artifact(file, files, golden->actual_sound);
    }
    put_json(file->stream, "test", test);
}

static void end(ReportFile *file, const RunSummary *summary)
{
    put_json(file->stream, "run", report_json_summary(summary, file->folder));
    fputs("<script>\n", file->stream);
    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        fputs(embedded_text(page_files, scripts[i]), file->stream);
    fputs("</script>\n", file->stream);
    Page *page = file->state;
    string_set_free(&page->hashes);
}

const ReportFormat report_html = {
    .state_size = sizeof(Page), .begin = begin, .add = add, .end = end};
