// Takes back each change that gains nothing, until the peak would rise without any one of those that are
// left.
#pragma once

#include "common/load/load.h"
#include "common/tune/chain_jobs.h"

// Once the runner has stopped, it goes on only briefly.
//
// `metrics` are by setting. `answer` becomes the exact one for what they are in the end, and `variant` their
// topology; the caller releases both, on error too.
bool take_back_changes(ChainJobs *jobs, const Runner *runner, Metric *metrics, Variant *variant,
                       LoadAnswer *answer, Error *error);
