// The relation between two programs, with witnesses: the answer of `compare` and `check`.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "common/netkat/analysis/number.h"
#include "common/netkat/fdd/comparison.h"

// The two programs turn this input into this output with different probabilities.
typedef struct {
  Bindings input, output;
  Number left, right;
} Difference;

typedef struct {
  Relation relation;
  Difference witnesses[2]; // where the left is the smaller, then where it is the larger
  size_t witness_count;
} Verdict;

// Set the first three, and zero the rest. Compilers are shared by all comparisons.
typedef struct {
  Engine *engine;
  Programs *programs;
  Precision shown;        // of the witnesses' probabilities; the verdict is exact either way
  Compiler *compilers[2]; // by precision
} Comparer;

// The witnesses' packets and fractions go into the arena.
bool compare_programs(Comparer *comparer, Program left, Program right, FieldSet ignored, Verdict *verdict,
                      Arena *arena, Error *error);

void comparer_release(Comparer *comparer);
