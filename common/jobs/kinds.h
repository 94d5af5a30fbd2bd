// Every kind of job. Ranks name a kind to each other by its position in one table.
#pragma once

#include "common/jobs/job_kind.h"

extern const JobKind ARM_JOBS;          // an arm of a program's `case`
extern const JobKind SWITCH_JOBS;       // a switch of a network
extern const JobKind ANALYSIS_JOBS;     // a destination of a sweep, loop and all
extern const JobKind SCENARIO_JOBS;     // a set of failure scenarios
extern const JobKind CONNECTIVITY_JOBS; // a part of a question of plain connectivity
extern const JobKind QUESTION_JOBS;     // a whole question of availability, from a long list
extern const JobKind LOAD_JOBS;         // a part of a question of link load

typedef struct {
  const JobKind *const *items;
  uint32_t count;
} JobKinds;

extern const JobKinds JOB_KINDS;
