#include "commands/init/first_look.h"

#include "golden/first_screen.h"
#include "image/compare.h"
#include "session/screen.h"

enum { STILL_FRAMES = 60, SPARE_FRAMES = 150 };

// Consecutive frames that show the same picture.
typedef struct {
    Picture picture;
    uint64_t first, length;
    LookContent content;
} Stretch;

static LookContent content_of(const Picture *picture, const Picture *first_screen)
{
    if (picture_is_one_colour(picture))
        return LOOK_IS_BLANK;
    return first_screen_is_shown(first_screen, picture) ? LOOK_SHOWS_BIOS : LOOK_SHOWS_PROGRAM;
}

// The BIOS's screen, or a blank one, is kept only if the program shows nothing. Among stretches of
// equal length, the first in the second half of the run wins, because an animation has started by
// then.
static void keep_better(Stretch *best, Stretch *ended, uint64_t frames)
{
    bool best_is_poor = !best->picture.pixels || best->content != LOOK_SHOWS_PROGRAM;
    bool is_longer =
        ended->length > best->length || (ended->length == best->length && best->first < frames / 2);
    if (ended->picture.pixels &&
        (best_is_poor || (is_longer && ended->content == LOOK_SHOWS_PROGRAM))) {
        picture_free(&best->picture);
        *best = *ended;
    } else {
        picture_free(&ended->picture);
    }
    *ended = (Stretch){0};
}

bool first_look(Session *session, uint64_t frames, FirstLook *look, Error *error)
{
    Stretch best = {0}, present = {0};
    InterpreterState start = interpreter_state(session->now.computer);
    Picture first_screen = first_screen_picture(session, (ScreenView){0});
    bool ok = true;
    while (session_frame(session) < frames) {
        ok = session_run(session, 1, error);
        if (!ok)
            break;
        Picture screen = screen_picture(session, false);
        if (present.length && !compare_pictures(&(Comparison){&present.picture, &screen}).pixels) {
            present.length++;
            if (present.first == 1 && present.length == 2)
                present.content = content_of(&screen, &first_screen);
            picture_free(&screen);
        } else {
            keep_better(&best, &present, frames);
            present =
                (Stretch){screen, session_frame(session), 1, content_of(&screen, &first_screen)};
            // The first frame began before the program did, and may have half of the BIOS's text.
            if (present.first == 1 && first_screen.pixels && present.content == LOOK_SHOWS_PROGRAM)
                present.content = LOOK_SHOWS_BIOS;
        }
    }
    keep_better(&best, &present, frames);
    picture_free(&first_screen);
    // --update saves what is shown at the end of `within`, so a still picture must last until then.
    bool is_still = best.length >= STILL_FRAMES;
    uint64_t spare = is_still ? MIN(best.length * 3 / 4, SPARE_FRAMES) : SPARE_FRAMES;
    *look = (FirstLook){best.picture, best.content,       best.first + spare,
                        is_still,     start.runs_program, start.line};
    return ok;
}
