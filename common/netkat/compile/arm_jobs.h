// The arms of a program's `case` as a kind of job. Each batch carries its arms' programs.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/netkat/compile/compiler.h"

// Working space, which is kept from round to round so that a small one costs no more than its size.
typedef struct ArmJobs ArmJobs;

ArmJobs *arm_jobs_new(void);
void arm_jobs_free(ArmJobs *self);

// A round that fills in a diagram of the compiler for each arm.
Round arm_jobs_round(ArmJobs *self, Compiler *compiler, const Job *arms, size_t count, Fdd *results);

extern const JobKind ARM_JOBS;
