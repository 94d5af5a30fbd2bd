// An engine keeps an interval for each pair. A question with more pairs than fit in memory is split by its
// targets into parts, which are answered as a list of questions.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

bool has_too_many_pairs(const AvailabilityQuestion *question);

// As answer_question().
bool answer_in_parts(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                     Error *error);
