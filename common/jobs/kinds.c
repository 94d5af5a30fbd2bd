#include "common/jobs/kinds.h"

static const JobKind *const KINDS[] = {
    &ARM_JOBS, &SWITCH_JOBS, &ANALYSIS_JOBS, &SCENARIO_JOBS, &CONNECTIVITY_JOBS, &LOAD_JOBS, &QUESTION_JOBS,
};

const JobKinds JOB_KINDS = {KINDS, LENGTH(KINDS)};
