#include "probe/output.h"

#include <inttypes.h>
#include <string.h>

#include "msx/memory.h"

enum { KEPT_BYTES = 1 << 20 };
enum {
    MODE_BITS = 0x30,
    MODE_OFF = 0x00,
    MODE_SINGLE = 0x10,
    MODE_STREAM = 0x20,
    NO_NEWLINE = 0x40
};
enum { HEX, BINARY, DECIMAL, CHARACTER };

void output_watch_ports(MsxObserver *observer)
{
    observer->watched_ports[MSX_PORT_DEBUG_MODE] = true;
    observer->watched_ports[MSX_PORT_DEBUG_DATA] = true;
    observer->watched_ports[MSX_PORT_PRINTER_STROBE] = true;
}

static void drop_oldest(Text *text)
{
    if (text->length < (size_t)2 * KEPT_BYTES)
        return;
    memmove(text->bytes, text->bytes + text->length - KEPT_BYTES, KEPT_BYTES + 1);
    text->length = KEPT_BYTES;
}

static void add_byte(Text *text, unsigned format, uint8_t value)
{
    if (format == HEX) {
        text_addf(text, "%02xh ", value);
    } else if (format == DECIMAL) {
        text_addf(text, "%03d ", value);
    } else if (format == BINARY) {
        for (int bit = 7; bit >= 0; bit--)
            text_add(text, (value >> bit) & 1 ? "1" : "0");
        text_add(text, "b ");
    } else {
        text_add_bytes(text, &value, 1);
    }
}

// In single-byte mode, each of the low four bits turns on a format.
static void add_single(Output *output, const Msx *msx, uint8_t value)
{
    for (unsigned format = HEX; format < CHARACTER; format++)
        if (output->debug_mode & 1U << format)
            add_byte(&output->debug, format, value);
    if (output->debug_mode & 1U << CHARACTER)
        text_addf(&output->debug, "'%c' ", value >= ' ' && value < 0x7F ? value : '.');
    text_addf(&output->debug, "emutime: %" PRIu64 "\n", msx->cpu.time);
}

static void write_debug(Output *output, const Msx *msx, uint8_t port, uint8_t value)
{
    if (port == MSX_PORT_DEBUG_MODE) {
        if ((value & MODE_BITS) != MODE_BITS)
            output->debug_mode = value;
        // The newline separates messages, so the first needs none.
        if (!(value & NO_NEWLINE) && output->debug.length)
            text_add(&output->debug, "\n");
    } else if ((output->debug_mode & MODE_BITS) == MODE_SINGLE) {
        add_single(output, msx, value);
    } else if ((output->debug_mode & MODE_BITS) == MODE_STREAM) {
        add_byte(&output->debug, output->debug_mode & 3, value);
    }
    drop_oldest(&output->debug);
}

void output_port_written(Output *output, const Msx *msx, uint8_t port, uint8_t value)
{
    if (port == MSX_PORT_PRINTER_STROBE) {
        if (msx->setup.has_printer && msx->printer_strobe && !(value & 1))
            text_add_bytes(&output->printed, &msx->printer_data, 1);
        drop_oldest(&output->printed);
    } else if (!msx_device_is_firmware(msx_device_at(msx, msx->cpu.pc))) {
        write_debug(output, msx, port, value); // C-BIOS's stubs print their names here too
    }
}

static void copy_text(Text *to, const Text *from)
{
    to->length = 0;
    text_add_bytes(to, text_view(from), from->length);
}

void output_copy(Output *to, const Output *from)
{
    copy_text(&to->debug, &from->debug);
    copy_text(&to->printed, &from->printed);
    to->debug_mode = from->debug_mode;
}

void output_free(Output *output)
{
    text_free(&output->debug);
    text_free(&output->printed);
}
