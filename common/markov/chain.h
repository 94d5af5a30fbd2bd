// Absorbing Markov chains: where does a run end, and after how many steps?
#pragma once

#include "common/base/error.h"
#include "common/base/weight.h"
#include "common/jobs/job_kind.h"
#include "common/markov/circuit_weights.h"
#include "common/markov/kept_factors.h"

// Approximate results are within a relative 1e-9, however small, and an exit is listed exactly when it
// can be reached. In both modes, the same chain gives the same result in every process.
typedef enum { APPROXIMATE, EXACT } Precision;

// A target is a state, or EXIT plus the number of an exit. Exit 0 is loss, and runs that never end
// count as lost.
#define EXIT (1U << 31)
#define LOSS_EXIT EXIT

typedef struct {
  uint32_t target;
  Weight weight; // positive
} Transition;

typedef VECTOR(Transition) Transitions;

// Row r is transitions [ends[r-1], ends[r]); the first starts at 0. A zeroed value has no rows.
typedef struct {
  Transitions transitions;
  VECTOR(size_t) ends;
} Rows;

static inline size_t row_start(const Rows *rows, size_t row) { return row ? rows->ends.items[row - 1] : 0; }
static inline void rows_release(Rows *rows) { RELEASE(rows->transitions), RELEASE(rows->ends); }

// One row for each state. A row may name a target twice, or its own state, and an empty one loses
// its runs. Weights sum to 1, or nearly so where they come from an approximate solution.
typedef struct {
  Weights *weights; // for an exact solution, the rows hold fractions only
  Rows rows;
  const Runner *runner; // for the jobs of a large exact solution; NULL runs them in place
  KeptFactors *factors; // NULL, or where one solve leaves them for the next
} Chain;

// Appends a row to `absorbed` for each wanted state: the exits that it reaches, with their
// probabilities, by rising exit. Approximate ones are rounded weights, but a lone one is exactly 1.
// Only what the wanted states reach is solved.
bool chain_absorb(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count,
                  Rows *absorbed, Error *error);

typedef enum { ATTEMPT_SOLVED, ATTEMPT_DECLINED, ATTEMPT_FAILED } Attempt;

// The same, exactly, where the appended weights are the circuits' outputs. Their numbers are among the
// chain's rationals. It declines if fractions for those weights look cheaper.
Attempt chain_absorb_circuits(const Chain *chain, const CircuitWeights *circuits, const uint32_t *wanted,
                              size_t count, Rows *absorbed, Error *error);

#define SUCCESS_EXIT (EXIT + 1)

typedef struct {
  const Rational *costs; // by transition
  const uint32_t *wanted;
  size_t count;
  bool merges_exits; // all but loss count as SUCCESS_EXIT
} CostQuestion;

// Appends a row to `means` for each wanted state: the exits that it reaches, but for loss, in no particular
// order. In the place of a weight, each has the mean cost of the runs that take it, as a Rational.
bool chain_mean_costs(const Chain *chain, Precision precision, const CostQuestion *question, Rows *means,
                      Error *error);

// A step is a transition to a state; taking an exit is none. A run succeeds if its exit is not loss.
typedef struct {
  Rational mean;  // steps of a run, given that it succeeds; NO_RATIONAL if none does
  Handles within; // item i: the probability of success within i+1 steps
} StepCounts;

// `start` is a distribution over states; entering one of them is not a step.
bool chain_count_steps(const Chain *chain, Precision precision, const Transitions *start, size_t horizon,
                       StepCounts *counts, Error *error);
