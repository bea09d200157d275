// Warns about a golden that has just been written, if it tests next to nothing.
#pragma once

#include "golden/golden.h"

PRINTF_LIKE(2, 3) void golden_warn(const GoldenStore *store, const char *format, ...);
void golden_warn_of_picture(const GoldenStore *store, const PictureCheck *check, const char *path);
void golden_warn_of_text(const GoldenStore *store, const TextCheck *check, const char *path);
