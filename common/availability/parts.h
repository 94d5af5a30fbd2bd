// An engine keeps an interval for each pair. A question with more pairs than fit in memory is split by its
// targets into parts, which are answered as a list of questions.
#pragma once

#include "common/availability/summary.h"
#include "common/jobs/job_kind.h"

bool has_too_many_pairs(const AvailabilityQuestion *question);

// As summary_add_part(), and it takes in the part's cuts and its verdict too.
bool join_part(Summary *summary, const AvailabilityQuestion *part, uint32_t first_target,
               const Availability *answer, Availability *whole);

// As answer_question().
bool answer_in_parts(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                     Error *error);
