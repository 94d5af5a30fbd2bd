// Time. It is simulated under scripts/simulate, so nothing else asks the system for it. See platform.c.
#pragma once

// Wall-clock seconds since some fixed moment.
double clock_seconds(void);

// Seconds that this rank has spent computing. Unlike the wall clock, it does not make small work look large
// on a busy machine. It takes a system call.
double clock_cpu_seconds(void);

void clock_sleep(double seconds);
