#include "systems/msx/inspect/basic_text.h"

#include "systems/msx/listing/unicode.h"

enum { FIRST_HIGH_CODE = 0x80, PRIVATE_USE = 0xE000 };

static const Charset *charset_of(const Msx *msx)
{
    return msx->setup.model->keyboard->charset;
}

void basic_text_to_utf8(const Msx *msx, const void *bytes, size_t size, Text *out)
{
    const uint8_t *at = bytes, *end = size ? at + size : at;
    while (at < end) {
        uint8_t code = *at;
        uint32_t character = unicode_take_character(&at, end, charset_of(msx));
        if (character)
            text_add_code_point(out, character);
        else if (code < FIRST_HIGH_CODE)
            text_add_bytes(out, &code, 1);
        else
            text_add_code_point(out, PRIVATE_USE + (uint32_t)code);
    }
}

bool basic_text_from_utf8(const Msx *msx, const Text *text, Text *out, Error *error)
{
    const char *at = text_view(text), *end = at + text->length;
    while (at < end) {
        const char *start = at;
        if ((uint8_t)*at < FIRST_HIGH_CODE || !utf8_length(at)) {
            text_add_bytes(out, at++, 1);
            continue;
        }
        uint32_t character = utf8_take(&at);
        if (character - PRIVATE_USE <= UINT8_MAX)
            text_add_bytes(out, &(uint8_t){(uint8_t)(character - PRIVATE_USE)}, 1);
        else if (!unicode_add_from_set(out, charset_of(msx), character))
            return FAIL(error, "the character set of %s has no '%.*s'", msx->setup.model->base.name,
                        (int)(at - start), start);
    }
    return true;
}
