// Users' text in XML, HTML and Markdown.
#pragma once

#include "base/text.h"

// Adds `text` made printable, with each character of `special` as a character reference.
void markup_add(Text *out, const char *text, const char *special);

#define MARKUP_IN_CONTENT "&<>"
#define MARKUP_IN_ATTRIBUTE "&<>\"\n\t"
