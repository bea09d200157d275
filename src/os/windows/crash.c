#include "os/windows/crash.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <windows.h>

#include "base/compiler.h"

// Windows calls these STATUS_FATAL_APP_EXIT and STATUS_HEAP_CORRUPTION, in a header that conflicts
// with windows.h.
#define CODE_OF_ABORT 0x40000015U
#define CODE_OF_DAMAGED_HEAP 0xC0000374U

// The codes of Windows's own errors start with these bits.
#define CODE_CLASS_MASK 0xFF000000U
#define CODE_CLASS_ERROR 0xC0000000U

static LONG WINAPI end_for_exception(EXCEPTION_POINTERS *exception)
{
    TerminateProcess(GetCurrentProcess(), exception->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

// The C library would end with status 3, which looks like an ordinary exit.
static void end_for_abort(int number)
{
    (void)number;
    TerminateProcess(GetCurrentProcess(), CODE_OF_ABORT);
}

void crash_end_quietly(void)
{
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    SetUnhandledExceptionFilter(end_for_exception);
    signal(SIGABRT, end_for_abort);
}

// Returns NULL for an ordinary exit status.
static const char *words_for(uint32_t status)
{
    static const struct {
        uint32_t code;
        const char *words;
    } causes[] = {{STATUS_ACCESS_VIOLATION, "an access violation"},
                  {STATUS_STACK_OVERFLOW, "a stack overflow"},
                  {STATUS_ILLEGAL_INSTRUCTION, "an illegal instruction"},
                  {STATUS_INTEGER_DIVIDE_BY_ZERO, "a division by zero"},
                  {STATUS_BREAKPOINT, "a breakpoint"},
                  {STATUS_NO_MEMORY, "a lack of memory"},
                  {STATUS_IN_PAGE_ERROR, "a failure to read from the disk"},
                  {STATUS_DLL_INIT_FAILED, "a DLL that could not start"},
                  {STATUS_STACK_BUFFER_OVERRUN, "a failed security check"},
                  {STATUS_CONTROL_C_EXIT, "the closing of its console"},
                  {CODE_OF_DAMAGED_HEAP, "a damaged heap"},
                  {CODE_OF_ABORT, "a call of abort"}};
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (causes[i].code == status)
            return causes[i].words;
    return (status & CODE_CLASS_MASK) == CODE_CLASS_ERROR ? "an exception" : NULL;
}

ProcessEnd crash_interpret_status(uint32_t status)
{
    const char *words = words_for(status);
    if (!words)
        return (ProcessEnd){.status = (int)status};
    ProcessEnd end = {.was_killed = true};
    snprintf(end.killed_by, sizeof end.killed_by, "%s (code 0x%08" PRIX32 ")", words, status);
    return end;
}
