// Keys and joysticks in a script's hands. Keys are named as keyboard_parse reads them.
#pragma once

#include "probe/session.h"

enum {
    INPUT_HOLD_FRAMES = 4,
    INPUT_TYPING_BUDGET = 600,
};

bool input_set_keys(Session *session, const char *names, bool down, Error *error);
// `port` is 1 or 2.
bool input_set_joystick(Session *session, int port, const char *names, bool down, Error *error);

// Types each character once the program has taken the one before. Fails if the program leaves one
// untaken for `budget` frames.
bool input_type(Session *session, const char *text, uint64_t budget, Error *error);
