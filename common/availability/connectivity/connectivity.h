// Availability where a packet counts exactly when some path is left. docs/connectivity.md has the method.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

// False if the question is not plain connectivity, if some link has no way back, or if only some pairs end at
// a drained switch.
bool connectivity_accepts(const AvailabilityQuestion *question);

// The answer must start zeroed, and be released even after an error.
bool answer_connectivity(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                         Availability *answer, Error *error);
