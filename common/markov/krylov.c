// BiCGSTAB only suggests corrections to a solution x, which is kept in long doubles. The proof is that of
// refinement.c: the inverse of the matrix A is non-negative, so if every residual is within e of Dx, for the
// diagonal D, and Az >= Dx for some z, the error is at most ez.
//
// Entries of x may differ by hundreds of digits. Each round measures an entry against what is known of its
// size, and so reaches entries that are REDUCTION times smaller than the round before did.
#include "common/markov/krylov.h"

#include "common/markov/bicgstab.h"

#include <float.h>
#include <math.h>

#define TOLERANCE 0x1p-44L
#define REDUCTION 1e-10
// Entries that are this much smaller than their scale are taken to be still unknown.
#define RESOLUTION 1e-7
// The residual is first reduced as far as runs of this length need.
#define LONGEST_EXPECTED_RUN 1e3L
#define WITNESS_REDUCTION 1e-2
#define SMALLEST_SCALE 1e-280

typedef long double LongPair[PAIRED_SIDES];

typedef struct {
  const Block *block;
  uint32_t size;
  Triangles triangles; // the weights, each over the diagonal entry of its row
  long double *diagonal;
  long double rounding; // bounds the error of a residual, relative to the sum of its terms' sizes
  size_t iterations_left;
  LongPair *sides, *solution, *witness, *residuals;
  Pair *scale, *correction;
} Krylov;

static void add_entry(Krylov *krylov, size_t *next_lower, size_t *next_upper, Entry entry) {
  if (entry.column < entry.row)
    krylov->triangles.lower.items[next_lower[entry.row]++] = entry;
  else
    krylov->triangles.upper.items[next_upper[entry.row]++] = entry;
}

static Entry entry_at(const Krylov *krylov, uint32_t state, size_t index) {
  uint32_t successor = krylov->block->pattern.columns.items[index];
  return krylov->block->is_transposed ? (Entry){successor, state, 0} : (Entry){state, successor, 0};
}

// Most states lead to the one just before, whose value a pass has only then computed. The row's other terms
// need not wait for it.
static void put_nearest_last(Triangles *triangles) {
  Entry *entries = triangles->lower.items;
  for (size_t i = 1; i < triangles->lower.count; i++)
    if (entries[i - 1].row == entries[i].row && entries[i - 1].column > entries[i].column) {
      Entry nearer = entries[i - 1];
      entries[i - 1] = entries[i];
      entries[i] = nearer;
    }
}

// A counting sort, since the rows of a transposed block are its columns.
static void fill_matrix(Krylov *krylov) {
  const Block *block = krylov->block;
  const size_t *starts = block->pattern.starts.items;
  size_t *next_lower = allocate_zeroed(2 * ((size_t)krylov->size + 1), sizeof *next_lower);
  size_t *next_upper = next_lower + krylov->size + 1;
  for (uint32_t state = 0; state < krylov->size; state++) {
    krylov->diagonal[state] = block->leaks.items[state].mantissa;
    for (size_t i = starts[state]; i < starts[state + 1]; i++) {
      Entry entry = entry_at(krylov, state, i);
      (entry.column < entry.row ? next_lower : next_upper)[entry.row + 1]++;
      krylov->diagonal[state] += block->weights.items[i].mantissa;
    }
  }
  for (uint32_t row = 0; row < krylov->size; row++) {
    size_t terms = next_lower[row + 1] + next_upper[row + 1] + starts[row + 1] - starts[row] + 3;
    krylov->rounding = fmaxl(krylov->rounding, (long double)terms * LDBL_EPSILON / 2);
    next_lower[row + 1] += next_lower[row];
    next_upper[row + 1] += next_upper[row];
  }
  Triangles *triangles = &krylov->triangles;
  RESERVE(triangles->lower, triangles->lower.count = next_lower[krylov->size]);
  RESERVE(triangles->upper, triangles->upper.count = next_upper[krylov->size]);
  for (uint32_t state = 0; state < krylov->size; state++)
    for (size_t i = starts[state]; i < starts[state + 1]; i++) {
      Entry entry = entry_at(krylov, state, i);
      entry.weight = (double)(block->weights.items[i].mantissa / krylov->diagonal[entry.row]);
      add_entry(krylov, next_lower, next_upper, entry);
    }
  free(next_lower);
  put_nearest_last(triangles);
}

// The residuals hold a right-hand side. This subtracts A times the vector, and divides by D.
static void reduce_residuals(const Krylov *krylov, LongPair *vector) {
  const Block *block = krylov->block;
  for (uint32_t state = 0; state < krylov->size; state++)
    for (size_t i = block->pattern.starts.items[state]; i < block->pattern.starts.items[state + 1]; i++) {
      Entry entry = entry_at(krylov, state, i);
      for (size_t side = 0; side < PAIRED_SIDES; side++)
        krylov->residuals[entry.row][side] += block->weights.items[i].mantissa * vector[entry.column][side];
    }
  for (uint32_t row = 0; row < krylov->size; row++)
    for (size_t side = 0; side < PAIRED_SIDES; side++)
      krylov->residuals[row][side] = krylov->residuals[row][side] / krylov->diagonal[row] - vector[row][side];
}

// Of the entries' sizes to those of the solution. It is infinite unless all of the solution is positive.
static long double largest_ratio(const Krylov *krylov, LongPair *vector) {
  long double largest = 0;
  for (uint32_t row = 0; row < krylov->size; row++)
    for (size_t side = 0; side < PAIRED_SIDES; side++) {
      long double ratio = fabsl(vector[row][side]) / krylov->solution[row][side];
      if (!(krylov->solution[row][side] > 0 && ratio >= 0))
        return INFINITY;
      largest = ratio > largest ? ratio : largest;
    }
  return largest;
}

static bool add_correction(Krylov *krylov, LongPair *vector, double reduction) {
  for (uint32_t row = 0; row < krylov->size; row++)
    krylov->correction[row] = (Pair){(double)krylov->residuals[row][0], (double)krylov->residuals[row][1]};
  if (!bicgstab(&krylov->triangles, krylov->correction, krylov->scale, reduction, &krylov->iterations_left))
    return false;
  for (uint32_t row = 0; row < krylov->size; row++)
    for (size_t side = 0; side < PAIRED_SIDES; side++)
      vector[row][side] += krylov->correction[row][side];
  return true;
}

// False if an entry is too small for doubles.
static bool update_scale(const Krylov *krylov) {
  bool is_in_range = true;
  for (uint32_t row = 0; row < krylov->size; row++)
    for (size_t side = 0; side < PAIRED_SIDES; side++) {
      double scale = fmax((double)fabsl(krylov->solution[row][side]), krylov->scale[row][side] * RESOLUTION);
      krylov->scale[row][side] = scale;
      is_in_range &= scale >= SMALLEST_SCALE;
    }
  return is_in_range;
}

static long double find_residuals(const Krylov *krylov) {
  memcpy(krylov->residuals, krylov->sides, krylov->size * sizeof(LongPair));
  reduce_residuals(krylov, krylov->solution);
  return largest_ratio(krylov, krylov->residuals);
}

// Returns the largest relative residual, which is above the goal if it has given up.
static long double refine(Krylov *krylov, long double goal) {
  long double residual = find_residuals(krylov);
  while (residual > goal) {
    // BiCGSTAB reduces the mean of the residuals, and the largest lags behind.
    double reduction = residual < 1 ? fmax((double)(goal / residual) / 4, REDUCTION) : REDUCTION;
    if (!add_correction(krylov, krylov->solution, reduction) || !update_scale(krylov))
      return INFINITY;
    long double before = residual;
    residual = find_residuals(krylov);
    if (before < RESOLUTION && residual > before / 2)
      break;
  }
  return residual;
}

// A bound on z/x, which is about the length of a run. It aims at Az = 2Dx, and accepts what is within Dx/2.
static long double find_amplification(Krylov *krylov) {
  memset(krylov->witness, 0, krylov->size * sizeof(LongPair));
  do {
    for (uint32_t row = 0; row < krylov->size; row++)
      for (size_t side = 0; side < PAIRED_SIDES; side++)
        krylov->residuals[row][side] = 2 * krylov->diagonal[row] * krylov->solution[row][side];
    reduce_residuals(krylov, krylov->witness);
    if (largest_ratio(krylov, krylov->residuals) <= 0.5L)
      return largest_ratio(krylov, krylov->witness);
  } while (add_correction(krylov, krylov->witness, WITNESS_REDUCTION));
  return INFINITY;
}

static bool prove_solution(Krylov *krylov) {
  long double residual = refine(krylov, TOLERANCE * LONGEST_EXPECTED_RUN);
  if (!(residual < RESOLUTION))
    return false;
  long double amplification = find_amplification(krylov);
  // The last corrections change x by far less than the witness has to spare.
  long double goal = TOLERANCE / amplification - 2 * krylov->rounding;
  return goal > 0 && residual * amplification < 0.01L && refine(krylov, goal) <= goal;
}

// A lone side is solved twice over, which takes no longer.
static bool solve_pair(Krylov *krylov, Real *first, Real *second) {
  Real *sides[] = {first, second};
  for (size_t side = 0; side < PAIRED_SIDES; side++) {
    long double largest = 0;
    for (uint32_t row = 0; row < krylov->size; row++) {
      krylov->sides[row][side] = sides[side][row].mantissa;
      krylov->solution[row][side] = 0;
      largest = fmaxl(largest, sides[side][row].mantissa / krylov->diagonal[row]);
    }
    for (uint32_t row = 0; row < krylov->size; row++)
      krylov->scale[row][side] = (double)largest;
  }
  if (!prove_solution(krylov))
    return false;
  for (size_t side = 0; side < PAIRED_SIDES; side++)
    for (uint32_t row = 0; row < krylov->size; row++)
      sides[side][row] = real_make(krylov->solution[row][side], 0);
  return true;
}

static bool have_no_scale(const Real *reals, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (reals[i].scale && !real_is_zero(reals[i]))
      return false;
  return true;
}

size_t solve_by_krylov(const Block *block, Sides sides, size_t most_iterations) {
  size_t size = block->pattern.size;
  if (!have_no_scale(block->weights.items, block->weights.count) ||
      !have_no_scale(block->leaks.items, size) || !have_no_scale(sides.items, sides.count * size))
    return 0;
  LongPair *precise = allocate(4 * size, sizeof *precise);
  Pair *rough = allocate(2 * size, sizeof *rough);
  Krylov krylov = {.block = block,
                   .size = block->pattern.size,
                   .triangles.size = block->pattern.size,
                   .diagonal = allocate(size, sizeof(long double)),
                   .iterations_left = most_iterations,
                   .sides = precise,
                   .solution = precise + size,
                   .witness = precise + 2 * size,
                   .residuals = precise + 3 * size,
                   .scale = rough,
                   .correction = rough + size};
  fill_matrix(&krylov);
  size_t solved = 0;
  while (solved < sides.count) {
    size_t last = solved + (solved + 1 < sides.count);
    if (!solve_pair(&krylov, sides.items + solved * size, sides.items + last * size))
      break;
    solved = last + 1;
  }
  RELEASE(krylov.triangles.lower);
  RELEASE(krylov.triangles.upper);
  free(krylov.diagonal);
  free(precise);
  free(rough);
  return solved;
}
