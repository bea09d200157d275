// The plain data in which a system tells the harness about a computer.
#pragma once

#include <stdint.h>

#include "base/sha1.h"
#include "base/text.h"
#include "formats/media/media.h"
#include "sound/recording.h"

// All of it counts from power-on.
typedef struct {
    uint64_t tick; // unlike `cycles`, it is later after every instruction, on any CPU
    uint64_t cycles;
    uint64_t frame;           // vertical syncs so far
    uint64_t frame_tick;      // at which the present frame began
    bool is_at_frame_start;   // nothing of the present frame has been shown yet
    uint64_t vertical_blanks; // so far. Music drivers run once after each
} ComputerTime;

enum { TEXT_MAX_COLUMNS = 80, TEXT_MAX_ROWS = 27 };

typedef struct {
    int columns, rows; // 0 in a mode without characters
    uint8_t tiles[TEXT_MAX_ROWS][TEXT_MAX_COLUMNS];
    uint32_t characters[TEXT_MAX_ROWS][TEXT_MAX_COLUMNS]; // 0 for a tile that is no character
} ScreenText;

enum { PALETTE_MOST_COLOURS = 32 };

typedef struct {
    uint32_t colours[PALETTE_MOST_COLOURS]; // as in a picture
    size_t count;                           // 0 if the colours of the present mode are fixed
} Palette;

typedef struct {
    bool has[SOUND_CHIP_COUNT];
    SoundRegisters regs;
    Adpcm adpcm;           // of a Y8950. Its RAM still belongs to the computer
    uint32_t frame_cycles; // the length of a frame
} SoundState;

typedef struct {
    bool has_started;    // its first instruction has been reached
    uint64_t started_in; // the frame
    bool is_abandoned;   // the firmware will not start it or go on with it. This has been reported
    bool only_shows;     // it is a picture or the like, which stays still by design
    bool can_exit, has_exited;
    uint8_t exit_code;
} ProgramStatus;

// For reports. The strings belong to the computer.
typedef struct {
    MediaKind kind;
    const char *sha1;
    const char *mapper, *mapper_source; // NULL unless it is a cartridge
    const char *cbios;                  // the version, or NULL
    const char *bios_mode;              // or NULL
    char firmware[300];                 // in words
    Sha1 firmware_sha1;
} ProgramFacts;

// What a program has been seen to do. What the firmware does by itself does not count.
enum {
    ACTIVITY_DREW = 1,
    ACTIVITY_PRINTED = 2,
    ACTIVITY_READ_INPUT = 4,
    ACTIVITY_MADE_SOUND = 8,
    ACTIVITY_ENDED = 16,
};

enum { MOST_KEY_ROWS = 16, MOST_JOYSTICK_PORTS = 2 };

// A bit for each key that is down, and for each switch that is closed.
typedef struct {
    uint8_t key_rows[MOST_KEY_ROWS];
    uint8_t joysticks[MOST_JOYSTICK_PORTS];
} HeldInputs;

// One key, or one switch of a joystick.
typedef struct {
    int port; // of the joystick, from 1; or 0 for the keyboard
    unsigned row, bit;
} Input;
