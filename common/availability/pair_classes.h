// An engine treats all pairs of a question alike. Pairs that need otherwise are sorted into classes, each of
// which is a question of its own: those with one bound on length, and for connectivity those that have one
// anycast, or the same drained switches at their ends.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

bool has_unlike_pairs(const AvailabilityQuestion *question);

// As answer_question().
bool answer_by_class(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                     Availability *answer, Error *error);
