// For an exact answer about wide switches that differ in their probabilities, fractions for each switch's
// weights cost more than all the rest. So the switches keep their shapes' circuits, and the solver runs those
// modulo primes.
#pragma once

#include "common/netkat/analysis/switch_jobs.h"

// Leaves the compiler of `jobs`, which starts zeroed, NULL if the switches do not look like that. Otherwise
// it has their diagrams, and its forwardings' `calls` are complete. The caller releases `jobs` on error too.
bool compile_to_circuits(SwitchJobs *jobs, const RoutingGraph *graph, const ModelParameters *parameters,
                         Error *error);
