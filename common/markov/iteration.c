// The solution is a sum of increments, each a non-negative matrix G times the one before. Let S be the sum
// of m of them, and T = G^m S that of the next m. If low S <= T <= high S in every entry, the same holds
// from then on, so all that remains lies between T low / (1 - low) and T high / (1 - high).
#include "common/markov/iteration.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 0x1p-44L
// Nearer to 1, the rounding of a ratio would matter.
#define HIGHEST_RATIO (1 - 0x1p-16L)

typedef struct {
  const Block *block;
  uint32_t size;
  Real *diagonal, *increments, *totals, *earlier, *later;
  Real *pending; // the terms that a state's next increment has so far
} Iteration;

static void iterate(const Iteration *iteration) {
  const Pattern *pattern = &iteration->block->pattern;
  const Real *weights = iteration->block->weights.items;
  const uint32_t *columns = pattern->columns.items;
  for (uint32_t row = 0; row < iteration->size; row++) {
    size_t start = pattern->starts.items[row];
    size_t end = pattern->starts.items[row + 1];
    Real sum = iteration->pending[row];
    iteration->pending[row] = REAL_ZERO;
    if (!iteration->block->is_transposed)
      sum = real_add_dot_product(sum, weights, columns, start, end, iteration->increments);
    Real increment = iteration->increments[row] = real_divide(sum, iteration->diagonal[row]);
    if (iteration->block->is_transposed)
      real_add_scaled(iteration->pending, weights, columns, start, end, increment);
  }
}

static void sum_iterations(const Iteration *iteration, size_t count, Real *sums) {
  memset(sums, 0, iteration->size * sizeof *sums);
  while (count--) {
    iterate(iteration);
    for (uint32_t row = 0; row < iteration->size; row++)
      sums[row] = real_add(sums[row], iteration->increments[row]);
  }
  for (uint32_t row = 0; row < iteration->size; row++)
    iteration->totals[row] = real_add(iteration->totals[row], sums[row]);
}

static long double ratio(Real a, Real b) {
  return real_is_zero(b) ? INFINITY : real_at_scale(real_divide(a, b), 0);
}

// Adds the least that remains to the totals, if the most that remains is nearly the same.
static bool finish_if_bounded(const Iteration *iteration, Real *solution) {
  long double low = INFINITY;
  long double high = 0;
  long double largest_share = 0;
  for (uint32_t row = 0; row < iteration->size; row++) {
    long double decay = ratio(iteration->later[row], iteration->earlier[row]);
    low = fminl(low, decay);
    high = fmaxl(high, decay);
    largest_share = fmaxl(largest_share, ratio(iteration->later[row], iteration->totals[row]));
  }
  if (high > HIGHEST_RATIO)
    return false;
  long double least = low / (1 - low);
  if ((high / (1 - high) - least) * largest_share > TOLERANCE * (1 + least * largest_share))
    return false;
  for (uint32_t row = 0; row < iteration->size; row++)
    solution[row] =
        real_add(iteration->totals[row], real_multiply(real_make(least, 0), iteration->later[row]));
  return true;
}

static bool solve_side(const Iteration *iteration, Real *side, size_t most_iterations) {
  for (uint32_t row = 0; row < iteration->size; row++) {
    iteration->pending[row] = side[row];
    iteration->increments[row] = iteration->totals[row] = REAL_ZERO;
  }
  // The windows grow, so that they come to span any cycle that the increments go round.
  for (size_t window = 2; 2 * window <= most_iterations; window += (window + 3) / 4) {
    most_iterations -= 2 * window;
    sum_iterations(iteration, window, iteration->earlier);
    sum_iterations(iteration, window, iteration->later);
    if (finish_if_bounded(iteration, side))
      return true;
  }
  return false;
}

size_t solve_by_iteration(const Block *block, Sides sides, size_t most_iterations) {
  size_t size = block->pattern.size;
  Real *reals = allocate(6 * size, sizeof *reals);
  Iteration iteration = {.block = block,
                         .size = block->pattern.size,
                         .diagonal = reals,
                         .increments = reals + size,
                         .totals = reals + 2 * size,
                         .earlier = reals + 3 * size,
                         .later = reals + 4 * size,
                         .pending = reals + 5 * size};
  for (size_t row = 0; row < size; row++) {
    Real sum = block->leaks.items[row];
    for (size_t i = block->pattern.starts.items[row]; i < block->pattern.starts.items[row + 1]; i++)
      sum = real_add(sum, block->weights.items[i]);
    iteration.diagonal[row] = sum;
  }
  size_t solved = 0;
  while (solved < sides.count && solve_side(&iteration, sides.items + solved * size, most_iterations))
    solved++;
  free(reals);
  return solved;
}
