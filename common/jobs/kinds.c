#include "common/jobs/kinds.h"

#pragma weak SWITCH_JOBS
#pragma weak SCENARIO_JOBS
#pragma weak CONNECTIVITY_JOBS

static const JobKind *const KINDS[] = {
    &ARM_JOBS, &SWITCH_JOBS, &ANALYSIS_JOBS, &SCENARIO_JOBS, &CONNECTIVITY_JOBS, &LOAD_JOBS,
};

const JobKinds JOB_KINDS = {KINDS, LENGTH(KINDS)};
