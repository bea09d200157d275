#include "debug/writer.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "debug/call_tracking.h"

// Calls that are older than the replay are guessed from the stack.
enum { REPLAYED_SECONDS = 2 };

typedef struct {
    Session *session;
    const Symbols *symbols;
    const Write *write;
    Playback playback; // It ends just after the write.
    CallStack calls;   // as the writing instruction began
    bool has_arrived;  // at that instruction
} Scene;

static void follow_step(void *context, const CpuStep *step)
{
    Scene *scene = context;
    const CpuStep *writing = &scene->write->step;
    if (scene->has_arrived)
        return;
    call_stack_before_step(&scene->calls, scene->playback.computer);
    scene->has_arrived = step->time > writing->time ||
                         (step->time == writing->time && step->at.address == writing->at.address);
    if (!scene->has_arrived)
        call_stack_after_step(&scene->calls, scene->symbols, scene->playback.computer);
}

static void replay_calls(Scene *scene)
{
    const History *history = &scene->session->now.history;
    const System *system = session_system(scene->session);
    uint64_t cycles = scene->write->step.time;
    Moment start = {(cycles - MIN(cycles, (uint64_t)REPLAYED_SECONDS * system->hz)) *
                    system->ticks_per_cycle};
    bool is_from_origin = !moment_is_before(history->origin, start);
    scene->playback = playback_open(history, is_from_origin ? history->origin : start);
    const Computer *computer = scene->playback.computer;
    scene->calls.next_pc = computer_cpu(computer).pc;
    scene->calls.next_sp = computer_cpu(computer).sp;
    if (system->memory->guess_calls && !is_from_origin)
        system->memory->guess_calls(computer, &scene->calls);
    Observer observer = {.context = scene, .stepped = follow_step};
    playback_observe(&scene->playback, &observer);
    playback_run(&scene->playback, (Moment){(cycles + 1) * system->ticks_per_cycle});
    playback_observe(&scene->playback, NULL);
}

// "the BIOS", or NULL for the program's own code.
static const char *owner_of(const Scene *scene, Location location)
{
    const Computer *computer = scene->session->now.computer;
    const SystemMemory *memory = computer->system->memory;
    const char *owner = memory->owner ? memory->owner(computer, location) : NULL;
    const MemoryRange *copied = &memory->firmware_in_ram;
    bool is_copied =
        copied->last && location.address >= copied->first && location.address <= copied->last;
    if (!owner && (is_copied || location_is_firmware(computer, location)))
        return "the firmware";
    return owner;
}

static CodePosition position_of(const Scene *scene, Location location)
{
    const Computer *computer = scene->session->now.computer;
    return (CodePosition){location, location_name(scene->symbols, computer, location),
                          location_source(scene->symbols, computer, location)};
}

static void position_free(CodePosition *position)
{
    free(position->symbol);
    free(position->source);
}

static void add_position(Text *out, const char *lead, const CodePosition *position)
{
    text_add(out, lead);
    location_add_description(out, position->location.address, position->location.bank,
                             position->symbol, position->source);
}

static bool has_source(const Scene *scene, Location location)
{
    char *source = location_source(scene->symbols, scene->session->now.computer, location);
    bool exists = source != NULL;
    free(source);
    return exists;
}

// Returns the innermost call that the program made, or an interrupt or a call by the script if that
// comes first; or NULL. A library's routines call each other, so a call with a source line is
// better.
static const CallFrame *find_caller(const Scene *scene)
{
    const CallFrame *without_source = NULL;
    for (size_t i = scene->calls.depth; i-- > 0;) {
        const CallFrame *frame = &scene->calls.frames[i];
        if (frame->entered == BY_INTERRUPT || frame->entered == BY_SCRIPT)
            return without_source ? without_source : frame;
        if (owner_of(scene, frame->from))
            continue;
        if (has_source(scene, frame->from))
            return frame;
        if (!without_source)
            without_source = frame;
    }
    return without_source;
}

// The listing is that of the time of the write, since another program may have been loaded since.
static CodePosition position_of_line(const Scene *scene)
{
    const Computer *computer = scene->playback.computer;
    uint16_t number = scene->write->line;
    ProgramListing listing = computer->system->interpreter->list(computer);
    listing_find_source(&listing, scene->session->now.computer->program_path);
    CodePosition position = {scene->write->step.at, string_format("line %u", number),
                             listing_position(&listing, number)};
    listing_free(&listing);
    return position;
}

static void add_line(Text *out, const char *lead, const CodePosition *line)
{
    text_addf(out, "%s%s", lead, line->symbol);
    if (line->source)
        text_addf(out, " (%s)", line->source);
}

// The inside of the firmware means nothing to the user, so the entry that was called names it.
static void name_firmware(const Scene *scene, const CallFrame *call, Writer *writer, Text *out)
{
    Location at = scene->write->step.at;
    const char *owner = owner_of(scene, at);
    writer->kind = WRITER_FIRMWARE;
    writer->position = (CodePosition){at};
    if (call && call->entered != BY_INTERRUPT)
        writer->position.symbol =
            location_name(scene->symbols, scene->playback.computer, call->routine);
    if (writer->position.symbol)
        text_addf(out, "%s in ", writer->position.symbol);
    text_add(out, owner);
}

static void name_caller(const Scene *scene, const CallFrame *call, Writer *writer, Text *out)
{
    if (call && call->entered == BY_INTERRUPT) {
        text_add(out, ", in an interrupt");
    } else if (call && call->entered == BY_SCRIPT) {
        text_add(out, ", called by the test");
    } else if (call) {
        writer->has_caller = true;
        writer->caller = position_of(scene, call->from);
        add_position(out, ", called from ", &writer->caller);
    } else if (scene->write->has_line) {
        writer->has_caller = writer->has_line = true;
        writer->caller = position_of_line(scene);
        add_line(out, ", called from ", &writer->caller);
    }
}

static void name_code(const Scene *scene, Writer *writer, Text *out)
{
    const Write *write = scene->write;
    const CallFrame *call = find_caller(scene);
    bool is_firmware = owner_of(scene, write->step.at) != NULL;
    bool is_interrupt = write->step.kind == STEP_INTERRUPT;
    if (is_firmware && write->has_line && !call && !is_interrupt) {
        writer->has_line = true;
        writer->position = position_of_line(scene);
        add_line(out, "", &writer->position);
        return;
    }
    if (is_interrupt)
        text_add(out, "an interrupt, which pushed its return address in ");
    if (is_firmware) {
        name_firmware(scene, call, writer, out);
    } else {
        writer->position = position_of(scene, write->step.at);
        add_position(out, "", &writer->position);
    }
    name_caller(scene, call, writer, out);
}

Writer writer_of(Session *session, const Write *write)
{
    if (write->by_script)
        return (Writer){WRITER_SCRIPT, .description = alloc_string("the test itself")};
    Scene scene = {session, session_symbols(session), write};
    Writer writer = {WRITER_PROGRAM};
    Text description = {0};
    replay_calls(&scene);
    name_code(&scene, &writer, &description);
    playback_close(&scene.playback);
    writer.description = text_take(&description);
    return writer;
}

void writer_free(Writer *writer)
{
    position_free(&writer->position);
    position_free(&writer->caller);
    free(writer->description);
    *writer = (Writer){0};
}
