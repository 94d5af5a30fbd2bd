// A thread that does a little now and then, while the rank's own is deep in a job. It takes no signals.
#pragma once

typedef struct Ticker Ticker;

// Returns the seconds until it is to be called again. It should not allocate, since memory may have run out.
typedef double Tick(void *context);

// NULL if no thread can be had, as in the simulator.
Ticker *ticker_start(Tick *tick, void *context, double first_seconds);

// Waits for a tick that is under way. NULL is allowed.
void ticker_stop(Ticker *ticker);
