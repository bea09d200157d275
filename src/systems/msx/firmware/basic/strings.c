#include "systems/msx/firmware/basic/strings.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/sort.h"
#include "systems/msx/firmware/basic/costs.h"
#include "systems/msx/firmware/basic/variables.h"

enum { MOST_TEMPORARIES = 10, END_OF_TEMPORARIES = TEMPST + MOST_TEMPORARIES * DESCRIPTOR_SIZE };

Descriptor descriptor_read(Msx *msx, uint16_t address)
{
    return (Descriptor){basic_read(msx, address), basic_read16(msx, address + 1)};
}

void descriptor_write(Msx *msx, uint16_t address, Descriptor descriptor)
{
    basic_write(msx, address, descriptor.length);
    basic_write16(msx, address + 1, descriptor.address);
}

BasicString string_read(Msx *msx, uint16_t descriptor)
{
    Descriptor from = descriptor ? descriptor_read(msx, descriptor) : (Descriptor){0};
    BasicString string;
    string.length = from.length;
    for (unsigned i = 0; i < from.length; i++)
        string.bytes[i] = basic_read(msx, (uint16_t)(from.address + i));
    string.bytes[from.length] = 0;
    return string;
}

static bool has_room(const Msx *msx, uint8_t length)
{
    return basic_peek16(msx, FRETOP) - length >= basic_peek16(msx, STKTOP);
}

// FRETOP is the address of the highest free byte.
Descriptor string_allocate(Basic *basic, const void *bytes, uint8_t length)
{
    Msx *msx = basic->msx;
    if (!has_room(msx, length))
        string_collect_garbage(basic);
    if (!has_room(msx, length))
        basic_fail(basic, ERROR_OUT_OF_STRING_SPACE);
    uint16_t top = basic_peek16(msx, FRETOP) - length;
    basic_write16(msx, FRETOP, top);
    basic_store(msx, top + 1, bytes, length);
    basic_spend(basic, COST_STRING + length * COST_BYTE_MOVED);
    return (Descriptor){length, top + 1};
}

BasicValue string_make_temporary(Basic *basic, Descriptor descriptor)
{
    uint16_t place = basic_peek16(basic->msx, TEMPPT);
    if (place >= END_OF_TEMPORARIES)
        basic_fail(basic, ERROR_STRING_FORMULA_TOO_COMPLEX);
    descriptor_write(basic->msx, place, descriptor);
    basic_write16(basic->msx, TEMPPT, place + DESCRIPTOR_SIZE);
    return (BasicValue){VALUE_STRING, .address = place};
}

bool string_is_temporary(const Msx *msx, uint16_t descriptor)
{
    return descriptor >= TEMPST && descriptor < basic_peek16(msx, TEMPPT);
}

void string_release(Basic *basic, BasicValue value)
{
    Msx *msx = basic->msx;
    if (value.kind != VALUE_STRING || value.address + DESCRIPTOR_SIZE != basic_peek16(msx, TEMPPT))
        return;
    basic_write16(msx, TEMPPT, value.address);
    Descriptor freed = descriptor_read(msx, value.address);
    uint16_t top = basic_peek16(msx, FRETOP);
    if (freed.length && freed.address == top + 1 && top + freed.length <= basic_peek16(msx, MEMSIZ))
        basic_write16(msx, FRETOP, top + freed.length);
}

// The descriptors whose strings are in the string space.
typedef struct {
    uint16_t place;
    Descriptor descriptor;
} Owner;

typedef struct {
    Msx *msx;
    Owner *owners;
    size_t count;
    unsigned visited;
} Census;

static void count_descriptor(void *context, uint16_t place)
{
    Census *census = context;
    const Msx *msx = census->msx;
    Descriptor descriptor = {basic_peek(msx, place), basic_peek16(msx, place + 1)};
    census->visited++;
    if (!descriptor.length || descriptor.address <= basic_peek16(msx, STKTOP) ||
        descriptor.address > basic_peek16(msx, MEMSIZ))
        return;
    *APPEND(census->owners, census->count) = (Owner){place, descriptor};
}

static int highest_first(const void *a, const void *b)
{
    const Owner *first = a, *second = b;
    int order = COMPARE_NUMBERS(second->descriptor.address, first->descriptor.address);
    return order ? order : COMPARE_NUMBERS(first->place, second->place);
}

// A real BASIC goes through all descriptors for each string that it moves, and takes that long.
void string_collect_garbage(Basic *basic)
{
    enum { LONGEST_COLLECTION = 1000000000 };
    Msx *msx = basic->msx;
    Census census = {msx};
    for (unsigned place = TEMPST; place < MIN(basic_peek16(msx, TEMPPT), END_OF_TEMPORARIES);
         place += DESCRIPTOR_SIZE)
        count_descriptor(&census, (uint16_t)place);
    variables_visit_strings(msx, count_descriptor, &census);
    sort_stable(census.owners, census.count, sizeof(Owner), highest_first);
    uint16_t top = basic_peek16(msx, MEMSIZ);
    for (size_t i = 0; i < census.count; i++) {
        const Owner *owner = &census.owners[i];
        bool is_shared = i > 0 && owner->descriptor.address == owner[-1].descriptor.address;
        if (!is_shared) {
            BasicString string = string_read(msx, owner->place);
            top -= string.length;
            basic_store(msx, top + 1, string.bytes, string.length);
        }
        basic_write16(msx, owner->place + 1, top + 1);
    }
    basic_write16(msx, FRETOP, top);
    free(census.owners);
    basic_spend(basic, (unsigned)MIN((uint64_t)(census.count + 1) * census.visited *
                                         COST_DESCRIPTOR_VISITED,
                                     LONGEST_COLLECTION));
}
