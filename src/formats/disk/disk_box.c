#include "formats/disk/disk_box.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/path.h"

void disk_box_add(DiskBox *box, const char *path, Disk *disk)
{
    disk->references++;
    *APPEND(box->items, box->count) = (BoxedDisk){path_absolute(path), disk};
}

static bool has_same_contents(const Disk *a, const Disk *b)
{
    if (!a->bytes || !b->bytes)
        return strcmp(a->source.hex, b->source.hex) == 0;
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

// Gives `count` if the disk is not in the box.
static size_t find(const DiskBox *box, const char *path, const Disk *disk)
{
    char *absolute = path_absolute(path);
    size_t index = 0;
    while (index < box->count && (!path_equals(box->items[index].path, absolute) ||
                                  !has_same_contents(box->items[index].disk, disk)))
        index++;
    free(absolute);
    return index;
}

bool disk_box_open(DiskBox *box, const char *path, uint16_t *number, Error *error)
{
    Disk *disk = disk_open(path, error);
    if (!disk)
        return false;
    size_t index = find(box, path, disk);
    if (index == box->count)
        disk_box_add(box, path, disk);
    disk_release(disk);
    if (index > UINT16_MAX)
        return FAIL(error, "%s: too many different disks have been inserted. Use fewer", path);
    *number = (uint16_t)index;
    return true;
}

void disk_box_free(DiskBox *box)
{
    for (size_t i = 0; i < box->count; i++) {
        free(box->items[i].path);
        disk_release(box->items[i].disk);
    }
    free(box->items);
    *box = (DiskBox){0};
}
