// Pictures as PNG files.
#pragma once

#include "base/error.h"
#include "image/picture.h"

// Reads any kind of PNG, and ignores its transparency.
bool png_load(const char *path, Picture *picture, Error *error);
bool png_save(const char *path, const Picture *picture, Error *error);
