// Residues become fractions in lowest terms, a few in each job.
#pragma once

#include "common/markov/prime_jobs.h"

// Gives each value of the table its number.
bool find_lowest_terms(const ResidueTable *table, const Runner *runner, Rationals *rationals,
                       Rational *numbers, Error *error);

extern const JobKind FRACTION_JOBS;
