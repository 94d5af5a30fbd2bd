// The arms of a program's `case` as a kind of job. Each batch carries its arms' programs.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/netkat/compile/compiler.h"

// Working space, which is kept from round to round so that a small one costs no more than its size.
typedef struct ArmJobs ArmJobs;

void arm_jobs_free(ArmJobs *self);

// Has the compiler's runner fill in a diagram for each arm. An error is left in the compiler.
void run_arm_jobs(Compiler *compiler, const Job *arms, size_t count, Fdd *results);

extern const JobKind ARM_JOBS;
