#include "os/clock.h"

#include <windows.h>

double clock_seconds(void)
{
    LARGE_INTEGER ticks, ticks_per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

void clock_sleep(int milliseconds)
{
    Sleep((DWORD)milliseconds);
}
