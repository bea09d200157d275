// The cartridges that msxtest has inside.
#pragma once

#include "probe/program.h"

// Its path is NULL. It is the same object each time.
Program *extension_open(const char *name, Error *error);
