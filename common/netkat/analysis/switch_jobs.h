// The arms of a network's `case sw=i` as jobs. A worker gets each switch's forwarding, builds its program,
// and returns the diagram. It never sees the network.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/netkat/model/switch_compiler.h"

// A zeroed one is ready for compile_network(), and may serve many questions about one topology.
typedef struct {
  SwitchCompiler *compiler;
  Handles switches;              // by job: all but the destinations
  Handles slot_counts;           // by job, once it has been described or run
  Handles diagrams;              // scratch
  struct SwitchReplica *replica; // on a worker, in place of the first three
} SwitchJobs;

// Turns the compiler to a question, and lists the switches.
void ask_switch_jobs(SwitchJobs *jobs, const ModelParameters *parameters);

// Gives every switch but the destinations its diagram, in `jobs->compiler`, which the caller has
// made. Those of an earlier question may be forgotten.
bool compile_network(SwitchJobs *jobs, const ModelParameters *parameters, const Runner *runner, Error *error);

void switch_jobs_release(SwitchJobs *jobs);

extern const JobKind SWITCH_JOBS;
