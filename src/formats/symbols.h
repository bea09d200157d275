// The names that an assembler or linker gave to addresses.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    char *name;
    uint16_t address;
} Symbol;

typedef struct {
    Symbol *items; // sorted by name, case aside
    size_t count;
    char *path; // NULL while none are loaded
} Symbols;

// Reads lines of the forms "name: equ 4010h" and "DEF name 0x4010". A file with none is an error.
bool symbols_load(const char *path, Symbols *symbols, Error *error);
// The symbol file that has the program's name, or NULL. The caller frees it.
char *symbols_file_beside(const char *program_path);
void symbols_free(Symbols *symbols);

// The address of "name", "name+2", "name-0x10" or a number as assemblers write them.
bool symbols_resolve(const Symbols *symbols, const char *expression, uint16_t *address,
                     Error *error);
// The last symbol at or shortly before the address, or NULL.
const Symbol *symbols_before(const Symbols *symbols, uint16_t address);
