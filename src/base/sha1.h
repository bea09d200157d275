// SHA-1, the name by which MSX software databases know a file.
#pragma once

#include <stddef.h>

typedef struct {
    char hex[41];
} Sha1;

Sha1 sha1_of(const void *bytes, size_t size);
