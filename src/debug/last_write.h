// Finds the last write to some memory. The past is replayed, so a run pays nothing for it.
#pragma once

#include "debug/write_watch.h"
#include "session/session.h"

typedef struct {
    bool exists; // Something has written there since the script got the computer.
    Write write;
    bool is_ram;
} LastWrite;

// The target means the memory that was selected at `moment`, and later writes do not count. It
// fails if the answer lies in a past that is forgotten, or if the host's time is up.
bool last_write_find(const Session *session, const WriteTarget *target, Moment moment,
                     LastWrite *result, Error *error);
