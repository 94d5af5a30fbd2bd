// Probabilistic forwarding decision diagrams, hash-consed behind handles.
//
// A branch node tests one field against a sorted array of values, and has a default child. Along any
// path, the levels of the tested fields rise. A leaf is a distribution over actions in which drop is
// an action like any other, so that a tiny loss is never computed by subtraction. A child's handle is
// below its parent's. Diagrams of different shape may mean the same: see comparison.h.
#pragma once

#include "common/base/weight.h"
#include "common/netkat/fdd/action.h"

typedef uint32_t Fdd;
enum { FDD_DROP, FDD_IDENTITY };
#define NO_FDD NO_HANDLE

typedef struct __attribute__((packed, aligned(4))) {
  Value value;
  Fdd child;
} Branch;

typedef struct {
  Action action;
  Weight weight;
} Outcome;

typedef struct {
  Field field;    // NO_FIELD in a leaf
  uint32_t count; // of the branches or outcomes that follow in memory
  Fdd otherwise;
} FddNode;

// With this weight, do `first` and then what `fdd` does. Its tests look at the packet before `first`.
typedef struct {
  Action first;
  Weight weight;
  Fdd fdd;
} Term;

// Applies where `field` = `value` and the predicate `guard` holds. `field` may be NO_FIELD.
typedef struct {
  Value value;
  Field field;
  Fdd guard, body;
  uint32_t position; // for fdd_first_match's own use
} Rule;

typedef struct {
  Fields *fields;
  Rationals *rationals;
  Weights *weights; // exact, unless a compiler says otherwise
  Actions actions;
  Interner nodes;
  Handles levels; // by field
  Memo restrictions, conditionals, sequences;
  Interner switches, mixtures; // of argument lists, each with its result as its note
  VECTOR(Branch) branch_stack;
  VECTOR(Outcome) outcome_stack;
  VECTOR(Term) term_stack;
  VECTOR(Rule) rule_stack;
  Handles scratch;
} Diagrams;

// Borrows the tables. `levels` has a distinct number for each of the first `count` fields, and 0 for
// CHOSEN_ARM_FIELD. Fields beyond those lie below them all, in the order of their numbers.
Diagrams *diagrams_new(Fields *fields, Rationals *rationals, const uint32_t *levels, size_t count);
void diagrams_free(Diagrams *diagrams);

// NO_FIELD lies below every field.
static inline uint32_t field_level(const Diagrams *diagrams, Field field) {
  return field < diagrams->levels.count ? diagrams->levels.items[field] : field | MOST_FIELDS;
}

// Valid as long as the table.
static inline const FddNode *fdd_node(const Diagrams *diagrams, Fdd fdd) {
  return interned_bytes(&diagrams->nodes, fdd);
}
static inline uint32_t root_level(const Diagrams *diagrams, Fdd fdd) {
  return field_level(diagrams, fdd_node(diagrams, fdd)->field);
}
static inline bool is_leaf(const FddNode *node) { return node->field == NO_FIELD; }
// By rising value. No child equals the default one.
static inline const Branch *node_branches(const FddNode *node) { return (const Branch *)(node + 1); }
// In the order of action_compare, each action once, with positive weights.
static inline const Outcome *leaf_outcomes(const FddNode *leaf) { return (const Outcome *)(leaf + 1); }

// Sorts `outcomes` in place, adds up equal actions, and leaves out zero weights.
Fdd fdd_leaf(Diagrams *diagrams, Outcome *outcomes, size_t count);

// The same, for outcomes that sum to 1 but for rounding: a lone one gets exactly 1.
Fdd fdd_distribution(Diagrams *diagrams, Outcome *outcomes, size_t count);

Fdd fdd_action(Diagrams *diagrams, Action action);

// The values must be distinct and rising, and every child must test only fields below `field`.
Fdd fdd_branch(Diagrams *diagrams, Field field, const Branch *branches, size_t count, Fdd otherwise);

// The child that a value leads to. O(log n).
Fdd node_child(const FddNode *node, Value value);

// Follows a partial packet down to a leaf, or to the first node whose field it lacks.
Fdd fdd_follow_bindings(const Diagrams *diagrams, Fdd fdd, Bindings packet);
static inline Fdd fdd_follow(const Diagrams *diagrams, Fdd fdd, Action packet) {
  return fdd_follow_bindings(diagrams, fdd, action_bindings(&diagrams->actions, packet));
}

// The weight of drop.
static inline Weight leaf_loss(const FddNode *leaf) {
  return leaf_outcomes(leaf)->action == ACTION_DROP ? leaf_outcomes(leaf)->weight : RATIONAL_ZERO;
}

// The fields that any node tests. Memoised.
FieldSet fdd_tested_fields(Diagrams *diagrams, Fdd fdd);

// The fields that every action of a leaf assigns, drop aside. Memoised.
FieldSet leaf_overwritten_fields(Diagrams *diagrams, Fdd leaf);

// Appends each node below the roots once, children first, in an order that depends only on content.
void fdd_collect(const Diagrams *diagrams, const Fdd *roots, size_t count, Handles *nodes);
