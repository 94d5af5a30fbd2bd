#include "common/jobs/kinds.h"

#pragma weak ARM_JOBS
#pragma weak SWITCH_JOBS
#pragma weak ANALYSIS_JOBS
#pragma weak SCENARIO_JOBS
#pragma weak CONNECTIVITY_JOBS
#pragma weak LOAD_JOBS

static const JobKind *const KINDS[] = {
    &ARM_JOBS, &SWITCH_JOBS, &ANALYSIS_JOBS, &SCENARIO_JOBS, &CONNECTIVITY_JOBS, &LOAD_JOBS,
};

uint32_t job_kind_number(const JobKind *kind) {
  uint32_t number = 0;
  while (number < LENGTH(KINDS) && KINDS[number] != kind)
    number++;
  return number;
}

const JobKind *job_kind_at(uint32_t number) { return number < LENGTH(KINDS) ? KINDS[number] : NULL; }
