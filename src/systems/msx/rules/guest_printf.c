#include "systems/msx/rules/guest_printf.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "systems/msx/board/memory.h"

enum { LONGEST_STRING = 4096, WIDEST_FIELD = 255 };

// A conversion without a precision prints a string up to the longest length.
enum { NO_PRECISION = LONGEST_STRING };

typedef struct {
    const Msx *msx;
    uint16_t format, arguments; // the next byte of each
} Printer;

// %[flags][width][.precision][h|hh|l]letter
typedef struct {
    bool to_left, with_zeroes, with_sign, is_long;
    int width, precision;
    int shorts; // the number of h's
    char letter;
} Conversion;

// Takes the next byte of the format if it is `wanted`.
static bool take(Printer *printer, uint8_t wanted)
{
    if (msx_peek(printer->msx, printer->format) != wanted)
        return false;
    printer->format++;
    return true;
}

static int take_number(Printer *printer)
{
    int number = 0;
    while (isdigit(msx_peek(printer->msx, printer->format)) && number <= WIDEST_FIELD)
        number = number * 10 + msx_peek(printer->msx, printer->format++) - '0';
    return MIN(number, WIDEST_FIELD);
}

static Conversion take_conversion(Printer *printer)
{
    Conversion conversion = {0};
    conversion.to_left = take(printer, '-');
    conversion.with_sign = take(printer, '+');
    conversion.with_zeroes = take(printer, '0');
    conversion.width = take_number(printer);
    conversion.precision = take(printer, '.') ? take_number(printer) : NO_PRECISION;
    while (conversion.shorts < 2 && take(printer, 'h'))
        conversion.shorts++;
    conversion.is_long = take(printer, 'l');
    conversion.letter = (char)msx_peek(printer->msx, printer->format);
    if (conversion.letter != '\0')
        printer->format++;
    return conversion;
}

// C passes a byte as a word, so each argument has at least two bytes.
static uint32_t take_argument(Printer *printer, bool is_long)
{
    uint32_t low = msx_peek16(printer->msx, printer->arguments);
    uint32_t high = is_long ? msx_peek16(printer->msx, printer->arguments + 2) : 0;
    printer->arguments += is_long ? 4 : 2;
    return high << 16 | low;
}

static void add_string(Text *out, const Msx *msx, uint16_t address, const Conversion *conversion)
{
    for (int i = 0; i < conversion->precision; i++) {
        int character = msx_peek(msx, (uint16_t)(address + i));
        if (character == '\0')
            break;
        text_addf(out, "%c", conversion->letter == 'S' ? toupper(character) : character);
    }
}

static int bits_of_integer(const Conversion *conversion)
{
    if (conversion->is_long)
        return 32;
    return conversion->shorts == 2 ? 8 : 16;
}

static void add_integer(Text *out, uint32_t value, const Conversion *conversion)
{
    int bits = bits_of_integer(conversion);
    value &= UINT32_MAX >> (32 - bits);
    int32_t signed_value = (int32_t)(value << (32 - bits)) >> (32 - bits);
    switch (conversion->letter) {
    case 'u': text_addf(out, "%u", value); break;
    case 'x': text_addf(out, "%x", value); break;
    case 'X': text_addf(out, "%X", value); break;
    case 'p': text_addf(out, "0x%X", value); break;
    case 'o': text_addf(out, "%o", value); break;
    case 'b':
        for (int bit = 31 - __builtin_clz(value | 1); bit >= 0; bit--)
            text_addf(out, "%u", value >> bit & 1);
        break;
    default: text_addf(out, conversion->with_sign ? "%+d" : "%d", signed_value); break;
    }
}

// Every host rounds this correctly, which is not true of pow.
static double power_of_ten(int exponent)
{
    char text[sizeof "1e-2147483648"];
    snprintf(text, sizeof text, "1e%d", exponent);
    return strtod(text, NULL);
}

// A real number of BASIC has a byte with the sign and the exponent, and then its digits in BCD.
static double read_basic_real(const Msx *msx, uint16_t address, int digits)
{
    enum { SIGN = 0x80, EXPONENT = 0x7F, EXPONENT_BIAS = 0x40 };
    int head = msx_peek(msx, address);
    double value = 0;
    for (int i = 1; i <= digits / 2; i++) {
        int pair = msx_peek(msx, (uint16_t)(address + i));
        value = value * 100 + (pair >> 4) * 10 + (pair & 0x0F);
    }
    value *= power_of_ten((head & EXPONENT) - EXPONENT_BIAS - digits);
    return head & SIGN ? -value : value;
}

// %hf takes SDCC's float. %f and %lf take a pointer to one of BASIC's singles or doubles.
static void add_real(Text *out, Printer *printer, const Conversion *conversion)
{
    enum { SINGLE_DIGITS = 6, DOUBLE_DIGITS = 14 };
    int digits = conversion->is_long ? DOUBLE_DIGITS : SINGLE_DIGITS;
    double value;
    if (conversion->shorts) {
        uint32_t bits = take_argument(printer, true);
        float single;
        _Static_assert(sizeof single == sizeof bits, "the host's float is like SDCC's");
        memcpy(&single, &bits, sizeof single);
        value = single;
    } else {
        value = read_basic_real(printer->msx, (uint16_t)take_argument(printer, false), digits);
    }
    if (isnan(value)) // each C library has its own spelling
        text_add(out, signbit(value) ? "-nan" : "nan");
    else if (conversion->precision == NO_PRECISION)
        text_addf(out, "%.*g", digits, value);
    else
        text_addf(out, "%.*f", conversion->precision, value);
}

// The zeroes come after the sign.
static void add_with_zeroes(Text *out, const Text *field, int width)
{
    const char *text = text_view(field);
    size_t sign_length = *text == '-' || *text == '+' ? 1 : 0;
    text_add_bytes(out, text, sign_length);
    for (int i = (int)field->length; i < width; i++)
        text_add(out, "0");
    text_add(out, text + sign_length);
}

static void add_padded(Text *out, const Text *field, const Conversion *conversion)
{
    if (conversion->to_left)
        text_addf(out, "%-*s", conversion->width, text_view(field));
    else if (conversion->with_zeroes)
        add_with_zeroes(out, field, conversion->width);
    else
        text_addf(out, "%*s", conversion->width, text_view(field));
}

static void add_conversion(Text *out, Printer *printer)
{
    Conversion conversion = take_conversion(printer);
    char letter = conversion.letter;
    Text field = {0};
    if (letter == 'c')
        text_addf(&field, "%c", (char)take_argument(printer, false));
    else if (letter == 's' || letter == 'S')
        add_string(&field, printer->msx, (uint16_t)take_argument(printer, false), &conversion);
    else if (letter == 'f')
        add_real(&field, printer, &conversion);
    else if (letter && strchr("diuxXpob", letter))
        add_integer(&field, take_argument(printer, conversion.is_long), &conversion);
    else if (letter == '%')
        text_add(&field, "%");
    else
        text_addf(&field, "%%%c", letter); // An unknown conversion is printed as it is.
    add_padded(out, &field, &conversion);
    text_free(&field);
}

void guest_printf(Text *out, const Msx *msx, uint16_t arguments)
{
    Printer printer = {msx, msx_peek16(msx, arguments), (uint16_t)(arguments + 2)};
    for (int count = 0; count < LONGEST_STRING && !take(&printer, '\0'); count++) {
        if (take(&printer, '%'))
            add_conversion(out, &printer);
        else
            text_addf(out, "%c", msx_peek(msx, printer.format++));
    }
}
