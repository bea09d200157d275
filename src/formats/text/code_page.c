#include "formats/text/code_page.h"

#include <string.h>

#include "formats/text/ideographs.h"
#include "os/converter.h"

enum {
    FIRST_NON_ASCII = 0x80,
    FIRST_LATIN_1 = 0xA0,     // from here on, Windows-1252 is the same as Unicode
    FIRST_IDEOGRAPH = 0x4E00, // in Unicode
    FIRST_GB2312_TRAIL_BYTE = 0xA1,
    LONGEST_CHARACTER = 3, // in bytes
};

// For East Asia these are the Windows variants. They have the most characters, and in them 5Ch is
// still a backslash.
const CodePage code_pages[CODE_PAGE_COUNT] = {
    {"CP1252", "Windows-1252", "", {0, 3}},
    {"CP932", "Shift JIS", " SHIFT_JIS ", {1, 0}, {0x889F, 0x9872}, ideographs_japanese},
    {"CP949", "Korean (CP949)", " UHC EUC-KR ", {3, 1}},
    {"GBK", "Chinese (GBK)", " GB18030 ", {4, 2}, {0xB0A1, 0xD7F9}, ideographs_simplified},
    {"BIG5", "Chinese (Big5)", " BIG5 ", {5, 3}, {0xA440, 0xC67E}, ideographs_traditional},
    {"EUC-JP", "EUC-JP", " EUC-JP ", {6, 6}, {0xB0A1, 0xCFD3}, ideographs_japanese},
    {"CP1251", "Cyrillic (Windows-1251)", " WINDOWS-1251 ", {3, 4}},
    {"CP866", "Cyrillic (CP866)", " IBM866 ", {4, 1}},
    {"KOI8-U", "Cyrillic (KOI8)", " KOI8-R ", {5, 6}},
    {"CP1250", "Central European (Windows-1250)", "", {3, 6}},
    {"ISO-8859-2", "Central European (ISO 8859-2)", "", {5, 9}},
    {"CP852", "Central European (CP852)", "", {9, 3}},
    {"CP437", "CP437", "", {8, 0}},
    {"CP850", "CP850", "", {7, 1}},
    {"CP1254", "Turkish (Windows-1254)", "", {4, 8}},
    {"CP1257", "Baltic (Windows-1257)", "", {8, 12}},
    {"CP1253", "Greek (Windows-1253)", " WINDOWS-1253 ISO-8859-7 ", {9, 12}},
    {"ISO-8859-8", "Hebrew (Windows-1255)", " WINDOWS-1255 ISO-8859-8 ", {9, 12}},
    {"CP1256", "Arabic (Windows-1256)", " WINDOWS-1256 ", {7, 10}},
};

const CodePage code_page_utf8 = {"UTF-8", "UTF-8"};

static const CodePage *const windows_1252 = &code_pages[0];

// Returns NULL if the host has no converter.
static Converter *converter_of(const CodePage *page)
{
    static Converter *converters[CODE_PAGE_COUNT];
    static bool was_tried[CODE_PAGE_COUNT];
    ptrdiff_t index = page - code_pages;
    if (!was_tried[index]) {
        converters[index] = converter_open(page->name);
        was_tried[index] = true;
    }
    return converters[index];
}

bool code_page_is_available(const CodePage *page)
{
    return page == windows_1252 || converter_of(page);
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint32_t from_80h[] = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    _Static_assert(COUNT_OF(from_80h) == FIRST_LATIN_1 - FIRST_NON_ASCII + 1, "one for each byte");
    return byte < FIRST_LATIN_1 ? from_80h[byte - FIRST_NON_ASCII] : byte;
}

static CharacterUsage usage_of(const CodePage *page, uint32_t code, const uint8_t *bytes,
                               size_t size)
{
    const uint32_t *frequent = page->frequent_ideographs;
    if (!frequent || size != 2)
        return USAGE_RARE;
    if (code < FIRST_IDEOGRAPH) // such as kana, which only Japanese uses much
        return frequent == ideographs_japanese ? USAGE_FREQUENT : USAGE_RARE;
    if (character_index(frequent, code) >= 0)
        return USAGE_FREQUENT;
    unsigned own_code = (unsigned)bytes[0] << 8 | bytes[1];
    bool is_added_by_gbk = frequent == ideographs_simplified && bytes[1] < FIRST_GB2312_TRAIL_BYTE;
    if (own_code < page->common_ideographs[0] || own_code > page->common_ideographs[1])
        return USAGE_RARE;
    return is_added_by_gbk ? USAGE_RARE : USAGE_COMMON;
}

Character code_page_take(const CodePage *page, const char **at, const char *end)
{
    const char *start = *at;
    const uint8_t *bytes = (const uint8_t *)start;
    if (page == &code_page_utf8)
        return (Character){utf8_take(at)};
    if (bytes[0] < FIRST_NON_ASCII || page == windows_1252) {
        ++*at;
        return (Character){bytes[0] < FIRST_NON_ASCII ? bytes[0] : from_windows_1252(bytes[0])};
    }
    uint32_t code;
    size_t size = MIN((size_t)(end - start), LONGEST_CHARACTER);
    if (!converter_decode(converter_of(page), at, size, &code)) {
        ++*at;
        return (Character){UNKNOWN_CHARACTER};
    }
    return (Character){code, usage_of(page, code, bytes, (size_t)(*at - start))};
}

void code_page_convert(const CodePage *page, const char *bytes, size_t size, Text *out)
{
    for (const char *end = bytes + size; bytes < end;) {
        size_t ascii = 0;
        while (bytes + ascii < end && (uint8_t)bytes[ascii] < FIRST_NON_ASCII)
            ascii++;
        text_add_bytes(out, bytes, ascii);
        bytes += ascii;
        if (bytes < end)
            text_add_code_point(out, code_page_take(page, &bytes, end).code);
    }
}

char *code_page_to_utf8(const CodePage *page, const char *string)
{
    Text text = {0};
    code_page_convert(page, string, strlen(string), &text);
    return text_take(&text);
}

char *code_page_from_utf8(const CodePage *page, const char *string)
{
    return converter_encode(page->name, string);
}
