// Runs ops, lets their time pass, and goes from one statement to the next.
#include <stddef.h>
#include <string.h>

#include "systems/msx/firmware/basic/costs.h"
#include "systems/msx/firmware/basic/files/files.h"
#include "systems/msx/firmware/basic/interpreter.h"
#include "systems/msx/firmware/basic/language/language.h"
#include "systems/msx/firmware/basic/machine_code/machine_code.h"
#include "systems/msx/firmware/basic/output.h"
#include "systems/msx/firmware/basic/program.h"
#include "systems/msx/firmware/basic/statement_cache.h"
#include "systems/msx/firmware/basic/strings.h"

// Besides an opcode, the functions below can return this. It means that C code goes on at once.
enum { GO_ON = HLE_NOT_HANDLED - 1 };

static void open_basic(Basic *basic, Msx *msx)
{
    basic->msx = msx;
    basic->cpu = &msx->cpu;
    basic->state = basic_of(msx);
    basic->task = &basic->state->tasks[MAX(basic->state->task_count, 1) - 1];
    basic->outcome = OP_ENDS;
    basic->is_at_own_address = false;
    basic->skipped_cycles = 0;
}

// Tasks.

static void pop_task(Basic *basic)
{
    BasicState *state = basic->state;
    assert(state->task_count > 0);
    state->task_count--;
    basic->task = &state->tasks[MAX(state->task_count, 1) - 1];
}

// The locals are cleared only when an op asks for them.
static void clear_task(BasicTask *task)
{
    memset(task, 0, offsetof(BasicTask, locals));
}

// The parser has put the task's ops after those of the older tasks.
static void push_parsed_task(Basic *basic, const Parser *parser)
{
    BasicState *state = basic->state;
    BasicTask *task = basic->task = &state->tasks[state->task_count++];
    clear_task(task);
    task->first_op = task->next_op = (uint16_t)(parser->ops - state->ops);
    task->end_op = (uint16_t)(task->first_op + parser->op_count);
    task->first_value = state->value_count;
    task->text = parser->at;
}

static void push_task(Basic *basic, uint16_t text, ParseFunction *parse)
{
    BasicState *state = basic->state;
    uint16_t first_op = state->task_count ? basic->task->end_op : 0;
    if (state->task_count == BASIC_MOST_TASKS || first_op == BASIC_MOST_OPS)
        basic_fail(basic, ERROR_OUT_OF_MEMORY);
    Parser parser;
    parser_open(&parser, basic->msx, text, state->ops + first_op, BASIC_MOST_OPS - first_op);
    parser_run(&parser, parse);
    push_parsed_task(basic, &parser);
}

static void push_statement(Basic *basic, uint16_t text, ParseFunction *parse)
{
    Parser parser;
    parser_open(&parser, basic->msx, text, basic->state->ops, BASIC_MOST_OPS);
    if (basic->msx->setup.no_shortcuts)
        parser_run(&parser, parse);
    else
        statement_cache_parse(basic->msx, &parser, parse);
    push_parsed_task(basic, &parser);
}

static void drop_all_tasks(Basic *basic)
{
    basic->state->task_count = basic->state->value_count = 0;
    basic->task = basic->state->tasks;
}

void basic_switch_to(Basic *basic, BasicAction *action, uint16_t operand)
{
    BasicState *state = basic->state;
    uint16_t text = state->tasks[0].text;
    uint32_t cycles = basic->task->cycles;
    drop_all_tasks(basic);
    state->ops[0] = (BasicOp){action, .operand = operand};
    BasicTask *task = &state->tasks[state->task_count++];
    clear_task(task);
    task->end_op = 1;
    task->text = text;
    task->cycles = cycles;
    basic->outcome = OP_REPLACED;
}

void basic_go_to_text(Basic *basic, uint16_t text)
{
    basic_switch_to(basic, NULL, 0);
    basic->task->end_op = 0;
    basic->task->text = text;
}

void basic_go_to_branch(Basic *basic, uint16_t text)
{
    uint8_t first = basic_peek(basic->msx, text);
    basic_go_to_text(basic, text);
    if (first && first != ':')
        basic->task->sequel = SEQUEL_BRANCH;
}

void basic_skip_checks(Basic *basic)
{
    basic->task->sequel = SEQUEL_UNCHECKED;
}

void *basic_locals(const Basic *basic)
{
    BasicTask *task = basic->task;
    if (!task->has_locals)
        memset(task->locals, 0, sizeof task->locals);
    task->has_locals = true;
    return task->locals;
}

void basic_wait(Basic *basic, unsigned step)
{
    assert(step > 0 && step <= UINT8_MAX);
    basic->task->step = (uint8_t)step;
    basic->outcome = OP_GOES_ON;
}

void basic_call(Basic *basic, uint16_t address, unsigned step)
{
    basic_wait(basic, step);
    basic->outcome = OP_CALLS;
    basic->call_target = address;
}

void basic_call_sub_rom(Basic *basic, uint16_t entry, unsigned step)
{
    enum { EXTROM = 0x015F };
    basic->cpu->index[0] = entry;
    basic_call(basic, EXTROM, step);
}

void basic_leave(Basic *basic, uint16_t address)
{
    basic->outcome = OP_LEAVES;
    basic->call_target = address;
}

void basic_run_text(Basic *basic, uint16_t text, ParseFunction *parse, unsigned step)
{
    basic_wait(basic, step);
    push_task(basic, text, parse);
    basic->outcome = OP_REPLACED;
}

BasicValue basic_take_value(Basic *basic)
{
    BasicState *state = basic->state;
    assert(state->values + state->value_count > basic->arguments + basic->op.argument_count);
    return state->values[--state->value_count];
}

// Time.

// An R800's NOP has no fixed length, which a shortcut would have to know. So that CPU runs no
// instruction while it waits, and a wait takes at least one cycle.
static int wait_on_cpu(Msx *msx, uint64_t wake_at, uint16_t resume)
{
    if (msx->cpu.pace != Z80_R800)
        return hle_begin_wait(msx, wake_at, resume);
    msx->cpu.pc = resume;
    return hle_go_on_waiting(msx, MAX(wake_at, msx->cpu.time + 1));
}

static int jump(Msx *msx, uint16_t address)
{
    return wait_on_cpu(msx, 0, address);
}

static int call_z80(Basic *basic, uint16_t address)
{
    basic->task->activity = TASK_CALLS;
    basic->task->sp = basic->cpu->sp;
    hle_push(basic->msx, BASIC_RESUME);
    return jump(basic->msx, address);
}

static bool may_take_shortcut(const Basic *basic)
{
    const Msx *msx = basic->msx;
    const Z80 *cpu = &msx->cpu;
    return basic->is_at_own_address && cpu->pace != Z80_TURBO && !cpu->bus.yield &&
           !z80_wants_interrupt(cpu) && !msx->observer->stepped && !msx->setup.no_shortcuts &&
           msx_device_at(msx, BASIC_RESUME) == MSX_MAIN_ROM;
}

// A shortcut. If nothing can happen meanwhile, the time passes here, and C code goes on at once.
// The time and R become just what wait_on_cpu and the later rounds would make them.
static bool skip_wait(Basic *basic, uint32_t cycles, uint16_t resume)
{
    enum { NOP_CYCLES = 5, ROUND_CYCLES = NOP_CYCLES + HLE_LONGEST_STALL };
    Z80 *cpu = basic->cpu;
    if (!may_take_shortcut(basic))
        return false;
    uint64_t rounds = cycles / ROUND_CYCLES, last_round = cycles % ROUND_CYCLES;
    uint64_t length = rounds * ROUND_CYCLES;
    if (last_round || !rounds) {
        length += MAX(last_round, cpu->pace == Z80_R800 ? 1 : NOP_CYCLES);
        rounds++;
    }
    if (msx_tick(basic->msx) + length * Z80_CYCLE_TICKS >= basic->msx->run_end_tick)
        return false;
    z80_pass_time(cpu, 0, rounds);
    cpu->time += length;
    cpu->pc = resume;
    if (cpu->pace == Z80_USUAL) // That core has its own copy of the time.
        basic->skipped_cycles += (unsigned)length;
    return true;
}

// Even a wait of no cycles takes some time, so no program can hold up the host.
static int begin_wait(Basic *basic)
{
    BasicTask *task = basic->task;
    uint32_t cycles = basic_time_of(basic, task->cycles);
    task->wake_at = basic->cpu->time + cycles;
    task->cycles = 0;
    task->sp = basic->cpu->sp;
    if (task == basic->state->tasks && !basic->cpu->iff1)
        hle_allow_interrupts(basic->msx, true);
    task->activity = skip_wait(basic, cycles, BASIC_RESUME) ? TASK_RUNS : TASK_WAITS;
    if (task->activity == TASK_RUNS)
        return GO_ON;
    return wait_on_cpu(basic->msx, task->wake_at, BASIC_RESUME);
}

// Ops.

static NOINLINE void release_string(Basic *basic, const BasicValue *argument)
{
    bool is_passed_on = basic->result_kind == HAS_VALUE && basic->result.kind == VALUE_STRING &&
                        basic->result.address == argument->address;
    if (!is_passed_on)
        string_release(basic, *argument);
}

ALWAYS_INLINE void drop_arguments(Basic *basic)
{
    for (unsigned i = basic->op.argument_count; i-- > 0;)
        if (UNLIKELY(basic->arguments[i].kind == VALUE_STRING))
            release_string(basic, &basic->arguments[i]);
    basic->state->value_count = (uint16_t)(basic->arguments - basic->state->values);
}

// As in a real BASIC, a new string needs room while the op's arguments still have theirs.
static NOINLINE void drop_arguments_and_make_string(Basic *basic)
{
    Descriptor string =
        string_allocate(basic, basic->string_result.bytes, basic->string_result.length);
    drop_arguments(basic);
    basic->result = string_make_temporary(basic, string);
}

ALWAYS_INLINE void push_result(Basic *basic)
{
    BasicState *state = basic->state;
    const BasicValue *result = &basic->result;
    if (state->value_count == BASIC_MOST_VALUES)
        basic_fail(basic, ERROR_OUT_OF_MEMORY);
    BasicValue *top = &state->values[state->value_count++];
    if (basic->result_kind == HAS_INTEGER)
        *top = (BasicValue){VALUE_NUMBER,
                            .number = {NUMBER_INTEGER, .integer = result->number.integer}};
    else if (basic->result_kind == HAS_VARIABLE)
        *top = (BasicValue){VALUE_VARIABLE, result->type, result->address};
    else
        *top = *result;
}

ALWAYS_INLINE void finish_op(Basic *basic)
{
    if (UNLIKELY(basic->result_kind == HAS_STRING))
        drop_arguments_and_make_string(basic);
    else
        drop_arguments(basic);
    if (basic->result_kind != NO_RESULT)
        push_result(basic);
    basic->task->next_op++;
    basic->task->step = 0;
}

static int run_op(Basic *basic)
{
    BasicState *state = basic->state;
    BasicTask *task = basic->task;
    basic->op = state->ops[task->next_op];
    basic->step = task->step;
    if (basic->step == 0) {
        assert(state->value_count >= task->first_value + basic->op.argument_count);
        task->first_argument = state->value_count - basic->op.argument_count;
        task->has_locals = false;
    }
    basic->arguments = &state->values[task->first_argument];
    basic->result_kind = NO_RESULT;
    basic->outcome = OP_ENDS;
    basic->op.action(basic);
    if (LIKELY(basic->outcome == OP_ENDS)) {
        finish_op(basic);
        return GO_ON;
    }
    switch (basic->outcome) {
    case OP_GOES_ON: task->activity = TASK_MUST_WAIT; return GO_ON;
    case OP_CALLS: return call_z80(basic, basic->call_target);
    case OP_LEAVES:
        finish_op(basic);
        state->value_count = task->first_value;
        pop_task(basic);
        return jump(basic->msx, basic->call_target);
    default: return GO_ON;
    }
}

// Statements.

// Passes the colon or the header of a line. Returns false if there is no statement to run.
static bool find_statement(Basic *basic, uint16_t *text)
{
    Msx *msx = basic->msx;
    uint8_t byte = basic_peek(msx, *text);
    if (byte == ':')
        ++*text;
    if (byte)
        return true;
    uint16_t line = *text + 1;
    if (!basic_peek16(msx, line))
        return false;
    basic_write16(msx, CURLIN, program_line_number(msx, line));
    *text = line + LINE_HEADER_SIZE;
    return true;
}

static void begin_statement(Basic *basic)
{
    Msx *msx = basic->msx;
    uint16_t before = basic_peek16(msx, SAVTXT);
    bool begins_line = before + 1 + LINE_HEADER_SIZE == basic->cpu->hl && !basic_peek(msx, before);
    drop_all_tasks(basic);
    push_statement(basic, basic->cpu->hl, machine_code_begin_statement(basic, basic->cpu->hl));
    basic_spend(basic, begins_line ? COST_STATEMENT + COST_LINE : COST_STATEMENT);
    if (begins_line && basic_peek(msx, TRCFLG))
        basic_print(basic, "[%u]", basic_peek16(msx, CURLIN));
}

// After a shortcut, the observer is told what the CPU's fetch would have told it.
static bool observer_lets_statement_begin(Msx *msx)
{
    const Observer *observer = msx->observer;
    if (!msx_fetch_is_trapped(msx, BASIC_STATEMENT) || !observer->executing)
        return true;
    msx->bios_is_acting = false;
    observer->executing(observer->context, BASIC_STATEMENT);
    msx->bios_is_acting = true;
    return !msx->stopped;
}

static int go_to_next_statement(Basic *basic)
{
    Msx *msx = basic->msx;
    if (basic_peek16(msx, SAVSTK) != basic->cpu->sp)
        basic_write16(msx, SAVSTK, basic->cpu->sp);
    if (basic->task->sequel == SEQUEL_USUAL && language_interrupt_program(basic))
        return GO_ON;
    uint16_t text = program_skip_blanks(msx, basic->task->text);
    if (basic->task->sequel != SEQUEL_BRANCH)
        basic_write16(msx, SAVTXT, text);
    if (!find_statement(basic, &text)) {
        basic_switch_to(basic, language_end_of_program, 0);
        return GO_ON;
    }
    drop_all_tasks(basic);
    basic->cpu->hl = text;
    if (!skip_wait(basic, 0, BASIC_STATEMENT))
        return jump(msx, BASIC_STATEMENT);
    if (!observer_lets_statement_begin(msx))
        return Z80_STOP;
    begin_statement(basic);
    return GO_ON;
}

static int end_task(Basic *basic)
{
    if (basic->state->task_count > 1) {
        uint32_t cycles = basic->task->cycles;
        pop_task(basic);
        basic_spend(basic, cycles);
        return GO_ON;
    }
    return basic->task->cycles ? begin_wait(basic) : go_to_next_statement(basic);
}

static int advance(Basic *basic)
{
    BasicTask *task = basic->task;
    if (basic->state->output_size) {
        uint16_t routine = output_send(basic);
        if (routine)
            return call_z80(basic, routine);
    }
    if (basic->state->files.devices_to_close) {
        uint16_t routine = files_close_device(basic);
        if (routine)
            return call_z80(basic, routine);
    }
    if (task->activity == TASK_MUST_WAIT)
        return begin_wait(basic);
    return task->next_op < task->end_op ? run_op(basic) : end_task(basic);
}

static NOINLINE int advance_until_cpu_runs(Basic *basic, int opcode)
{
    while (opcode == GO_ON)
        opcode = advance(basic);
    return opcode;
}

// Older tasks stay, since machine code may trap a routine's error in H.ERRO and go on.
static void replace_task_with_error(Basic *basic)
{
    BasicState *state = basic->state;
    BasicTask *task = basic->task;
    basic->cpu->hl = task->text;
    if (state->task_count <= 1) {
        basic_switch_to(basic, language_handle_error, basic->error);
        return;
    }
    state->ops[task->first_op] = (BasicOp){language_handle_error, .operand = basic->error};
    state->value_count = task->first_value;
    *task = (BasicTask){task->first_op,    task->first_op, task->first_op + 1,
                        task->first_value, task->text,     .cycles = task->cycles};
}

// An error takes an instruction's time, since its handling may fail in turn.
static int run(Basic *basic, uint16_t text, ParseFunction *parse)
{
    basic->msx->bios_is_acting = true;
    int opcode;
    if (setjmp(basic->on_error)) {
        basic->state->output_size = basic->state->output_sent = 0;
        replace_task_with_error(basic);
        opcode = advance_until_cpu_runs(basic, begin_wait(basic));
    } else {
        if (parse == parse_statement)
            begin_statement(basic);
        else if (parse)
            push_task(basic, text, parse);
        opcode = advance_until_cpu_runs(basic, GO_ON);
    }
    if (basic->skipped_cycles)
        z80_stall(basic->cpu, basic->skipped_cycles);
    basic->msx->bios_is_acting = false;
    return opcode;
}

// Machine code may have left routines of BASIC for good. Their tasks are dropped.
static void find_waiting_task(Basic *basic)
{
    BasicState *state = basic->state;
    for (unsigned count = state->task_count; count > 0; count--) {
        BasicTask *task = &state->tasks[count - 1];
        if (task->activity != TASK_RUNS && task->sp == basic->cpu->sp) {
            if (count < state->task_count)
                state->value_count = task[1].first_value;
            state->task_count = (uint16_t)count;
            basic->task = task;
            return;
        }
    }
}

int basic_fetch(Msx *msx, uint16_t address)
{
    Basic basic;
    open_basic(&basic, msx);
    basic.is_at_own_address = true;
    if (address == BASIC_STATEMENT && basic.state->is_active)
        return run(&basic, 0, parse_statement);
    if (address != BASIC_RESUME || !basic.state->task_count)
        return HLE_NOT_HANDLED;
    find_waiting_task(&basic);
    if (basic.task->activity == TASK_WAITS && msx->cpu.time < basic.task->wake_at)
        return hle_go_on_waiting(msx, basic.task->wake_at);
    basic.task->activity = TASK_RUNS;
    return run(&basic, 0, NULL);
}

int basic_enter(Msx *msx, BasicAction *action, uint16_t operand)
{
    Basic basic;
    open_basic(&basic, msx);
    basic_index_keywords(basic.state);
    basic.state->is_active = true;
    basic_switch_to(&basic, action, operand);
    return run(&basic, 0, NULL);
}

int basic_enter_routine(Msx *msx, uint16_t text, ParseFunction *parse)
{
    Basic basic;
    open_basic(&basic, msx);
    basic_index_keywords(basic.state);
    return run(&basic, text, parse);
}
