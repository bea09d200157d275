// The registers of MSX-MUSIC's YM2413. The CPU cannot read them.
#pragma once

#include <stdint.h>

enum { OPLL_REGISTER_COUNT = 64 };

typedef struct {
    uint8_t regs[OPLL_REGISTER_COUNT];
    uint8_t selected;
} Opll;

static inline void opll_write_port(Opll *opll, unsigned port, uint8_t value)
{
    if (port == 0)
        opll->selected = value % OPLL_REGISTER_COUNT;
    else
        opll->regs[opll->selected] = value;
}
