// Pictures as PNG files.
#pragma once

#include "base/error.h"
#include "image/picture.h"

// Reads any kind of PNG, and ignores its transparency.
bool png_load(const char *path, Picture *picture, Error *error);
bool png_save(const char *path, const Picture *picture, Error *error);
// The note is kept as text in the file, where it does not change the picture. It may be NULL.
bool png_save_with_note(const char *path, const Picture *picture, const char *note, Error *error);
bool png_has_note(const char *path, const char *note);
