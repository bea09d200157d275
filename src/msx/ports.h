// The CPU's handlers for I/O. Private to the board.
#pragma once

#include <stdint.h>

uint8_t msx_bus_in(void *context, uint16_t port);
void msx_bus_out(void *context, uint16_t port, uint8_t value);
