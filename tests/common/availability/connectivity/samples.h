// Questions of plain connectivity, on networks made for the tests.
#pragma once

#include "common/availability/answer.h"
#include "common/network/risks.h"
#include "tests/support/random.h"

// The question points into the rest.
typedef struct {
  AvailabilityQuestion question;
  Topology *topology;
  Risks risks;
} Sample;

// With parallel cables, islands, failing switches, groups, extreme probabilities and every shape of pairs.
Sample *random_sample(uint64_t seed, uint32_t most_switches, size_t most_risks);

// Corner to corner. Cables fail at 1 / `odds`.
Sample *grid_sample(uint32_t side, uint64_t odds);

// Between two switches of a complete graph.
Sample *clique_sample(uint32_t size, uint64_t odds);

// End to end, with two cables from each switch to the next.
Sample *doubled_chain_sample(uint32_t length, uint64_t odds);

// Replaces the pairs.
void ask_all_pairs(Sample *sample);

void sample_free(Sample *sample);

// Fails the test unless the interval holds the value, up to the rounding that answers allow.
void assert_holds(Interval interval, long double value);
