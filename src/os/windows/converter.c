// Windows's tables, corrected to give what iconv gives on Linux. Windows maps many undefined codes
// to control or private characters. That would change which code page msxtest detects in a file.
#include "os/converter.h"

#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "base/alloc.h"
#include "base/text.h"

enum { SHIFT_JIS = 932, BIG5 = 950, EUC_JP = 20932, KOI8_U = 21866 };
enum { ISO_8859_2 = 28592, ISO_8859_8 = 28598 };

enum {
    FIRST_CONTROL = 0x80,
    LAST_CONTROL = 0x9F,
    FIRST_PRIVATE = 0xE000,
    LAST_PRIVATE = 0xF8FF,
    // iconv has these private characters too.
    LAST_PRIVATE_OF_SHIFT_JIS = 0xE757,
    FIRST_PRIVATE_OF_BIG5 = 0xF6B1,
    LAST_PRIVATE_OF_BIG5 = 0xF848,
    LAST_IN_ONE_UNIT = 0xFFFF, // of UTF-16; no code page here has a later character
    LONGEST_CHARACTER = 3,     // in bytes
};

// EUC-JP has 8Fh and two high bytes for a character of JIS X 0212. Windows leaves out 8Fh, and
// clears the top bit of the last byte.
enum { EUC_KANA_SHIFT = 0x8E, EUC_SUPPLEMENT_SHIFT = 0x8F, EUC_FIRST_BYTE = 0xA1, TOP_BIT = 0x80 };

struct Converter {
    const char *name;
    UINT number;
};

static const Converter converters[] = {{"CP437", 437},
                                       {"CP850", 850},
                                       {"CP852", 852},
                                       {"CP866", 866},
                                       {"CP932", SHIFT_JIS},
                                       {"CP949", 949},
                                       {"CP1250", 1250},
                                       {"CP1251", 1251},
                                       {"CP1252", 1252},
                                       {"CP1253", 1253},
                                       {"CP1254", 1254},
                                       {"CP1256", 1256},
                                       {"CP1257", 1257},
                                       {"GBK", 936},
                                       {"BIG5", BIG5},
                                       {"EUC-JP", EUC_JP},
                                       {"KOI8-U", KOI8_U},
                                       {"ISO-8859-2", ISO_8859_2},
                                       {"ISO-8859-8", ISO_8859_8}};

typedef struct {
    UINT page;
    uint32_t code;
    const char *bytes;
} Correction;

static const Correction corrections[] = {
    {KOI8_U, 0x255D, "\xAE"},     {KOI8_U, 0x256C, "\xBE"},        {ISO_8859_8, 0xAF, "\xAF"},
    {ISO_8859_8, 0x200E, "\xFD"}, {ISO_8859_8, 0x200F, "\xFE"},    {BIG5, 0x2550, "\xA2\xA4"},
    {BIG5, 0x255E, "\xA2\xA5"},   {BIG5, 0x256A, "\xA2\xA6"},      {BIG5, 0x2561, "\xA2\xA7"},
    {BIG5, 0x80, "\x80"},         {EUC_JP, 0xFF5E, "\x8F\xA2\xB7"}};

// These characters are written as a similar one, so the bytes are read back as that other one.
static const Correction substitutes[] = {{SHIFT_JIS, 0xA2, "\x81\x91"},
                                         {SHIFT_JIS, 0xA3, "\x81\x92"},
                                         {SHIFT_JIS, 0xA5, "\\"},
                                         {SHIFT_JIS, 0xAC, "\x81\xCA"},
                                         {SHIFT_JIS, 0x2014, "\x81\x5C"},
                                         {SHIFT_JIS, 0x2016, "\x81\x61"},
                                         {SHIFT_JIS, 0x203E, "~"},
                                         {SHIFT_JIS, 0x2212, "\x81\x7C"},
                                         {SHIFT_JIS, 0x301C, "\x81\x60"},
                                         {EUC_JP, 0xA5, "\\"},
                                         {EUC_JP, 0x203E, "~"}};

Converter *converter_open(const char *code_page)
{
    for (size_t i = 0; i < COUNT_OF(converters); i++)
        if (strcmp(code_page, converters[i].name) == 0 && IsValidCodePage(converters[i].number))
            return (Converter *)&converters[i];
    return NULL;
}

static bool is_control(uint32_t code)
{
    return code >= FIRST_CONTROL && code <= LAST_CONTROL;
}

static bool is_defined(UINT page, uint32_t code)
{
    if (is_control(code))
        return page == ISO_8859_2 || page == ISO_8859_8;
    if (page == SHIFT_JIS && code <= LAST_PRIVATE_OF_SHIFT_JIS)
        return true;
    if (page == BIG5 && code >= FIRST_PRIVATE_OF_BIG5 && code <= LAST_PRIVATE_OF_BIG5)
        return true;
    return code < FIRST_PRIVATE || code > LAST_PRIVATE;
}

static bool ask_windows(UINT page, const uint8_t *bytes, int length, uint32_t *code)
{
    wchar_t unit;
    if (MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, (const char *)bytes, length, &unit, 1) != 1)
        return false;
    *code = unit;
    return is_defined(page, unit);
}

// The decoders return the length of the character in bytes, or 0 if there is none.
static size_t decode_euc_jp(const uint8_t *bytes, size_t size, uint32_t *code)
{
    if (bytes[0] == EUC_SUPPLEMENT_SHIFT) {
        if (size < LONGEST_CHARACTER || bytes[1] < EUC_FIRST_BYTE || bytes[2] < EUC_FIRST_BYTE)
            return 0;
        const uint8_t pair[] = {bytes[1], (uint8_t)(bytes[2] & ~TOP_BIT)};
        return ask_windows(EUC_JP, pair, sizeof pair, code) ? LONGEST_CHARACTER : 0;
    }
    if (bytes[0] <= LAST_CONTROL && bytes[0] != EUC_KANA_SHIFT) {
        *code = bytes[0];
        return 1;
    }
    return size >= 2 && bytes[1] >= EUC_FIRST_BYTE && ask_windows(EUC_JP, bytes, 2, code) ? 2 : 0;
}

static size_t decode(UINT page, const char *text, size_t size, uint32_t *code)
{
    for (size_t i = 0; i < COUNT_OF(corrections); i++) {
        const Correction *known = &corrections[i];
        size_t length = known->page == page ? strlen(known->bytes) : 0;
        if (length && length <= size && memcmp(text, known->bytes, length) == 0) {
            *code = known->code;
            return length;
        }
    }
    const uint8_t *bytes = (const uint8_t *)text;
    if (page == EUC_JP)
        return decode_euc_jp(bytes, size, code);
    size_t length = IsDBCSLeadByteEx(page, bytes[0]) ? 2 : 1;
    return length <= size && ask_windows(page, bytes, (int)length, code) ? length : 0;
}

bool converter_decode(Converter *converter, const char **at, size_t size, uint32_t *code)
{
    size_t length = size ? decode(converter->number, *at, size, code) : 0;
    *at += length;
    return length > 0;
}

static const char *find_bytes(const Correction *table, size_t count, UINT page, uint32_t code)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].page == page && table[i].code == code)
            return table[i].bytes;
    return NULL;
}

// Windows may give the bytes of a similar character, so the result is read back.
static bool encode(UINT page, uint32_t code, Text *out)
{
    const char *known = find_bytes(corrections, COUNT_OF(corrections), page, code);
    if (!known)
        known = find_bytes(substitutes, COUNT_OF(substitutes), page, code);
    if (known) {
        text_add(out, known);
        return true;
    }
    char bytes[LONGEST_CHARACTER] = {(char)code};
    size_t length = 1;
    if (page != EUC_JP || !is_control(code))
        length = (size_t)WideCharToMultiByte(page, 0, &(wchar_t){(wchar_t)code}, 1, bytes, 2, NULL,
                                             NULL);
    if (page == EUC_JP && length == 2 && !(bytes[1] & TOP_BIT)) {
        memcpy(bytes, (char[]){(char)EUC_SUPPLEMENT_SHIFT, bytes[0], (char)(bytes[1] | TOP_BIT)},
               sizeof bytes);
        length = sizeof bytes;
    }
    text_add_bytes(out, bytes, length);
    uint32_t read_back = 0;
    return length && decode(page, bytes, length, &read_back) == length && read_back == code;
}

char *converter_encode(const char *code_page, const char *string)
{
    const Converter *converter = converter_open(code_page);
    Text encoded = {0};
    bool ok = converter != NULL;
    while (ok && *string) {
        uint32_t code = utf8_take(&string);
        ok = code <= LAST_IN_ONE_UNIT && encode(converter->number, code, &encoded);
    }
    if (ok)
        return text_take(&encoded);
    text_free(&encoded);
    return NULL;
}
