#include "systems/msx/media/mapper_guess.h"

#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "systems/msx/board/action.h"
#include "systems/msx/firmware/firmware.h"
#include "systems/msx/rules/watchdog.h"

enum { KB = 1024 };
enum { SHORT_TRIAL = 300, LONG_TRIAL = 2000 }; // in frames
enum { MOST_ADDRESSES = 12 }; // A trial scores the writes to this many different addresses.

// An address at which programs switch banks, and a bit for each window that a write there changes.
typedef struct {
    uint16_t address;
    uint8_t windows;
} Register;

typedef struct {
    MapperKind kind;
    Register registers[8]; // A set of these must fit in a byte.
} Candidate;

// If two scores are equal, the earlier candidate wins. The plain cartridge must be the first.
// clang-format off
static const Candidate candidates[] = {
    {MAPPER_PLAIN, {{0}}},
    {MAPPER_ASCII16, {{0x6000, 0x0C}, {0x7000, 0x30}, {0x67FF, 0x0C}, {0x77FF, 0x30}}},
    {MAPPER_KONAMI, {{0x6000, 0x08}, {0x8000, 0x10}, {0xA000, 0x20}}},
    {MAPPER_KONAMI_SCC, {{0x5000, 0x04}, {0x7000, 0x08}, {0x9000, 0x10}, {0xB000, 0x20}}},
    {MAPPER_ASCII8, {{0x6000, 0x04}, {0x6800, 0x08}, {0x7000, 0x10}, {0x7800, 0x20},
                     {0x67FF, 0x04}, {0x6FFF, 0x08}, {0x77FF, 0x10}, {0x7FFF, 0x20}}},
};
// clang-format on

// What each piece of evidence is worth.
enum {
    REGISTER_IN_CODE = 3,
    REGISTER_WRITTEN = 10,
    SWITCHED_BANK_USED = 4,
    STRAY_WRITE = -4,
    NO_SUCH_BANK = -15,
    BLANK_BANK_USED = -6,
    FIRST_BANK_USED_TWICE = -8, // The program read 8000h while that showed the same bank as 4000h.
    CRASHED = -1000,
    GAVE_UP = -100, // It returned to the BIOS or needed BASIC, which a correct program may also do.
    PLAIN_HEAD_START = 2 * REGISTER_IN_CODE, // Data can look like a write to one or two registers.
    // Programs for the other mappers rarely use only the registers that they share with ASCII16.
    ASCII16_HEAD_START = 2,
    CLEAR_LEAD = 6, // A candidate that is this far behind the best gets no second trial.
};

// Z80 opcodes. "AT" means the memory that the operand points to.
enum {
    LD_BC_NN = 0x01,
    LD_AT_BC_A = 0x02,
    LD_DE_NN = 0x11,
    LD_AT_DE_A = 0x12,
    LD_HL_NN = 0x21,
    LD_AT_NN_A = 0x32,
    LD_AT_HL_N = 0x36,
    LD_AT_HL_B = 0x70,
    LD_AT_HL_A = 0x77,
};
enum { LOAD_LENGTH = 3, SEARCHED_BYTES = 7 };

// Whether `store` writes through the register pair that `load` sets.
static bool stores_through(uint8_t load, uint8_t store)
{
    switch (load) {
    case LD_BC_NN: return store == LD_AT_BC_A;
    case LD_DE_NN: return store == LD_AT_DE_A;
    case LD_HL_NN: return store == LD_AT_HL_N || (store >= LD_AT_HL_B && store <= LD_AT_HL_A);
    default: return false;
    }
}

// Whether the code is LD (nn),A, or loads nn into a register pair and soon stores through that
// pair.
static bool stores_to_operand(const uint8_t *code)
{
    for (int i = LOAD_LENGTH; i < SEARCHED_BYTES; i++)
        if (stores_through(code[0], code[i]))
            return true;
    return code[0] == LD_AT_NN_A;
}

// A quick filter. Every candidate's registers are at the first or the last address of a 2 KB block.
static bool may_be_register(uint16_t address)
{
    return address != 0 && (address + 1) % (2 * KB) <= 1;
}

// For each candidate, sets a bit in `found` for each register that the ROM's code seems to write.
static void find_registers_in_code(const Rom *rom, uint8_t found[])
{
    for (size_t at = 0; at + SEARCHED_BYTES <= rom->size; at++) {
        const uint8_t *code = rom->bytes + at;
        uint16_t operand = get_le16(code + 1);
        if (!may_be_register(operand) || !stores_to_operand(code))
            continue;
        for (size_t c = 0; c < COUNT_OF(candidates); c++)
            for (unsigned r = 0; r < COUNT_OF(candidates[c].registers); r++)
                if (candidates[c].registers[r].address == operand)
                    found[c] |= 1U << r;
    }
}

// One run of the cartridge on one candidate.
typedef struct {
    const Candidate *candidate;
    Msx *msx;
    Observer observer;
    MsxListener listener;
    Watchdog watchdog;
    bool ended, crashed, no_such_bank;
    uint16_t written[MOST_ADDRESSES];
    size_t written_count;
    uint8_t awaited; // a bit for each window in which the next read is evidence
    int score;
} Trial;

static void set_traps(Trial *trial)
{
    observer_remove_traps(&trial->observer);
    watchdog_add_traps(&trial->watchdog, trial->msx, &trial->observer, &trial->listener);
    for (unsigned window = 0; window < CARTRIDGE_WINDOWS; window++) {
        uint16_t first = (uint16_t)(window * CARTRIDGE_WINDOW_SIZE);
        if (trial->awaited & 1U << window)
            observer_trap(&trial->observer, MSX_CARTRIDGE_1, first,
                          first + CARTRIDGE_WINDOW_SIZE - 1);
    }
    msx_observe(trial->msx, &trial->observer, &trial->listener);
}

static const Register *register_at(const Candidate *candidate, uint16_t address)
{
    for (size_t i = 0; i < COUNT_OF(candidate->registers); i++)
        if (address && candidate->registers[i].address == address)
            return &candidate->registers[i];
    return NULL;
}

// Returns false if the address was written before, or if the list is full.
static bool record_first_write(Trial *trial, uint16_t address)
{
    for (size_t i = 0; i < trial->written_count; i++)
        if (trial->written[i] == address)
            return false;
    if (trial->written_count == MOST_ADDRESSES)
        return false;
    trial->written[trial->written_count++] = address;
    return true;
}

static void on_write(void *context, uint16_t address, uint8_t value)
{
    enum { SCC_FIRST = 0x9800, SCC_LAST = 0x9FFF, SCC_BANK = 0x3F, SUBSLOT_REGISTER = 0xFFFF };
    Trial *trial = context;
    const Cartridge *cartridge = &trial->msx->cartridges[0];
    const Register *target = register_at(trial->candidate, address);
    bool has_scc = cartridge_has_scc(cartridge);
    // The BIOS writes to every slot in search of RAM, and later to FFFFh to select subslots.
    if (!trial->watchdog.started || address == SUBSLOT_REGISTER)
        return;
    if (has_scc && address >= SCC_FIRST && address <= SCC_LAST)
        return;
    bool opens_scc = has_scc && (value & SCC_BANK) == SCC_BANK;
    if (target && !opens_scc && value * cartridge_bank_size(cartridge) >= cartridge->rom->size)
        trial->no_such_bank = true;
    if (!record_first_write(trial, address))
        return;
    trial->score += target ? REGISTER_WRITTEN : STRAY_WRITE;
    // After the first write, a read of 8000h is no longer evidence against this mapper.
    if (trial->written_count == 1)
        trial->awaited = 0;
    if (target)
        trial->awaited |= target->windows;
    set_traps(trial);
}

static bool on_read(void *context, uint16_t address, uint8_t value)
{
    Trial *trial = context;
    unsigned window = address / CARTRIDGE_WINDOW_SIZE;
    (void)value;
    if (msx_device_at(trial->msx, address) != MSX_CARTRIDGE_1 || !(trial->awaited & 1U << window))
        return true;
    const uint8_t *bytes = cartridge_window(&trial->msx->cartridges[0], window).bytes;
    bool blank = memcmp(bytes, bytes + 1, CARTRIDGE_WINDOW_SIZE - 1) == 0;
    if (trial->written_count)
        trial->score += blank ? BLANK_BANK_USED : SWITCHED_BANK_USED;
    else if (cartridge_bank_at(&trial->msx->cartridges[0], address) == 0)
        trial->score += FIRST_BANK_USED_TWICE;
    trial->awaited &= ~(1U << window);
    set_traps(trial);
    return true;
}

static void end_with_fault(Trial *trial, const Fault *fault)
{
    trial->ended = true;
    if (fault->rule != &rule_needs_basic && fault->rule != &rule_init_returned)
        trial->crashed = true;
    msx_stop(trial->msx);
}

static bool on_executing(void *context, uint16_t address)
{
    Trial *trial = context;
    bool had_started = trial->watchdog.started;
    Fault fault;
    if (watchdog_executing(&trial->watchdog, trial->msx, address, &fault))
        end_with_fault(trial, &fault);
    if (trial->watchdog.started != had_started) {
        trial->awaited = 1 << (0x8000 / CARTRIDGE_WINDOW_SIZE);
        set_traps(trial);
    }
    on_read(trial, address, 0);
    return false; // Evidence counts only once, so the rounds of a wait loop may be skipped.
}

static void on_cpu_event(void *context, Z80Event cpu_event, uint16_t address)
{
    Trial *trial = context;
    Fault fault;
    if (watchdog_cpu_event(&trial->watchdog, trial->msx, cpu_event, address, &fault))
        end_with_fault(trial, &fault);
}

// Runs the program for a while, tapping the space bar to get past a title screen.
static void play(Trial *trial, int length)
{
    enum { SPACE_ROW = 8, SPACE_BIT = 0x01, TAP_PERIOD = 100, TAP_START = 90 };
    enum { FRAMES_PER_POINT = 10 };
    Fault fault;
    int frames = 0;
    while (!trial->ended && frames < length) {
        uint8_t keys = frames % TAP_PERIOD >= TAP_START ? SPACE_BIT : 0;
        msx_apply(trial->msx, &(Action){ACTION_SET_KEYS, .where = SPACE_ROW, .value = keys});
        msx_run(trial->msx, trial->msx->vdp.frame + 1, UINT64_MAX);
        if (watchdog_frame_ended(&trial->watchdog, trial->msx, &fault))
            end_with_fault(trial, &fault);
        if (trial->watchdog.started)
            frames++;
    }
    // If a program crashes on every mapper, the best guess is the one on which it ran longest.
    if (trial->ended)
        trial->score += (trial->crashed ? CRASHED : GAVE_UP) + frames / FRAMES_PER_POINT;
    if (trial->no_such_bank)
        trial->score += NO_SUCH_BANK;
}

static Trial try_candidate(const Rom *rom, const Candidate *candidate, int length)
{
    MsxSetup setup = {.model = msx_default_model(),
                      .roms = {rom},
                      .mappers = {{.kind = candidate->kind}},
                      .cbios = cbios_any_built_in(),
                      .bios_mode = BIOS_STOCK, // so that the guess is the same in both modes
                      .firmware = &hle_firmware};
    Trial trial = {.candidate = candidate, .msx = msx_new(&setup)};
    trial.observer = (Observer){.context = &trial, .executing = on_executing, .read = on_read};
    trial.listener =
        (MsxListener){.context = &trial, .cartridge_write = on_write, .cpu_event = on_cpu_event};
    msx_power_on(trial.msx);
    set_traps(&trial);
    play(&trial, length);
    msx_free(trial.msx);
    return (Trial){.candidate = candidate,
                   .ended = trial.ended,
                   .crashed = trial.crashed,
                   .score = trial.score};
}

// A ROM of more than 256 banks needs the extended version of its mapper.
static MapperKind large_enough(MapperKind kind, size_t size)
{
    if (kind == MAPPER_ASCII16 && size > (size_t)256 * 16 * KB)
        return MAPPER_ASCII16X;
    bool is_konami = kind == MAPPER_KONAMI || kind == MAPPER_KONAMI_SCC;
    return is_konami && size > (size_t)256 * 8 * KB ? MAPPER_YAMANOOTO : kind;
}

static bool has_any_register(const uint8_t in_code[])
{
    for (size_t c = 0; c < COUNT_OF(candidates); c++)
        if (in_code[c])
            return true;
    return false;
}

// Returns why the ROM must be a plain cartridge, or NULL if trials are needed.
static const char *why_plain(const Rom *rom, const uint8_t in_code[])
{
    if (rom->size > ROM_PLAIN_LIMIT)
        return NULL;
    if (rom->size <= (size_t)16 * KB)
        return "the ROM is too small for banks";
    if (!rom->header.found || rom->header.offset)
        return "a MegaROM would begin with its header";
    if (rom->size <= (size_t)32 * KB && !has_any_register(in_code))
        return "the ROM has no code that switches banks";
    return NULL;
}

// A plain ROM of over 32 KB that begins with its header would reach into the RAM's page.
static int head_start(const Rom *rom, MapperKind kind)
{
    if (kind == MAPPER_PLAIN)
        return rom->size <= (size_t)32 * KB ? PLAIN_HEAD_START : 0;
    return kind == MAPPER_ASCII16 ? ASCII16_HEAD_START : 0;
}

// Tries each candidate that has its bit in `set`, and returns the best trial. Removes from the set
// the candidates that are clearly worse.
static Trial run_trials(const Rom *rom, const uint8_t in_code[], int length, unsigned *set)
{
    Trial best = {.candidate = &candidates[0], .score = INT16_MIN};
    int scores[COUNT_OF(candidates)] = {0};
    for (size_t c = 0; c < COUNT_OF(candidates); c++) {
        if (!(*set & 1U << c))
            continue;
        Trial trial = try_candidate(rom, &candidates[c], length);
        trial.score += REGISTER_IN_CODE * __builtin_popcount(in_code[c]);
        trial.score += head_start(rom, candidates[c].kind);
        scores[c] = trial.score;
        if (trial.score > best.score)
            best = trial;
    }
    for (size_t c = 0; c < COUNT_OF(candidates); c++)
        if (scores[c] + CLEAR_LEAD <= best.score)
            *set &= ~(1U << c);
    return best;
}

Mapper mapper_guess(const Rom *rom, char *reason, size_t reason_size)
{
    uint8_t in_code[COUNT_OF(candidates)] = {0};
    find_registers_in_code(rom, in_code);
    const char *plain = why_plain(rom, in_code);
    if (plain) {
        snprintf(reason, reason_size, "%s", plain);
        return (Mapper){.kind = MAPPER_PLAIN};
    }
    unsigned set = (1U << COUNT_OF(candidates)) - 1;
    if (rom->size > ROM_PLAIN_LIMIT)
        set &= ~1U; // the plain cartridge
    Trial best = run_trials(rom, in_code, SHORT_TRIAL, &set);
    if (__builtin_popcount(set) > 1 && !best.ended && best.candidate->kind != MAPPER_PLAIN)
        best = run_trials(rom, in_code, LONG_TRIAL, &set);
    snprintf(reason, reason_size, "%s",
             best.crashed
                 ? "the program crashed on every mapper in trial runs, so this may be wrong"
                 : "the program ran best on this mapper in trial runs");
    return (Mapper){.kind = large_enough(best.candidate->kind, rom->size)};
}
