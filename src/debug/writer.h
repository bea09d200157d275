// Names the code that made a write, and the part of the program that called that code.
#pragma once

#include "debug/write_watch.h"
#include "session/session.h"

typedef struct {
    Location location;
    char *symbol, *source; // or NULL
} CodePosition;

typedef struct {
    enum { WRITER_PROGRAM, WRITER_FIRMWARE, WRITER_SCRIPT } kind;
    CodePosition position; // For a line of an interpreted program, the symbol is "line 100".
    bool has_line;         // The write's line made it, or called the code that did.
    bool has_caller;
    CodePosition caller;
    char *description; // "4020h (clear+3, game.c:12), called from 4100h (main+9, game.c:40)"
} Writer;

Writer writer_of(Session *session, const Write *write);
void writer_free(Writer *writer);
