#include "systems/msx/firmware/bios/entries.h"

#include "systems/msx/firmware/basic/machine_code/entries.h"
#include "systems/msx/firmware/bios/lists.h"

static const BiosEntry *const lists[] = {
    bios_system_entries,   bios_video_entries,   bios_graphics_entries,
    bios_keyboard_entries, bios_console_entries, bios_sound_entries,
    bios_transfer_entries, bios_math_entries,    basic_rom_entries};

enum { NO_ROM = -1, WINDOW_PAGES = CARTRIDGE_WINDOW_SIZE / Z80_PAGE_SIZE };

static const MsxDevice devices[BIOS_ROM_COUNT] = {MSX_MAIN_ROM, MSX_SUB_ROM, MSX_MUSIC_ROM};

// The user's own ROMs are left as they are. An FM-PAC has C-BIOS's ROM for MSX-MUSIC.
static int bios_rom_in(const Msx *msx, MsxDevice device)
{
    const FirmwareRom *const *roms = msx->setup.model->roms;
    if (device == MSX_MAIN_ROM)
        return BIOS_MAIN;
    if (device == MSX_SUB_ROM && roms[device] == &cbios_sub)
        return BIOS_SUB;
    if (device == MSX_MUSIC_ROM && roms[device] == &cbios_music)
        return BIOS_MUSIC;
    if (device == MSX_CARTRIDGE_2 && msx->cartridges[1].mapper.kind == MAPPER_FM_PAC)
        return BIOS_MUSIC;
    return NO_ROM;
}

static uint32_t key_of(unsigned rom, uint16_t address)
{
    return (rom + 1) << 16 | address;
}

// The slot that has the key, or else the free slot where it belongs.
static size_t slot_of(const BiosState *bios, uint32_t key)
{
    enum { MIXER = 40503 }; // 2^16 divided by the golden ratio
    size_t slot = (key * MIXER >> 12) % BIOS_ADDRESS_SLOTS;
    while (bios->addresses[slot].key && bios->addresses[slot].key != key)
        slot = (slot + 1) % BIOS_ADDRESS_SLOTS;
    return slot;
}

static void add_page(BiosState *bios, BiosRom rom, uint16_t address)
{
    assert(address < BIOS_SIZE);
    bios->entry_pages[rom][address / CARTRIDGE_WINDOW_SIZE] |=
        1U << address / Z80_PAGE_SIZE % WINDOW_PAGES;
}

static void add_to_filter(BiosState *bios, uint16_t address)
{
    bios->address_filter[address % Z80_FILTER_BITS / 8] |= 1U << address % 8;
}

static void add_entry(Msx *msx, const BiosEntry *entry, uint16_t number)
{
    BiosState *bios = bios_of(msx);
    uint16_t address = entry->address;
    if (entry->find) {
        assert(entry->rom != BIOS_MUSIC);
        if (bios_rom_in(msx, devices[entry->rom]) == NO_ROM)
            return;
        address = entry->find(msx_firmware(&msx->setup, devices[entry->rom]));
        if (!address)
            return;
    }
    uint32_t key = key_of(entry->rom, address);
    BiosAddress *slot = &bios->addresses[slot_of(bios, key)];
    assert(!slot->key && bios->address_count < BIOS_ADDRESS_SLOTS * 3 / 4);
    *slot = (BiosAddress){key, number};
    bios->address_count++;
    add_to_filter(bios, address);
    if (entry->group) {
        assert(entry->rom == BIOS_MAIN && address < CARTRIDGE_WINDOW_SIZE);
        bios->group_pages[entry->group] |= 1U << address / Z80_PAGE_SIZE;
    } else {
        add_page(bios, entry->rom, address);
    }
}

void bios_turn_on(Msx *msx)
{
    BiosState *bios = bios_of(msx);
    if (!bios_awaits_program(msx))
        return;
    for (unsigned list = 0; list < COUNT_OF(lists); list++)
        for (unsigned index = 0; lists[list][index].handler; index++)
            add_entry(msx, &lists[list][index], pair_of(list, index));
    add_page(bios, BIOS_MAIN, BIOS_RESUME_OFFSET);
    add_page(bios, BIOS_MAIN, MSX_PAGE_SIZE + BIOS_RESUME_OFFSET);
    add_page(bios, BIOS_SUB, BIOS_RESUME_OFFSET);
    add_page(bios, BIOS_MUSIC, MSX_PAGE_SIZE + BIOS_RESUME_OFFSET);
    add_to_filter(bios, BIOS_RESUME_OFFSET);
    bios->is_on = true;
    msx_map_all(msx);
}

uint32_t bios_entry_pages(const Msx *msx, MsxDevice device, unsigned window)
{
    int rom = bios_rom_in(msx, device);
    if (rom == NO_ROM || window >= COUNT_OF(bios_of(msx)->entry_pages[0]))
        return 0;
    uint32_t awake_pages = rom == BIOS_MAIN && window == 0 ? bios_of(msx)->awake_pages : 0;
    return bios_of(msx)->entry_pages[rom][window] | awake_pages;
}

// The interrupt handler may be in the middle of a scan.
void bios_keys_changed(Msx *msx)
{
    bios_set_awake(msx, BIOS_INTERRUPT_GROUP, true);
}

static const BiosAddress *find_address(const Msx *msx, unsigned rom, uint16_t address)
{
    const BiosState *bios = bios_of(msx);
    const BiosAddress *slot = &bios->addresses[slot_of(bios, key_of(rom, address))];
    return slot->key ? slot : NULL;
}

static BiosResult run_handler(BiosCall *call)
{
    uint16_t number = call->frame.number;
    call->msx->bios_is_acting = true;
    BiosResult result = lists[high(number)][low(number)].handler(call);
    call->msx->bios_is_acting = false;
    return result;
}

static BiosResult resume(Msx *msx)
{
    BiosCall call;
    BiosResult result;
    if (!bios_call_resume(&call, msx))
        return HLE_NOT_HANDLED;
    return bios_call_is_waiting(&call, &result) ? result : run_handler(&call);
}

int bios_fetch(Msx *msx, uint16_t address)
{
    if (!bios_may_have_handler(msx, address))
        return HLE_NOT_HANDLED;
    int rom = bios_rom_in(msx, msx_device_at(msx, address));
    if (rom == NO_ROM || !bios_of(msx)->is_on)
        return HLE_NOT_HANDLED;
    if (address % MSX_PAGE_SIZE == BIOS_RESUME_OFFSET)
        return resume(msx);
    const BiosAddress *found = find_address(msx, (unsigned)rom, address);
    if (!found)
        return HLE_NOT_HANDLED;
    BiosCall call;
    bios_call_begin(&call, msx, found->number, (BiosRom)rom, address);
    return run_handler(&call);
}

bool bios_has_entry(const Msx *msx, uint16_t address)
{
    if (address == MSX_PAGE_SIZE + BIOS_RESUME_OFFSET)
        return bios_call_can_resume(msx);
    return bios_may_have_handler(msx, address) && find_address(msx, BIOS_MAIN, address);
}

uint16_t bios_stack_word(const Msx *msx, uint16_t sp, uint16_t word)
{
    const BiosState *bios = bios_of(msx);
    if (word % MSX_PAGE_SIZE != BIOS_RESUME_OFFSET)
        return word;
    for (size_t i = bios->frame_count; i-- > 0;)
        if (bios->frames[i].holds_return && bios->frames[i].resume_sp == (uint16_t)(sp + 2))
            return bios->frames[i].return_address;
    return word;
}
