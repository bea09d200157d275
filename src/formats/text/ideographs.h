// About 600 frequent ideographs of each script: the 520 that occur most in the translated messages
// of Debian's programs, and those of some words that are usual in games.
#pragma once

#include <stdint.h>

extern const uint32_t ideographs_japanese[], ideographs_simplified[], ideographs_traditional[];
