// A filmstrip shows the course of a test: some frames on one sheet, the actions and the inputs.
#pragma once

#include "report/result.h"
#include "session/session.h"

// Describes the session's trace in the result, or its history if it has no trace. It writes the
// sheet to `path`, unless no frame was run.
bool filmstrip_keep(Session *session, const char *path, TestResult *result, Error *error);
