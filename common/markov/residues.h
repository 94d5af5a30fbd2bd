// Exact solutions from residues: a round of jobs solves the system modulo many primes, and a second round
// makes fractions of the results.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/markov/denominator_bound.h"
#include "common/markov/residue_solver.h"

typedef struct {
  ResidueSystem system;
  ResidueSolver solver;
  DenominatorBound bound;
} ResiduePlan;

// Takes over the system, whose components must suit.
ResiduePlan *residue_plan_new(ResidueSystem system);
void residue_plan_free(ResiduePlan *plan);

// Appends a row for each wanted state, with its positive values. A plan is solved once.
bool solve_by_residues(ResiduePlan *plan, const Runner *runner, Rationals *rationals, Rows *solution,
                       Error *error);
