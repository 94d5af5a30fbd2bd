// The thinnest components are peeled. Where the factors fill in, iterative methods are tried first, for a
// fraction of what factoring would cost, and then UMFPACK. They prove their accuracy or give up. Elimination
// always succeeds, and takes the rest: the thin components, on which it is the fastest, and those that
// doubles cannot resolve.
#include "common/markov/cyclic.h"

#include "common/base/tuning.h"
#include "common/markov/elimination.h"
#include "common/markov/iteration.h"
#include "common/markov/krylov.h"
#include "common/markov/ordering.h"
#include "common/markov/peeling.h"
#include "common/markov/refinement.h"

#include <math.h>

static Sides sides_after(const Block *block, Sides sides, size_t solved) {
  return (Sides){sides.items + solved * block->pattern.size, sides.count - solved};
}

static double work_per_entry(const Block *block, Ordering ordering, size_t passes) {
  return ordering.work / (double)block->pattern.columns.count / (double)passes;
}

static bool solve_in_order(const Block *block, Levels levels, Ordering ordering, KeptFactors *factors,
                           Sides sides, Error *error) {
  double work = work_per_entry(block, ordering, sides.count + 1);
  if (work >= UMFPACK_OVERHEAD) {
    // A pass is sure to carry a value only one level further.
    size_t affordable = (size_t)(work / WORK_PER_ITERATION);
    size_t most_iterations =
        LEAST_ITERATIONS + (levels.count <= LEAST_ITERATIONS + affordable ? affordable : 0);
    sides = sides_after(block, sides, solve_by_iteration(block, sides, most_iterations));
    size_t solved = 0;
    if (sides.count && !solve_by_refinement(block, ordering.pivots, factors, sides, &solved, error))
      return false;
    sides = sides_after(block, sides, solved);
  }
  if (sides.count)
    solve_by_elimination(block, ordering.pivots, sides);
  return true;
}

// Takes the sides that need no ordering, which for a wide component can cost far more than solving it.
static Sides solve_if_wide(const Block *block, Levels levels, Sides sides) {
  double width = levels.widest;
  double passes_in_factoring = width * width * width / (double)block->pattern.columns.count;
  size_t pairs = (sides.count + 1) / 2;
  double expected = (double)pairs * (LEAST_KRYLOV_ITERATIONS + KRYLOV_ITERATIONS_PER_LEVEL * levels.count);
  if (passes_in_factoring < expected)
    return sides;
  if (levels.count <= LEAST_ITERATIONS)
    sides = sides_after(block, sides, solve_by_iteration(block, sides, LEAST_ITERATIONS));
  if (!sides.count)
    return sides;
  size_t most_iterations = (size_t)fmin(passes_in_factoring, KRYLOV_PATIENCE * expected);
  return sides_after(block, sides, solve_by_krylov(block, sides, most_iterations));
}

bool solve_block(const Block *block, KeptFactors *factors, Sides sides, Error *error) {
  size_t solved = 0;
  if (are_factors_of(factors, block) && !solve_by_refinement(block, NULL, factors, sides, &solved, error))
    return false;
  sides = sides_after(block, sides, solved);
  if (!sides.count || solve_by_peeling(block, sides))
    return true;
  Levels levels = pattern_levels(&block->pattern);
  sides = solve_if_wide(block, levels, sides);
  if (!sides.count)
    return true;
  Ordering ordering = ordering_find(&block->pattern);
  bool is_solved = solve_in_order(block, levels, ordering, factors, sides, error);
  free(ordering.pivots);
  return is_solved;
}
