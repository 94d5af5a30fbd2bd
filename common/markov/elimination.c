// Eliminating a state sends the weight that enters it on to its successors, and to its leak. A pivot is
// the sum of what then leaves its state, so the weight that returns is dropped and never subtracted.
#include "common/markov/elimination.h"

// The matrix is (P - L)(I - U), where P holds the pivots.
typedef struct {
  const Fill *fill;
  const size_t *starts;
  const uint32_t *columns;
  Real *entries, *pivots;
  Real *leaks; // over their pivots, as the entries of U are
  Real *work;  // by rank
} Factors;

static void add_scaled(const Factors *factors, size_t start, size_t end, Real factor) {
  real_add_scaled(factors->work, factors->entries, factors->columns, start, end, factor);
}

static Real add_dot_product(const Factors *factors, size_t start, size_t end, Real sum) {
  return real_add_dot_product(sum, factors->entries, factors->columns, start, end, factors->work);
}

static void factor_row(Factors *factors, const Block *block, uint32_t row) {
  const Fill *fill = factors->fill;
  Real *work = factors->work;
  uint32_t source = fill->order[row];
  size_t end = factors->starts[row + 1];
  for (size_t i = factors->starts[row]; i < end; i++)
    work[factors->columns[i]] = REAL_ZERO;
  for (size_t i = block->pattern.starts.items[source]; i < block->pattern.starts.items[source + 1]; i++) {
    uint32_t rank = fill->ranks[block->pattern.columns.items[i]];
    work[rank] = real_add(work[rank], block->weights.items[i]);
  }
  Real leak = block->leaks.items[source];
  for (size_t i = factors->starts[row]; i < fill->middles[row]; i++) {
    uint32_t above = factors->columns[i];
    Real weight = factors->entries[i] = work[above];
    add_scaled(factors, fill->middles[above], factors->starts[above + 1], weight);
    real_add_product(&leak, weight, factors->leaks[above]);
  }
  Real pivot = leak;
  for (size_t i = fill->middles[row]; i < end; i++)
    pivot = real_add(pivot, work[factors->columns[i]]);
  for (size_t i = fill->middles[row]; i < end; i++)
    factors->entries[i] = real_divide(work[factors->columns[i]], pivot);
  factors->pivots[row] = pivot;
  factors->leaks[row] = real_divide(leak, pivot);
}

static void substitute(const Factors *factors, uint32_t size) {
  Real *work = factors->work;
  const size_t *middles = factors->fill->middles;
  for (uint32_t row = 0; row < size; row++)
    work[row] = real_divide(add_dot_product(factors, factors->starts[row], middles[row], work[row]),
                            factors->pivots[row]);
  for (uint32_t row = size; row--;)
    work[row] = add_dot_product(factors, middles[row], factors->starts[row + 1], work[row]);
}

static void substitute_transposed(const Factors *factors, uint32_t size) {
  Real *work = factors->work;
  const size_t *middles = factors->fill->middles;
  for (uint32_t row = 0; row < size; row++)
    add_scaled(factors, middles[row], factors->starts[row + 1], work[row]);
  for (uint32_t row = size; row--;) {
    work[row] = real_divide(work[row], factors->pivots[row]);
    add_scaled(factors, factors->starts[row], middles[row], work[row]);
  }
}

static void solve_with_fill(const Block *block, const Fill *fill, Sides sides) {
  uint32_t size = block->pattern.size;
  Factors factors = {
      .fill = fill, .starts = fill->factors.starts.items, .columns = fill->factors.columns.items};
  factors.pivots = allocate_zeroed(3 * (size_t)size + fill->factors.columns.count, sizeof(Real));
  factors.leaks = factors.pivots + size;
  factors.work = factors.leaks + size;
  factors.entries = factors.work + size;
  for (uint32_t row = 0; row < size; row++)
    factor_row(&factors, block, row);
  for (Real *side = sides.items; side < sides.items + sides.count * size; side += size) {
    for (uint32_t rank = 0; rank < size; rank++)
      factors.work[rank] = side[fill->order[rank]];
    (block->is_transposed ? substitute_transposed : substitute)(&factors, size);
    for (uint32_t rank = 0; rank < size; rank++)
      side[fill->order[rank]] = factors.work[rank];
  }
  free(factors.pivots);
}

void solve_by_elimination(const Block *block, const uint32_t *pivots, Sides sides) {
  Fill fill = fill_find(&block->pattern, pivots);
  solve_with_fill(block, &fill, sides);
  fill_release(&fill);
}
