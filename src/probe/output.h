// What the program prints: to openMSX's debug device on ports 2Eh and 2Fh, and to the printer.
#pragma once

#include "base/text.h"
#include "msx/msx.h"

typedef struct {
    Text debug, printed; // each keeps at least its last megabyte
    uint8_t debug_mode;
} Output;

void output_watch_ports(MsxObserver *observer);
// Call it before the machine takes the write.
void output_port_written(Output *output, const Msx *msx, uint8_t port, uint8_t value);
void output_copy(Output *to, const Output *from);
void output_free(Output *output);
