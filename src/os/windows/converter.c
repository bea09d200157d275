#include "os/converter.h"

#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "base/alloc.h"
#include "base/text.h"
#include "os/windows/wide.h"

struct Converter {
    const char *name;
    UINT number;
};

static Converter converters[] = {
    {"CP1252", 1252},  {"CP932", 932},        {"CP949", 949},        {"GBK", 936},
    {"BIG5", 950},     {"EUC-JP", 20932},     {"CP1251", 1251},      {"CP866", 866},
    {"KOI8-U", 21866}, {"CP1250", 1250},      {"ISO-8859-2", 28592}, {"CP852", 852},
    {"CP437", 437},    {"CP850", 850},        {"CP1254", 1254},      {"CP1257", 1257},
    {"CP1253", 1253},  {"ISO-8859-8", 28598}, {"CP1256", 1256}};

Converter *converter_open(const char *code_page)
{
    for (size_t i = 0; i < COUNT_OF(converters); i++)
        if (strcmp(code_page, converters[i].name) == 0 && IsValidCodePage(converters[i].number))
            return &converters[i];
    return NULL;
}

bool converter_decode(Converter *converter, const char **at, size_t size, uint32_t *code)
{
    size_t length = IsDBCSLeadByteEx(converter->number, (BYTE) * *at) ? 2 : 1;
    wchar_t wide;
    if (length > size || MultiByteToWideChar(converter->number, MB_ERR_INVALID_CHARS, *at,
                                             (int)length, &wide, 1) != 1)
        return false;
    *at += length;
    *code = wide;
    return true;
}

char *converter_encode(const char *code_page, const char *string)
{
    const Converter *converter = converter_open(code_page);
    if (!converter)
        return NULL;
    wchar_t *wide = wide_from_utf8(string);
    size_t room = 2 * strlen(string) + 1;
    char *converted = alloc_zeroed(room);
    BOOL lacks_character = false;
    WideCharToMultiByte(converter->number, WC_NO_BEST_FIT_CHARS, wide, -1, converted, (int)room,
                        NULL, &lacks_character);
    free(wide);
    if (!lacks_character)
        return converted;
    free(converted);
    return NULL;
}
