#include "os/file_name.h"

#include <string.h>

#include "base/text.h"

char *file_name_escape(const char *path)
{
    Text escaped = {0};
    while (*path) {
        int length = utf8_length(path);
        if (!length || (uint8_t)*path < ' ' || strchr("<>:\"\\|?*", *path)) {
            text_addf(&escaped, "%%%02X", (uint8_t)*path++);
        } else {
            text_add_bytes(&escaped, path, (size_t)length);
            path += length;
        }
    }
    return text_take(&escaped);
}
