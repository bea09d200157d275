// Builds an MSX from the options of a boot.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "os/file.h"
#include "systems/msx/firmware/firmware.h"
#include "systems/msx/firmware/launcher.h"
#include "systems/msx/media/extension.h"
#include "systems/msx/models/layout.h"
#include "systems/msx/system.h"

_Static_assert((int)BOOT_MEDIA_COUNT == MSX_CARTRIDGE_SLOTS, "each medium can be a cartridge");

// Reads a number of just so many digits, and the separator after it unless the text ends there.
static bool take_field(const char **text, size_t digits, const char *separators, int *value)
{
    if (strspn(*text, "0123456789") != digits)
        return false;
    *value = (int)strtoll(*text, NULL, 10);
    *text += digits;
    if (!**text)
        return true;
    char separator = *(*text)++;
    return strchr(separators, separator) != NULL;
}

// "12:30" or "12:30:59".
static bool parse_time(const char *text, RtcDate *date)
{
    if (!take_field(&text, 2, ":", &date->hour) || !take_field(&text, 2, ":", &date->minute))
        return false;
    return !*text || take_field(&text, 2, "", &date->second);
}

static bool parse_date(const char *text, RtcDate *date)
{
    *date = (RtcDate){0};
    if (!take_field(&text, 4, "-", &date->year) || !take_field(&text, 2, "-", &date->month) ||
        !take_field(&text, 2, " T", &date->day))
        return false;
    if (*text && !parse_time(text, date))
        return false;
    return rtc_date_is_valid(date);
}

static bool set_clock(Msx *msx, const BootOptions *options, Error *error)
{
    if ((options->clock || options->cmos) && msx->setup.model->generation < 1)
        return FAIL(error, "%s has no clock chip. Use an MSX2", options->model->name);
    if (options->clock) {
        RtcDate date;
        if (!parse_date(options->clock, &date))
            return FAIL(error,
                        "clock: '%s' is not a date from 1980 to 2079. Write the date in the form "
                        "\"2024-12-31 23:59:59\"",
                        options->clock);
        rtc_init(&msx->rtc, &date);
    }
    if (options->cmos)
        memcpy(msx->rtc.blocks + MSX_CMOS_FIRST_BLOCK, options->cmos, MSX_CMOS_SIZE);
    return true;
}

static bool load_sram(Msx *msx, const char *path, Error *error)
{
    FileData file;
    if (!file_read(path, ROM_SIZE_LIMIT, &file, error))
        return false;
    bool ok = cartridge_load_saved(&msx->cartridges[0], file.bytes, file.size, error);
    if (!ok)
        error_set(error, "%s: %s", path, error->text);
    free(file.bytes);
    return ok;
}

static bool load_kanji(Msx *msx, const char *path, Error *error)
{
    FileData file;
    if (!file_read(path, ROM_SIZE_LIMIT, &file, error))
        return false;
    bool ok = file.size == KANJI_LEVEL_SIZE || file.size == (size_t)2 * KANJI_LEVEL_SIZE;
    if (ok)
        overlay_write(&msx->extras.kanji.font, NULL, 0, file.bytes, file.size);
    else
        error_set(error, "%s has %zu bytes, but a Kanji ROM has 128 KB, or 256 KB with both levels",
                  path, file.size);
    free(file.bytes);
    return ok;
}

static bool has_interpreter(const MsxSetup *setup)
{
    return setup->bios_mode == BIOS_CORRECTED && !setup->model->bios_file;
}

static Program *open_first(const BootOptions *options, const MsxSetup *setup, Error *error)
{
    const char *drive = options->launch.drives[0];
    if (options->media[0])
        return program_open(options->media[0], options->mappers[0], error);
    if (drive)
        return program_of_nothing(drive);
    if (setup->model->has_basic || has_interpreter(setup) || options->launch.basic)
        return program_of_nothing(options->model->name);
    error_set(error, "msx.boot needs a program, as in msx.boot { media = \"game.rom\" }");
    return NULL;
}

static bool open_second(const BootOptions *options, Program **second, Error *error)
{
    *second = program_open(options->media[1], options->mappers[1], error);
    if (!*second)
        return false;
    if ((*second)->kind != MEDIA_CARTRIDGE)
        return FAIL(
            error,
            "%s is %s, but media2 must be a cartridge. Pass a disk as `drive` and a tape as `tape`",
            (*second)->path, media_kind_phrase((*second)->kind));
    return true;
}

// The disk ROM of a drive beside a cartridge takes the second slot.
static bool drive_needs_second_slot(const MsxComputer *computer, const BootOptions *options)
{
    return computer->programs[0]->kind == MEDIA_CARTRIDGE && options->launch.drives[0];
}

static bool fill_second_slot(MsxComputer *computer, const BootOptions *options, MsxSetup *setup,
                             Error *error)
{
    Program **second = &computer->programs[1];
    if (options->media[1] && !open_second(options, second, error))
        return false;
    for (size_t i = 0; i < options->extensions.count; i++)
        if (!extension_plug(options->extensions.items[i], setup->model, &setup->devices, second,
                            error))
            return false;
    bool has_midi_cartridge = (setup->devices & (HAS_MIDI | HAS_S1990)) == HAS_MIDI;
    if (has_midi_cartridge && !*second && !drive_needs_second_slot(computer, options))
        *second = extension_midi_rom();
    return true;
}

static bool open_launch(MsxComputer *computer, const BootOptions *options, MsxSetup *setup,
                        bool follows_only_plain_loaders, Error *error)
{
    const MsxModel *model = setup->model;
    LaunchMachine machine = {model->generation, model->has_basic, has_interpreter(setup),
                             model->keyboard->charset, follows_only_plain_loaders};
    const Program *first = computer->programs[0];
    if (drive_needs_second_slot(computer, options) &&
        (computer->programs[1] || layout_of(model->slots).parts[PART_CARTRIDGE_2].slot < 0))
        return FAIL(error, "to use a drive with a cartridge, msxtest needs the second cartridge "
                           "slot, but that slot is not free");
    launch_release(computer->launch);
    computer->launch =
        launch_open(first->path, first->kind, &first->file, &options->launch, machine, error);
    setup->launch = computer->launch;
    return computer->launch != NULL;
}

static bool open_media(MsxComputer *computer, const BootOptions *options, MsxSetup *setup,
                       Error *error)
{
    computer->programs[0] = open_first(options, setup, error);
    if (!computer->programs[0] || !fill_second_slot(computer, options, setup, error))
        return false;
    if (launch_is_needed(computer->programs[0]->kind, &options->launch) &&
        !open_launch(computer, options, setup, false, error))
        return false;
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++) {
        const Program *program = computer->programs[i];
        if (program && program->kind == MEDIA_CARTRIDGE) {
            setup->roms[i] = &program->rom;
            setup->mappers[i] = program->mapper;
        }
    }
    return true;
}

// The last dry run is remembered, since the tests of a file mostly ask for the same boot.
static bool loader_goes_on(const MsxComputer *computer, const MsxSetup *setup)
{
    static struct {
        MsxSetup setup;
        Program *programs[MSX_CARTRIDGE_SLOTS];
        Launch *launch;
        bool goes_on;
    } last;
    if (!computer->launch || !launch_steps_have(&computer->launch->steps, LAUNCH_REST_OF_LOADER))
        return false;
    if (msx_setups_match(setup, &last.setup) && launch_equals(computer->launch, last.launch) &&
        msx_programs_match(computer->programs, last.programs))
        return last.goes_on;
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++) {
        program_release(last.programs[i]);
        last.programs[i] = program_share(computer->programs[i]);
    }
    launch_release(last.launch);
    last.launch = launch_share(computer->launch);
    last.setup = *setup;
    last.goes_on = launcher_loader_goes_on(setup);
    return last.goes_on;
}

static bool choose_firmware(const BootOptions *options, MsxSetup *setup, Error *error)
{
    const MsxModel *model = setup->model;
    if (options->cbios && !cbios_from_name(options->cbios, &setup->cbios, error))
        return false;
    if (options->bios_mode && !bios_mode_from_name(options->bios_mode, &setup->bios_mode, error))
        return false;
    if (model->problem)
        return FAIL(error, "the machine %s cannot be used: %s", model->base.name, model->problem);
    if (!msx_check_cbios(model, setup->cbios, error))
        return false;
    if (model->starts_r800 && options->from_power_on)
        return FAIL(error,
                    "%s switches to the R800 only when the program starts, so this machine cannot "
                    "run from power-on. Use the machine turbor",
                    model->base.name);
    return true;
}

static bool assemble(MsxComputer *computer, const BootOptions *options, Error *error)
{
    const MsxModel *model = msx_model(options->model);
    const char *kanji = options->kanji ? options->kanji : model->kanji;
    MsxSetup setup = {.model = model,
                      .firmware = &hle_firmware,
                      .devices = model->devices | (kanji ? HAS_KANJI : 0),
                      .has_printer = options->has_printer,
                      .no_shortcuts = options->no_shortcuts};
    if (!choose_firmware(options, &setup, error) || !open_media(computer, options, &setup, error))
        return false;
    computer->keyboard =
        options->keyboard ? keyboard_find_layout(options->keyboard, error) : model->keyboard;
    setup.keyboard = computer->keyboard;
    if (!computer->keyboard ||
        (loader_goes_on(computer, &setup) && !open_launch(computer, options, &setup, true, error)))
        return false;
    computer->msx = msx_new(&setup);
    if (!set_clock(computer->msx, options, error))
        return false;
    if (kanji && !load_kanji(computer->msx, kanji, error))
        return false;
    return !options->sram || load_sram(computer->msx, options->sram, error);
}

void msx_fill_base(MsxComputer *computer)
{
    const Msx *msx = computer->msx;
    const Program *program = computer->programs[0];
    computer->base = (Computer){.system = &msx_system,
                                .model = &msx->setup.model->base,
                                .program_path = program ? program->path : NULL,
                                .program_memory = msx_program_device(msx),
                                .program_has_banks = cartridge_bank_size(&msx->cartridges[0]) != 0,
                                .cpu = &msx->cpu,
                                .step = &msx->step};
}

Computer *msx_open(const BootOptions *options, Harness *harness, Error *error)
{
    MsxComputer *computer = alloc_zeroed(sizeof *computer);
    computer->base.system = &msx_system;
    if (!assemble(computer, options, error)) {
        msx_close(&computer->base);
        return NULL;
    }
    computer->first_clock = computer->msx->rtc;
    computer->monitor = monitor_new(&computer->base, computer->msx, harness);
    msx_fill_base(computer);
    return &computer->base;
}

void msx_close(Computer *computer)
{
    MsxComputer *own = msx_computer(computer);
    monitor_free(own->monitor);
    msx_free(own->msx);
    for (int i = 0; i < MSX_CARTRIDGE_SLOTS; i++)
        program_release(own->programs[i]);
    launch_release(own->launch);
    free(own->canvas);
    free(own);
}
