// Gives an availability question to the engine that suits it.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

// The answer must start zeroed, and be released even after an error.
bool answer_question(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                     Availability *answer, Error *error);
