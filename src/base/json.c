#include "base/json.h"

#include <stdint.h>
#include <string.h>

// cJSON needs about 100 bytes for each value.
enum { MOST_VALUES = 2000000 };
enum { LONGEST_EXCERPT = 20 };

static int line_at(const char *text, const char *position)
{
    int line = 1;
    for (const char *c = text; c < position; c++)
        if (*c == '\n')
            line++;
    return line;
}

// Returns the closing quote of the string that opens at `quote`, or the last character of the text.
static const char *end_of_string(const char *quote)
{
    const char *c = quote;
    while (c[1]) {
        c++;
        if (*c == '"')
            break;
        if (*c == '\\' && c[1])
            c++;
    }
    return c;
}

static bool check_limits(const char *text, Error *error)
{
    size_t values = 0;
    int64_t depth = 0;
    for (const char *c = text; *c; c++) {
        switch (*c) {
        case '"': c = end_of_string(c); break;
        case ']':
        case '}': depth--; break;
        case '[':
        case '{':
            depth++;
            values++;
            break;
        case ',': values++; break;
        default: break;
        }
        if (depth > CJSON_NESTING_LIMIT)
            return FAIL(error, "%d: the JSON is nested deeper than the limit of %d",
                        line_at(text, c), CJSON_NESTING_LIMIT);
        if (values > MOST_VALUES)
            return FAIL(error, "%d: the JSON has more values than the limit of %d",
                        line_at(text, c), MOST_VALUES);
    }
    return true;
}

cJSON *json_parse(const char *text, Error *error)
{
    const char *end = text;
    if (!check_limits(text, error))
        return NULL;
    cJSON *json = cJSON_ParseWithOpts(text, &end, true);
    if (json)
        return json;
    int shown = (int)MIN(strcspn(end, "\r\n"), LONGEST_EXCERPT);
    if (*end == '\\')
        error_set(error,
                  "%d: in JSON, a backslash must be doubled. You can also write a path with /",
                  line_at(text, end));
    else
        error_set(error,
                  "%d: this is not valid JSON %s%.*s%s. Look for a missing or extra comma, quote "
                  "or bracket",
                  line_at(text, end), shown ? "near '" : "at the end of the line", shown, end,
                  shown ? "'" : "");
    return NULL;
}
