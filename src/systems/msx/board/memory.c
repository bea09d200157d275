#include "systems/msx/board/memory.h"

#include <assert.h>

#include "systems/msx/board/sound.h"
#include "systems/msx/board/turbo.h"
#include "systems/msx/models/cbios.h"

enum {
    SUBSLOT_REGISTER = 0xFFFF,
    WINDOW_PAGES = CARTRIDGE_WINDOW_SIZE / Z80_PAGE_SIZE,
    LAST_OF_WINDOW = WINDOW_PAGES - 1,
    WINDOWS_PER_PAGE = MSX_PAGE_SIZE / CARTRIDGE_WINDOW_SIZE,
    TOP_PAGE = MSX_PAGES - 1, // the page that has the subslot register and the stack
    DISK_ROM_PAGE = 1,
};

_Static_assert(WINDOW_PAGES == 32 && WINDOWS_PER_PAGE == 2,
               "a window's set of pages is a uint32_t, and half of a word of Observer.trapped");
_Static_assert(WINDOW_PAGES == (int)Z80_FILTER_WORD_PAGES,
               "a window is a word of the CPU's filter");
_Static_assert(MSX_DEVICE_COUNT <= (int)MOST_MEMORIES, "an observer can trap each device");

// A slot register or subslot register has two bits for each page.
static unsigned two_bits(uint8_t selector, unsigned page)
{
    return (selector >> 2 * page) & 3;
}

static unsigned slot_in(const Msx *msx, MemoryView view, unsigned page)
{
    return view.slot == AS_SELECTED ? two_bits(msx->ppi.pins[PPI_A], page) : (unsigned)view.slot;
}

// The disk ROM takes the first empty cartridge slot. It takes the second slot only if the launch
// needs DOS.
static bool holds_disk_rom(const MsxSetup *setup, MsxDevice empty_cartridge)
{
    if (!setup->launch)
        return false;
    return empty_cartridge == MSX_CARTRIDGE_1 || (setup->roms[0] && setup->launch->dos);
}

MsxDevice msx_device_in(const Msx *msx, MemoryView view, unsigned page)
{
    unsigned slot = slot_in(msx, view, page);
    unsigned subslot =
        view.subslot == AS_SELECTED ? two_bits(msx->subslots[slot], page) : (unsigned)view.subslot;
    MsxDevice device = msx->setup.model->slots->devices[slot][subslot][page];
    if (device < MSX_CARTRIDGE_1 || msx->setup.roms[device - MSX_CARTRIDGE_1])
        return device;
    if (page == DISK_ROM_PAGE && holds_disk_rom(&msx->setup, device))
        return MSX_DISK_ROM;
    return MSX_EMPTY;
}

// In an expanded slot, FFFFh is the subslot register.
static bool is_subslot_register(const Msx *msx, MemoryView view, uint16_t address)
{
    return address == SUBSLOT_REGISTER && view.subslot == AS_SELECTED && view.bank == AS_SELECTED &&
           msx->setup.model->slots->expanded[slot_in(msx, view, TOP_PAGE)];
}

// The images of the BIOS and of a user's ROMs start at address 0. The others fill one page.
static const uint8_t *firmware_at(const Msx *msx, MsxDevice device, uint16_t address)
{
    const uint8_t *image = device == MSX_DISK_ROM ? disk_rom : msx_firmware(&msx->setup, device);
    bool starts_at_0 = device == MSX_MAIN_ROM || device >= MSX_OTHER_ROM;
    return image + (starts_at_0 ? address : address % MSX_PAGE_SIZE);
}

// Returns a bit for each page of that window in which a real main ROM has tables of BASIC.
static uint32_t basic_data_pages(MsxDevice device, unsigned window)
{
    static const uint32_t pages[CARTRIDGE_WINDOWS] = {
        [0x39 / WINDOW_PAGES] = 1U << 0x39 % WINDOW_PAGES,
        [0x46 / WINDOW_PAGES] = 1U << 0x46 % WINDOW_PAGES};
    return device == MSX_MAIN_ROM ? pages[window] : 0;
}

static uint8_t peek_firmware(const Msx *msx, MsxDevice device, uint16_t address)
{
    uint8_t byte = *firmware_at(msx, device, address);
    uint32_t pages = basic_data_pages(device, address / CARTRIDGE_WINDOW_SIZE);
    if (pages >> (address / Z80_PAGE_SIZE % WINDOW_PAGES) & 1)
        return msx->setup.firmware->read_basic_data(msx, address, byte);
    return byte;
}

// A segment gets its power-on contents only when it is first used.
static uint8_t *use_segment(Msx *msx, unsigned segment)
{
    assert(segment < MSX_MAX_SEGMENTS);
    if (!(msx->used_segments & 1U << segment))
        msx_fill_ram(msx->setup.model, (size_t)segment * MSX_PAGE_SIZE, msx->ram[segment],
                     MSX_PAGE_SIZE);
    msx->used_segments |= 1U << segment;
    return msx->ram[segment];
}

void msx_refill_ram(Msx *msx)
{
    for (uint32_t left = msx->used_segments; left; left &= left - 1) {
        unsigned segment = (unsigned)__builtin_ctz(left);
        size_t size = MSX_PAGE_SIZE;
        if (segment == msx->segments[TOP_PAGE])
            size = MIN(msx->cpu.sp, msx->setup.firmware->free_ram(msx).last) % MSX_PAGE_SIZE;
        msx_fill_ram(msx->setup.model, (size_t)segment * MSX_PAGE_SIZE, msx->ram[segment], size);
    }
}

// Fills one window of a page table. The pages in `except` get 0, so that they go to the handler.
static void fill_pages(uintptr_t *pages, uintptr_t entry, uint32_t except)
{
    for (int i = 0; i < WINDOW_PAGES; i++)
        pages[i] = entry;
    for (; except; except &= except - 1)
        pages[__builtin_ctz(except)] = 0;
}

ALWAYS_INLINE CartridgeWindow window_contents(Msx *msx, MsxDevice device, unsigned window)
{
    uint16_t start = (uint16_t)(window * CARTRIDGE_WINDOW_SIZE);
    CartridgeWindow contents = {cartridge_blank, 0};
    if (device == MSX_RAM)
        contents.bytes =
            use_segment(msx, msx->segments[window / WINDOWS_PER_PAGE]) + start % MSX_PAGE_SIZE;
    else if (device >= MSX_CARTRIDGE_1)
        contents = cartridge_window(&msx->cartridges[device - MSX_CARTRIDGE_1], window);
    else if (device != MSX_EMPTY)
        contents =
            (CartridgeWindow){firmware_at(msx, device, start), basic_data_pages(device, window)};
    if (is_subslot_register(msx, CPU_VIEW, start + CARTRIDGE_WINDOW_SIZE - 1))
        contents.special_pages |= 1U << LAST_OF_WINDOW;
    return contents;
}

// Returns a bit for each page of the window that is in one of the observer's sets of pages.
static uint32_t pages_in_window(const uint64_t *pages, unsigned window)
{
    uint64_t of_page = pages[window / WINDOWS_PER_PAGE];
    return (uint32_t)(of_page >> (window % WINDOWS_PER_PAGE * WINDOW_PAGES));
}

// The same for the listener's passing trap.
static uint32_t passing_page(const Msx *msx, unsigned window)
{
    // This wraps to a large number if there is no passing trap, or if it is in an earlier window.
    unsigned passing = (msx->listener->passing_trap - 1) / Z80_PAGE_SIZE - window * WINDOW_PAGES;
    return passing < WINDOW_PAGES ? 1U << passing : 0;
}

// The handler must see every instruction in the observer's pages, but only some in the others.
static void map_fetches(Msx *msx, MsxDevice device, unsigned window)
{
    Z80Bus *bus = &msx->cpu.bus;
    const MsxWindow *mapped = &msx->windows[window];
    uint32_t whole =
        mapped->special_pages | pages_in_window(msx->observer->trapped[device], window);
    if (mapped->entry_pages)
        whole |= mapped->entry_pages & ~msx->setup.firmware->filtered_pages(msx, device, window);
    fill_pages(&bus->fetch[(size_t)window * WINDOW_PAGES], mapped->entry,
               whole | mapped->entry_pages | passing_page(msx, window));
    bus->filter.pages[window] = ~whole;
    bus->filter.also_wanted = (uint16_t)(msx->listener->passing_trap - 1);
}

// Only RAM has entries in the write table. A window that was not RAM before is already clear.
static void map_writes(Msx *msx, unsigned window, bool is_ram, uintptr_t entry, uint32_t trapped)
{
    uintptr_t *pages = &msx->cpu.bus.write[(size_t)window * WINDOW_PAGES];
    if (is_ram) {
        uint32_t reported = msx->listener->reports_ram_writes ? trapped : 0;
        // A write to FFFFh is a cheap event in any slot, even one that is not expanded.
        if (window == CARTRIDGE_WINDOWS - 1)
            reported |= 1U << LAST_OF_WINDOW;
        fill_pages(pages, entry, reported);
        msx->writable_windows |= 1U << window;
    } else if (msx->writable_windows & 1U << window) {
        fill_pages(pages, 0, 0);
        msx->writable_windows &= ~(1U << window);
    }
}

// A machine with 8 KB of RAM has it in only half of a page.
static MsxDevice mapped_device(const Msx *msx, uint16_t address)
{
    MsxDevice device = msx_device_at(msx, address);
    return device == MSX_RAM && address < msx->setup.model->ram_start ? MSX_EMPTY : device;
}

// Points the CPU's page tables for 8 KB at the device that is there now.
static void map_window(Msx *msx, unsigned window)
{
    assert(window < CARTRIDGE_WINDOWS);
    uint16_t start = (uint16_t)(window * CARTRIDGE_WINDOW_SIZE);
    MsxDevice device = mapped_device(msx, start);
    CartridgeWindow contents = window_contents(msx, device, window);
    uint32_t entry_pages = msx->setup.firmware->entry_pages(msx, device, window);
    uint32_t trapped = pages_in_window(msx->observer->reads_trapped[device], window);
    uintptr_t entry = (uintptr_t)contents.bytes - start;
    msx->windows[window] = (MsxWindow){entry, contents.special_pages, entry_pages};
    fill_pages(&msx->cpu.bus.read[(size_t)window * WINDOW_PAGES], entry,
               contents.special_pages | trapped);
    map_fetches(msx, device, window);
    map_writes(msx, window, device == MSX_RAM, entry, trapped);
}

// While that device is in page 0, the CPU reports jumps to below the address that this returns.
static uint16_t end_of_entries(const Msx *msx, MsxDevice device)
{
    if (!msx->listener->cheap_event)
        return 0;
    if (device == MSX_MAIN_ROM)
        return MSX_PAGE_SIZE;
    return device == MSX_RAM ? (uint16_t)msx->setup.firmware->free_ram(msx).first : 0;
}

static void map_page(Msx *msx, unsigned page)
{
    MsxDevice device = msx_device_in(msx, CPU_VIEW, page);
    msx->devices[page] = device;
    // C-BIOS is interrupted in block instructions as it boots, and their flags stay on the stack.
    // So firmware gets openMSX's flags, and a program starts with the same RAM in both emulators.
    if (msx_device_is_firmware(device))
        msx->cpu.bus.plain_block_flags |= 1U << page;
    else
        msx->cpu.bus.plain_block_flags &= ~(1U << page);
    if (page == 0)
        msx->cpu.bus.low_jumps = end_of_entries(msx, device);
    if (msx_has(msx, HAS_S1990))
        turbo_set_waits(msx, page);
    map_window(msx, WINDOWS_PER_PAGE * page);
    map_window(msx, WINDOWS_PER_PAGE * page + 1);
}

void msx_retrap(Msx *msx, uint16_t address)
{
    unsigned window = address / CARTRIDGE_WINDOW_SIZE;
    MsxDevice device = mapped_device(msx, address);
    msx->windows[window].entry_pages = msx->setup.firmware->entry_pages(msx, device, window);
    map_fetches(msx, device, window);
}

void msx_follow_passing_trap(Msx *msx, uint16_t address)
{
    map_fetches(msx, mapped_device(msx, address), address / CARTRIDGE_WINDOW_SIZE);
}

void msx_map_all(Msx *msx)
{
    for (unsigned page = 0; page < MSX_PAGES; page++)
        map_page(msx, page);
}

void msx_follow_slots(Msx *msx)
{
    for (unsigned page = 0; page < MSX_PAGES; page++) {
        MsxDevice device = msx_device_in(msx, CPU_VIEW, page);
        // Two empty slots can differ in page 3: only an expanded one has a subslot register.
        if (device != msx->devices[page] || (page == TOP_PAGE && device == MSX_EMPTY))
            map_page(msx, page);
    }
}

void msx_select_segment(Msx *msx, unsigned page, uint8_t segment)
{
    msx->segments[page] = segment & (msx->setup.model->ram_segments - 1);
    if (msx->devices[page] == MSX_RAM)
        map_page(msx, page);
}

int msx_bank_at(const Msx *msx, uint16_t address)
{
    MsxDevice device = msx_device_at(msx, address);
    if (device >= MSX_CARTRIDGE_1)
        return cartridge_bank_at(&msx->cartridges[device - MSX_CARTRIDGE_1], address);
    bool mapped = device == MSX_RAM && msx->setup.model->has_ram_mapper;
    return mapped ? msx->segments[address / MSX_PAGE_SIZE] : -1;
}

Location msx_locate(const Msx *msx, uint16_t address)
{
    MsxDevice device = msx_device_at(msx, address);
    int bank = device >= MSX_CARTRIDGE_1 ? msx_bank_at(msx, address) : -1;
    return (Location){address, device, bank};
}

static unsigned segment_in(const Msx *msx, MemoryView view, uint16_t address)
{
    return view.bank == AS_SELECTED ? msx->segments[address / MSX_PAGE_SIZE] : (unsigned)view.bank;
}

ALWAYS_INLINE uint8_t peek_ram(const Msx *msx, unsigned segment, uint16_t address)
{
    uint8_t byte = MSX_OPEN_BUS;
    if (UNLIKELY(address < msx->setup.model->ram_start))
        return byte;
    if (LIKELY(msx->used_segments & 1U << segment))
        return msx->ram[segment][address % MSX_PAGE_SIZE];
    msx_fill_ram(msx->setup.model, segment * MSX_PAGE_SIZE + address % MSX_PAGE_SIZE, &byte, 1);
    return byte;
}

ALWAYS_INLINE uint8_t peek_device(const Msx *msx, MemoryView view, MsxDevice device,
                                  uint16_t address)
{
    if (is_subslot_register(msx, view, address))
        return ~msx->subslots[slot_in(msx, view, TOP_PAGE)];
    if (device == MSX_RAM)
        return peek_ram(msx, segment_in(msx, view, address), address);
    if (device < MSX_RAM)
        return device == MSX_EMPTY ? MSX_OPEN_BUS : peek_firmware(msx, device, address);
    const Cartridge *cartridge = &msx->cartridges[device - MSX_CARTRIDGE_1];
    size_t bank_size = view.bank == AS_SELECTED ? 0 : cartridge_bank_size(cartridge);
    if (!bank_size)
        return cartridge_peek(cartridge, address, msx->cpu.time);
    return cartridge_peek_rom(cartridge, (size_t)view.bank * bank_size + address % bank_size);
}

uint8_t msx_peek_view(const Msx *msx, MemoryView view, uint16_t address)
{
    return peek_device(msx, view, msx_device_in(msx, view, address / MSX_PAGE_SIZE), address);
}

uint8_t msx_peek(const Msx *msx, uint16_t address)
{
    return peek_device(msx, CPU_VIEW, msx_device_at(msx, address), address);
}

uint16_t msx_peek16(const Msx *msx, uint16_t address)
{
    uintptr_t page = msx->cpu.bus.read[address / Z80_PAGE_SIZE];
    if (page && address % Z80_PAGE_SIZE != Z80_PAGE_SIZE - 1) {
        const uint8_t *bytes = z80_host_address(page, address);
        return (uint16_t)(bytes[0] | bytes[1] << 8);
    }
    return (uint16_t)(msx_peek(msx, address) | msx_peek(msx, address + 1) << 8);
}

static void write_cartridge(Msx *msx, MsxDevice device, uint16_t address, uint8_t value)
{
    Cartridge *cartridge = &msx->cartridges[device - MSX_CARTRIDGE_1];
    unsigned changed = cartridge_write(cartridge, address, value, msx->cpu.time);
    msx_sound_follow_cartridge(msx, cartridge, address, value);
    for (; changed; changed &= changed - 1) {
        unsigned window = (unsigned)__builtin_ctz(changed);
        if (msx->devices[window / WINDOWS_PER_PAGE] == device)
            map_window(msx, window);
    }
}

ALWAYS_INLINE void poke_device(Msx *msx, MemoryView view, MsxDevice device, uint16_t address,
                               uint8_t value)
{
    if (is_subslot_register(msx, view, address)) {
        msx->subslots[slot_in(msx, view, TOP_PAGE)] = value;
        msx_follow_slots(msx);
    } else if (device == MSX_RAM) {
        use_segment(msx, segment_in(msx, view, address))[address % MSX_PAGE_SIZE] = value;
    } else if (device >= MSX_CARTRIDGE_1) {
        write_cartridge(msx, device, address, value);
    }
}

void msx_poke_view(Msx *msx, MemoryView view, uint16_t address, uint8_t value)
{
    poke_device(msx, view, msx_device_in(msx, view, address / MSX_PAGE_SIZE), address, value);
}

static size_t bank_count(const Msx *msx, MsxDevice device)
{
    if (device == MSX_RAM && msx->setup.model->has_ram_mapper)
        return (size_t)msx->setup.model->ram_segments;
    if (device < MSX_CARTRIDGE_1)
        return 0;
    const Cartridge *cartridge = &msx->cartridges[device - MSX_CARTRIDGE_1];
    size_t bank_size = cartridge_bank_size(cartridge);
    size_t size = MAX(cartridge->rom->size, cartridge_saved_size(cartridge));
    return bank_size ? (size + bank_size - 1) / bank_size : 0;
}

bool msx_check_view(const Msx *msx, MemoryView view, uint16_t address, bool writing, Error *error)
{
    if (view.subslot != AS_SELECTED && !msx->setup.model->slots->expanded[view.slot])
        return FAIL(error, "slot %d of %s has no subslots. Use slot = %d", view.slot,
                    msx->setup.model->base.name, view.slot);
    MsxDevice device = msx_device_in(msx, view, address / MSX_PAGE_SIZE);
    size_t banks = bank_count(msx, device);
    if (view.bank != AS_SELECTED && !banks)
        return FAIL(
            error,
            "the memory at %04Xh has no banks. Choose another slot, or leave out the option bank",
            address);
    if (view.bank != AS_SELECTED && (size_t)view.bank >= banks)
        return FAIL(error, "there is no bank %d at %04Xh. The last bank is %zu", view.bank, address,
                    banks - 1);
    bool has_registers = banks && view.bank == AS_SELECTED;
    if (writing && device != MSX_RAM && !has_registers && !is_subslot_register(msx, view, address))
        return FAIL(error,
                    "cannot write to %04Xh: %s there. Use the option slot to choose other memory",
                    address, device == MSX_EMPTY ? "nothing is" : "ROM is");
    return true;
}

ALWAYS_INLINE uint8_t read_as_cpu(Msx *msx, uint16_t address)
{
    if (msx_is_plain_memory(msx, address))
        return *z80_host_address(msx->windows[address / CARTRIDGE_WINDOW_SIZE].entry, address);
    MsxDevice device = msx_device_at(msx, address);
    if (device < MSX_CARTRIDGE_1 || is_subslot_register(msx, CPU_VIEW, address))
        return peek_device(msx, CPU_VIEW, device, address);
    return cartridge_read(&msx->cartridges[device - MSX_CARTRIDGE_1], address, msx->cpu.time);
}

static int fetch_from_firmware(Msx *msx, uint16_t address)
{
    int opcode = msx->setup.firmware->fetch(msx, address);
    if (opcode == MSX_NO_ENTRY)
        return read_as_cpu(msx, address);
    msx->observer_acted = true; // A loop that calls the firmware must not be skipped.
    if (opcode != Z80_STOP)
        msx->step.bytes[0] = (uint8_t)opcode;
    return opcode;
}

int msx_bus_fetch(void *context, uint16_t address)
{
    Msx *msx = context;
    msx->acted_on_fetch = false;
    if (msx_fetch_is_trapped(msx, address) && msx->observer->executing) {
        msx->acted_on_fetch = msx->observer->executing(msx->observer->context, address);
        if (msx->acted_on_fetch)
            msx->observer_acted = true;
        if (msx->stopped)
            return Z80_STOP;
    }
    uint32_t entry_pages = msx->windows[address / CARTRIDGE_WINDOW_SIZE].entry_pages;
    if (UNLIKELY(entry_pages >> (address / Z80_PAGE_SIZE % WINDOW_PAGES) & 1))
        return fetch_from_firmware(msx, address);
    return read_as_cpu(msx, address);
}

uint8_t msx_bus_read(void *context, uint16_t address)
{
    Msx *msx = context;
    bool is_trapped = observer_wants_read(msx->observer, msx_device_at(msx, address), address);
    uint8_t value = read_as_cpu(msx, address);
    if (msx->observer->read && is_trapped) {
        if (msx->observer->read(msx->observer->context, address, value))
            msx->observer_acted = true;
    }
    return value;
}

void msx_bus_write(void *context, uint16_t address, uint8_t value)
{
    Msx *msx = context;
    MsxDevice device = msx_device_at(msx, address);
    if (device < MSX_CARTRIDGE_1 || address == SUBSLOT_REGISTER)
        msx_tell_cheap_event(msx, MSX_CHEAP_WRITE, address, value);
    else if (msx->listener->cartridge_write)
        msx->listener->cartridge_write(msx->listener->context, address, value);
    poke_device(msx, CPU_VIEW, device, address, value);
}

void msx_bus_cpu_event(void *context, Z80Event cpu_event, uint16_t address)
{
    const MsxListener *listener = ((const Msx *)context)->listener;
    if (cpu_event == Z80_INTERRUPT)
        msx_tell_cheap_event(context, MSX_CHEAP_INTERRUPT, address, 0);
    else if (cpu_event == Z80_LOW_JUMP)
        msx_tell_cheap_event(context, MSX_CHEAP_FIRMWARE_JUMP, address, 0);
    else if (listener->cpu_event)
        listener->cpu_event(listener->context, cpu_event, address);
}
