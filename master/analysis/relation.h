// The relation between two programs, with witnesses.
#pragma once

#include "common/fdd/comparison.h"
#include "master/analysis/engine.h"
#include "master/report/document.h"

// Set the first three, and zero the rest. Compilers are shared by all comparisons.
typedef struct {
  Engine *engine;
  Programs *programs;
  Precision shown;        // of the witnesses' probabilities; the verdict is exact either way
  Compiler *compilers[2]; // by precision
} Comparer;

// Adds "relation" and "witnesses" to `result`.
bool compare_programs(Comparer *comparer, Program left, Program right, FieldSet ignored, Relation *relation,
                      Json *result, Error *error);

void comparer_release(Comparer *comparer);
