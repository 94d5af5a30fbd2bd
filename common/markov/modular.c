// The matrix is (P - L)(I - U), where P holds the pivots. The prime is small enough for a whole row of
// products to fit 128 bits, so each sum is reduced once.
#include "common/markov/modular.h"

#include "common/base/tuning.h"
#include "common/markov/ordering.h"

static size_t triangle(size_t side) { return side * (side - 1) / 2; }

static uint32_t find_dense_corner(const Fill *fill) {
  uint32_t size = fill->factors.size, first = size;
  while (first && (double)(fill->factors.starts.items[first] - fill->middles[first - 1]) >=
                      DENSE_SHARE * (size - first))
    first--;
  return size - first < SMALLEST_DENSE_CORNER ? size : first;
}

ModularFactors modular_plan(const Pattern *pattern) {
  uint32_t size = pattern->size;
  Ordering ordering = ordering_find(pattern);
  Fill fill = fill_find(pattern, ordering.pivots);
  free(ordering.pivots);
  uint32_t corner = find_dense_corner(&fill);
  return (ModularFactors){.pattern = pattern,
                          .weights = allocate(pattern->columns.count, sizeof(Residue)),
                          .diagonal = allocate(size, sizeof(Residue)),
                          .fill = fill,
                          .work = ordering.work,
                          .entries = allocate(fill.factors.columns.count, sizeof(Residue)),
                          .inverse_pivots = allocate(size, sizeof(Residue)),
                          .solution = allocate(size, sizeof(Residue)),
                          .sums = allocate(size, sizeof(Wide)),
                          .corner = corner,
                          .corner_row = allocate(size - corner, sizeof(Residue)),
                          .corner_columns = allocate_zeroed(triangle(size - corner), sizeof(Residue))};
}

static void subtract_sparse_rows(ModularFactors *factors, size_t first, size_t end) {
  const size_t *starts = factors->fill.factors.starts.items, *middles = factors->fill.middles;
  const uint32_t *columns = factors->fill.factors.columns.items;
  Residue *entries = factors->entries;
  Wide *sums = factors->sums;
  for (size_t i = first; i < end; i++) {
    uint32_t above = columns[i];
    Residue weight = entries[i] = (Residue)(sums[above] % factors->prime);
    for (size_t j = middles[above], last = starts[above + 1]; j < last; j++)
      sums[columns[j]] += (Wide)weight * entries[j];
  }
}

// Adds the first terms of the corner's row times a column. Its two sums stay in registers.
static void add_corner_product(ModularFactors *factors, uint32_t column, size_t count) {
  const Residue *row = factors->corner_row;
  const Residue *above = factors->corner_columns + triangle(column - factors->corner);
  Wide even = factors->sums[column], odd = count % 2 ? (Wide)row[count - 1] * above[count - 1] : 0;
  for (size_t i = 1; i < count; i += 2) {
    even += (Wide)row[i - 1] * above[i - 1];
    odd += (Wide)row[i] * above[i];
  }
  factors->sums[column] = even + odd;
}

static void subtract_corner_rows(ModularFactors *factors, uint32_t row, size_t first) {
  const Fill *fill = &factors->fill;
  const uint32_t *columns = fill->factors.columns.items;
  uint32_t corner = factors->corner;
  memset(factors->corner_row, 0, (row - corner) * sizeof(Residue));
  for (size_t i = first; i < fill->middles[row]; i++) {
    add_corner_product(factors, columns[i], columns[i] - corner);
    factors->corner_row[columns[i] - corner] = factors->entries[i] =
        (Residue)(factors->sums[columns[i]] % factors->prime);
  }
  add_corner_product(factors, row, row - corner);
  for (size_t i = fill->middles[row]; i < fill->factors.starts.items[row + 1]; i++)
    add_corner_product(factors, columns[i], row - corner);
}

// By Shoup's method, in which one division serves all products with one factor.
static void divide_by_pivot(ModularFactors *factors, uint32_t row) {
  const Fill *fill = &factors->fill;
  const uint32_t *columns = fill->factors.columns.items;
  uint64_t prime = factors->prime, inverse = factors->inverse_pivots[row];
  uint64_t quotient = (uint64_t)(((Wide)inverse << 64) / prime);
  for (size_t i = fill->middles[row]; i < fill->factors.starts.items[row + 1]; i++) {
    Residue entry = (Residue)(factors->sums[columns[i]] % prime);
    entry = entry * inverse - (uint64_t)((Wide)entry * quotient >> 64) * prime;
    factors->entries[i] = entry -= entry < prime ? 0 : prime;
    if (row >= factors->corner)
      factors->corner_columns[triangle(columns[i] - factors->corner) + row - factors->corner] = entry;
  }
}

// False if the prime divides the pivot.
static bool factor_row(ModularFactors *factors, uint32_t row) {
  const Pattern *pattern = factors->pattern;
  const Fill *fill = &factors->fill;
  const size_t *starts = fill->factors.starts.items;
  const uint32_t *columns = fill->factors.columns.items;
  Wide *sums = factors->sums;
  uint64_t prime = factors->prime;
  uint32_t source = fill->order[row];
  for (size_t i = starts[row]; i < starts[row + 1]; i++)
    sums[columns[i]] = 0;
  sums[row] = prime - factors->diagonal[source];
  for (size_t i = pattern->starts.items[source]; i < pattern->starts.items[source + 1]; i++)
    sums[fill->ranks[pattern->columns.items[i]]] += factors->weights[i];
  size_t sparse_end = starts[row];
  BISECT(sparse_end, fill->middles[row], columns[probe] < factors->corner);
  subtract_sparse_rows(factors, starts[row], sparse_end);
  if (row > factors->corner)
    subtract_corner_rows(factors, row, sparse_end);
  Residue negated_pivot = (Residue)(sums[row] % prime);
  if (!negated_pivot)
    return false;
  factors->determinant = residue_product(factors->determinant, prime - negated_pivot, prime);
  factors->inverse_pivots[row] = residue_inverse(prime - negated_pivot, prime);
  divide_by_pivot(factors, row);
  return true;
}

bool modular_factor(ModularFactors *factors, uint64_t prime) {
  factors->prime = prime;
  factors->determinant = 1;
  for (uint32_t row = 0; row < factors->pattern->size; row++)
    if (!factor_row(factors, row))
      return false;
  return true;
}

static uint64_t add_dot_product(const ModularFactors *factors, size_t start, size_t end, Wide sum) {
  const uint32_t *columns = factors->fill.factors.columns.items;
  for (size_t i = start; i < end; i++)
    sum += (Wide)factors->entries[i] * factors->solution[columns[i]];
  return (uint64_t)(sum % factors->prime);
}

void modular_solve(const ModularFactors *factors, Residue *side) {
  const Fill *fill = &factors->fill;
  const size_t *starts = fill->factors.starts.items;
  Residue *solution = factors->solution;
  for (uint32_t row = 0; row < fill->factors.size; row++)
    solution[row] =
        residue_product(add_dot_product(factors, starts[row], fill->middles[row], side[fill->order[row]]),
                        factors->inverse_pivots[row], factors->prime);
  for (uint32_t row = fill->factors.size; row--;)
    side[fill->order[row]] = solution[row] =
        add_dot_product(factors, fill->middles[row], starts[row + 1], solution[row]);
}

void modular_release(ModularFactors *factors) {
  fill_release(&factors->fill);
  free(factors->weights);
  free(factors->diagonal);
  free(factors->sums);
  free(factors->corner_row);
  free(factors->corner_columns);
  free(factors->entries);
  free(factors->inverse_pivots);
  free(factors->solution);
}
