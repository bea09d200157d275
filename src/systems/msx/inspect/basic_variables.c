#include "systems/msx/inspect/basic_variables.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "systems/msx/firmware/basic/strings.h"
#include "systems/msx/inspect/basic_text.h"
#include "systems/msx/listing/tokenise.h"
#include "systems/msx/math/format.h"

enum { USUAL_ARRAY_SIZE = 11, DEEPEST_SUBSCRIPT = 4, VARIABLES_SHOWN = 60, SHOWN_WIDTH = 60 };

static const struct {
    uint8_t type;
    const char *suffix;
} suffixes[] = {
    {NUMBER_INTEGER, "%"}, {TYPE_STRING, "$"}, {NUMBER_SINGLE, "!"}, {NUMBER_DOUBLE, "#"}};

const char *basic_type_suffix(uint8_t type)
{
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (suffixes[i].type == type)
            return suffixes[i].suffix;
    return "";
}

uint8_t basic_type_of_suffix(unsigned character)
{
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if ((unsigned)suffixes[i].suffix[0] == character)
            return suffixes[i].type;
    return 0;
}

// Names.

// A variable, an element, or with no subscripts between its brackets a whole array.
typedef struct {
    BasicName name; // with the type that it has now
    bool has_brackets;
    size_t subscript_count;
    int subscripts[MOST_DIMENSIONS];
} Reference;

typedef struct {
    const Msx *msx;
    const char *whole, *at;
    unsigned depth;
    Error *error;
} NameReader;

static bool fail_as_no_name(const NameReader *reader)
{
    return FAIL(reader->error,
                "'%s' is not the name of a variable. Write a name such as \"SC\", \"N$\" or "
                "\"A(2,I)\"",
                reader->whole);
}

static bool take_one_of(NameReader *reader, const char *characters)
{
    reader->at += strspn(reader->at, " ");
    if (!*reader->at || !strchr(characters, *reader->at))
        return false;
    reader->at++;
    return true;
}

// Returns NULL if BASIC finds no keyword in that name.
static const char *keyword_in(const char *name, size_t length)
{
    char *text = string_format("%.*s", (int)length, name);
    TokenLine line;
    tokenise_line(&line, text);
    free(text);
    for (size_t i = 0; i < line.size; i++) {
        uint8_t byte = line.bytes[i];
        if (byte >= TOKEN_END)
            return token_word(byte == TOKEN_PREFIX ? TOKEN_PREFIX + 1U + line.bytes[i + 1] : byte);
    }
    return NULL;
}

static bool read_name(NameReader *reader, BasicName *name)
{
    const char *start = reader->at + strspn(reader->at, " "), *end = start;
    while ((uint8_t)*end <= 'z' && isalnum((uint8_t)*end))
        end++;
    if (end == start || isdigit((uint8_t)*start))
        return fail_as_no_name(reader);
    *name =
        (BasicName){(uint8_t)toupper(start[0]), end - start > 1 ? (uint8_t)toupper(start[1]) : 0,
                    basic_type_of_suffix((uint8_t)*end)};
    reader->at = name->type ? end + 1 : end;
    const char *keyword = keyword_in(start, (size_t)(reader->at - start));
    if (keyword)
        return FAIL(reader->error,
                    "%.*s cannot be the name of a variable, because BASIC finds the keyword %s in "
                    "it. Use the name that the program has. Only its first two characters count",
                    (int)(reader->at - start), start, keyword);
    *name = variable_resolve(reader->msx, *name);
    return true;
}

static bool read_reference(NameReader *reader, Reference *reference);
static bool read_value(const NameReader *reader, const Reference *reference, VariableValue *value);

static bool read_subscript(NameReader *reader, int *subscript)
{
    VariableValue value = {VARIABLE_NUMBER};
    Reference inner;
    reader->at += strspn(reader->at, " ");
    if (isdigit((uint8_t)*reader->at) || *reader->at == '-') {
        char *end = NULL;
        value.number = strtod(reader->at, &end);
        reader->at = end;
    } else if (!read_reference(reader, &inner) || !read_value(reader, &inner, &value)) {
        return false;
    }
    text_free(&value.string);
    if (value.kind != VARIABLE_NUMBER || !(value.number > -1 && value.number <= INT16_MAX))
        return FAIL(reader->error, "%s: a subscript must be a number from 0 to %d", reader->whole,
                    INT16_MAX);
    *subscript = (int)value.number;
    return true;
}

static bool read_reference(NameReader *reader, Reference *reference)
{
    *reference = (Reference){0};
    if (!read_name(reader, &reference->name))
        return false;
    reference->has_brackets = take_one_of(reader, "([");
    if (!reference->has_brackets || take_one_of(reader, ")]"))
        return true;
    if (++reader->depth > DEEPEST_SUBSCRIPT)
        return fail_as_no_name(reader);
    do {
        if (reference->subscript_count == MOST_DIMENSIONS)
            return FAIL(reader->error, "%s: msxtest takes at most %d subscripts", reader->whole,
                        MOST_DIMENSIONS);
        if (!read_subscript(reader, &reference->subscripts[reference->subscript_count++]))
            return false;
    } while (take_one_of(reader, ","));
    reader->depth--;
    return take_one_of(reader, ")]") || fail_as_no_name(reader);
}

static bool read_whole_name(NameReader *reader, Reference *reference)
{
    if (!read_reference(reader, reference))
        return false;
    return !reader->at[strspn(reader->at, " ")] || fail_as_no_name(reader);
}

// Arrays.

static size_t dimensions_of(const Msx *msx, BasicArray array)
{
    return basic_peek(msx, array.header + ARRAY_DIMENSIONS_AT);
}

static unsigned size_of(const Msx *msx, BasicArray array, size_t dimension)
{
    size_t from_last = dimensions_of(msx, array) - 1 - dimension;
    return basic_peek16(msx, (uint16_t)(array.header + ARRAY_DIMENSIONS_AT + 1 + 2 * from_last));
}

static bool fail_out_of_range(const NameReader *reader, BasicArray array)
{
    if (!array.header)
        return FAIL(reader->error,
                    "%s is out of range, because the program has not made this array yet. First "
                    "run the program past its DIM",
                    reader->whole);
    Text sizes = {0};
    for (size_t i = 0; i < dimensions_of(reader->msx, array); i++)
        text_addf(&sizes, "%s%d", i ? "," : "", (int)size_of(reader->msx, array, i) - 1);
    error_set(reader->error, "%s is out of range, because the array's last element is (%s)",
              reader->whole, text_view(&sizes));
    text_free(&sizes);
    return false;
}

// The address is 0 for a variable or an array that does not exist yet.
static bool find_value(const NameReader *reader, const Reference *reference, uint16_t *address)
{
    const Msx *msx = reader->msx;
    if (!reference->has_brackets) {
        *address = variable_look_up(msx, reference->name);
        return true;
    }
    BasicArray array = array_look_up(msx, reference->name);
    if (array.header && dimensions_of(msx, array) != reference->subscript_count)
        return fail_out_of_range(reader, array);
    unsigned offset = 0;
    for (size_t i = reference->subscript_count; i-- > 0;) {
        unsigned size = array.header ? size_of(msx, array, i) : USUAL_ARRAY_SIZE;
        if ((unsigned)reference->subscripts[i] >= size)
            return fail_out_of_range(reader, array);
        offset = offset * size + (unsigned)reference->subscripts[i];
    }
    *address = array.header ? (uint16_t)(array.first + offset * array.type) : 0;
    return true;
}

static bool describe_array(const NameReader *reader, BasicName name, VariableValue *value)
{
    BasicArray array = array_look_up(reader->msx, name);
    if (!array.header)
        return FAIL(reader->error,
                    "the program has not made the array %s yet. First run the program past its DIM",
                    reader->whole);
    size_t dimensions = dimensions_of(reader->msx, array);
    uint64_t bytes = array.type;
    for (size_t i = 0; i < MIN(dimensions, MOST_DIMENSIONS) && bytes <= UINT16_MAX; i++) {
        value->sizes[i] = size_of(reader->msx, array, i);
        bytes *= MAX(value->sizes[i], 1);
    }
    if (!dimensions || dimensions > MOST_DIMENSIONS || bytes > UINT16_MAX)
        return FAIL(reader->error, "%s is damaged, or has more than %d dimensions", reader->whole,
                    MOST_DIMENSIONS);
    value->kind = VARIABLE_ARRAY;
    value->dimensions = dimensions;
    return true;
}

// Values.

// The way through decimal text gives the double that is nearest to the digits.
static double double_of(Number number)
{
    Real real = number_as_real(number);
    char text[WIDEST_FIELD];
    if (real_is_zero(real))
        return 0;
    snprintf(text, sizeof text, "%s%" PRIu64 "e%d", real.is_negative ? "-" : "", real.digits,
             real_magnitude(real) - REAL_DIGITS);
    return strtod(text, NULL);
}

static bool number_of(double value, Number *number)
{
    char text[WIDEST_FIELD];
    if (!isfinite(value))
        return false;
    snprintf(text, sizeof text, "%.*e", REAL_DIGITS - 1, value < 0 ? -value : value);
    uint64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        if (isdigit((uint8_t)*at))
            digits = 10 * digits + (uint64_t)(*at - '0');
    int power = (int)strtoll(at + 1, NULL, 10) - (REAL_DIGITS - 1);
    *number = number_from_double((Real){0});
    return !digits || !real_from_digits(&number->real, digits, power, value < 0);
}

static void add_string(const Msx *msx, uint16_t descriptor, Text *out)
{
    uint8_t bytes[LONGEST_STRING], length = descriptor ? basic_peek(msx, descriptor) : 0;
    hle_load(msx, basic_peek16(msx, descriptor + 1), bytes, length);
    basic_text_to_utf8(msx, bytes, length, out);
}

static bool read_value(const NameReader *reader, const Reference *reference, VariableValue *value)
{
    uint16_t address = 0;
    uint8_t type = reference->name.type;
    if (reference->has_brackets && !reference->subscript_count)
        return describe_array(reader, reference->name, value);
    if (!find_value(reader, reference, &address))
        return false;
    value->kind = type == TYPE_STRING ? VARIABLE_STRING : VARIABLE_NUMBER;
    value->address = address;
    if (address) // Only a string's length counts, since the garbage collector moves its text.
        value->size = type == TYPE_STRING ? 1 : type;
    if (type == TYPE_STRING)
        add_string(reader->msx, address, &value->string);
    else
        value->number = address ? double_of(variable_peek_number(reader->msx, address, type)) : 0;
    return true;
}

bool basic_variable_get(const Msx *msx, const char *name, VariableValue *value, Error *error)
{
    NameReader reader = {msx, name, name, .error = error};
    Reference reference;
    return read_whole_name(&reader, &reference) && read_value(&reader, &reference, value);
}

// A new simple variable moves the arrays. A statement that waits may know addresses in them.
static bool statement_uses_arrays(const Msx *msx)
{
    const BasicState *state = basic_of(msx);
    for (unsigned i = 0; i < state->value_count; i++) {
        const BasicValue *value = &state->values[i];
        if ((value->kind == VALUE_VARIABLE || value->kind == VALUE_STRING) &&
            value->address >= basic_peek16(msx, ARYTAB) &&
            value->address < basic_peek16(msx, STREND))
            return true;
    }
    return false;
}

// The interpreter's own code does the work, in a task of its own. Returns its error, or 0.
static BasicError assign(Basic *basic, const Reference *reference, Number number,
                         const Text *string)
{
    if (setjmp(basic->on_error))
        return (BasicError)basic->error;
    BasicValue variable = reference->has_brackets ? variable_element(basic, reference->name)
                                                  : variable_create(basic, reference->name);
    if (variable.type == TYPE_STRING)
        variable_assign_string(basic, variable, text_view(string), (uint8_t)string->length);
    else
        variable_assign(basic, variable, (BasicValue){VALUE_NUMBER, .number = number});
    return 0;
}

static bool store(Msx *msx, const NameReader *reader, const Reference *reference, double value,
                  const Text *string)
{
    BasicValue subscripts[MOST_DIMENSIONS];
    for (size_t i = 0; i < reference->subscript_count; i++)
        subscripts[i] = (BasicValue){
            VALUE_NUMBER, .number = number_from_integer((int16_t)reference->subscripts[i])};
    BasicTask task = {0};
    Basic basic = {.msx = msx,
                   .cpu = &msx->cpu,
                   .state = basic_of(msx),
                   .task = &task,
                   .op.argument_count = (uint8_t)reference->subscript_count,
                   .arguments = subscripts};
    Number number;
    BasicError problem = ERROR_STRING_TOO_LONG;
    if (string->length <= LONGEST_STRING)
        problem =
            number_of(value, &number) ? assign(&basic, reference, number, string) : ERROR_OVERFLOW;
    if (problem == ERROR_OVERFLOW && reference->name.type == NUMBER_INTEGER)
        return FAIL(reader->error, "cannot set %s: Overflow. It is an integer, from %d to %d",
                    reader->whole, INT16_MIN, INT16_MAX);
    return !problem ||
           FAIL(reader->error, "cannot set %s: %s", reader->whole, basic_error_message(problem));
}

bool basic_variable_set(Msx *msx, const char *name, const VariableValue *value, Error *error)
{
    NameReader reader = {msx, name, name, .error = error};
    Reference reference;
    uint16_t address = 0;
    if (!read_whole_name(&reader, &reference))
        return false;
    if (reference.has_brackets && !reference.subscript_count)
        return FAIL(error, "cannot set %s to a single value. Give a table, or name one element",
                    name);
    if (!find_value(&reader, &reference, &address))
        return false;
    bool is_string = reference.name.type == TYPE_STRING;
    if (is_string != (value->kind == VARIABLE_STRING))
        return FAIL(error, "cannot set %s: Type mismatch. It holds a %s, and the value is a %s",
                    name, is_string ? "string" : "number", is_string ? "number" : "string");
    if (!address && !reference.has_brackets && statement_uses_arrays(msx))
        return FAIL(error,
                    "cannot make the variable %s while a statement is using an array. First run to "
                    "a line, with m:run_to",
                    name);
    Text string = {0};
    bool ok = basic_text_from_utf8(msx, &value->string, &string, error) &&
              store(msx, &reader, &reference, value->number, &string);
    text_free(&string);
    return ok;
}

// All variables.

void basic_variables_visit(const Msx *msx,
                           void (*visit)(void *context, BasicName name, uint16_t address),
                           void *context)
{
    unsigned end = basic_peek16(msx, ARYTAB);
    for (unsigned at = basic_peek16(msx, VARTAB); at < end;) {
        uint8_t header[VARIABLE_HEADER_SIZE];
        hle_load(msx, (uint16_t)at, header, sizeof header);
        BasicName name = {header[1], header[2], header[0]};
        if (!*basic_type_suffix(name.type))
            return;
        if (name.first >= 'A' && name.first <= 'Z')
            visit(context, name, (uint16_t)(at + VARIABLE_HEADER_SIZE));
        at += VARIABLE_HEADER_SIZE + name.type;
    }
}

typedef struct {
    const Msx *msx;
    Text *out;
    size_t count, row_start;
} Description;

// The name has a suffix only if it needs one.
static void add_variable(const Msx *msx, BasicName name, uint16_t address, Text *out)
{
    bool is_usual = variable_resolve(msx, (BasicName){name.first}).type == name.type;
    text_addf(out, "%c%.1s%s=", name.first, (char[]){(char)name.second, 0},
              is_usual ? "" : basic_type_suffix(name.type));
    if (name.type != TYPE_STRING) {
        NumberText text =
            format_real(number_as_real(variable_peek_number(msx, address, name.type)));
        text_add(out, text.characters + strspn(text.characters, " "));
        return;
    }
    Text string = {0};
    add_string(msx, address, &string);
    char *quoted = string_quote(text_view(&string));
    text_add(out, quoted);
    free(quoted);
    text_free(&string);
}

static void describe_variable(void *context, BasicName name, uint16_t address)
{
    Description *description = context;
    Text *out = description->out, one = {0};
    if (++description->count > VARIABLES_SHOWN)
        return;
    add_variable(description->msx, name, address, &one);
    if (out->length && out->length - description->row_start + one.length > SHOWN_WIDTH) {
        text_add(out, "\n");
        description->row_start = out->length;
    } else if (out->length) {
        text_add(out, "  ");
    }
    text_add(out, text_view(&one));
    text_free(&one);
}

void basic_variables_describe(const Msx *msx, Text *out)
{
    Description description = {msx, out};
    basic_variables_visit(msx, describe_variable, &description);
    if (description.count > VARIABLES_SHOWN)
        text_addf(out, "\nand %zu more", description.count - VARIABLES_SHOWN);
}
