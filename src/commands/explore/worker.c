#include "commands/explore/worker.h"

#include <stdlib.h>
#include <string.h>

#include "session/hang.h"

// A program may hang if it reads no input during a move of at least this many frames.
enum { FRAMES_WITHOUT_INPUT = 8 };

// The indices of Feedback's `input_reads`.
enum { IN_MAIN_CODE, IN_HANDLER };

static void add_observation(Text *reply, Observation observation)
{
    text_add_bytes(reply, &observation, sizeof observation);
}

static void observe_hits(const Executor *executor, uint32_t played, size_t findings_before,
                         Text *reply)
{
    const Findings *findings = &executor->session->findings;
    for (size_t i = findings_before; i < findings->count; i++) {
        const Finding *found = &findings->items[i];
        if (found->level < executor->request->fail_on)
            continue;
        Hit hit = {.finding = {found->rule, found->pc, found->bank, .last_pc = found->last_pc,
                               .level = found->level, .subject = found->subject,
                               .line = found->line}};
        add_observation(reply, (Observation){OBSERVED_HIT, played, .hit = hit});
    }
    if (executor->condition_held)
        add_observation(reply, (Observation){OBSERVED_HIT, played, .hit.is_condition = true});
    if (executor->condition_error)
        add_observation(reply, (Observation){OBSERVED_CONDITION_ERROR, played});
}

static void observe_possible_hang(const Executor *executor, const Feedback *feedback,
                                  uint32_t played, Text *reply)
{
    if (rule_hang.level < executor->request->fail_on || feedback->input_reads[IN_MAIN_CODE])
        return;
    if (feedback->input_reads[IN_HANDLER] && !feedback_has_few_addresses(feedback))
        return;
    const Computer *computer = executor->session->now.computer;
    uint16_t line = interpreter_line_address(computer),
             pc = line ? line : computer_cpu(computer).pc;
    add_observation(reply,
                    (Observation){OBSERVED_POSSIBLE_HANG, played, .hit.finding = {&rule_hang, pc}});
}

static void observe_coverage(const Feedback *feedback, Observation observation,
                             size_t features_before, Text *reply)
{
    if (feedback->fresh_count <= features_before)
        return;
    uint32_t count = (uint32_t)(feedback->fresh_count - features_before);
    observation.feature_count = count;
    add_observation(reply, observation);
    text_add_bytes(reply, feedback->fresh + features_before, count * sizeof *feedback->fresh);
}

void explore_run_test_case(Executor *executor, Feedback *feedback, const CorpusEntry *from,
                           const Moves *moves, Text *reply)
{
    executor->session->harness.feedback = feedback;
    feedback->interrupted_at = 0;
    executor_load(executor, from->snapshot);
    const Computer *computer = executor->session->now.computer;
    const SystemMemory *memory = computer->system->memory;
    feedback_remember_variables(feedback, memory->variables(computer));
    bool has_read_input = from->has_read_input;
    uint32_t played = 0;
    while (played < moves->count && !executor_is_out_of_time(executor)) {
        size_t features_before = feedback->fresh_count;
        size_t findings_before = executor->session->findings.count;
        feedback->input_reads[IN_MAIN_CODE] = 0;
        feedback->input_reads[IN_HANDLER] = 0;
        feedback->address_count = 0;
        Move move = moves->items[played++];
        bool running = executor_play(executor, move);
        feedback_note_variables(feedback, memory->variables(computer), computer_cpu(computer).sp);
        observe_hits(executor, played, findings_before, reply);
        if (moves_have_reached_prompt(executor->session))
            observe_coverage(feedback, (Observation){OBSERVED_LAST_COVERAGE, played},
                             features_before, reply);
        if (!running)
            break;
        // A demo that has never read input would look like a hang.
        if (has_read_input && played == moves->count && move_frames(move) >= FRAMES_WITHOUT_INPUT)
            observe_possible_hang(executor, feedback, played, reply);
        if (feedback->input_reads[IN_MAIN_CODE] || feedback->input_reads[IN_HANDLER])
            has_read_input = true;
        observe_coverage(feedback,
                         (Observation){OBSERVED_COVERAGE, played, .has_read_input = has_read_input},
                         features_before, reply);
    }
    add_observation(reply, (Observation){OBSERVED_END, played, .nearest = executor->nearest});
    feedback_forget(feedback);
    free(executor->condition_error);
    executor->condition_error = NULL;
}

static const void *relocate(const void *constant, uintptr_t hang_rule)
{
    uintptr_t address = (uintptr_t)constant - (uintptr_t)&rule_hang + hang_rule;
    return constant ? (const void *)address : NULL; // NOLINT(performance-no-int-to-ptr)
}

void explore_relocate_hits(Text *reply, uintptr_t hang_rule)
{
    for (size_t at = 0; at < reply->length;) {
        Observation observation;
        memcpy(&observation, reply->bytes + at, sizeof observation);
        Finding *finding = &observation.hit.finding;
        finding->rule = relocate(finding->rule, hang_rule);
        finding->subject = relocate(finding->subject, hang_rule);
        memcpy(reply->bytes + at, &observation, sizeof observation);
        at += sizeof observation + observation.feature_count * sizeof(uint32_t);
    }
}
