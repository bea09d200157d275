#include "formats/disk/disk_folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "os/file.h"
#include "os/path.h"

enum {
    LARGE_SECTORS = 65280,
    LARGE_SIZE = LARGE_SECTORS * SECTOR_SIZE,
    MOST_ITEMS = 4000,
    // A 720 KB disk is used only if it leaves the program this much room.
    LEAST_FREE_BYTES = 64 << 10,
    LEAST_FREE_ROOT_ENTRIES = 16,
    NO_PARENT = -1
};

// The host's times would make runs differ, so every file has the date 2000-01-01.
enum { FILE_DATE = (2000 - 1980) << 9 | 1 << 5 | 1 };

#define TOO_LARGE                                                                                  \
    "its files do not fit on an MSX disk (at most 32 MB and 4000 files, with 512 in the root "     \
    "folder)"

// Names that differ only in case become neighbours, so that a clash is easy to find.
static int compare_names(const void *a, const void *b)
{
    const char *first = *(char *const *)a, *second = *(char *const *)b;
    int order = string_compare_nocase(first, second);
    return order ? order : strcmp(first, second);
}

static bool fail_for_clash(const FolderItem *first, const FolderItem *second, Error *error)
{
    return FAIL(error, "%s and %s would have the same name on an MSX", first->path, second->path);
}

static bool have_same_name(const FolderItem *a, const FolderItem *b)
{
    return a->parent == b->parent && dos_name_matches(a->name, b->name);
}

// Takes over the item's path. `facts` gets all that the listing's sum depends on.
static bool add_item(FolderListing *listing, FolderItem item, Text *facts, Error *error)
{
    FileInfo info = file_info_no_follow(item.path);
    if (info.kind != FILE_IS_PLAIN && info.kind != FILE_IS_FOLDER) {
        free(item.path);
        return true;
    }
    item.is_folder = info.kind == FILE_IS_FOLDER;
    FolderItem *added = APPEND(listing->items, listing->count);
    *added = item;
    text_addf(facts, "%s\n", item.path);
    if (!item.is_folder) {
        listing->bytes += info.size;
        text_addf(facts, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", info.size, info.identity,
                  info.changed_at);
    }
    if (listing->count > 1 && have_same_name(added - 1, added))
        return fail_for_clash(added - 1, added, error);
    if (listing->count > MOST_ITEMS || listing->bytes > LARGE_SIZE)
        return FAIL(error, TOO_LARGE);
    return true;
}

static bool add_children(FolderListing *listing, const char *path, int64_t parent, Text *facts,
                         Error *error)
{
    StringList names = {0};
    if (!file_list_folder(path, &names))
        return FAIL(error, "%s: %s", path, file_failure_reason());
    sort_stable(names.items, names.count, sizeof *names.items, compare_names);
    bool ok = true;
    for (size_t i = 0; ok && i < names.count; i++) {
        FolderItem item = {.parent = parent};
        if (!dos_name_from_host(names.items[i], &item.name))
            continue;
        item.path = path_join(path, names.items[i]);
        ok = add_item(listing, item, facts, error);
    }
    string_list_free(&names);
    return ok;
}

bool folder_list(const char *path, FolderListing *listing, Error *error)
{
    Text facts = {0};
    *listing = (FolderListing){0};
    text_addf(&facts, "%s\n", path);
    bool ok = add_children(listing, path, NO_PARENT, &facts, error);
    for (size_t i = 0; ok && i < listing->count; i++)
        if (listing->items[i].is_folder)
            ok = add_children(listing, listing->items[i].path, (int64_t)i, &facts, error);
    if (!ok)
        text_add(&facts, error->text);
    listing->sum = sha1_of(facts.bytes, facts.length);
    text_free(&facts);
    return ok;
}

// An archive need not have entries for its folders, so each folder is added when a path first
// names it.
static bool add_from_archive(FolderListing *listing, const char *path, int64_t parent,
                             const FileData *data, Error *error)
{
    size_t length = strcspn(path, "/");
    FolderItem item = {string_format("%.*s", (int)length, path), .is_folder = path[length],
                       .parent = parent, .data = data};
    if (!dos_name_from_host(item.path, &item.name)) {
        free(item.path);
        return true;
    }
    size_t at = (size_t)(parent + 1);
    while (at < listing->count && !have_same_name(&listing->items[at], &item))
        at++;
    if (at == listing->count) {
        *APPEND(listing->items, listing->count) = item;
    } else if (item.is_folder && listing->items[at].is_folder) {
        free(item.path);
    } else {
        fail_for_clash(&listing->items[at], &item, error);
        free(item.path);
        return false;
    }
    if (listing->count > MOST_ITEMS)
        return FAIL(error, TOO_LARGE);
    if (!item.is_folder)
        return true;
    return add_from_archive(listing, path + length + 1, (int64_t)at, data, error);
}

bool folder_list_archive(const MediaFile *file, FolderListing *listing, Error *error)
{
    int start = (int)(path_name(file->name) - file->name);
    char *facts = string_format("%s %.*s", file->archive_sum.hex, start, file->name);
    *listing = (FolderListing){.sum = sha1_of(facts, strlen(facts))};
    free(facts);
    bool ok = true;
    for (const ArchiveFile *other = file->archive.files;
         ok && other < file->archive.files + file->archive.count; other++)
        if (strncmp(other->name, file->name, (size_t)start) == 0)
            ok = add_from_archive(listing, other->name + start, NO_PARENT, &other->data, error);
    return ok;
}

void folder_listing_free(FolderListing *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        free(listing->items[i].path);
    free(listing->items);
}

static bool copy_item(const Volume *volume, const FolderItem *item, FatEntry *entry, Error *error)
{
    FileData file = {0};
    if (!item->is_folder) {
        if (item->data)
            file = file_copy(item->data);
        else if (!file_read(item->path, LARGE_SIZE, &file, error))
            return false;
    }
    bool fits = fat_add(volume, entry);
    if (fits && !item->is_folder)
        fits = fat_write(volume, entry, 0, file.bytes, file.size);
    free(file.bytes);
    if (!fits)
        return FAIL(error, TOO_LARGE);
    return true;
}

static bool copy_all(const FolderListing *listing, Geometry geometry, Volume *volume, Error *error)
{
    uint16_t *clusters = alloc_zeroed((listing->count + 1) * sizeof *clusters);
    overlay_release(*volume->changes);
    *volume->changes = NULL;
    volume->size = (size_t)geometry.sectors * SECTOR_SIZE;
    volume_format(volume, geometry);
    bool ok = true;
    for (size_t i = 0; ok && i < listing->count; i++) {
        const FolderItem *item = &listing->items[i];
        FatEntry entry = {item->name, item->is_folder ? FAT_FOLDER : FAT_ARCHIVE, .date = FILE_DATE,
                          .location.folder =
                              item->parent == NO_PARENT ? FAT_ROOT : clusters[item->parent]};
        ok = copy_item(volume, item, &entry, error);
        clusters[i] = entry.cluster;
    }
    free(clusters);
    return ok;
}

static bool has_room(const Volume *volume)
{
    if (fat_free_clusters(volume) * fat_cluster_size(volume) < LEAST_FREE_BYTES)
        return false;
    // The root folder was filled from its start, so all entries after a free one are free too.
    FatLocation location = {FAT_ROOT,
                            (uint16_t)(volume->geometry.root_entries - LEAST_FREE_ROOT_ENTRIES)};
    FatEntry unused;
    return !fat_entry_at(volume, location, &unused);
}

bool folder_copy(const FolderListing *listing, Overlay **contents, size_t *size, Error *error)
{
    Volume volume = {.changes = contents};
    bool ok = copy_all(listing, geometry_of_media(MEDIA_720K), &volume, error);
    if (!ok || !has_room(&volume))
        ok = copy_all(listing, geometry_of_size(LARGE_SECTORS), &volume, error);
    *size = volume.size;
    return ok;
}
