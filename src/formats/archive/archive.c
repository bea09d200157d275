#include "formats/archive/archive.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "base/text.h"
#include "formats/archive/zip_names.h"
#include "os/path.h"

#define DAMAGED "the archive is damaged or cut short. Download or copy the archive again"
#define TOO_LARGE "the archive unpacks to more than the limit of %d MB"

bool archive_is_gzip(const FileData *file)
{
    return file_starts_with(file, "\x1F\x8B\x08");
}

bool archive_is_one(const FileData *file)
{
    return archive_is_gzip(file) || file_starts_with(file, "PK\x03\x04") ||
           file_starts_with(file, "PK\x05\x06") || file_starts_with(file, "PK\x06\x06") ||
           file_starts_with(file, "PK\x07\x08") || file_starts_with(file, "PK00PK");
}

static int inflate_all(z_stream *stream, Text *out)
{
    int status = Z_OK;
    while (status == Z_OK && out->length <= ARCHIVE_SIZE_LIMIT) {
        uint8_t part[1 << 16];
        stream->next_out = part;
        stream->avail_out = sizeof part;
        status = inflate(stream, Z_NO_FLUSH);
        text_add_bytes(out, part, sizeof part - stream->avail_out);
        if (status == Z_STREAM_END &&
            archive_is_gzip(&(FileData){stream->next_in, stream->avail_in}))
            status = inflateReset(stream); // another gzip member follows
    }
    stream->next_out = NULL;
    return status;
}

static char *name_in_gzip(const char *name)
{
    return path_has_extension(name, ".gz") ? path_without_extension(name) : alloc_string(name);
}

bool archive_gunzip(const FileData *packed, FileData *unpacked)
{
    enum { WITH_GZIP_HEADER = 16 };
    z_stream stream = {.next_in = packed->bytes, .avail_in = (uInt)packed->size};
    Text out = {0};
    int status = Z_MEM_ERROR;
    if (inflateInit2(&stream, MAX_WBITS + WITH_GZIP_HEADER) == Z_OK)
        status = inflate_all(&stream, &out);
    inflateEnd(&stream);
    size_t size = out.length;
    *unpacked = (FileData){(uint8_t *)text_take(&out), size};
    return status == Z_STREAM_END;
}

static bool unpack_gzip(const FileData *packed, const char *name, Archive *archive, Error *error)
{
    FileData data;
    bool is_whole = archive_gunzip(packed, &data);
    *APPEND(archive->files, archive->count) = (ArchiveFile){name_in_gzip(name), data};
    if (data.size > ARCHIVE_SIZE_LIMIT)
        return FAIL(error, TOO_LARGE, ARCHIVE_SIZE_LIMIT >> 20);
    if (!is_whole)
        return FAIL(error, DAMAGED);
    return true;
}

// Hidden files, folders and macOS's metadata are ignored.
static bool is_ignored(const char *name)
{
    return *path_name(name) == '.' || !*path_name(name) || strstr(name, "__MACOSX/");
}

static bool add_file(const ZipEntry *entry, char *name, size_t *room, Archive *archive,
                     Error *error)
{
    ArchiveFile *file = APPEND(archive->files, archive->count);
    *file = (ArchiveFile){name, .stored_name = zip_name_as_stored(entry)};
    if (entry->is_encrypted)
        return FAIL(error, "%s needs a password. Unpack the archive first", name);
    if (!zip_can_unpack(entry))
        return FAIL(
            error,
            "%s is packed with a method that msxtest does not support. Unpack the archive first",
            name);
    if (entry->size > *room)
        return FAIL(error, TOO_LARGE, ARCHIVE_SIZE_LIMIT >> 20);
    *room -= entry->size;
    if (!zip_unpack(entry, &file->data))
        return FAIL(error, DAMAGED);
    return true;
}

static bool add_files(const Zip *zip, Archive *archive, Error *error)
{
    size_t room = ARCHIVE_SIZE_LIMIT;
    EncodingGuess guess = zip_guess_encoding(zip);
    archive->names_are_guessed = guess.certainty != ENCODING_SURE;
    for (size_t i = 0; i < zip->count; i++) {
        char *name = zip_name(&zip->entries[i], guess);
        if (is_ignored(name))
            free(name);
        else if (!add_file(&zip->entries[i], name, &room, archive, error))
            return false;
    }
    return true;
}

static bool unpack_zip(const FileData *packed, Archive *archive, Error *error)
{
    Zip zip;
    ZipStatus status = zip_open(packed, ARCHIVE_MOST_FILES, &zip);
    bool ok = false;
    if (status == ZIP_DAMAGED)
        error_set(error, DAMAGED);
    else if (status == ZIP_SPLIT)
        error_set(error, "this is one part of a split archive. Unpack the archive first");
    else if (status == ZIP_TOO_MANY_FILES)
        error_set(error, "the archive has more files than the limit of %d", ARCHIVE_MOST_FILES);
    else if (!zip.count)
        error_set(error, "the archive is empty");
    else
        ok = add_files(&zip, archive, error);
    zip_close(&zip);
    return ok;
}

static int compare_names(const void *a, const void *b)
{
    const char *first = ((const ArchiveFile *)a)->name, *second = ((const ArchiveFile *)b)->name;
    int order = string_compare_nocase(first, second);
    return order ? order : strcmp(first, second);
}

bool archive_unpack(const FileData *packed, const char *name, Archive *archive, Error *error)
{
    *archive = (Archive){0};
    if (archive_is_gzip(packed))
        return unpack_gzip(packed, name, archive, error);
    bool ok = unpack_zip(packed, archive, error);
    sort_stable(archive->files, archive->count, sizeof *archive->files, compare_names);
    return ok;
}

void archive_free(Archive *archive)
{
    for (size_t i = 0; i < archive->count; i++) {
        free(archive->files[i].name);
        free(archive->files[i].stored_name);
        free(archive->files[i].data.bytes);
    }
    free(archive->files);
    *archive = (Archive){0};
}
