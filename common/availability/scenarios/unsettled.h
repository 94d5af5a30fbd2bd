// How likely it is that BGP does not settle for some destination. It is searched for as a packet's loss is,
// on one rank, and mostly needs no search at all.
#pragma once

#include "common/availability/answer.h"

// Zeroed, it is empty.
typedef struct {
  Rationals *rationals; // extends the topology's table
  Interval probability;
  Handles scenario; // the likeliest that was met, as rising risks
  uint32_t target;  // that does not settle there; NO_PREFIX if none was met
} Unsettled;

// Of the question it reads only the topology, the risks, the scheme and the precision. Unless that is 0, the
// search ends after a fixed number of steps, with the interval that it has reached. Of the targets, only the
// external ones count.
Unsettled find_unsettled(const AvailabilityQuestion *question, IndexList targets, Budget budget);
void unsettled_release(Unsettled *unsettled);
