// Converts the text of a BASIC program between Unicode and a character set of the MSX.
#pragma once

#include "base/text.h"
#include "os/file.h"
#include "systems/msx/models/charset.h"

// Converts text that is UTF-8 or UTF-16, in place. Other text is taken to be in the MSX's character
// set already. Free the data after a failure too.
bool unicode_import_text(FileData *text, const Charset *charset, Error *error);
// Adds the one or two bytes that a string has for the character. Returns false if the set lacks it.
bool unicode_add_from_set(Text *out, const Charset *charset, uint32_t character);
// Takes such bytes. For a code that shows nothing, it takes one byte and returns 0.
uint32_t unicode_take_character(const uint8_t **at, const uint8_t *end, const Charset *charset);
// Gives UTF-8, with \xNN for a code that shows nothing. The caller frees it.
char *unicode_export_line(const char *line, const Charset *charset);
