// The thinnest components are peeled. Where the factors fill in, iterations are tried first, for a fraction
// of what factoring would cost, and then UMFPACK. Both prove their accuracy or give up. Elimination always
// succeeds, and takes the rest: the thin components, on which it is the fastest, and those that doubles
// cannot resolve.
#include "common/markov/cyclic.h"

#include "common/base/tuning.h"
#include "common/markov/elimination.h"
#include "common/markov/iteration.h"
#include "common/markov/ordering.h"
#include "common/markov/peeling.h"
#include "common/markov/refinement.h"

static Sides sides_after(const Block *block, Sides sides, size_t solved) {
  return (Sides){sides.items + solved * block->pattern.size, sides.count - solved};
}

static double work_per_entry(const Block *block, Ordering ordering, size_t passes) {
  return ordering.work / (double)block->pattern.columns.count / (double)passes;
}

static bool solve_in_order(const Block *block, Ordering ordering, Sides sides, Error *error) {
  double work = work_per_entry(block, ordering, sides.count + 1);
  if (work >= UMFPACK_OVERHEAD) {
    size_t most_iterations = LEAST_ITERATIONS + (size_t)(work / WORK_PER_ITERATION);
    sides = sides_after(block, sides, solve_by_iteration(block, sides, most_iterations));
    size_t solved = 0;
    if (sides.count && !solve_by_refinement(block, ordering.pivots, sides, &solved, error))
      return false;
    sides = sides_after(block, sides, solved);
  }
  if (sides.count)
    solve_by_elimination(block, ordering.pivots, sides);
  return true;
}

bool solve_block(const Block *block, Sides sides, Error *error) {
  if (solve_by_peeling(block, sides))
    return true;
  Ordering ordering = ordering_find(&block->pattern);
  bool is_solved = solve_in_order(block, ordering, sides, error);
  free(ordering.pivots);
  return is_solved;
}
