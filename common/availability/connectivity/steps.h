// A sweep as a list of steps, each of which draws at most one risk. For the order a, b, c of a triangle:
//
//   step       a   b    a--b  c      a--c  b--c
//   frontier   a   b a  b a   b c a  b c
//
// The frontier is kept in slots, the last to leave first, so that leaving only ever shortens it. A risk that
// several elements have, or an element's second, is drawn in a step of its own and remembered as a bit.
#pragma once

#include "common/availability/connectivity/graph.h"

#include <math.h>

typedef enum { STEP_VERTEX, STEP_EDGE, STEP_BIT } StepKind;

typedef struct {
  StepKind kind;
  uint32_t risk;     // or NO_HANDLE
  uint32_t subject;  // the vertex, the edge or the bit
  uint32_t slots[2]; // where the vertex enters, or where the edge's ends are
  uint32_t width;    // of the frontier after the step
} SweepStep;

typedef struct {
  VECTOR(SweepStep) list;
  IndexLists tested, cleared; // by step: the bits that take its element down, and those no longer needed
  uint32_t bit_count, widest;
  double complete_size; // a rough count of the states of a sweep that drops none
} SweepSteps;

// A guess at the states of one level, with so many vertices in the frontier. Ten on a circle have 2^14
// partitions that do not cross.
static inline double likely_states(double width) { return exp2(fmin(1.4 * width, 900)); }

SweepSteps steps_of(const RiskGraph *graph, const Handles *order);
void steps_release(SweepSteps *steps);
