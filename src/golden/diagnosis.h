// Finds out why a golden does not match, by asking forks of the session. Only a failure pays for
// this. Each finding is a line that begins with a newline, and says what to write in the test.
#pragma once

#include "golden/subject.h"

// How far from its place a picture, a text or a sound is looked for.
enum { DIAGNOSIS_FRAMES = 120 };

// `is_thorough` allows the searches that replay the whole test many times.
void diagnose_picture(const PictureCheck *check, const Picture *expected, const char *path,
                      bool is_thorough, Text *out);
void diagnose_text(const TextCheck *check, const char *expected, bool is_thorough, Text *out);
void diagnose_sound(const TextCheck *check, const Score *expected, bool is_thorough, Text *out);

// The note for a new golden's file, from which a later diagnosis can tell that the background is
// the same. It is NULL if the picture shows no sprites. The caller frees it.
char *diagnosis_background_note(const PictureCheck *check);
