#include "formats/media/media.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "base/text.h"
#include "formats/disk/disk.h"
#include "formats/media/tape_file.h"
#include "formats/text/character.h"
#include "formats/text/text_file.h"
#include "os/path.h"

enum { LARGEST_BINARY = 0x10000 + 0x100, RECORD_SIZE = 128 };

// Offsets of the addresses in a BSAVE file, and of the INIT address in a cartridge.
enum { BINARY_START_AT = 1, BINARY_END_AT = 3, BINARY_ENTRY_AT = 5, CARTRIDGE_INIT_AT = 2 };

enum { MSX_PAGE = 0x4000, BASIC_RAM = 0x8000, SMALLEST_ROM = 0x2000 };

_Static_assert(BINARY_HEADER_SIZE == 1 + BINARY_ADDRESSES_SIZE, "the mark, then the addresses");

static const struct {
    const char *extension;
    MediaKind kind;
} extensions[] = {{".rom", MEDIA_CARTRIDGE},   {".mx1", MEDIA_CARTRIDGE}, {".mx2", MEDIA_CARTRIDGE},
                  {".com", MEDIA_DOS_PROGRAM}, {".dsk", MEDIA_DISK},      {".cas", MEDIA_TAPE},
                  {".bas", MEDIA_BASIC},       {".ldr", MEDIA_BASIC},     {".asc", MEDIA_BASIC},
                  {".bat", MEDIA_BATCH_FILE},  {".tsx", MEDIA_TAPE},      {".wav", MEDIA_TAPE}};

static MediaKind kind_by_name(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (path_has_extension(path, extensions[i].extension))
            return extensions[i].kind;
    return MEDIA_NONE;
}

bool media_is_named_as_basic(const char *path)
{
    return kind_by_name(path) == MEDIA_BASIC;
}

int media_screen_mode(const char *path)
{
    static const struct {
        const char *extension;
        int mode;
    } screens[] = {{".sc1", 1},  {".sc2", 2},  {".grp", 2},  {".sc3", 3},  {".sc4", 4},
                   {".sc5", 5},  {".ge5", 5},  {".sr5", 5},  {".sc6", 6},  {".sr6", 6},
                   {".sc7", 7},  {".ge7", 7},  {".sr7", 7},  {".sc8", 8},  {".sr8", 8},
                   {".s10", 10}, {".sca", 10}, {".s11", 11}, {".s12", 12}, {".scc", 12}};
    for (size_t i = 0; i < COUNT_OF(screens); i++)
        if (path_has_extension(path, screens[i].extension))
            return screens[i].mode;
    return -1;
}

// The size need not be exact. Tools often get the end address wrong by a byte, and old copiers pad
// a file to a whole record.
static bool is_binary(const FileData *file, MediaKind kind_of_name)
{
    if (file->size <= BINARY_HEADER_SIZE || file->size > LARGEST_BINARY ||
        file->bytes[0] != BINARY_MARK)
        return false;
    if (kind_of_name == MEDIA_NONE)
        return true;
    int64_t stated =
        get_le16(file->bytes + BINARY_END_AT) - get_le16(file->bytes + BINARY_START_AT) + 1;
    int64_t actual = (int64_t)file->size - BINARY_HEADER_SIZE;
    return stated > 0 && llabs(stated - actual) < RECORD_SIZE;
}

// A tokenised program begins with the address of its second line, which is a little after 8001h or
// C001h. A zero ends the first line.
static bool is_tokenised(const FileData *file)
{
    enum { LINK_AT = 1, FIRST_TOKEN_AT = 5, LONGEST_LINE = 0x200 };
    if (file->size <= FIRST_TOKEN_AT || file->bytes[0] != BASIC_MARK)
        return false;
    unsigned link = get_le16(file->bytes + LINK_AT);
    unsigned second_line = link % MSX_PAGE;
    return link >= BASIC_RAM && second_line > FIRST_TOKEN_AT &&
           second_line < MIN(file->size, LONGEST_LINE) && file->bytes[second_line - 1] == 0;
}

// Most lines begin with a number and then a statement.
static bool has_numbered_lines(const char *text)
{
    size_t numbered = 0, others = 0;
    for (text += strspn(text, " \t\r\n"); *text && *text != '\x1A';
         text += strspn(text, " \t\r\n")) {
        size_t digits = strspn(text, "0123456789");
        char next = text[digits + strspn(text + digits, " \t")];
        if (digits && (character_is_ascii_letter((uint8_t)next) || (next && strchr("?'_:", next))))
            numbered++;
        else if (!numbered)
            return false;
        else
            others++;
        text += strcspn(text, "\r\n\x1A");
    }
    return numbered > others;
}

static bool is_basic_text(const FileData *file)
{
    enum { LARGEST = 256 << 10 };
    if (file->size > LARGEST)
        return false;
    FileData text = file_copy(file);
    Error unused;
    bool is_one = text_file_tidy(&text, &unused);
    size_t length = strcspn((const char *)text.bytes, "\x1A");
    is_one = is_one && (length == text.size || text.bytes[length]) &&
             has_numbered_lines((const char *)text.bytes);
    free(text.bytes);
    return is_one;
}

MediaKind media_kind(const char *path, const FileData *file)
{
    MediaKind kind_of_name = kind_by_name(path);
    if (file->size < 3)
        return kind_of_name == MEDIA_NONE ? MEDIA_CARTRIDGE : kind_of_name;
    if (tape_file_is_one(file))
        return MEDIA_TAPE;
    if (memcmp(file->bytes, "AB", 2) == 0)
        return MEDIA_CARTRIDGE;
    if (disk_is_image(file->bytes, file->size))
        return MEDIA_DISK;
    if (is_binary(file, kind_of_name))
        return media_screen_mode(path) < 0 ? MEDIA_BINARY : MEDIA_SCREEN;
    if (is_tokenised(file))
        return MEDIA_BASIC;
    if (kind_of_name != MEDIA_NONE)
        return kind_of_name;
    if (is_basic_text(file))
        return MEDIA_BASIC;
    return media_screen_mode(path) < 0 ? MEDIA_CARTRIDGE : MEDIA_SCREEN;
}

// The byte-order mark of UTF-16 begins with the same byte as a tokenised program.
bool media_is_text(MediaKind kind, const FileData *file)
{
    if (kind != MEDIA_BASIC)
        return kind == MEDIA_BATCH_FILE;
    if (file_starts_with(file, "\xFF\xFE"))
        return !is_tokenised(file);
    return !file->size || file->bytes[0] != BASIC_MARK;
}

const char *media_kind_phrase(MediaKind kind)
{
    static const char *const phrases[] = {
        [MEDIA_CARTRIDGE] = "a cartridge",
        [MEDIA_DOS_PROGRAM] = "an MSX-DOS program",
        [MEDIA_BATCH_FILE] = "a batch file",
        [MEDIA_DISK] = "a disk image",
        [MEDIA_TAPE] = "a tape image",
        [MEDIA_BINARY] = "a BLOAD binary",
        [MEDIA_SCREEN] = "a screen file",
        [MEDIA_BASIC] = "a BASIC program",
        [MEDIA_NONE] = "no file",
    };
    _Static_assert(COUNT_OF(phrases) == MEDIA_NONE + 1, "each kind has a phrase");
    return phrases[kind];
}

// A .bin is often only data. It is a program if it is a binary that loads and starts in BASIC's
// RAM, or a cartridge that starts in page 1 or 2.
static bool is_startable_bin(const FileData *file)
{
    if (is_binary(file, MEDIA_BINARY))
        return get_le16(file->bytes + BINARY_START_AT) >= BASIC_RAM &&
               get_le16(file->bytes + BINARY_ENTRY_AT) >= BASIC_RAM;
    if (!file->size || file->size % SMALLEST_ROM != 0 || !file_starts_with(file, "AB"))
        return false;
    int page = get_le16(file->bytes + CARTRIDGE_INIT_AT) / MSX_PAGE;
    return page == 1 || page == 2;
}

bool media_is_program(const char *path, const FileData *file)
{
    MediaKind kind = kind_by_name(path);
    if (kind == MEDIA_DOS_PROGRAM)
        return !string_equals_nocase(path_name(path), "command.com") &&
               !string_equals_nocase(path_name(path), "command2.com");
    if (kind == MEDIA_TAPE) // most .wav and .tsx files in a project are music and TypeScript
        return path_has_extension(path, ".cas");
    if (kind == MEDIA_CARTRIDGE || kind == MEDIA_DISK)
        return true;
    return (!*path_extension(path) || path_has_extension(path, ".bin")) && is_startable_bin(file);
}
