#include "sight/phrase.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"

bool sight_check_phrase(const char *phrase, Error *error)
{
    if (!string_is_utf8(phrase))
        return FAIL(error, "the phrase is not valid UTF-8. Save the script as UTF-8");
    int length = 0;
    bool blank = true;
    for (; *phrase; length++) {
        uint32_t code = utf8_take(&phrase);
        if (code < ' ')
            return FAIL(error, "the phrase has a line break or another control character. Look for "
                               "one line at a time");
        blank &= is_space(code);
    }
    if (blank)
        return FAIL(error, "the phrase is blank. Give the words to look for");
    if (length > SIGHT_LONGEST_PHRASE)
        return FAIL(error,
                    "the phrase has %d characters, and the limit is %d. Look for a part of it",
                    length, SIGHT_LONGEST_PHRASE);
    return true;
}

Phrase phrase_of(const char *text)
{
    Phrase phrase = {0};
    int spaces = 0;
    while (*text) {
        uint32_t code = utf8_take(&text);
        if (is_space(code)) {
            spaces += phrase.count > 0;
            continue;
        }
        assert(phrase.count < SIGHT_LONGEST_PHRASE);
        phrase.letters[phrase.count++] = (Letter){code, spaces};
        spaces = 0;
    }
    assert(phrase.count > 0);
    return phrase;
}

bool phrase_make_capitals(Phrase *phrase)
{
    bool changed = false;
    for (int i = 0; i < phrase->count; i++) {
        changed |= is_small_letter(phrase->letters[i].code);
        phrase->letters[i].code = capital_of(phrase->letters[i].code);
    }
    return changed;
}

Outline phrase_outline(const Phrase *phrase)
{
    Outline outline = {phrase->count};
    for (int i = 0; i < phrase->count; i++) {
        uint32_t code = phrase->letters[i].code;
        if (!is_small_letter(code))
            outline.tall += is_alphanumeric(code);
        else if (strchr("bdhkl", (int)code))
            outline.tall++;
        else if (!strchr("fgijpqty", (int)code))
            outline.small++;
    }
    return outline;
}
