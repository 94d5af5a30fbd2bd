// A long list of availability questions, such as one for each destination. Their rounds are too short to
// share, so each question is one job.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

// Questions with the same scheme, risks, `within` and `allowed` must differ only in their pairs.
typedef struct {
  const AvailabilityQuestion *items;
  size_t count;
  bool lists_switches; // else `by_switch` may be left empty
} QuestionList;

// The answers must start zeroed, and be released even after an error. One that a stop has left out gets only
// the reason.
bool answer_questions(QuestionList questions, const Runner *runner, Availability *answers, Error *error);

static inline bool is_answered(const Availability *answer) { return answer->rationals; }

extern const JobKind QUESTION_JOBS;
