// What one process tells another that runs the same executable.
//
// Each function writes its value to a message that is being built, and reads it from a message that
// was received. So one piece of code describes both directions. A struct is passed as its bytes,
// and then each of its pointers is passed by the function for what it points to.
#pragma once

#include "base/text.h"

// `Message message = {0}` is an empty message to write to. All that is read from a message belongs
// to that message, and lasts until message_free.
typedef struct {
    Text bytes;
    bool is_received;
    size_t position;   // of the next byte to read
    StringList arrays; // owns the arrays that were read
} Message;

void message_bytes(Message *message, void *bytes, size_t size);
#define MESSAGE_VALUE(message, value) message_bytes((message), &(value), sizeof(value))

// The string may be NULL.
void message_string(Message *message, const char **string);
void message_mutable_string(Message *message, char **string);
void message_string_list(Message *message, StringList *list);

// Returns `items` when it writes, and a new array when it reads.
void *message_items(Message *message, void *items, size_t size);
#define MESSAGE_ARRAY(message, items, count)                                                       \
    (MESSAGE_VALUE(message, count),                                                                \
     (items) = message_items((message), (items), (count) * sizeof(__typeof__(*(items)))))

bool message_has_more(const Message *message);
void message_free(Message *message);
