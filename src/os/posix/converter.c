// A Converter is an iconv_t.
#include "os/converter.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/bytes.h"

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

Converter *converter_open(const char *code_page)
{
    iconv_t converter = iconv_open("UTF-32LE", code_page);
    return is_open(converter) ? (Converter *)converter : NULL;
}

bool converter_decode(Converter *converter, const char **at, size_t size, uint32_t *code)
{
    uint8_t utf32[4];
    char *from = (char *)*at, *to = (char *)utf32;
    size_t room = sizeof utf32;
    iconv((iconv_t)converter, &from, &size, &to, &room);
    if (room)
        return false;
    *at = from;
    *code = get_le32(utf32);
    return true;
}

char *converter_encode(const char *code_page, const char *string)
{
    iconv_t converter = iconv_open(code_page, "UTF-8");
    if (!is_open(converter))
        return NULL;
    size_t left = strlen(string), room = 2 * left;
    char *converted = alloc_zeroed(room + 1), *from = (char *)string, *to = converted;
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    if (left) {
        free(converted);
        return NULL;
    }
    return converted;
}
