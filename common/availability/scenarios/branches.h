// One step of a packet on fixed routes, which looks at as few risks as it can.
//
// To take a live link of a tier at random, it is enough to pick any link that is not known to be down, look
// at that one, and pick again if it is down. So the step has a branch for each link that is found up, and one
// for each risk that is found down, after which the packet has not moved. A packet in a forwarding loop
// looks at all of the loop's links, and if they are up it leaves the loop in one step.
#pragma once

#include "common/availability/scenarios/loop_exits.h"

typedef struct {
  PacketPosition next;
  Amount probability;
  uint32_t first_risk, up_count; // its findings, among the `risks` of the PacketBrancher
  bool ends_down;
} ScenarioBranch;

// The branches and their risks are stacks: a step appends to both, and the caller cuts them back.
typedef struct {
  FixedRoutes routes;
  VECTOR(ScenarioBranch) branches;
  Handles risks;
  LiveMoves live;
  Reach reach;
  LoopSolver loops;
} PacketBrancher;

// Goes by the rules' `status`. The probabilities sum to 1, and none is 0. Whether the packet is in a loop.
bool branch_at(PacketBrancher *branching, PacketPosition position);

static inline RiskFindings findings_of(const PacketBrancher *branching, const ScenarioBranch *branch) {
  return (RiskFindings){branching->risks.items + branch->first_risk, branch->up_count, branch->ends_down};
}

void branching_release(PacketBrancher *branching);
