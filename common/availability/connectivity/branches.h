// Splits the scenarios of one pair by the first risk that is down on a path. With the path r1, r2, r3:
//
//   r1 down  |  r1 up, r2 down  |  r1 and r2 up, r3 down  |  all up, so the pair is connected
//
// Each of the first three is a branch, which can be split in its turn. Paths that share no open risk
// with the first, or with each other, fail independently, and they bound what each of its branches can lose.
#pragma once

#include "common/availability/connectivity/paths.h"

// All scenarios. Any other set of them is named by a branch's index.
#define TRUNK NO_HANDLE

enum { DETOURS = 2 };

// The scenarios in which `risk` is down, among those that the branches before it leave.
typedef struct {
  uint32_t risk;
  uint32_t previous; // the branch before it on its path; or for the first, what was split
  bool is_first;
} FactorBranch;

typedef struct {
  ReliablePaths paths;
  Handles ends[2]; // where paths may begin and end: the pair, and any vertices that the caller adds
  VECTOR(FactorBranch) branches;
  Queue queue;     // of branches, for the caller's use
  Handles path;    // the open risks of the first path
  size_t own;      // how many of those, at its start, take down an end
  Handles further; // those of the last further path
  size_t decided;  // how many risks were, when the first path was sought
  Handles detours[DETOURS];
} BranchTree;

BranchTree tree_new(const RiskGraph *graph);
void tree_release(BranchTree *tree);

// Forgets all branches.
void tree_plant(BranchTree *tree, Edge ends);

// Decides the branch's risks, the latest first, and forgets the ends that were added.
void tree_visit(BranchTree *tree, uint32_t branch);

// False if the ends are cut off from each other.
bool tree_find_first(BranchTree *tree);

// Finds a path that shares no open risk with those since the visit. False if it finds none.
bool tree_find_further(BranchTree *tree);

// Instead, where groups leave no such path: finds the open risks of two that share few with the first, and
// with each other.
void tree_find_detours(BranchTree *tree);

// Adds a branch for each risk of the first path, and returns the index of the first.
uint32_t tree_split(BranchTree *tree, uint32_t branch);
