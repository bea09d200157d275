#include "formats/replay/events.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"

enum { PORTS = 2, MOST_WORDS = 8, USUAL_TYPING_RATE = 15, LONGEST_HOURS = 24 };
enum { ALL_BUTTONS = 0xFF, SECONDS_PER_HOUR = 3600 };

typedef struct {
    Replay *replay;
    uint64_t tick;
    char plugged[PORTS][32];
} Reader;

static ReplayEvent *add(Reader *reader, ReplayEvent event)
{
    event.tick = reader->tick;
    ReplayEvent *added = APPEND(reader->replay->events, reader->replay->event_count);
    *added = event;
    return added;
}

// An empty `device` unplugs the port.
static bool plug(Reader *reader, unsigned port, const char *device, Error *error)
{
    assert(port < PORTS);
    snprintf(reader->plugged[port], sizeof reader->plugged[port], "%s", device);
    add(reader, (ReplayEvent){.kind = REPLAY_JOYSTICK, .where = port, .released = ALL_BUTTONS});
    if (*device && !strstr(device, "joystick"))
        return FAIL(error, "a %s is plugged in, which msxtest does not emulate", device);
    return true;
}

static bool is(const char *word, const char *wanted)
{
    return strcmp(word, wanted) == 0;
}

static uint32_t tcl_number(const char *word)
{
    if (strncmp(word, "0b", 2) == 0)
        return (uint32_t)strtoull(word + 2, NULL, 2);
    return (uint32_t)strtoull(word, NULL, 0);
}

// type_via_keyboard [-release] [-freq N] TEXT
static void add_typing(Reader *reader, const char *const *words, size_t count)
{
    ReplayEvent *event =
        add(reader, (ReplayEvent){.kind = REPLAY_TYPE, .where = USUAL_TYPING_RATE});
    const char *text = "";
    for (size_t i = 1; i < count; i++) {
        if (count > 2 && is(words[i], "-release"))
            event->pressed = true;
        else if (count > 2 && is(words[i], "-freq") && i + 1 < count)
            event->where = tcl_number(words[++i]);
        else
            text = words[i];
    }
    event->where = MAX(event->where, 1);
    event->text = alloc_string(text);
}

// keymatrixdown ROW MASK, or keymatrixup ROW MASK
static void add_command_keys(Reader *reader, const char *const *words, bool is_down)
{
    ReplayEvent event = {.kind = REPLAY_COMMAND_KEYS, .where = tcl_number(words[1])};
    if (is_down)
        event.pressed = (uint8_t)tcl_number(words[2]);
    else
        event.released = (uint8_t)tcl_number(words[2]);
    add(reader, event);
}

// debug write memory ADDRESS VALUE, or the same with VRAM
static void add_poke(Reader *reader, const char *const *words)
{
    add(reader, (ReplayEvent){.kind = is(words[2], "VRAM") ? REPLAY_VPOKE : REPLAY_POKE,
                              .where = tcl_number(words[3]),
                              .pressed = (uint8_t)tcl_number(words[4])});
}

static bool read_command(Reader *reader, const XmlNode *tokens, Error *error)
{
    const char *words[MOST_WORDS] = {"", "", "", "", "", "", "", ""};
    size_t count = 0;
    for (const XmlNode *word = xml_first_child(tokens); word && count < MOST_WORDS;
         word = word->next)
        words[count++] = text_view(&word->text);
    const char *name = words[0] + strspn(words[0], ":");
    if (is(name, "plug") || is(name, "unplug")) {
        static const char joyport[] = "joyport"; // followed by a or b
        if (strncmp(words[1], joyport, strlen(joyport)) == 0)
            return plug(reader, words[1][strlen(joyport)] == 'b' ? 1 : 0, words[2], error);
        if (is(words[1], "cassetteport"))
            return true;
    }
    if (is(name, "keymatrixdown") || is(name, "keymatrixup"))
        add_command_keys(reader, words, is(name, "keymatrixdown"));
    else if (is(name, "type_via_keyboard"))
        add_typing(reader, words, count);
    else if (is(name, "debug") && is(words[1], "write") &&
             (is(words[2], "memory") || is(words[2], "VRAM")))
        add_poke(reader, words);
    else
        return FAIL(error, "the replay has the command '%s%s%s', which msxtest cannot play", name,
                    count > 1 ? " " : "", words[1]);
    return true;
}

// Each type of event identifies its joystick in a different way. The caller frees the name.
static char *joystick_name(const XmlNode *item)
{
    if (is(item->type, "KeyJoyState"))
        return alloc_string(xml_text(item, "name"));
    if (is(item->type, "JoyState"))
        return string_format("joystick%u", (unsigned)replay_number(item, "joyNum") + 1);
    return string_format("msxjoystick%s", xml_text(item, "id"));
}

static void add_joystick(Reader *reader, const XmlNode *item, uint8_t pressed, uint8_t released)
{
    char *name = joystick_name(item);
    for (uint32_t port = 0; port < PORTS; port++)
        if (is(reader->plugged[port], name))
            add(reader, (ReplayEvent){.kind = REPLAY_JOYSTICK,
                                      .where = port,
                                      .pressed = pressed,
                                      .released = released});
    free(name);
}

static bool read_event(Reader *reader, const XmlNode *item, Error *error)
{
    const char *type = item->type ? item->type : "";
    uint8_t pressed = (uint8_t)replay_number(item, "press");
    uint8_t released = (uint8_t)replay_number(item, "release");
    if (is(type, "MSXCommandEvent"))
        return read_command(reader, xml_find(item, "tokens"), error);
    if (is(type, "KeyMatrixState"))
        add(reader, (ReplayEvent){.kind = REPLAY_KEYS,
                                  .where = (uint32_t)replay_number(item, "row"),
                                  .pressed = pressed,
                                  .released = released});
    else if (is(type, "KeyJoyState") || is(type, "JoyState") || is(type, "MSXJoyState"))
        add_joystick(reader, item, pressed, released);
    else if (!is(type, "EndLog"))
        return FAIL(error, "the replay has an event of the kind '%s', which msxtest cannot play",
                    type);
    return true;
}

static bool read_log(Reader *reader, const XmlNode *log, const XmlNode *snapshot, Error *error)
{
    if (!plug(reader, 0, xml_text(snapshot, "joystickportA/Connector/plugName"), error))
        return false;
    if (!plug(reader, 1, xml_text(snapshot, "joystickportB/Connector/plugName"), error))
        return false;
    for (const XmlNode *item = xml_first_child(log); item; item = item->next) {
        uint64_t tick = replay_number(item, "StateChange/time/time");
        reader->tick = MAX(reader->tick, tick);
        reader->replay->last_tick = reader->tick;
        if (replay_seconds(reader->tick) >= LONGEST_HOURS * SECONDS_PER_HOUR)
            return FAIL(error, "the replay is longer than the limit of %d hours", LONGEST_HOURS);
        if (!read_event(reader, item, error))
            return false;
    }
    return true;
}

bool replay_read_events(const XmlNode *log, const XmlNode *snapshot, Replay *replay, Error *error)
{
    Reader reader = {replay};
    if (!read_log(&reader, log, snapshot, error))
        return FAIL(error, "at %.1f s, %s. Record the replay again without that",
                    replay_seconds(reader.tick), error->text);
    return true;
}
