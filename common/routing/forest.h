// Trees of shortest paths to some switches of one LinkState. A tree is made when it is first asked for, and
// repaired only when it is asked for again, so a scenario pays for the trees that it looks at.
#pragma once

#include "common/routing/routes.h"

// What is put back when an event is undone.
typedef struct {
  size_t taken_in;                 // how many of the state's worsened links the tree has taken in
  size_t first_change, end_change; // where the state has what its latest repair changed
} TreeProgress;

typedef struct {
  Routes routes;
  SwitchIndex root;
  TreeProgress progress;
} Tree;

typedef struct {
  Tree *tree;
  TreeProgress earlier;
  Moment moment;
} TreeRepair;

typedef struct {
  LinkState *state;           // in which no link becomes shorter
  Tree **trees;               // by root
  VECTOR(TreeRepair) repairs; // oldest first
} Forest;

Forest forest_new(LinkState *state);
void forest_release(Forest *forest);

// Call it after events have been undone, before the next tree is asked for.
void forget_undone_repairs(Forest *forest);

Tree *plant_tree(Forest *forest, SwitchIndex root);
void repair_tree(Forest *forest, Tree *tree);

// It is up to date.
static inline Tree *tree_to(Forest *forest, SwitchIndex root) {
  Tree *tree = forest->trees[root] ? forest->trees[root] : plant_tree(forest, root);
  if (tree->progress.taken_in != forest->state->worsened.count)
    repair_tree(forest, tree);
  return tree;
}
