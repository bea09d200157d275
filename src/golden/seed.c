// A program that reads the time may also animate by it, or measure how long something takes. The
// time is a seed only if one read decides the result. So the result must change when that read
// alone gets another value, which rules out an animation. It must also change when the time is
// moved for good, which rules out a stopwatch.
#include "golden/seed.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "golden/time_reads.h"

// All replays together run about so many frames. Frames are counted, and not seconds, so that every
// host gives the same diagnosis.
enum { FRAME_BUDGET = 30000, FRAMES_FOR_A_PICTURE = 10 };

// How far the time is moved to look for the golden's seed, in frames or seconds.
enum { FARTHEST_MOVE = 16 };

// Other seeds must change at least one in so many of the numbers that differ. They cannot reach
// them all: what the golden's seed drew is at places that they seldom choose.
enum { LEAST_SHARE = 4 };

// Between them, these change each of the seven low bits.
enum { FIRST_PROBE = 0x25, SECOND_PROBE = 0x5A };

enum { CHANGED_BY_ONE_READ = 1, CHANGED_FOR_GOOD = 2, CHANGED_BY_BOTH = 3 };

typedef enum { SEED_NOT_INVOLVED, SEED_LIKELY, SEED_PROVEN } Evidence;

typedef struct {
    const Subject *subject;
    int64_t frames_left;
    // The read that is being tried.
    const TimeRead *read;
    Fork before;
    uint8_t *changes;    // CHANGED_ bits for each number of the subject
    size_t least_change; // the fewest numbers that another seed has changed, if it changed any
    bool has_matched;
} Search;

// Once the test's time is up, its worker is about to be ended, and the failure would be lost.
static bool may_go_on(const Search *search)
{
    Error unused;
    return search->frames_left > 0 &&
           time_limit_check(search->subject->session->time_limit, &unused);
}

// The caller frees the result.
static Picture replay(Search *search, int amount, unsigned how)
{
    const Subject *subject = search->subject;
    const TimeRead *read = search->read;
    Fork fork = fork_copy(&search->before);
    fork_add_nudge(&fork, (Nudge){read->before, time_read_nudge, read, amount});
    if (how == CHANGED_BY_ONE_READ)
        fork_add_nudge(&fork, (Nudge){read->after, time_read_nudge, read, -amount});
    Picture value = subject->take(subject, &fork, 0);
    uint64_t first_frame = computer_time(search->before.computer).frame;
    search->frames_left -= (int64_t)(computer_time(fork.computer).frame - first_frame);
    search->frames_left -= FRAMES_FOR_A_PICTURE;
    fork_free(&fork);
    bool is_comparable = picture_has_size_of(&value, &subject->actual);
    size_t changed = 0;
    for (size_t i = 0; is_comparable && i < picture_area(&value); i++) {
        if (value.pixels[i] != subject->actual.pixels[i]) {
            search->changes[i] |= how;
            changed++;
        }
    }
    if (changed)
        search->least_change = MIN(search->least_change, changed);
    if (how != CHANGED_BY_ONE_READ && subject_matches(subject, &value))
        search->has_matched = true;
    return value;
}

// Returns how many results other values give, besides the actual one.
static int count_other_results(Search *search, unsigned how)
{
    const Picture *actual = &search->subject->actual;
    Picture first = replay(search, FIRST_PROBE, how), second = replay(search, SECOND_PROBE, how);
    int count = 0;
    if (!picture_equals(&first, actual))
        count++;
    if (!picture_equals(&second, actual) && !picture_equals(&second, &first))
        count++;
    picture_free(&first);
    picture_free(&second);
    return count;
}

// Counts the differing numbers that the replays have changed in both ways.
static size_t count_reached(const Search *search, size_t *differing)
{
    const Subject *subject = search->subject;
    size_t reached = 0;
    *differing = 0;
    for (size_t i = 0; i < picture_area(&subject->actual); i++) {
        if (subject->actual.pixels[i] == subject->expected.pixels[i])
            continue;
        ++*differing;
        if (search->changes[i] == CHANGED_BY_BOTH)
            reached++;
    }
    return reached;
}

static Evidence weigh(Search *search)
{
    const RefreshCounter *refresh = session_system(search->subject->session)->cpu->refresh;
    bool is_register = search->read->kind == TIME_IN_REGISTER;
    // A loop that waits for a certain time can only end or go on, so it has one other result.
    int fewest_results = search->read->count > 1 ? 2 : 1;
    if (!is_register && count_other_results(search, CHANGED_BY_ONE_READ) < fewest_results)
        return SEED_NOT_INVOLVED;
    // Nothing is animated or measured by the refresh counter.
    unsigned how = is_register ? CHANGED_BY_BOTH : CHANGED_FOR_GOOD;
    size_t differing = 0;
    if (!count_other_results(search, how) || !count_reached(search, &differing))
        return SEED_NOT_INVOLVED;
    int farthest = is_register ? (int)refresh->period / 2 : FARTHEST_MOVE;
    for (int i = 1; i <= 2 * farthest && !search->has_matched && may_go_on(search); i++) {
        Picture value = replay(search, i % 2 ? -(i + 1) / 2 : i / 2, how);
        picture_free(&value);
    }
    size_t reached = count_reached(search, &differing);
    if (reached * LEAST_SHARE < differing)
        return search->has_matched && is_register ? SEED_PROVEN : SEED_NOT_INVOLVED;
    if (search->has_matched)
        return SEED_PROVEN;
    // If every other seed changes much more than what differs, the golden had this same seed.
    return 2 * differing >= search->least_change ? SEED_LIKELY : SEED_NOT_INVOLVED;
}

static Evidence try_read(Search *search, const Fork *start, const TimeRead *read)
{
    const Subject *subject = search->subject;
    search->read = read;
    search->has_matched = false;
    search->least_change = SIZE_MAX;
    memset(search->changes, 0, picture_area(&subject->actual));
    search->before = fork_copy(start);
    // The fork stops short of the read, so that a poke of the script at that time is still to come.
    uint64_t tick = MIN(read->before, subject->first_tick);
    fork_run(&search->before, UINT64_MAX, tick - MIN(tick, fork_frame_ticks(start->computer)));
    search->frames_left -= (int64_t)(computer_time(search->before.computer).frame -
                                     computer_time(start->computer).frame);
    Evidence evidence = weigh(search);
    fork_free(&search->before);
    return evidence;
}

// As a script would write the location: by a symbol if there is one, since that survives a rebuild.
static char *as_lua(Session *session, Location location)
{
    char *name = location_name(session_symbols(session), session->now.computer, location);
    char *lua = name ? string_quote(name) : string_format("0x%04X", location.address);
    free(name);
    return lua;
}

static const char *standard_name(const System *system, uint16_t address)
{
    for (const Symbol *symbol = system->memory->standard_symbols; symbol && symbol->name; symbol++)
        if (symbol->value == address)
            return symbol->name;
    return NULL;
}

// Names what was read, and writes the Lua that gives it a fixed value.
static void describe_source(Session *session, const TimeRead *read, Text *source, Text *fix)
{
    const System *system = session_system(session);
    if (read->kind == TIME_IN_CLOCK) {
        text_add(source, "the clock chip");
    } else if (read->kind == TIME_IN_REGISTER) {
        const RefreshCounter *refresh = system->cpu->refresh;
        text_addf(source, "the register %s", refresh->title);
        text_addf(fix, "m.cpu.%s = math.random(0, %u)", refresh->name, refresh->period - 1);
    } else {
        const char *standard = standard_name(system, read->address);
        char *name = standard
                         ? string_quote(standard)
                         : as_lua(session, computer_locate(session->now.computer, read->address));
        text_addf(source, "the frame counter %s", name);
        text_addf(fix, "m:poke%s(%s, 1)", read->is_word ? "16" : "", name);
        free(name);
    }
}

static void describe(const Subject *subject, const TimeRead *read, Evidence evidence, Text *out)
{
    Session *session = subject->session;
    Text source = {0}, fix = {0};
    describe_source(session, read, &source, &fix);
    char *place = read->is_in_line ? string_format("line %u", read->line)
                                   : session_describe(session, read->reader);
    char *hook = read->is_in_line ? string_quote(place) : as_lua(session, read->reader);
    text_addf(out, "\n  The program seeds its random numbers from %s, at %s. ", text_view(&source),
              place);
    if (evidence == SEED_PROVEN)
        text_addf(out, "With another seed, the %s matches the golden.", subject->noun);
    else
        text_addf(out, "Other seeds change the %s where it differs, so that is the likely cause.",
                  subject->noun);
    text_add(out, "\n  Any rebuild can change the seed. ");
    if (fix.length && !subject->has_no_script)
        text_addf(
            out,
            "Fix it after msx.boot, and write the golden again: m:on_exec(%s, function() %s end)",
            hook, text_view(&fix));
    else
        text_add(out, "To fix it in a spec, see \"Random numbers\" in docs/goldens.md");
    free(hook);
    free(place);
    text_free(&fix);
    text_free(&source);
}

bool seed_diagnose(const Subject *subject, bool needs_proof, Text *out)
{
    Fork start = fork_at_hand_over(subject->session);
    TimeReads reads = time_reads_find(&start, computer_time(subject->session->now.computer).tick);
    Search search = {subject, FRAME_BUDGET, .changes = alloc_bytes(picture_area(&subject->actual))};
    Evidence least = needs_proof ? SEED_PROVEN : SEED_LIKELY, evidence = SEED_NOT_INVOLVED;
    for (size_t i = 0; i < reads.count && evidence < least && may_go_on(&search); i++) {
        evidence = try_read(&search, &start, &reads.items[i]);
        if (evidence >= least)
            describe(subject, &reads.items[i], evidence, out);
    }
    free(search.changes);
    free(reads.items);
    fork_free(&start);
    return evidence >= least;
}
