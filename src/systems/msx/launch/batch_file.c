#include "systems/msx/launch/batch_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

// Each of `words` has a space before it and after it.
static bool is_among(const char *word, const char *words)
{
    char *wanted = string_format(" %s ", word);
    bool found = string_contains_nocase(words, wanted);
    free(wanted);
    return found;
}

static void add_setting(LaunchSteps *steps, const char *rest)
{
    size_t length = strcspn(rest, "= ");
    launch_steps_add(
        steps, (LaunchStep){LAUNCH_SET, .name = string_format("%.*s", (int)length, rest),
                            .text = alloc_string(rest + length + strspn(rest + length, "= "))});
}

// Later versions of COMMAND2.COM have BASIC's COLOR.
static void add_colours(LaunchSteps *steps, const char *rest)
{
    for (unsigned i = 0; i < LAUNCH_COLOUR_COUNT && *rest; i++) {
        char *end;
        int64_t colour = strtoll(rest, &end, 10);
        if (end > rest)
            launch_steps_add_colour(steps, i, colour & 15);
        rest = *end == ',' ? end + 1 : end;
    }
    launch_steps_add(steps, (LaunchStep){LAUNCH_COLOURS});
}

// Returns false if the command needs a part of COMMAND.COM that is not built in.
static bool add_command(LaunchSteps *steps, const char *word, const char *rest)
{
    int64_t width = strtoll(rest, NULL, 10);
    if (is_among(word, " rem a: verify buffers ver ") ||
        (is_among(word, " echo ") && is_among(rest, " on off ")))
        return true;
    if (strpbrk(rest, "<>|%") || strlen(rest) >= LONGEST_COMMAND_TAIL ||
        is_among(word, " assign concat copy date del dir erase exit format goto if md mkdir move "
                       "pause ramdisk rd ren rename rmdir time type "))
        return false;
    if (is_among(word, " echo "))
        launch_steps_add(steps, (LaunchStep){LAUNCH_PRINT, .text = string_format("%s\r\n", rest)});
    else if (is_among(word, " echo. "))
        launch_steps_add(steps, (LaunchStep){LAUNCH_PRINT, .text = alloc_string("\r\n")});
    else if (is_among(word, " color "))
        add_colours(steps, rest);
    else if (is_among(word, " cls "))
        launch_steps_add(steps, (LaunchStep){LAUNCH_CLS});
    else if (is_among(word, " set "))
        add_setting(steps, rest);
    else if (is_among(word, " path "))
        launch_steps_add(steps, (LaunchStep){LAUNCH_SET, .name = alloc_string("PATH"),
                                             .text = alloc_string(rest)});
    else if (is_among(word, " cd chdir "))
        launch_steps_add(steps, (LaunchStep){LAUNCH_CD, .text = alloc_string(rest)});
    else if (is_among(word, " mode ") && width > 0 && width <= 80)
        launch_steps_add(steps, (LaunchStep){LAUNCH_WIDTH, .value = (uint8_t)width});
    else
        launch_steps_add(steps, (LaunchStep){LAUNCH_COMMAND, .name = alloc_string(word),
                                             .text = alloc_string(rest)});
    return true;
}

// CD needs no space before its path.
static int word_length(const char *line)
{
    bool is_cd = string_starts_with_nocase(line, "cd\\") || string_starts_with_nocase(line, "cd..");
    return is_cd ? 2 : (int)strcspn(line, " \t/");
}

// Removes the spaces around the line, and the @ that turns its echo off.
static char *trim_line(char *line)
{
    line += strspn(line, " \t@");
    size_t length = strlen(line);
    while (length && strchr(" \t", line[length - 1]))
        length--;
    line[length] = '\0';
    return line;
}

char *batch_file_read(const char *title, const char *text, LaunchSteps *steps)
{
    char *copy = string_format("%.*s", (int)strcspn(text, "\x1A"), text);
    char *rest = copy, *basic = NULL;
    while (rest && !basic) {
        char *line = trim_line(string_next_field(&rest, "\r\n"));
        char *word = string_format("%.*s", word_length(line), line);
        const char *arguments = line + strlen(word) + strspn(line + strlen(word), " \t");
        if (is_among(word, " basic "))
            basic = alloc_string(arguments);
        else if (*word && !add_command(steps, word, arguments))
            launch_steps_add_failure(steps, LAUNCH_NO_START,
                                     "%s has a line that the built-in DOS cannot run (%.60s). Name "
                                     "the program with `run`, or use the program as the media",
                                     title, line);
        free(word);
    }
    free(copy);
    return basic;
}
