// One HTML file with all its pictures inside. The results go in as JSON, and page.js shows them.
#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "base/file.h"

#include "report/format.h"

enum { PICTURE_SIZE_LIMIT = 8 << 20 };

extern const EmbeddedFile page_files[];

// A picture that many tests have is stored once, under its hash.
static void put_picture(ReportFile *file, const FileData *png, const char *hash)
{
    StringList *stored = file->state;
    if (string_list_has(stored, hash))
        return;
    string_list_add(stored, alloc_string(hash));
    char *encoded = alloc_zeroed(BASE64_ENCODE_RAW_LENGTH(png->size) + 1);
    base64_encode_raw(encoded, png->size, png->bytes);
    fprintf(file->stream, "<script type=\"text/plain\" id=\"%s\">%s</script>\n", hash, encoded);
    free(encoded);
}

// Notes in `pictures` where the page will find the picture that the test has at `path`.
static void include_picture(ReportFile *file, cJSON *pictures, const char *path)
{
    FileData png;
    Error unused;
    if (!path || !string_ends_with(path, ".png") ||
        !file_read(path, PICTURE_SIZE_LIMIT, &png, &unused))
        return;
    if (strncmp((const char *)png.bytes, "\x89PNG", 4) == 0) {
        Sha1 hash = sha1_of(png.bytes, png.size);
        cJSON *key = json_path(path, file->folder);
        put_picture(file, &png, hash.hex);
        cJSON_AddStringToObject(pictures, key->valuestring, hash.hex);
        cJSON_Delete(key);
    }
    free(png.bytes);
}

// With no "<" in it, no text can end the element.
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
          *pictures = cJSON_AddObjectToObject(test, "pictures");
    include_picture(file, pictures, result->screen);
    include_picture(file, pictures, result->filmstrip);
    for (size_t i = 0; i < result->golden_count; i++) {
        const GoldenResult *golden = &result->goldens[i];
        include_picture(file, pictures, golden->actual ? golden->actual : golden->path);
        include_picture(file, pictures, golden->expected);
        include_picture(file, pictures, golden->diff);
    }
    put_json(file->stream, "test", test);
}

static void end(ReportFile *file, const RunSummary *summary)
{
    put_json(file->stream, "run", report_json_summary(summary, file->folder));
    fprintf(file->stream, "<script>\n%s</script>\n", embedded_text(page_files, "page.js"));
    string_list_free(file->state);
}

const ReportFormat report_html = {sizeof(StringList), begin, add, end};
