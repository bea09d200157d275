// Tables describe the members of each struct, so that one list serves for writing and for reading.
#include "report/result_json.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/path.h"

// The C type of a member, and when its field is left out of the JSON.
typedef enum {
    TEXT,          // char *, left out if NULL
    REQUIRED_TEXT, // char *
    PATH,          // char *, left out if NULL
    REQUIRED_PATH, // char *
    COUNT,         // uint64_t
    COUNT_IF_ANY,  // uint64_t, left out if 0
    LINE,          // int, left out if 0
    BANK,          // int, left out if -1
    SECONDS,       // double
    FLAG,          // bool
    WORD,          // an enum, written as one of `words`
    TEXTS,         // StringList *, left out if NULL
    LIST,          // an array of `element`, with a size_t at `count_offset`
    LIST_IF_ANY    // the same, left out if empty
} Kind;

typedef struct Shape Shape;

typedef struct {
    const char *key; // NULL ends a shape's fields
    Kind kind;
    size_t offset;
    const char *const *words; // of an enum, ending in NULL
    const Shape *element;     // of a list
    size_t count_offset;
} Field;

struct Shape {
    size_t size;
    const Field *fields;
};

static const char *const test_statuses[] = {"passed", "failed", "skipped", NULL};
static const char *const golden_statuses[] = {"matched",    "differs", "missing",
                                              "unreadable", "written", NULL};
_Static_assert(COUNT_OF(test_statuses) == TEST_STATUS_COUNT + 1,
               "a word for each status, and NULL");
_Static_assert(COUNT_OF(golden_statuses) == GOLDEN_WRITTEN + 2, "a word for each status, and NULL");
_Static_assert(sizeof(TestStatus) == sizeof(int) && sizeof(GoldenStatus) == sizeof(int),
               "a WORD is read and written as an int");

// A double holds every whole number up to the first of these exactly.
static const double greatest_count = 0x1p53, greatest_seconds = 1e9;

// clang-format off
#define AT(member) offsetof(TYPE, member)
#define SHAPE(name, ...) static const Shape name = {sizeof(TYPE), (const Field[]){__VA_ARGS__, {NULL}}}

#define TYPE Failure
SHAPE(failure_shape, {"message", REQUIRED_TEXT, AT(message)}, {"line", LINE, AT(line)});
#undef TYPE

#define TYPE GoldenResult
SHAPE(golden_shape, {"name", REQUIRED_TEXT, AT(name)}, {"status", WORD, AT(status), golden_statuses},
      {"sha1", TEXT, AT(sha1)},
      {"golden", REQUIRED_PATH, AT(path)}, {"differing_pixels", COUNT, AT(differing_pixels)},
      {"expected", PATH, AT(expected)}, {"actual", PATH, AT(actual)}, {"diff", PATH, AT(diff)},
      {"channel", TEXT, AT(channel)}, {"frame", COUNT_IF_ANY, AT(frame)},
      {"sound_from", COUNT_IF_ANY, AT(sound_from)}, {"sound_to", COUNT_IF_ANY, AT(sound_to)},
      {"expected_sound", PATH, AT(expected_sound)}, {"actual_sound", PATH, AT(actual_sound)});
#undef TYPE

#define TYPE FindingResult
SHAPE(finding_shape, {"rule", REQUIRED_TEXT, AT(rule)}, {"level", REQUIRED_TEXT, AT(level)},
      {"pc", COUNT, AT(pc)}, {"bank", BANK, AT(bank)}, {"symbol", TEXT, AT(symbol)},
      {"source", TEXT, AT(source)},
      {"frame", COUNT, AT(frame)}, {"count", COUNT, AT(count)},
      {"message", REQUIRED_TEXT, AT(message)}, {"summary", REQUIRED_TEXT, AT(summary)});
#undef TYPE

#define TYPE FilmFrame
SHAPE(film_frame_shape, {"frame", COUNT, AT(frame)}, {"x", COUNT, AT(x)}, {"y", COUNT, AT(y)},
      {"width", COUNT, AT(width)}, {"height", COUNT, AT(height)});
#undef TYPE

#define TYPE FilmInput
SHAPE(film_input_shape, {"frame", COUNT, AT(frame)}, {"input", REQUIRED_TEXT, AT(input)},
      {"down", FLAG, AT(down)});
#undef TYPE

#define TYPE FilmLine
SHAPE(film_line_shape, {"file", REQUIRED_PATH, AT(file)}, {"line", LINE, AT(line)}, {"text", TEXT, AT(text)});
#undef TYPE

#define TYPE FilmAction
SHAPE(film_action_shape, {"name", REQUIRED_TEXT, AT(name)}, {"kind", REQUIRED_TEXT, AT(kind)},
      {"frame", COUNT, AT(frame)}, {"end_frame", COUNT, AT(end_frame)}, {"count", COUNT, AT(count)},
      {"picture", COUNT, AT(picture)}, {"failed", FLAG, AT(failed)},
      {"lines", LIST, AT(lines), NULL, &film_line_shape, AT(line_count)});
#undef TYPE

#define TYPE FilmTyping
SHAPE(film_typing_shape, {"text", REQUIRED_TEXT, AT(text)}, {"first_input", COUNT, AT(first_input)},
      {"inputs", COUNT, AT(input_count)});
#undef TYPE

static const char *const film_reasons[] = {"action", "scene", "interval", "end", NULL};
_Static_assert(COUNT_OF(film_reasons) == FILM_REASON_COUNT + 1, "a word for each reason, and NULL");
#define TYPE FilmCaption
SHAPE(film_caption_shape, {"reason", WORD, AT(reason), film_reasons}, {"action", BANK, AT(action)},
      {"inputs", COUNT, AT(inputs)}, {"omitted_actions", COUNT_IF_ANY, AT(omitted_actions)},
      {"unchanged", FLAG, AT(is_unchanged)});
#undef TYPE

#define TYPE Explanation
SHAPE(explanation_shape, {"title", REQUIRED_TEXT, AT(title)}, {"text", REQUIRED_TEXT, AT(text)},
      {"background", FLAG, AT(is_background)});
#undef TYPE

#define TYPE Count
SHAPE(coverage_shape, {"file", REQUIRED_PATH, AT(file)}, {"line", LINE, AT(line)},
      {"routine", TEXT, AT(routine)}, {"hits", COUNT, AT(hits)}, {"reads", COUNT, AT(reads)},
      {"label", TEXT, AT(label)});
SHAPE(profile_shape, {"media", REQUIRED_PATH, AT(file)}, {"routine", REQUIRED_TEXT, AT(routine)},
      {"callee", TEXT, AT(callee)}, {"calls", COUNT, AT(hits)}, {"own", COUNT, AT(own)},
      {"inclusive", COUNT, AT(inclusive)});
#undef TYPE

#define TYPE Measures
SHAPE(measures_shape,
      {"coverage", LIST_IF_ANY, AT(coverage.items), NULL, &coverage_shape, AT(coverage.count)},
      {"profile", LIST_IF_ANY, AT(profile.items), NULL, &profile_shape, AT(profile.count)});
#undef TYPE

#define TYPE TestResult
SHAPE(result_shape, {"name", REQUIRED_TEXT, AT(name)}, {"file", REQUIRED_PATH, AT(file)},
      {"line", LINE, AT(line)}, {"variant", TEXT, AT(variant)}, {"position", COUNT, AT(position)},
      {"machine", TEXT, AT(machine)}, {"status", WORD, AT(status), test_statuses},
      {"failures", LIST, AT(failures), NULL, &failure_shape, AT(failure_count)},
      {"frames", COUNT, AT(frames)}, {"duration", SECONDS, AT(seconds)},
      {"media", PATH, AT(media)}, {"media_sha1", TEXT, AT(media_sha1)},
      {"mapper", TEXT, AT(mapper)}, {"mapper_source", TEXT, AT(mapper_source)},
      {"firmware", TEXT, AT(firmware)}, {"firmware_sha1", TEXT, AT(firmware_sha1)},
      {"cbios", TEXT, AT(cbios)},
      {"bios_mode", TEXT, AT(bios_mode)},
      {"screen", PATH, AT(screen)}, {"output", TEXT, AT(output)}, {"printed", TEXT, AT(printed)},
      {"goldens", LIST, AT(goldens), NULL, &golden_shape, AT(golden_count)},
      {"findings", LIST, AT(findings), NULL, &finding_shape, AT(finding_count)},
      {"explanation", LIST_IF_ANY, AT(explanations), NULL, &explanation_shape, AT(explanation_count)},
      {"activity", TEXTS, AT(activity)},
      {"note", TEXT, AT(note)}, {"spec", PATH, AT(spec)},
      {"replay", PATH, AT(replay)}, {"filmstrip", PATH, AT(filmstrip)},
      {"filmstrip_frames", LIST_IF_ANY, AT(film_frames), NULL, &film_frame_shape, AT(film_frame_count)},
      {"filmstrip_captions", LIST_IF_ANY, AT(film.captions), NULL, &film_caption_shape, AT(film.caption_count)},
      {"actions", LIST_IF_ANY, AT(film.actions), NULL, &film_action_shape, AT(film.action_count)},
      {"typed", LIST_IF_ANY, AT(film.typings), NULL, &film_typing_shape, AT(film.typing_count)},
      {"omitted_inputs", COUNT_IF_ANY, AT(film.omitted_inputs)},
      {"earlier_inputs", LIST_IF_ANY, AT(film.earlier_inputs), NULL, &film_input_shape, AT(film.earlier_input_count)},
      {"inputs", LIST_IF_ANY, AT(film_inputs), NULL, &film_input_shape, AT(film_input_count)});
#undef TYPE
// clang-format on

static cJSON *write_text(const char *text, bool is_path, const char *folder)
{
    if (!text)
        return NULL;
    if (!folder)
        return cJSON_CreateString(text);
    char *relative = is_path ? path_relative(folder, text) : NULL;
    char *safe = string_printable(relative ? relative : text);
    cJSON *json = cJSON_CreateString(safe);
    free(safe);
    free(relative);
    return json;
}

cJSON *json_path(const char *path, const char *folder)
{
    return write_text(path, true, folder);
}

// cJSON prints a number by way of scanf, which is slow.
static cJSON *write_count(uint64_t count)
{
    char *digits = string_format("%llu", (unsigned long long)count);
    cJSON *json = cJSON_CreateRaw(digits);
    free(digits);
    return json;
}

static cJSON *write_int_if_at_least(int value, int least)
{
    return value >= least ? write_count((uint64_t)value) : NULL;
}

// Rounds to microseconds.
static cJSON *write_seconds(double seconds)
{
    return cJSON_CreateNumber((double)(int64_t)(seconds * 1e6 + 0.5) / 1e6);
}

static cJSON *write_texts(const StringList *texts, const char *folder)
{
    if (!texts)
        return NULL;
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < texts->count; i++)
        cJSON_AddItemToArray(list, write_text(texts->items[i], false, folder));
    return list;
}

static cJSON *write_object(const Shape *shape, const void *object, const char *folder);

static cJSON *write_list(const Field *field, const char *object, const char *folder)
{
    const char *elements = *(char *const *)(object + field->offset);
    size_t count = *(const size_t *)(object + field->count_offset);
    if (!count && field->kind == LIST_IF_ANY)
        return NULL;
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < count; i++)
        cJSON_AddItemToArray(
            list, write_object(field->element, elements + i * field->element->size, folder));
    return list;
}

// Returns NULL for a field that is left out; cJSON then adds nothing.
static cJSON *write_field(const Field *field, const char *object, const char *folder)
{
    const void *value = object + field->offset;
    switch (field->kind) {
    case TEXT:
    case REQUIRED_TEXT: return write_text(*(char *const *)value, false, folder);
    case PATH:
    case REQUIRED_PATH: return write_text(*(char *const *)value, true, folder);
    case COUNT: return write_count(*(const uint64_t *)value);
    case COUNT_IF_ANY:
        return *(const uint64_t *)value ? write_count(*(const uint64_t *)value) : NULL;
    case LINE: return write_int_if_at_least(*(const int *)value, 1);
    case BANK: return write_int_if_at_least(*(const int *)value, 0);
    case SECONDS: return write_seconds(*(const double *)value);
    case FLAG: return cJSON_CreateBool(*(const bool *)value);
    case WORD: return cJSON_CreateString(field->words[*(const int *)value]);
    case TEXTS: return write_texts(*(StringList *const *)value, folder);
    default: return write_list(field, object, folder);
    }
}

static cJSON *write_object(const Shape *shape, const void *object, const char *folder)
{
    cJSON *json = cJSON_CreateObject();
    for (const Field *field = shape->fields; field->key; field++)
        cJSON_AddItemToObjectCS(json, field->key, write_field(field, object, folder));
    return json;
}

void measures_add_to_json(const Measures *measures, const char *folder, cJSON *json)
{
    for (const Field *field = measures_shape.fields; field->key; field++)
        cJSON_AddItemToObjectCS(json, field->key,
                                write_list(field, (const char *)measures, folder));
}

cJSON *result_to_json(const TestResult *result, const char *folder)
{
    cJSON *json = write_object(&result_shape, result, folder);
    Text all = {0};
    for (size_t i = 0; i < result->failure_count; i++)
        text_addf(&all, "%s%s", i ? "\n" : "", result->failures[i].message);
    cJSON_AddItemToObjectCS(json, "message",
                            write_text(all.bytes ? all.bytes : result->skip_reason, false, folder));
    text_free(&all);
    if (folder)
        return json;
    measures_add_to_json(&result->measures, NULL, json);
    cJSON *files = cJSON_AddArrayToObject(json, "files_read");
    for (size_t i = 0; i < result->files_read.count; i++)
        cJSON_AddItemToArray(files, cJSON_CreateString(result->files_read.items[i]));
    cJSON_AddBoolToObject(json, "repeats", result->repeats);
    cJSON_AddBoolToObject(json, "could_not_write", result->could_not_write);
    return json;
}

static char *read_path(const cJSON *json, const char *folder)
{
    if (!folder || !cJSON_IsString(json))
        return alloc_string(cJSON_GetStringValue(json));
    char *joined = path_join(folder, json->valuestring), *path = path_for_user(joined);
    free(joined);
    return path;
}

static double read_number(const cJSON *json, double most, double otherwise)
{
    return cJSON_IsNumber(json) && json->valuedouble >= 0 && json->valuedouble <= most
               ? json->valuedouble
               : otherwise;
}

static bool read_word(const char *const *words, const cJSON *json, int *value)
{
    for (int i = 0; words[i] && cJSON_IsString(json); i++) {
        if (strcmp(words[i], json->valuestring) == 0) {
            *value = i;
            return true;
        }
    }
    return false;
}

static StringList *read_texts(const cJSON *json)
{
    if (!cJSON_IsArray(json))
        return NULL;
    StringList *texts = alloc_zeroed(sizeof *texts);
    for (const cJSON *item = json->child; item; item = item->next)
        if (cJSON_IsString(item))
            string_list_add(texts, alloc_string(item->valuestring));
    return texts;
}

static bool read_object(const Shape *shape, const cJSON *json, const char *folder, void *object);

static bool read_list(const Field *field, const cJSON *json, const char *folder, char *object)
{
    char **elements = (char **)(object + field->offset);
    size_t *count = (size_t *)(object + field->count_offset), size = field->element->size;
    for (const cJSON *item = json ? json->child : NULL; item; item = item->next) {
        *elements = alloc_grow(*elements, *count, size);
        char *element = *elements + *count * size;
        ++*count; // first, so that an element that is only partly read is freed too
        if (!read_object(field->element, item, folder, element))
            return false;
    }
    return true;
}

static bool read_field(const Field *field, const cJSON *json, const char *folder, char *object)
{
    void *value = object + field->offset;
    switch (field->kind) {
    case TEXT:
    case REQUIRED_TEXT: *(char **)value = alloc_string(cJSON_GetStringValue(json)); break;
    case PATH:
    case REQUIRED_PATH: *(char **)value = read_path(json, folder); break;
    case COUNT:
    case COUNT_IF_ANY: *(uint64_t *)value = (uint64_t)read_number(json, greatest_count, 0); break;
    case LINE: *(int *)value = (int)read_number(json, INT32_MAX, 0); break;
    case BANK: *(int *)value = (int)read_number(json, INT32_MAX, -1); break;
    case SECONDS: *(double *)value = read_number(json, greatest_seconds, 0); break;
    case FLAG: *(bool *)value = cJSON_IsTrue(json); break;
    case WORD: return read_word(field->words, json, value);
    case TEXTS: *(StringList **)value = read_texts(json); break;
    default: return read_list(field, json, folder, object);
    }
    bool is_required = field->kind == REQUIRED_TEXT || field->kind == REQUIRED_PATH;
    return !is_required || cJSON_IsString(json);
}

static bool read_object(const Shape *shape, const cJSON *json, const char *folder, void *object)
{
    for (const Field *field = shape->fields; field->key; field++)
        if (!read_field(field, cJSON_GetObjectItemCaseSensitive(json, field->key), folder, object))
            return false;
    return true;
}

bool measures_from_json(const cJSON *json, const char *folder, Measures *measures)
{
    *measures = (Measures){0};
    if (read_object(&measures_shape, json, folder, measures))
        return true;
    measures_free(measures);
    return false;
}

bool result_from_json(const cJSON *json, const char *folder, TestResult *result)
{
    *result = (TestResult){0};
    if (!read_object(&result_shape, json, folder, result)) {
        result_free(result);
        return false;
    }
    if (result->status == TEST_SKIPPED)
        result->skip_reason =
            alloc_string(cJSON_GetStringValue(cJSON_GetObjectItem(json, "message")));
    if (!folder) {
        measures_from_json(json, NULL, &result->measures);
        const cJSON *files = cJSON_GetObjectItem(json, "files_read");
        for (const cJSON *file = files ? files->child : NULL; file; file = file->next)
            string_list_add(&result->files_read, alloc_string(file->valuestring));
    }
    result->repeats = cJSON_IsTrue(cJSON_GetObjectItem(json, "repeats"));
    result->could_not_write = cJSON_IsTrue(cJSON_GetObjectItem(json, "could_not_write"));
    return true;
}

void json_print_and_delete(cJSON *json, Text *text)
{
    char *printed = cJSON_PrintUnformatted(json);
    text_add(text, printed);
    cJSON_free(printed);
    cJSON_Delete(json);
}
