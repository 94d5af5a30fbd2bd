// Job runners that stand in for a cluster, within one process.
#pragma once

#include "common/netkat/compile/compiler.h"

JobRunner run_jobs_backwards;

// Gives each job a fresh compiler, as a worker may. Fails unless the diagram is the very one that the
// master would get, since the output must not depend on who compiled what.
JobRunner run_jobs_apart;
