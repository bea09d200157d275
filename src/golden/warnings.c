#include "golden/warnings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "golden/first_screen.h"
#include "golden/subject.h"
#include "image/likeness.h"

// A few bytes of zeroes are a usual value, such as a score.
enum { FEWEST_BLANK_BYTES = 16 };

#define WAIT_FIRST "Wait for the program first, as with m:wait_text or m:run_to"

void golden_warn(const GoldenStore *store, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_addv(&text, format, arguments);
    va_end(arguments);
    char *printable = string_printable(text_view(&text));
    fprintf(store->warnings, "warning: %s\n", printable);
    fflush(store->warnings);
    free(printable);
    text_free(&text);
}

static void warn_of_first_screen(const GoldenStore *store, const char *path, const char *advice)
{
    golden_warn(store,
                "%s shows what the BIOS put on the screen, so a program that does nothing would "
                "match it too. %s",
                path, advice);
}

// A picture is of the last finished frame, which may be older than the program.
static bool is_first_screen(const PictureCheck *check, const Picture *picture)
{
    const Computer *computer = check->session->now.computer;
    ProgramStatus status = computer_status(computer);
    if (first_screen_is_all(check->session))
        return true;
    Picture first = subject_frame(check, first_screen_picture(check->session, check->view));
    bool is_older = computer_time(computer).frame - check->frames_back <= status.started_in;
    bool is_shown = first.pixels && (is_older || first_screen_is_shown(&first, picture));
    picture_free(&first);
    return is_shown;
}

void golden_warn_of_picture(const GoldenStore *store, const PictureCheck *check, const char *path)
{
    Picture picture = picture_crop(check->actual, picture_bounds(check->actual));
    likeness_mask(&picture, check->masks, check->mask_count);
    const char *advice =
        check->has_no_script ? "The program may need more frames, or a key press" : WAIT_FIRST;
    if (likeness_is_blank(&picture))
        golden_warn(store,
                    "%s is blank: it has only one colour, so a program that shows nothing would "
                    "match it too. %s",
                    path, advice);
    else if (check->session && is_first_screen(check, &picture))
        warn_of_first_screen(store, path, advice);
    picture_free(&picture);
}

// Memory that nothing has written is all 00h or all FFh.
static bool is_blank_memory(const TextCheck *check)
{
    Subject subject = subject_of_text(check, check->actual);
    const Picture *bytes = &subject.actual;
    bool is_blank = bytes->width >= FEWEST_BLANK_BYTES && picture_is_one_colour(bytes) &&
                    (bytes->pixels[0] == 0 || bytes->pixels[0] == UINT8_MAX);
    subject_free(&subject);
    return is_blank;
}

void golden_warn_of_text(const GoldenStore *store, const TextCheck *check, const char *path)
{
    TextKind kind = check->origin.kind;
    if (check->sound) {
        if (score_is_silent(check->actual))
            golden_warn(store,
                        "%s is silent, so a program that plays nothing would match it too. Record "
                        "while the sound plays. To test for silence, check that sound:peak() is 0",
                        path);
    } else if (kind == TEXT_OF_MEMORY || kind == TEXT_OF_VRAM) {
        if (is_blank_memory(check))
            golden_warn(store,
                        "%s is blank: all its bytes are the same, as in memory that was never "
                        "written. Check the address, and wait until the program has written there",
                        path);
    } else if (!check->actual[strspn(check->actual, " \t\r\n")]) {
        golden_warn(store, "%s is blank: it has no text. %s", path,
                    kind == TEXT_OF_SCREEN ? "Wait for the text first. For a screen mode that has "
                                             "no characters, use m:find_text or m:expect_screen"
                                           : "Check where the text comes from");
    } else if (kind == TEXT_OF_SCREEN && (first_screen_is_all(check->session) ||
                                          first_screen_has_same_text(check->session))) {
        warn_of_first_screen(store, path, WAIT_FIRST);
    }
}
