#include "runner/message.h"

#include <assert.h>
#include <string.h>

#include "base/alloc.h"

static char *take(Message *message, size_t size)
{
    assert(size <= message->bytes.length - message->position);
    char *bytes = message->bytes.bytes + message->position;
    message->position += size;
    return bytes;
}

void message_bytes(Message *message, void *bytes, size_t size)
{
    if (!size)
        return;
    if (message->is_received)
        memcpy(bytes, take(message, size), size);
    else
        text_add_bytes(&message->bytes, bytes, size);
}

// The size includes the NUL, so that size 0 can stand for NULL.
static void write_string(Message *message, const char *string)
{
    size_t size = string ? strlen(string) + 1 : 0;
    MESSAGE_VALUE(message, size);
    if (string)
        text_add_bytes(&message->bytes, string, size);
}

static char *read_string(Message *message)
{
    size_t size = 0;
    MESSAGE_VALUE(message, size);
    return size ? take(message, size) : NULL;
}

void message_string(Message *message, const char **string)
{
    if (message->is_received)
        *string = read_string(message);
    else
        write_string(message, *string);
}

void message_mutable_string(Message *message, char **string)
{
    if (message->is_received)
        *string = read_string(message);
    else
        write_string(message, *string);
}

void message_string_list(Message *message, StringList *list)
{
    MESSAGE_ARRAY(message, list->items, list->count);
    for (size_t i = 0; i < list->count; i++)
        message_mutable_string(message, &list->items[i]);
}

void *message_items(Message *message, void *items, size_t size)
{
    if (message->is_received)
        items = size ? string_list_add(&message->arrays, alloc_bytes(size)) : NULL;
    message_bytes(message, items, size);
    return items;
}

bool message_has_more(const Message *message)
{
    return message->position < message->bytes.length;
}

void message_free(Message *message)
{
    text_free(&message->bytes);
    string_list_free(&message->arrays);
    *message = (Message){0};
}
