// Looks for a phrase in a session's frames: by sight, and among the tiles of the screen.
//
// A search remembers its last picture, so it costs little while the screen is still.
#pragma once

#include "session/session.h"
#include "session/tile_text.h"

typedef struct TextSearch TextSearch;

// The query's font must outlive the search. Its area is in the pixels of screen_picture.
TextSearch *text_search_new(const TextQuery *query);
// `search` may be NULL.
void text_search_free(TextSearch *search);

// Looks at the last finished frame. `*found` is in the pixels of screen_picture.
bool text_search_now(TextSearch *search, Session *session, Rect *found);
// Replays the frames from `*frame` until now, and sets `*frame` to the first that had the phrase.
// Frames count as in session_frame. To limit the time, it skips some frames of a moving screen, and
// the start of a very long period.
bool text_search_past(TextSearch *search, Session *session, uint64_t *frame);
// Returns the first character of the phrase that cannot be found without teaching it, or 0.
uint32_t text_search_unknown_character(const TextSearch *search, Session *session);

// The picture in which text_search_now looks. It is the last finished frame, but in interlace it
// has the lines of the last two frames. The caller frees it.
Picture text_search_picture(Session *session);
