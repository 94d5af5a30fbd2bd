// The diagonal D, the solution x and the residuals have 113 bits. The inverse of the matrix A is
// non-negative, so if every residual is within e of Dx, and Az >= Dx for some z, the error is at most ez.
// Rounding x to a double then hides the last bits, in which one BLAS differs from another.
#include "common/markov/refinement.h"

#include <float.h>
#include <math.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#if LDBL_MANT_DIG >= 113
typedef long double Quad;
#else
typedef __float128 Quad;
#endif

enum { MOST_ROUNDS = 30, FARTHEST_SCALE = 4 };
#define ROUNDING_PER_TERM 0x1p-110
#define WANTED_RESIDUAL 0x1p-100
#define TOLERANCE 0x1p-53

typedef struct {
  size_t size;
  Triplets triplets; // the diagonal comes first
  Quad *entries;     // of the triplets
  double rounding;   // bounds the error of a residual, relative to Dx
  Lu *factors;
  Quad *side, *solution, *witness, *residuals;
  double *given, *found;
} Refinement;

// Within this range, no product of Quads underflows.
static bool are_in_range(const Real *reals, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!real_is_zero(reals[i]) && abs(reals[i].scale) > FARTHEST_SCALE)
      return false;
  return true;
}

static void add_entry(Refinement *refinement, size_t index, size_t row, size_t column, Quad value) {
  refinement->triplets.rows[index] = (long)row;
  refinement->triplets.columns[index] = (long)column;
  refinement->triplets.values[index] = (double)value;
  refinement->entries[index] = value;
}

static void fill_matrix(Refinement *refinement, const Block *block) {
  uint32_t *degrees = allocate_zeroed(refinement->size, sizeof *degrees);
  for (size_t row = 0; row < refinement->size; row++) {
    Quad diagonal = real_at_scale(block->leaks.items[row], 0);
    for (size_t i = block->pattern.starts.items[row]; i < block->pattern.starts.items[row + 1]; i++) {
      size_t column = block->pattern.columns.items[i];
      Quad weight = real_at_scale(block->weights.items[i], 0);
      add_entry(refinement, refinement->size + i, block->is_transposed ? column : row,
                block->is_transposed ? row : column, -weight);
      diagonal += weight;
      degrees[row]++, degrees[column]++;
    }
    add_entry(refinement, row, row, row, diagonal);
  }
  for (size_t row = 0; row < refinement->size; row++)
    refinement->rounding = fmax(refinement->rounding, (degrees[row] + 2) * ROUNDING_PER_TERM);
  free(degrees);
}

static void add_solution_of_residuals(const Refinement *refinement, Quad *sum) {
  for (size_t row = 0; row < refinement->size; row++)
    refinement->given[row] = (double)refinement->residuals[row];
  lu_solve(refinement->factors, refinement->given, refinement->found);
  for (size_t row = 0; row < refinement->size; row++)
    sum[row] += refinement->found[row];
}

// Subtracts A times `vector` from the residuals. Returns the largest of them, relative to Dx.
static double reduce_residuals(const Refinement *refinement, const Quad *vector) {
  const Triplets *triplets = &refinement->triplets;
  for (size_t i = 0; i < triplets->count; i++)
    refinement->residuals[triplets->rows[i]] -= refinement->entries[i] * vector[triplets->columns[i]];
  double largest = 0;
  for (size_t row = 0; row < refinement->size; row++) {
    Quad scale = refinement->entries[row] * refinement->solution[row];
    double relative = fabs((double)(refinement->residuals[row] / scale));
    if (!(scale > 0) || isnan(relative))
      return INFINITY;
    largest = fmax(largest, relative);
  }
  return largest;
}

// Returns the largest relative residual.
static double refine(const Refinement *refinement) {
  for (size_t row = 0; row < refinement->size; row++) {
    refinement->residuals[row] = refinement->side[row];
    refinement->solution[row] = 0;
  }
  double residual = INFINITY;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    add_solution_of_residuals(refinement, refinement->solution);
    for (size_t row = 0; row < refinement->size; row++)
      refinement->residuals[row] = refinement->side[row];
    double before = residual;
    residual = reduce_residuals(refinement, refinement->solution);
    if (residual >= before / 2 || residual <= WANTED_RESIDUAL)
      break;
  }
  return residual;
}

// A bound on z/x, which is about the length of a run.
static double amplification(const Refinement *refinement) {
  for (size_t row = 0; row < refinement->size; row++) {
    refinement->residuals[row] = 2 * refinement->entries[row] * refinement->solution[row];
    refinement->witness[row] = 0;
  }
  add_solution_of_residuals(refinement, refinement->witness);
  if (reduce_residuals(refinement, refinement->witness) > 0.5)
    return INFINITY;
  double largest = 0;
  for (size_t row = 0; row < refinement->size; row++)
    largest = fmax(largest, fabs((double)(refinement->witness[row] / refinement->solution[row])));
  return largest;
}

static bool solve_side(const Refinement *refinement, Real *side) {
  if (!are_in_range(side, refinement->size))
    return false;
  for (size_t row = 0; row < refinement->size; row++)
    refinement->side[row] = real_at_scale(side[row], 0);
  double residual = refine(refinement);
  if (!((residual + refinement->rounding) * amplification(refinement) <= TOLERANCE))
    return false;
  for (size_t row = 0; row < refinement->size; row++)
    if (!isnormal((double)refinement->solution[row]))
      return false;
  for (size_t row = 0; row < refinement->size; row++)
    side[row] = real_make((double)refinement->solution[row], 0);
  return true;
}

static Refinement refinement_new(const Block *block) {
  size_t size = block->pattern.size;
  size_t count = size + block->weights.count;
  Quad *quads = allocate(4 * size + count, sizeof *quads);
  double *doubles = allocate(2 * size + count, sizeof *doubles);
  long *indices = allocate(2 * count, sizeof *indices);
  return (Refinement){.size = size,
                      .triplets = {size, count, indices, indices + count, doubles + 2 * size},
                      .side = quads,
                      .solution = quads + size,
                      .witness = quads + 2 * size,
                      .residuals = quads + 3 * size,
                      .entries = quads + 4 * size,
                      .given = doubles,
                      .found = doubles + size};
}

static uint64_t hash_of(const Block *block) {
  double *weights = allocate(block->weights.count, sizeof *weights);
  for (size_t i = 0; i < block->weights.count; i++)
    weights[i] = (double)block->weights.items[i].mantissa;
  uint64_t hash = XXH3_64bits_withSeed(weights, block->weights.count * sizeof *weights, block->is_transposed);
  hash = XXH3_64bits_withSeed(block->pattern.columns.items, block->pattern.columns.count * sizeof(uint32_t),
                              hash);
  for (size_t row = 0; row < block->pattern.size; row++)
    hash = XXH3_64bits_withSeed(&(double){(double)block->leaks.items[row].mantissa}, sizeof(double),
                                hash + block->pattern.starts.items[row]);
  free(weights);
  return hash;
}

bool are_factors_of(const KeptFactors *factors, const Block *block) {
  return factors->lu && factors->size == block->pattern.size && factors->hash == hash_of(block);
}

bool solve_by_refinement(const Block *block, const uint32_t *pivots, KeptFactors *factors, Sides sides,
                         size_t *solved, Error *error) {
  *solved = 0;
  if (!are_in_range(block->weights.items, block->weights.count) ||
      !are_in_range(block->leaks.items, block->leaks.count))
    return true;
  Refinement refinement = refinement_new(block);
  fill_matrix(&refinement, block);
  if (pivots) {
    kept_factors_release(factors);
    *factors = (KeptFactors){lu_new(&refinement.triplets, pivots, error), refinement.size, hash_of(block)};
  }
  refinement.factors = factors->lu;
  bool is_loaded = factors->lu != NULL;
  while (is_loaded && *solved < sides.count &&
         solve_side(&refinement, sides.items + *solved * refinement.size))
    ++*solved;
  free(refinement.side);
  free(refinement.given);
  free(refinement.triplets.rows);
  return is_loaded;
}
