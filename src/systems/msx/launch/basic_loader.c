#include "systems/msx/launch/basic_loader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "formats/media/media.h"
#include "systems/msx/listing/list.h"

enum { ABSENT = -1 };
enum { CSRY = 0xF3DC, CSRX = 0xF3DD }; // the BIOS's cursor position, counted from 1
enum { LAST_ROW = 24, LAST_COLUMN = 80, MOST_FILES = 15 };

typedef struct {
    const char *at;
    LaunchSteps *steps;
    LoaderSettings *settings;
    LoaderPlace *last_call;
    LoaderPlace place; // of the statement that is being read
    int line;
    bool ended;
    char *next_program; // the name after RUN or LOAD
} Reader;

static char next_char(Reader *reader)
{
    reader->at += strspn(reader->at, " \t");
    return *reader->at;
}

// Skips the word, if it comes next.
static bool take(Reader *reader, const char *word)
{
    next_char(reader);
    if (!string_starts_with_nocase(reader->at, word))
        return false;
    reader->at += strlen(word);
    return true;
}

static bool ends_statement(Reader *reader)
{
    return strchr(":'\r\n\x1A", next_char(reader));
}

static int take_base(Reader *reader)
{
    if (take(reader, "&H"))
        return 16;
    if (take(reader, "&B"))
        return 2;
    if (take(reader, "&O"))
        return 8;
    return 10;
}

// Returns the number as an unsigned 16-bit word, or ABSENT.
static int take_number(Reader *reader)
{
    bool is_negative = take(reader, "-");
    int base = take_base(reader);
    if (!isxdigit((unsigned char)*reader->at))
        return ABSENT;
    char *end;
    int64_t value = strtoll(reader->at, &end, base);
    if (end == reader->at || value > 0xFFFF)
        return ABSENT;
    reader->at = end;
    if (*end && strchr("!#%", *end)) // the suffix of a type
        reader->at++;
    return (int)(is_negative ? -value : value) & 0xFFFF;
}

// A number that is left out, such as the second in "1,,3", is ABSENT.
static void take_numbers(Reader *reader, int *values, int count)
{
    for (int i = 0; i < count; i++) {
        values[i] = ABSENT;
        if (i == 0 || take(reader, ","))
            values[i] = take_number(reader);
    }
}

// The end of the line closes a string too.
static char *take_string(Reader *reader)
{
    if (!take(reader, "\""))
        return NULL;
    size_t length = strcspn(reader->at, "\"\r\n");
    char *string = string_format("%.*s", (int)length, reader->at);
    reader->at += length;
    if (*reader->at == '"')
        reader->at++;
    return string;
}

static void add_step(Reader *reader, LaunchStepKind kind, int address, int value)
{
    launch_steps_add(reader->steps, (LaunchStep){kind, (uint32_t)address, (uint8_t)value});
}

static void add_if_given(Reader *reader, LaunchStepKind kind, int address, int value)
{
    if (value != ABSENT)
        add_step(reader, kind, address, value);
}

bool basic_names_tape(const char *name)
{
    return string_starts_with_nocase(name, "CAS:");
}

// Each read_ function reads a statement from after its keyword, and adds the statement's steps. It
// returns false if the launcher cannot run the statement.

static bool read_bload(Reader *reader)
{
    LaunchStep step = {LAUNCH_BLOAD, .name = take_string(reader)};
    if (!step.name)
        return false;
    if (basic_names_tape(step.name)) {
        memmove(step.name, step.name + 4, strlen(step.name + 4) + 1);
        step.value = BLOAD_FROM_TAPE;
    }
    int offset = ABSENT;
    while (offset == ABSENT && take(reader, ",")) {
        if (take(reader, "R"))
            step.value |= BLOAD_RUNS;
        else if (take(reader, "S"))
            step.value |= BLOAD_TO_VRAM;
        else
            offset = take_number(reader);
    }
    step.address = (uint32_t)MAX(offset, 0);
    launch_steps_add(reader->steps, step);
    return true;
}

static bool read_colour(Reader *reader)
{
    int colours[LAUNCH_COLOUR_COUNT];
    if (take(reader, "=")) {
        if (!take(reader, "RESTORE"))
            return false;
        add_step(reader, LAUNCH_PALETTE, 0, 0);
        return true;
    }
    take_numbers(reader, colours, LAUNCH_COLOUR_COUNT);
    for (unsigned i = 0; i < LAUNCH_COLOUR_COUNT; i++)
        if (colours[i] != ABSENT)
            launch_steps_add_colour(reader->steps, i, (uint8_t)colours[i]);
    add_step(reader, LAUNCH_COLOURS, 0, 0);
    return true;
}

// The arguments after the key click are ignored. The corrected BIOS turns the click on, unless the
// loader has turned it off.
static bool read_screen(Reader *reader)
{
    enum { CLIKSW = 0xF3DB };
    int values[5];
    take_numbers(reader, values, 5);
    if (values[2] == 0)
        add_step(reader, LAUNCH_POKE, CLIKSW, 0);
    add_if_given(reader, LAUNCH_SPRITES, 0, values[1]);
    add_if_given(reader, LAUNCH_SCREEN, 0, values[0]);
    return values[0] <= 12 && values[0] != 9;
}

static bool read_pages(Reader *reader)
{
    int pages[2];
    if (!take(reader, "PAGE"))
        return false;
    take_numbers(reader, pages, 2);
    if (pages[0] >= 4 || pages[1] >= 4)
        return false;
    _Static_assert((ABSENT & UNCHANGED_PAGE) == UNCHANGED_PAGE, "a page that is left out stays");
    add_step(reader, LAUNCH_PAGES, pages[1] & UNCHANGED_PAGE, pages[0] & UNCHANGED_PAGE);
    return true;
}

static bool read_clear(Reader *reader)
{
    int values[2];
    take_numbers(reader, values, 2);
    reader->settings->integer_letters = 0;
    if (values[0] != ABSENT)
        reader->settings->string_space = (uint16_t)values[0];
    add_if_given(reader, LAUNCH_CLEAR, values[1], values[1]);
    return true;
}

static bool read_locate(Reader *reader)
{
    int values[3];
    take_numbers(reader, values, 3);
    if (values[0] != ABSENT)
        add_step(reader, LAUNCH_POKE, CSRX, MIN(values[0] + 1, LAST_COLUMN));
    if (values[1] != ABSENT)
        add_step(reader, LAUNCH_POKE, CSRY, MIN(values[1] + 1, LAST_ROW));
    return true;
}

static bool read_print(Reader *reader)
{
    bool ends_line = true;
    for (char *string = take_string(reader); string; string = take_string(reader)) {
        launch_steps_add(reader->steps, (LaunchStep){LAUNCH_PRINT, .text = string});
        ends_line = !take(reader, ";");
    }
    if (ends_line && ends_statement(reader))
        launch_steps_add(reader->steps, (LaunchStep){LAUNCH_PRINT, .text = alloc_string("\r\n")});
    return true;
}

static bool read_poke(Reader *reader)
{
    int values[2];
    take_numbers(reader, values, 2);
    if (values[0] == ABSENT || values[1] == ABSENT)
        return false;
    add_step(reader, LAUNCH_POKE, values[0], values[1]);
    return true;
}

// VDP(8) is the status register, so R#8 and those above it have a number that is one higher.
static bool read_vdp(Reader *reader)
{
    enum { STATUS = 8, LAST = 47 };
    if (!take(reader, "("))
        return false;
    int number = take_number(reader);
    if (number == ABSENT || number == STATUS || number > LAST)
        return false;
    if (!take(reader, ")") || !take(reader, "="))
        return false;
    int value = take_number(reader);
    if (value == ABSENT)
        return false;
    add_step(reader, LAUNCH_VDP, number > STATUS ? number - 1 : number, value);
    return true;
}

// Reads USR or USR0 to USR9. Returns where that routine's address is kept, or NULL.
static uint16_t *take_routine(Reader *reader)
{
    if (!take(reader, "USR"))
        return NULL;
    int number = 0;
    if (isdigit((unsigned char)next_char(reader)))
        number = *reader->at++ - '0';
    return &reader->settings->routines[number];
}

// Reads a list such as A-C,X.
static void read_integer_letters(Reader *reader)
{
    int previous = 0;
    for (bool is_range = false; !strchr(":\r\n", *reader->at); reader->at++) {
        int letter = toupper((unsigned char)*reader->at);
        if (letter == '-' || letter == ',')
            is_range = letter == '-' && previous;
        if (letter < 'A' || letter > 'Z')
            continue;
        for (int each = is_range ? previous : letter; each <= letter; each++)
            reader->settings->integer_letters |= 1U << (each - 'A');
        previous = letter;
    }
}

static bool read_definition(Reader *reader)
{
    if (take(reader, "INT")) {
        read_integer_letters(reader);
        return true;
    }
    uint16_t *routine = take_routine(reader);
    if (!routine || !take(reader, "="))
        return false;
    int address = take_number(reader);
    *routine = (uint16_t)MAX(address, 0);
    return address != ABSENT;
}

// Only the first two characters of a name count.
static void take_result_name(Reader *reader)
{
    LoaderPlace *place = &reader->place;
    for (size_t length = 0; isalnum((unsigned char)next_char(reader)) || *reader->at == '%';
         reader->at++) {
        if (*reader->at == '%')
            place->result_is_integer = true;
        else if (length < sizeof place->result_name - 1)
            place->result_name[length++] = (char)toupper((unsigned char)*reader->at);
    }
}

// Reads a whole statement such as A=USR(0). The argument must be an integer.
static bool read_call(Reader *reader)
{
    take(reader, "LET");
    take_result_name(reader);
    const uint16_t *routine = take(reader, "=") ? take_routine(reader) : NULL;
    if (!routine || !*routine || !take(reader, "("))
        return false;
    bool is_decimal = isdigit((unsigned char)next_char(reader));
    int argument = take_number(reader);
    launch_steps_add(reader->steps,
                     (LaunchStep){LAUNCH_CALL, *routine, .argument = (uint16_t)argument});
    if (argument == ABSENT || (is_decimal && argument > INT16_MAX))
        return false;
    return take(reader, ")");
}

static bool read_run(Reader *reader)
{
    reader->next_program = take_string(reader);
    if (take(reader, ","))
        take(reader, "R");
    reader->ended = reader->next_program != NULL;
    return reader->ended;
}

// The only GOTO that is supported is an endless loop on its own line.
static bool read_goto(Reader *reader)
{
    if (take_number(reader) != reader->line)
        return false;
    add_step(reader, LAUNCH_STAY, 0, 0);
    reader->ended = true;
    return true;
}

static bool read_width(Reader *reader)
{
    int width = take_number(reader);
    if (width <= 0 || width > LAST_COLUMN)
        return false;
    add_step(reader, LAUNCH_WIDTH, 0, width);
    return true;
}

static bool read_max_files(Reader *reader)
{
    if (!take(reader, "FILES") || !take(reader, "="))
        return false;
    int count = take_number(reader);
    reader->settings->integer_letters = 0;
    reader->settings->file_count = (uint8_t)MIN(MAX(count, 0), MOST_FILES);
    return count != ABSENT;
}

static bool read_statement(Reader *reader)
{
    static const struct {
        const char *word;
        bool (*read)(Reader *reader);
    } statements[] = {{"BLOAD", read_bload},    {"COLOR", read_colour},  {"SCREEN", read_screen},
                      {"CLEAR", read_clear},    {"LOCATE", read_locate}, {"PRINT", read_print},
                      {"?", read_print},        {"POKE", read_poke},     {"VDP", read_vdp},
                      {"DEF", read_definition}, {"RUN", read_run},       {"LOAD", read_run},
                      {"GOTO", read_goto},      {"WIDTH", read_width},   {"SET", read_pages}};
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        if (take(reader, statements[i].word))
            return statements[i].read(reader);
    if (take(reader, "CLS")) {
        add_step(reader, LAUNCH_CLS, 0, 0);
        return true;
    }
    if (take(reader, "KEY"))
        return take(reader, "OFF");
    if (take(reader, "MAX"))
        return read_max_files(reader);
    if (take(reader, "END") || take(reader, "NEW")) {
        reader->ended = true;
        return true;
    }
    if (ends_statement(reader))
        return true;
    return read_call(reader);
}

// A USR before any BLOAD can only call the BIOS, or the few bytes that POKE has written.
static void note_if_call(Reader *reader, size_t first_step)
{
    const LaunchSteps *steps = reader->steps;
    if (steps->count == first_step)
        return;
    const LaunchStep *step = &steps->items[first_step];
    bool calls_binary = step->kind == LAUNCH_CALL && launch_steps_have(steps, LAUNCH_BLOAD);
    if (!calls_binary && !(step->kind == LAUNCH_BLOAD && step->value & BLOAD_RUNS))
        return;
    reader->place.step_count = steps->count;
    reader->place.settings = *reader->settings;
    *reader->last_call = reader->place;
}

// If a statement goes on after what was understood, as POKE 1,2+X does, its steps are removed
// again.
static void read_line(Reader *reader, const char *title)
{
    unsigned statements = 0;
    do {
        reader->place = (LoaderPlace){.line = (uint16_t)reader->line, .statements = ++statements};
        const char *start = reader->at + strspn(reader->at, " ");
        size_t known = reader->steps->count;
        if (take(reader, "REM") || take(reader, "'"))
            return;
        if (read_statement(reader) && ends_statement(reader)) {
            note_if_call(reader, known);
            continue;
        }
        reader->ended = true;
        launch_steps_drop_after(reader->steps, known);
        launch_steps_add_failure(reader->steps, LAUNCH_NO_BASIC,
                                 "line %d of %s does more than load a program (%.*s), and C-BIOS "
                                 "has no BASIC. " BASIC_WAY_OUT,
                                 reader->line, title, (int)MIN(strcspn(start, "\r\n\x1A"), 40),
                                 start);
    } while (!reader->ended && take(reader, ":"));
}

// Control characters are left out, so that none ends a line.
static char *list_program(const uint8_t *program, size_t size)
{
    Text listing = {0};
    text_add(&listing, "");
    ListedLine line;
    for (size_t offset = 0; list_next_line(program, size, &offset, &line); free(line.text)) {
        text_addf(&listing, "%u ", line.number);
        for (const char *at = line.text; *at; at++)
            if ((uint8_t)*at >= ' ')
                text_add_bytes(&listing, at, 1);
        text_add(&listing, "\n");
    }
    return text_take(&listing);
}

char *basic_loader_read(const char *title, const FileData *file, LaunchSteps *steps,
                        LoaderState *state)
{
    char *listing = file->bytes[0] == BASIC_MARK ? list_program(file->bytes + 1, file->size - 1)
                                                 : alloc_string((const char *)file->bytes);
    Reader reader = {listing, steps, &state->settings, &state->last_call};
    state->settings = (LoaderSettings){state->settings.string_space, state->settings.file_count};
    while (!reader.ended) {
        reader.at += strspn(reader.at, " \t\r\n");
        if (!*reader.at || *reader.at == '\x1A')
            break;
        reader.line = take_number(&reader);
        read_line(&reader, title);
        reader.at += strcspn(reader.at, "\r\n\x1A");
    }
    free(listing);
    return reader.next_program;
}
