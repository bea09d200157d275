// Zip and gzip archives, unpacked in memory.
#pragma once

#include "os/file.h"

enum { ARCHIVE_SIZE_LIMIT = 64 << 20, ARCHIVE_MOST_FILES = 4000 };

typedef struct {
    char *name; // with its folders, and / between them
    FileData data;
    char *stored_name; // the same before decoding from the zip's code page; NULL in a gzip
} ArchiveFile;

typedef struct {
    ArchiveFile *files; // sorted by name; without folders, hidden files and macOS's metadata
    size_t count;
    bool names_are_guessed; // the code page of some names is not known for sure
} Archive;

// Whether the file begins like a zip or a gzip.
bool archive_is_one(const FileData *file);
bool archive_is_gzip(const FileData *file);
// Returns false if the gzip is damaged. It stops soon after ARCHIVE_SIZE_LIMIT bytes. Free
// `unpacked` after a failure too.
bool archive_gunzip(const FileData *packed, FileData *unpacked);
// The only file of a gzip gets the name `name`, without ".gz". Free the archive after a failure
// too.
bool archive_unpack(const FileData *packed, const char *name, Archive *archive, Error *error);
void archive_free(Archive *archive);
