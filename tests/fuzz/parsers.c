// The readers of files.
#include <stdlib.h>

#include "base/json.h"
#include "commands/batch/suite.h"
#include "formats/disk/fat.h"
#include "formats/media/rom.h"
#include "formats/replay/replay.h"
#include "formats/symbols/files.h"
#include "formats/symbols/source_lines.h"
#include "formats/text/text_file.h"
#include "fuzz.h"
#include "lua/source.h"
#include "report/result_json.h"
#include "sound/score.h"
#include "systems/msx/launch/launch.h"
#include "systems/msx/models/system_symbols.h"
#include "systems/registry.h"

static void read_folder(const Volume *volume, uint16_t folder, int depth)
{
    enum { MOST_FILES = 8 };
    FatEntry entry;
    char path[DOS_LONGEST_PATH + 1];
    int left = MOST_FILES;
    fat_folder_path(volume, folder, path);
    for (FatLocation from = {folder};
         left-- && fat_search(volume, from, DOS_ANY_NAME, FAT_ANY_KIND, &entry);
         from.index = entry.location.index + 1) {
        if (!(entry.attributes & FAT_FOLDER))
            free(fat_read_all(volume, &entry).bytes);
        else if (depth)
            read_folder(volume, entry.cluster, depth - 1);
    }
}

void fuzz_media(uint8_t choice, const FileData *data)
{
    const char *path = fuzz_write(fuzz_media_name(choice), data);
    MediaFile file;
    Error unused;
    if (!media_file_read(path, &file, &unused))
        return;
    Rom rom = rom_of(&file.data);
    rom_signature(&rom);
    rom_plain_start(&rom);
    rom_size_if_overdumped(&rom);
    rom_free(&rom);
    Launch *launch = launch_open(
        path, media_kind(file.name, &file.data), &file,
        &(LaunchOptions){.run = choice & 8 ? "a" : NULL},
        (LaunchMachine){1, .has_interpreter = true, .charset = &charset_japanese}, &unused);
    if (launch && launch->disks[0]) {
        Volume volume = disk_volume(launch->disks[0]);
        if (volume_mount(&volume))
            read_folder(&volume, FAT_ROOT, 1);
    }
    launch_release(launch);
    media_file_free(&file);
}

void fuzz_symbols(uint8_t choice, const FileData *data)
{
    Error unused;
    SymbolValue value;
    Symbols *symbols = symbols_open(fuzz_write("a.sym", data), NULL, &unused);
    if (!symbols)
        return;
    symbols_resolve(symbols, system_symbols,
                    (const char *)data->bytes + data->size - MIN(data->size, choice % 16), &value,
                    &unused);
    if (symbols_resolve(symbols, system_symbols, "main.c:94", &value, &unused) && value.line)
        source_lines_begins_at(symbols, value.line, source_lines_last_address(symbols, value.line),
                               choice % 4 - 1);
    symbols_before(symbols, (uint16_t)(choice << 8), choice % 4 - 1);
    symbols_line_at(symbols, (uint16_t)(choice << 8), choice % 4 - 1);
    symbols_release(symbols);
}

void fuzz_replay(uint8_t choice, const FileData *data)
{
    Replay replay = {0};
    (void)choice;
    replay_load(fuzz_write("a.omr", data), &replay, &(Error){""});
    replay_free(&replay);
}

// A suite, or a test in a shard's report.
void fuzz_json(uint8_t choice, const FileData *data)
{
    Error unused;
    if (choice % 2) {
        BatchJobs jobs = {0};
        suite_read(&(Settings){".", .models = {registry_default_model()}},
                   fuzz_write("a.json", data), &jobs, &unused);
        suite_free_jobs(&jobs);
        return;
    }
    cJSON *json = json_parse((const char *)data->bytes, &unused);
    TestResult result = {0};
    Measures measures = {0};
    if (json && result_from_json(json, ".", &result))
        cJSON_Delete(result_to_json(&result, "."));
    if (json)
        measures_from_json(json, ".", &measures);
    measures_free(&measures);
    result_free(&result);
    cJSON_Delete(json);
}

// In any encoding, and then as a golden of sound.
void fuzz_text(uint8_t choice, const FileData *data)
{
    FileData text;
    Score score;
    Error unused;
    const char *path = fuzz_write("a.sound", data);
    (void)choice;
    if (source_read(path, &text, &unused))
        free(text.bytes);
    if (!text_file_read_lossy(path, &text, &unused))
        return;
    if (!string_is_utf8((const char *)text.bytes))
        abort();
    if (score_from_text((const char *)text.bytes, &score, &unused)) {
        Recording recording = score_perform(&score, 1000);
        free(score_compare(&score, &(Score){.frames = 5}).description);
        recording_free(&recording);
    }
    score_free(&score);
    free(text.bytes);
}
