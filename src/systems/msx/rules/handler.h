// Tracks whether an interrupt handler is running. A trap on the interrupted instruction shows when
// the handler returns. If handlers interrupt each other, only the latest one is tracked.
#pragma once

#include "systems/msx/rules/monitor.h"

// Call it when the CPU accepts an interrupt.
void handler_enter(Monitor *monitor);
void handler_leave(Monitor *monitor);
bool rules_in_handler(Monitor *monitor);

// The value for `MsxListener.passing_trap`.
static inline unsigned handler_return_trap(const InterruptState *interrupt)
{
    return interrupt->in_handler ? interrupt->pc + 1U : 0;
}

// Whether the instruction at `address`, which is about to run, is the one that was interrupted.
static inline bool handler_has_returned(const Monitor *monitor, uint16_t address)
{
    const InterruptState *interrupt = &monitor->state.interrupt;
    return interrupt->in_handler && address == interrupt->pc &&
           monitor->msx->cpu.sp == interrupt->sp;
}
