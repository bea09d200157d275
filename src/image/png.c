#include "image/png.h"

#include <stb_image.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "os/file.h"

#define NOTE_KEYWORD "msxtest"

enum { FILE_SIZE_LIMIT = 64 << 20, SIDE_LIMIT = 8192 };

static bool decode(const FileData *file, Picture *picture, Error *error)
{
    int width = 0, height = 0, channels = 0;
    if (file_starts_with(file, GIT_LFS_MARK))
        return FAIL(error, "this is " GIT_LFS_ADVICE);
    if (!file_starts_with(file, "\x89PNG"))
        return FAIL(error, file->size ? "this is not a PNG file" : "the file is empty");
    if (stbi_info_from_memory(file->bytes, (int)file->size, &width, &height, &channels) &&
        MAX(width, height) > SIDE_LIMIT)
        return FAIL(error,
                    "the picture is %dx%d, which is over the limit of %d pixels for each side",
                    width, height, SIDE_LIMIT);
    uint8_t *rgb =
        stbi_load_from_memory(file->bytes, (int)file->size, &width, &height, &channels, 3);
    if (!rgb)
        return FAIL(error, "the PNG file is corrupt or cut short");
    *picture = picture_new(width, height);
    for (size_t i = 0, area = picture_area(picture); i < area; i++)
        picture->pixels[i] = (uint32_t)(rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2]);
    stbi_image_free(rgb);
    return true;
}

bool png_load(const char *path, Picture *picture, Error *error)
{
    FileData file;
    if (!file_read(path, FILE_SIZE_LIMIT, &file, error))
        return false;
    bool ok = decode(&file, picture, error);
    if (!ok)
        error_set(error, "%s: %s", path, error->text);
    free(file.bytes);
    return ok;
}

static void collect(void *encoded, void *bytes, int size)
{
    text_add_bytes(encoded, bytes, (size_t)size);
}

static void add_big_endian(Text *out, uint32_t number)
{
    uint8_t bytes[] = {number >> 24, number >> 16, number >> 8, number};
    text_add_bytes(out, bytes, sizeof bytes);
}

// Puts a text chunk before the chunk that ends the file.
static void insert_note(Text *encoded, const char *note)
{
    enum { END_CHUNK_SIZE = 12, TYPE_SIZE = 4 };
    static const char start[] = "tEXt" NOTE_KEYWORD;
    char end_chunk[END_CHUNK_SIZE];
    encoded->length -= END_CHUNK_SIZE;
    memcpy(end_chunk, encoded->bytes + encoded->length, END_CHUNK_SIZE);
    uint32_t size = (uint32_t)(sizeof start + strlen(note));
    add_big_endian(encoded, size - TYPE_SIZE);
    text_add_bytes(encoded, start, sizeof start);
    text_add(encoded, note);
    add_big_endian(encoded,
                   (uint32_t)crc32(0, (Bytef *)encoded->bytes + encoded->length - size, size));
    text_add_bytes(encoded, end_chunk, END_CHUNK_SIZE);
}

bool png_save_with_note(const char *path, const Picture *picture, const char *note, Error *error)
{
    uint8_t *rgb = picture_to_rgb(picture, 0);
    Text encoded = {0};
    stbi_write_force_png_filter = 0; // with so few colours, filters only cost time and size
    bool ok = stbi_write_png_to_func(collect, &encoded, picture->width, picture->height, 3, rgb, 0);
    if (ok && note)
        insert_note(&encoded, note);
    if (ok)
        ok = file_write(path, encoded.bytes, encoded.length, error);
    else
        error_set(error, "%s: there is not enough memory to encode the picture", path);
    text_free(&encoded);
    free(rgb);
    return ok;
}

bool png_save(const char *path, const Picture *picture, Error *error)
{
    return png_save_with_note(path, picture, NULL, error);
}

bool png_has_note(const char *path, const char *note)
{
    FileData file;
    Error unused;
    if (!file_read(path, FILE_SIZE_LIMIT, &file, &unused))
        return false;
    bool has_it = bytes_find(file.bytes, file.size, note, strlen(note));
    free(file.bytes);
    return has_it;
}
