// What the firmware left on the screen when it started the program. A golden of that would also
// match a program that does nothing.
#pragma once

#include "session/fork.h"

// The picture has no pixels if the history does not reach back that far, or if a loader may have
// drawn it. The caller frees it.
Picture first_screen_picture(Session *session, ScreenView view);
// Whether the screen has the same characters now.
bool first_screen_has_same_text(Session *session);
// Whether the program has not been started, so that all is the firmware's.
bool first_screen_is_all(const Session *session);
// Whether `picture` is `first`, perhaps in other colours. `first` may have no pixels.
bool first_screen_is_shown(const Picture *first, const Picture *picture);
