#include "formats/replay/xml.h"

#include <expat.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "formats/archive/archive.h"
#include "os/file.h"

// The newest Expat deprecates XML_GetCurrentLineNumber for a function that older ones lack.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

// A key that is pressed and released takes about 20 elements.
enum { MOST_ELEMENTS = 1000000 };

typedef struct {
    XmlNode *open;
    size_t count;
} Tree;

static void open_element(void *context, const char *name, const char **attributes)
{
    Tree *tree = context;
    XmlNode *parent = tree->open, *node = alloc_bytes(sizeof *node);
    tree->count++;
    *node = (XmlNode){alloc_string(name), .parent = parent};
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, "type") == 0)
            node->type = alloc_string(attributes[1]);
    if (parent->last_child)
        parent->last_child->next = node;
    else
        parent->child = node;
    parent->last_child = node;
    tree->open = node;
}

static void close_element(void *context, const char *name)
{
    XmlNode **open = &((Tree *)context)->open;
    (void)name;
    if ((*open)->child)
        text_free(&(*open)->text);
    *open = (*open)->parent;
}

static void add_text(void *context, const char *text, int length)
{
    text_add_bytes(&((Tree *)context)->open->text, text, (size_t)length);
}

// It works in parts, so that the number of elements is checked in time.
static bool parse(const FileData *file, bool is_whole, XML_Parser parser, const Tree *tree,
                  Error *error)
{
    enum { PART_SIZE = 1 << 16 };
    size_t at = 0;
    do {
        const char *part = (const char *)file->bytes + at;
        size_t size = MIN(file->size - at, PART_SIZE);
        at += size;
        if (XML_Parse(parser, part, (int)size, is_whole && at == file->size) != XML_STATUS_OK)
            return FAIL(error, "the file is not valid XML (line %" PRIu64 ": %s)",
                        (uint64_t)XML_GetCurrentLineNumber(parser),
                        XML_ErrorString(XML_GetErrorCode(parser)));
        if (tree->count > MOST_ELEMENTS)
            return FAIL(error, "the file has more XML elements than the limit of %d",
                        MOST_ELEMENTS);
    } while (at < file->size);
    return true;
}

// A file that is too large is parsed up to the limit, so the error is the first one in the file.
static bool unpack_and_parse(const FileData *file, XML_Parser parser, const Tree *tree,
                             Error *error)
{
    if (!archive_is_gzip(file))
        return parse(file, true, parser, tree, error);
    FileData unpacked;
    bool is_whole = archive_gunzip(file, &unpacked);
    bool ok = false;
    if (unpacked.size > ARCHIVE_SIZE_LIMIT) {
        if (parse(&unpacked, false, parser, tree, error))
            error_set(error, "the file unpacks to more than the limit of %d MB",
                      ARCHIVE_SIZE_LIMIT >> 20);
    } else if (!is_whole) {
        error_set(error, "the file is not valid XML, because it is damaged or cut short");
    } else {
        ok = parse(&unpacked, true, parser, tree, error);
    }
    free(unpacked.bytes);
    return ok;
}

XmlNode *xml_load(const char *path, const char *advice, Error *error)
{
    FileData file;
    if (!file_read(path, ARCHIVE_SIZE_LIMIT, &file, error))
        return NULL;
    XmlNode *top = alloc_zeroed(sizeof *top);
    Tree tree = {top};
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetUserData(parser, &tree);
    XML_SetElementHandler(parser, open_element, close_element);
    XML_SetCharacterDataHandler(parser, add_text);
    bool ok = unpack_and_parse(&file, parser, &tree, error);
    XML_ParserFree(parser);
    free(file.bytes);
    if (!ok) {
        error_set(error, "%s: %s. %s", path, error->text, advice);
        xml_free(top);
        return NULL;
    }
    return top;
}

// A file can be nested to any depth, so this does not recurse. It moves each node's children into
// the list of nodes that are still to be freed.
void xml_free(XmlNode *top)
{
    XmlNode *node = top;
    while (node) {
        XmlNode *next = node->next;
        if (node->child) {
            node->last_child->next = next;
            next = node->child;
        }
        free(node->name);
        free(node->type);
        text_free(&node->text);
        free(node);
        node = next;
    }
}

const XmlNode *xml_first_child(const XmlNode *node)
{
    return node ? node->child : NULL;
}

const XmlNode *xml_find(const XmlNode *node, const char *path)
{
    while (node && *path) {
        size_t length = strcspn(path, "/");
        node = node->child;
        while (node && (strncmp(node->name, path, length) != 0 || node->name[length]))
            node = node->next;
        path += length;
        if (*path == '/')
            path++;
    }
    return node;
}

const char *xml_text(const XmlNode *node, const char *path)
{
    node = xml_find(node, path);
    return node ? text_view(&node->text) : "";
}

const XmlNode *xml_next_within(const XmlNode *node, const XmlNode *top)
{
    if (node->child)
        return node->child;
    while (node != top && !node->next)
        node = node->parent;
    return node == top ? NULL : node->next;
}
