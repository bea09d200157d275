// Copies a folder of the host, or of an archive, to a FAT12 volume. Links are never followed, so
// nothing from outside the folder is copied. Files whose names an MSX cannot have are ignored.
#pragma once

#include "base/sha1.h"
#include "formats/disk/fat.h"
#include "formats/media/media_file.h"

typedef struct {
    char *path;
    DosName name;
    bool is_folder;
    int64_t parent;       // the index of its folder in the listing, or -1 at the top
    const FileData *data; // of a file in an archive
} FolderItem;

typedef struct {
    FolderItem *items; // each after its parent
    size_t count;
    uint64_t bytes;
    Sha1 sum; // changes when a file does
} FolderListing;

// The caller frees the listing, also after a failure.
bool folder_list(const char *path, FolderListing *listing, Error *error);
// Lists the folder of the file's archive in which the file lies.
bool folder_list_archive(const MediaFile *file, FolderListing *listing, Error *error);
void folder_listing_free(FolderListing *listing);
// Makes a disk of 720 KB, or if that leaves little room, one of 32 MB.
bool folder_copy(const FolderListing *listing, Overlay **contents, size_t *size, Error *error);
