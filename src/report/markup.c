#include "report/markup.h"

#include <stdlib.h>
#include <string.h>

void markup_add(Text *out, const char *text, const char *special)
{
    char *safe = string_printable(text);
    for (const char *c = safe; *c;) {
        size_t plain = strcspn(c, special);
        text_add_bytes(out, c, plain);
        c += plain;
        if (*c)
            text_addf(out, "&#%d;", *c++);
    }
    free(safe);
}
