// Orders in which a sweep may take the vertices. Its frontier is the vertices taken that still have a
// neighbour to come, and its time grows exponentially with those of them that are easily cut off.
#pragma once

#include "common/availability/connectivity/graph.h"
#include "common/base/budget.h"

typedef enum {
  ORDER_NARROW,   // keeps the frontier small, by a beam search: for a sweep that keeps most of its states
  ORDER_ATTACHED, // takes the vertex that is most firmly joined to those before: for one that keeps few
} OrderGoal;

// The relevant vertices, each once. Different seeds start from different vertices. `effort` is about the
// nanoseconds that the search may take, but the order depends only on the arguments, unless it is stopped.
Handles find_order(const RiskGraph *graph, OrderGoal goal, uint32_t seed, double effort,
                   const Budget *budget);

// Whether it has each relevant vertex once.
bool is_order(const RiskGraph *graph, const uint32_t *vertices, size_t count);
