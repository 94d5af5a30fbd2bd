// The relation between two schemes. A network's model delivers a packet or drops it, so comparing two models
// is comparing their losses, ingress by ingress. The answer is that of compare_programs() on the two models.
#pragma once

#include "common/netkat/analysis/relation.h"

typedef struct {
  const Scheme *scheme; // NULL for `teleport` and `drop`
  bool is_teleport;
} ComparedScheme;

typedef struct {
  const RoutingGraph *graph;
  ModelParameters parameters; // but for the scheme
  ComparedScheme sides[2];
  Precision shown; // of the witnesses' probabilities; the verdict is exact either way
} SchemeComparison;

// The witnesses' packets and fractions go into the arena. Packets have the fields of
// common/netkat/model/atoms.h.
bool compare_schemes(Engine *engine, const SchemeComparison *question, Verdict *verdict, Arena *arena,
                     Error *error);
