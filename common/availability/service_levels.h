// The pairs of a question as its customers see them: each row has a service level, and a verdict on it.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"

// Several rows may have the same pair.
typedef struct {
  const char *name; // or NULL
  SwitchIndex source;
  uint32_t target;  // an index into the question's targets
  uint32_t pair;    // an index into the answer's `by_pair`
  Rational allowed; // NO_RATIONAL if it has no level, which it then meets
  Requirement verdict;
  uint32_t cut;    // an index into the list's cuts, or NO_HANDLE
  uint32_t prefix; // the one that it is named for, which is routed as its target is; or NO_PREFIX
} PairRow;

// Zeroed, it is empty.
typedef struct {
  VECTOR(PairRow) rows;
  VECTOR(Cut) cuts; // their probabilities are in the answer's table
} PairList;

void pair_list_release(PairList *list);

// The question has been answered, with its pairs. A row that its interval leaves undecided is asked about by
// itself, which may narrow that interval. After a stop, some may stay open.
bool judge_pairs(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                 PairList *list, Error *error);

// Gives each of these rows its likeliest cut, unless it has none or a stop comes first.
bool find_cuts_of_pairs(const AvailabilityQuestion *question, const Runner *runner, IndexList rows,
                        Availability *answer, PairList *list, Error *error);
