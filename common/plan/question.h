// What `plan` is asked, and the network that a choice of its candidates makes.
#pragma once

#include "common/availability/question.h"
#include "common/load/question.h"
#include "common/network/variant.h"

typedef struct {
  const char *name; // only the master has it, and the price
  Rational price;
  TopologyEdits edits;
} PlanCandidate;

typedef VECTOR(PlanCandidate) PlanCandidates;

void plan_candidates_release(PlanCandidates *candidates);

// It borrows one question about the network as it is, which gives the goal. Numbers are in that network's
// table.
typedef struct {
  const LoadQuestion *load;
  const AvailabilityQuestion *availability;
  RiskParameters risks;
  PlanCandidates candidates;
  Rational budget;
} PlanQuestion;

static inline const Topology *given_topology(const PlanQuestion *question) {
  return question->load ? question->load->topology : question->availability->topology;
}

// The question of the goal, for the network with some candidates built. It must not move.
typedef struct {
  Variant variant;
  Risks risks; // of the availability
  LoadQuestion load;
  AvailabilityQuestion availability;
} BuiltNetwork;

// A choice is a rising list of candidates. Where two set the same attribute, the later holds. False if
// together they give a bundle's members different costs. The caller releases the result in any case.
bool build_choice(const PlanQuestion *question, IndexList choice, BuiltNetwork *built);
void built_network_release(BuiltNetwork *built);

// Whether building more can never make the goal worse.
bool is_monotone(const PlanQuestion *question);
