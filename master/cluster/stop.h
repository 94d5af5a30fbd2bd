// Ending work early, at a deadline or at Ctrl-C, for a command that has an answer at any time.
#pragma once

#include <stdbool.h>

typedef enum { NOT_STOPPED, STOPPED_BY_DEADLINE, STOPPED_BY_INTERRUPT } StopCause;

// A zeroed one never stops.
typedef struct {
  bool is_allowed;
  double deadline;
  StopCause reason; // as last found by stop_is_due()
} Stop;

// From now on, a first Ctrl-C is only noted. `seconds` may be INFINITY.
void stop_allow(Stop *stop, double seconds);

// Once it is true, it stays so.
bool stop_is_due(Stop *stop, double now);
