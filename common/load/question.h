// What `load` is asked: the network, its demands and capacities, and the failures to try.
#pragma once

#include "common/base/error.h"
#include "common/network/demands.h"
#include "common/network/risks.h"
#include "common/routing/schemes.h"

// It borrows the topology, in whose table all numbers are.
typedef struct {
  const Topology *topology;
  const Scheme *scheme; // one that has a protocol
  Risks risks;
  Demands demands;    // normalised
  Handles capacities; // by link, each above 0; empty if they are not known
  Rational limit;     // the utilisation above which a link is overloaded
  uint32_t max_failures;
  bool is_exact; // for the probabilities; loads are always exact
} LoadQuestion;

void load_question_release(LoadQuestion *question);

// Refuses, with their number, more scenarios than this many ranks could ever get through.
bool check_scenario_count(const LoadQuestion *question, size_t ranks, Error *error);
