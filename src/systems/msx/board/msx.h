// The board of an MSX1, MSX2, MSX2+ or turbo R: a Z80, its slots, and the devices on its ports.
//
// Emulated:
// - Slots, subslots, two cartridges and the RAM mapper (memory.c), and the wait state of each
//   opcode fetch.
// - The VDP, PSG, PPI, keyboard, clock chip, printer port, MSX-MUSIC and port F4h (ports.c).
// - Joysticks and six other kinds of controller (controller.c).
// - The turbo R's R800, S1990 and PCM, and Panasonic's Z80 at 5.37 MHz (turbo.c, devices.c).
// - MSX-AUDIO, MSX-MIDI, RS-232C and the Kanji ROM (devices.c, serial.c).
//
// Not emulated:
// - A disk controller, the tape's signal, and the light pen's hardware. The HLE firmware handles
//   the calls that would use them; see MsxFirmware.
// - Ghosting in the keyboard matrix.
// - A wait state when an interrupt is accepted. Only the faster CPUs' boards add wait states to
//   the VDP's ports.
//
// How to drive it:
// 1. Call msx_new and msx_power_on. To watch the machine, call msx_observe.
// 2. Call msx_run. Time is in Z80 cycles since power-on, or in ticks, of which a cycle has six.
//    The rounds of a loop that only waits are skipped (idle.c), with no effect on the result.
// 3. Between runs, change the machine with msx_apply (action.h), so that it can be replayed.
// 4. For a snapshot, call msx_copy. The state has no pointers, except to the constant things that
//    were plugged in, to reference-counted overlays, and in the caches that msx_copy rebuilds.
//
// Sources: "Pratique du MSX" and "Le Livre du MSX", and comparison with the C-BIOS machines of
// openMSX 18, cycle for cycle. docs/accuracy.md says how each device was checked.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "chips/io/ppi.h"
#include "chips/io/rtc.h"
#include "chips/sound/opll.h"
#include "chips/sound/psg.h"
#include "chips/sound/sound_chip.h"
#include "chips/video/vdp.h"
#include "chips/z80/z80.h"
#include "computer/observer.h"
#include "systems/msx/board/controller.h"
#include "systems/msx/board/devices_state.h"
#include "systems/msx/board/idle.h"
#include "systems/msx/launch/launch.h"
#include "systems/msx/mappers/cartridge.h"
#include "systems/msx/models/keyboard.h"
#include "systems/msx/models/model.h"

typedef struct Msx Msx;

enum { MSX_CARTRIDGE_SLOTS = 2, MSX_JOYSTICK_PORTS = 2 };

enum {
    MSX_PORT_DEBUG_MODE = 0x2E,
    MSX_PORT_DEBUG_DATA = 0x2F,
    MSX_PORT_PRINTER_STROBE = 0x90,
    MSX_PORT_VDP_DATA = 0x98,
    MSX_PORT_VDP_CONTROL = 0x99,
    MSX_PORT_KEYBOARD = 0xA9,
};

enum { MSX_VDP_PORTS = 4 };

// What a read gives when no device answers.
enum { MSX_OPEN_BUS = 0xFF };

// Blocks 2 and 3 of the clock chip are battery-backed memory. The size is in nibbles.
enum { MSX_CMOS_FIRST_BLOCK = 2, MSX_CMOS_SIZE = 2 * RTC_BLOCK_SIZE };

// Events that cost almost nothing to report. Each is reported before it takes effect. The comments
// say what `where` and `value` are.
typedef enum {
    // A port. Reads of the VDP are reported only while their port is watched.
    MSX_CHEAP_IN,
    // A port and a byte. Writes to the VDP's data port are reported only while it is watched.
    MSX_CHEAP_OUT,
    // The value is the number of ticks since the previous access to VRAM.
    MSX_CHEAP_VRAM_TOO_FAST,
    MSX_CHEAP_INTERRUPT,
    // The target of a CALL or JP from outside into the BIOS, or into page zero of DOS.
    MSX_CHEAP_FIRMWARE_JUMP,
    // An address and a byte, for a write to firmware or to FF00h and above. With
    // `reports_ram_writes`, writes to trapped RAM are reported too.
    MSX_CHEAP_WRITE,
} MsxCheapEvent;

// Events that the HLE firmware reports.
typedef enum {
    MSX_ENTERING, // The program's first instruction is the next to run.
    MSX_CANNOT_START,
    MSX_NEEDS_BASIC,
    MSX_NEEDS_DOS_2,
    MSX_CALL_UNSUPPORTED,
    MSX_CUT_SHORT,
    MSX_CALL_IGNORED,
    MSX_ARGUMENT_IN_PAGE_1,
    MSX_HOOK_PAGED_OUT,
    MSX_SEGMENT_UNKNOWN,
    MSX_FILE_NOT_CLOSED,
    MSX_ODD_BOOT_SECTOR,
    MSX_NO_MEDIA,
    MSX_BIOS_STUB,
    MSX_BASIC_ERROR,
    MSX_BASIC_UNSUPPORTED,
    MSX_FIRMWARE_EVENT_COUNT
} MsxFirmwareEvent;

// Receives the events that only an MSX has. The Observer receives those of any computer. A function
// may call msx_stop, and must change nothing else. Any function may be NULL.
typedef struct {
    void *context;
    // One more trapped instruction, in any device, which is cheap to move. The
    // value is its address plus 1, or 0 for none.
    unsigned passing_trap;
    void (*cartridge_write)(void *context, uint16_t address, uint8_t value);
    // Called when the whole byte has been sent.
    void (*serial)(void *context, SerialLine line, uint8_t byte, uint64_t time);
    void (*cpu_event)(void *context, Z80Event event, uint16_t address);
    void (*firmware_event)(void *context, MsxFirmwareEvent event, uint16_t pc, const char *text);
    void (*console)(void *context, uint8_t character); // DOS has printed the character.
    // Not called for the skipped rounds of a wait loop. To prevent skipping, set `observer_acted`.
    void (*cheap_event)(void *context, MsxCheapEvent event, unsigned where, unsigned value);
    bool reports_ram_writes;
} MsxListener;

enum { MSX_NO_ENTRY = Z80_STOP - 1 };

// The interface to the HLE firmware, which is written in C. The board knows nothing else about it.
typedef struct {
    size_t state_size; // of `firmware_state`, which starts as zeroes
    void (*plug_in)(Msx *msx);
    void (*power_on)(Msx *msx);
    void (*start_program)(Msx *msx); // The program's first instruction is the next to run.
    void (*keys_changed)(Msx *msx);
    // Calls `visit` for each overlay in its state.
    void (*visit_stores)(const Msx *msx, void (*visit)(Overlay *overlay));
    void (*set_drive)(Msx *msx, unsigned drive, uint8_t state);
    void (*insert_disk)(Msx *msx, unsigned drive, uint16_t disk);
    // Returns a bit for each page of 256 bytes in that 8 KB window that may have an HLE entry.
    uint32_t (*entry_pages)(const Msx *msx, MsxDevice device, unsigned window);
    // Most instructions in such a page are not an entry. `entry_filter` has a bit for each address,
    // modulo Z80_FILTER_BITS, that may be one. It holds only for the pages in `filtered_pages`.
    const uint8_t *(*entry_filter)(const Msx *msx);
    uint32_t (*filtered_pages)(const Msx *msx, MsxDevice device, unsigned window);
    // Called for each instruction in such a page that the filter lets through. Returns the opcode
    // that the CPU is to run instead, or Z80_STOP, or MSX_NO_ENTRY.
    int (*fetch)(Msx *msx, uint16_t address);
    // Returns the byte of the main ROM at that address, where BASIC has data that programs read.
    // `stock` is the byte in the ROM's image.
    uint8_t (*read_basic_data)(const Msx *msx, uint16_t address, uint8_t stock);
    // Returns the range of RAM that the program may use. The firmware has entries below it.
    MemoryRange (*free_ram)(const Msx *msx);
} MsxFirmware;

typedef struct {
    const MsxModel *model;
    const Rom *roms[MSX_CARTRIDGE_SLOTS]; // NULL for an empty slot
    Mapper mappers[MSX_CARTRIDGE_SLOTS];
    Launch *launch;   // or NULL
    unsigned devices; // HAS_ bits; msx_new adds those of the model
    CbiosVersion cbios;
    BiosMode bios_mode;
    const KeyboardLayout *keyboard; // by which the corrected BIOS decodes keys
    const MsxFirmware *firmware;
    bool has_printer;
    bool no_shortcuts; // Turns off the optimisations. The results are the same.
} MsxSetup;

// Returns the image of a firmware ROM. The model must have that ROM.
static inline const uint8_t *msx_firmware(const MsxSetup *setup, MsxDevice device)
{
    return setup->model->roms[device]->images[setup->cbios];
}

// The memory that is mapped in 8 KB of the address space, whether it is trapped or not. Each set
// has a bit for each page of 256 bytes.
typedef struct {
    uintptr_t entry;        // as in the CPU's page table
    uint32_t special_pages; // pages that have registers, so that a read needs the handler
    uint32_t entry_pages;   // pages that may have an HLE entry
} MsxWindow;

struct Msx {
    Z80 cpu;
    MsxSetup setup;
    Ppi ppi;
    Psg psg;
    Opll opll;
    Rtc rtc;
    Cartridge cartridges[MSX_CARTRIDGE_SLOTS];
    uint8_t subslots[MSX_SLOTS]; // the subslot register of each slot
    uint8_t segments[MSX_PAGES]; // the RAM segment in each page
    // A bit for each segment that has been used. The others still have their power-on contents, so
    // their part of `ram` is neither filled nor copied.
    uint32_t used_segments;
    uint8_t rtc_register, reset_status, printer_data;
    bool printer_strobe;
    bool irq_released; // The interrupt line was released since an observer cleared this.
    KeySet keys;
    uint8_t joysticks[MSX_JOYSTICK_PORTS]; // the switches that are closed, of any controller
    Controller controllers[MSX_JOYSTICK_PORTS];

    Devices extras;
    void *firmware_state; // It has no pointers either, and is copied with the rest.

    // Observers and caches. These are not part of the state.
    const Observer *observer;
    const MsxListener *listener;
    void *firmware_cache;       // NULL until the firmware allocates it; msx_free frees it
    uint8_t devices[MSX_PAGES]; // the MsxDevice that is selected in each page
    MsxWindow windows[CARTRIDGE_WINDOWS];
    uint8_t writable_windows; // a bit for each window that has entries in the CPU's write table
    uint64_t deadline_tick;   // the VDP's deadline when this run of the CPU began
    uint64_t run_end_tick;    // that run ends at the first instruction boundary from this tick on
    bool stopped, observer_acted;
    bool acted_on_fetch; // The observer has acted on the instruction that is being fetched.
    bool
        bios_is_acting; // HLE code of the BIOS is running. What it does is not the program's fault.
    Idle idle;
    CpuStep step;        // for an observer of steps: the current step
    uint16_t vdp_writer; // for an observer of VRAM: the instruction that last wrote to the VDP

    // These two must be last. msx_copy copies only the VRAM and the segments that are in use.
    Vdp vdp;
    uint8_t ram[MSX_MAX_SEGMENTS][MSX_PAGE_SIZE];
};

// Returns a machine that is switched off, with blank SRAM and the clock at the start of 2000.
Msx *msx_new(const MsxSetup *setup);
void msx_free(Msx *msx);
// SRAM, flash, the disks and the clock keep their contents.
void msx_power_on(Msx *msx);
// `to` keeps its own observer and listener.
void msx_copy(Msx *to, const Msx *from);
// Call this again after any change to the observer or the listener. Each may be NULL.
void msx_observe(Msx *msx, const Observer *observer, const MsxListener *listener);

// Runs to the first instruction boundary at which `frame` vertical syncs have passed since
// power-on or `tick` has come. Returns false if the observer stopped it.
bool msx_run(Msx *msx, uint64_t frame, uint64_t tick);
void msx_stop(Msx *msx);

static inline void msx_tell_cheap_event(const Msx *msx, MsxCheapEvent cheap_event, unsigned where,
                                        unsigned value)
{
    if (msx->listener->cheap_event)
        msx->listener->cheap_event(msx->listener->context, cheap_event, where, value);
}

// Returns the device that holds the code of the program under test.
static inline MsxDevice msx_program_device(const Msx *msx)
{
    return msx->setup.roms[0] ? MSX_CARTRIDGE_1 : MSX_RAM;
}

// The tick increases with every instruction. On an R800, the time in cycles may not.
static inline uint64_t msx_tick(const Msx *msx)
{
    return z80_tick(&msx->cpu);
}

// Returns the first time in cycles at which a Z80 at its usual pace has reached that tick.
static inline uint64_t msx_time_at(const Msx *msx, uint64_t tick)
{
    return (tick + Z80_CYCLE_TICKS - 1 - msx->cpu.fraction) / Z80_CYCLE_TICKS;
}

static inline uint64_t msx_rtc_tick(const Msx *msx)
{
    return msx->cpu.time * RTC_HZ / Z80_HZ;
}

// Brings the VDP up to the CPU's time, so that its state can be inspected.
const Vdp *msx_settled_vdp(Msx *msx);
uint8_t msx_peek_psg(const Msx *msx, unsigned number);
