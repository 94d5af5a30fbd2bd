// The arms of a network's `case sw=i` as jobs. A worker gets the topology once, builds each switch's program
// itself, and returns the diagram.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/netkat/model/switch_compiler.h"
#include "common/routing/next_hops.h"

// A zeroed one is ready for compile_network(), and may serve many questions about one topology.
typedef struct {
  SwitchCompiler *compiler;
  Handles switches;          // by job: all but the destinations
  const NextHopTable *table; // that went with the topology in the last round
  bool has_had_round;
} SwitchJobs;

// Turns the compiler to a question, and lists the switches.
void ask_switch_jobs(SwitchJobs *jobs, const ModelParameters *parameters);

// Gives every switch but the destinations its diagram, in the hops of `jobs->compiler`, which the caller has
// made. Those of an earlier question may be forgotten.
bool compile_network(SwitchJobs *jobs, const ModelParameters *parameters, const Runner *runner, Error *error);

void switch_jobs_release(SwitchJobs *jobs);

extern const JobKind SWITCH_JOBS;
