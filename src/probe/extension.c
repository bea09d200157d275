#include "probe/extension.h"

#include <string.h>

#include "base/suggest.h"
#include "msx/firmware.h"

enum { ROM_SIZE = 0x4000, SIGNATURE_AT = 0x18 };

static const char *const names[] = {"fm-pac", "scc", "scc+", NULL};
static const MapperKind kinds[] = {MAPPER_FM_PAC, MAPPER_KONAMI_SCC, MAPPER_SCC_PLUS};

// The FM-PAC's ROM is C-BIOS's for MSX-MUSIC, under the name by which programs tell a cartridge.
Program *extension_open(const char *name, Error *error)
{
    static Program programs[COUNT_OF(kinds)];
    static uint8_t roms[COUNT_OF(kinds)][ROM_SIZE];
    int index = suggest_lookup(name, names, "extension", error);
    if (index < 0)
        return NULL;
    if (!programs[index].users) {
        programs[index] =
            (Program){.users = 1, .rom = {roms[index], ROM_SIZE}, .mapper.kind = kinds[index]};
        memset(roms[index], 0xFF, ROM_SIZE);
        if (kinds[index] == MAPPER_FM_PAC)
            memcpy((uint8_t *)memcpy(roms[index], cbios_music, ROM_SIZE) + SIGNATURE_AT,
                   (uint8_t[]){'P', 'A', 'C', '2'}, 4);
    }
    return program_share(&programs[index]);
}
