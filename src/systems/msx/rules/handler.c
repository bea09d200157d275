#include "systems/msx/rules/handler.h"

#include "systems/msx/board/memory.h"
#include "systems/msx/rules/vram_watch.h"

static void set_in_handler(Monitor *monitor, bool in_handler)
{
    InterruptState *interrupt = &monitor->state.interrupt;
    interrupt->in_handler = in_handler;
    monitor->listener.passing_trap = handler_return_trap(interrupt);
    msx_follow_passing_trap(monitor->msx, interrupt->pc);
    if (monitor->state.vdp.transfer == TRANSFER_DISTURBED)
        vram_watch_update(monitor, vram_size_bit_is_clear(&monitor->msx->vdp));
}

void handler_enter(Monitor *monitor)
{
    const Z80 *cpu = &monitor->msx->cpu;
    InterruptState *interrupt = &monitor->state.interrupt;
    if (interrupt->in_handler)
        handler_leave(monitor);
    interrupt->sp = cpu->sp;
    interrupt->pc = cpu->pc;
    interrupt->time = cpu->time;
    set_in_handler(monitor, true);
}

void handler_leave(Monitor *monitor)
{
    set_in_handler(monitor, false);
}

// Some handlers never return. Such a handler has ended when its return address is gone from the
// stack.
bool rules_in_handler(Monitor *monitor)
{
    const InterruptState *interrupt = &monitor->state.interrupt;
    if (interrupt->in_handler && msx_peek16(monitor->msx, interrupt->sp - 2) != interrupt->pc)
        handler_leave(monitor);
    return interrupt->in_handler;
}
