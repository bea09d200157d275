// The host's clock, for timeouts and durations. Nothing emulated may depend on it.
#pragma once

// The seconds since an arbitrary start. This clock never goes back, and is the same in all
// processes.
double clock_seconds(void);
// Waits for that long. An interrupt may end the wait early.
void clock_sleep(int milliseconds);
