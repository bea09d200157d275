// The command line of a Windows program, which is one string that the program splits into words.
// The rules are those of Microsoft's current C library. This code is the same on every host.
#pragma once

#include "base/text.h"

// Adds the word between quotes. An inner quote is doubled, so cmd sees the whole word as quoted.
void windows_words_add_quoted(Text *line, const char *word);
// Adds a space unless the line is empty, and then the quoted word.
void windows_words_add(Text *line, const char *word);
// Adds the words of the line. The first one is the program.
void windows_words_split(const char *line, StringList *words);
