#include "os/windows_words.h"

#include <string.h>

static const char blanks[] = " \t";

static void add_backslashes(Text *text, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_add(text, "\\");
}

// Backslashes are special only before a quote. There, two of them stand for one.
void windows_words_add_quoted(Text *line, const char *word)
{
    text_add(line, "\"");
    while (*word) {
        size_t backslashes = strspn(word, "\\");
        word += backslashes;
        bool quote_follows = *word == '"' || *word == '\0';
        add_backslashes(line, quote_follows ? 2 * backslashes : backslashes);
        if (*word == '"')
            text_add(line, "\"");
        if (*word)
            text_add_bytes(line, word++, 1);
    }
    text_add(line, "\"");
}

void windows_words_add(Text *line, const char *word)
{
    if (line->length)
        text_add(line, " ");
    windows_words_add_quoted(line, word);
}

typedef struct {
    const char *at;
    bool is_quoted;
    bool forgives_folder; // whether \" at the end of a quoted word is a backslash and a last quote
} Splitter;

static bool ends_word(char character)
{
    return character == '\0' || strchr(blanks, character);
}

static void take_backslashes(Splitter *splitter, Text *word)
{
    size_t count = strspn(splitter->at, "\\");
    splitter->at += count;
    bool escapes = *splitter->at == '"';
    if (escapes && splitter->forgives_folder && splitter->is_quoted && ends_word(splitter->at[1]))
        escapes = false;
    add_backslashes(word, escapes ? count / 2 : count);
    if (escapes && count % 2)
        text_add_bytes(word, splitter->at++, 1);
}

static char *take_word(Splitter *splitter)
{
    Text word = {0};
    while (*splitter->at && (splitter->is_quoted || !ends_word(*splitter->at))) {
        if (*splitter->at == '\\') {
            take_backslashes(splitter, &word);
        } else if (*splitter->at != '"') {
            text_add_bytes(&word, splitter->at++, 1);
        } else if (splitter->is_quoted && splitter->at[1] == '"') {
            text_add(&word, "\"");
            splitter->at += 2;
        } else {
            splitter->is_quoted = !splitter->is_quoted;
            splitter->at++;
        }
    }
    return text_take(&word);
}

// Returns false if the last quote is not closed.
static bool split(const char *line, bool forgives_folder, StringList *words)
{
    Splitter splitter = {line + strspn(line, blanks), false, forgives_folder};
    while (*splitter.at) {
        string_list_add(words, take_word(&splitter));
        splitter.at += strspn(splitter.at, blanks);
    }
    return !splitter.is_quoted;
}

// Windows PowerShell completes a folder as '.\my tests\' and passes it on as ".\my tests\". By the
// rules, that quote never ends. Such a line is read again, as the user meant it.
void windows_words_split(const char *line, StringList *words)
{
    StringList strict = {0};
    bool is_well_formed = split(line, false, &strict);
    string_list_free(&strict);
    split(line, !is_well_formed, words);
}
