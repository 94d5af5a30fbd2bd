// Answers any availability question, by a search over scenarios in rounds of rising depth.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

// Fills in an answer that starts zeroed, and which the caller releases on error too.
bool search_scenarios(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                      Availability *answer, Error *error);
