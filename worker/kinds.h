// Every kind of job. Ranks name a kind to each other by its position in one table.
#pragma once

#include "common/jobs/job_kind.h"

typedef struct {
  const JobKind *const *items;
  uint32_t count;
} JobKinds;

extern const JobKinds JOB_KINDS;
