#include "worker/kinds.h"

#include "common/availability/connectivity/jobs.h"
#include "common/availability/question_jobs.h"
#include "common/availability/scenarios/scenario_jobs.h"
#include "common/formula/image_jobs.h"
#include "common/load/load_jobs.h"
#include "common/load/sampling/sample_jobs.h"
#include "common/markov/fraction_jobs.h"
#include "common/markov/prime_jobs.h"
#include "common/netkat/analysis/study_jobs.h"
#include "common/netkat/analysis/sweep_jobs.h"
#include "common/netkat/analysis/switch_jobs.h"
#include "common/netkat/compile/arm_jobs.h"
#include "common/plan/choice_jobs.h"
#include "common/tune/bound/bound_jobs.h"
#include "common/tune/chain_jobs.h"

static const JobKind *const KINDS[] = {
    &ARM_JOBS,   &SWITCH_JOBS,   &ANALYSIS_JOBS, &SCENARIO_JOBS, &CONNECTIVITY_JOBS,
    &LOAD_JOBS,  &QUESTION_JOBS, &PRIME_JOBS,    &FRACTION_JOBS, &IMAGE_JOBS,
    &SWEEP_JOBS, &SAMPLE_JOBS,   &CHAIN_JOBS,    &BOUND_JOBS,    &CHOICE_JOBS,
};

const JobKinds JOB_KINDS = {KINDS, LENGTH(KINDS)};
