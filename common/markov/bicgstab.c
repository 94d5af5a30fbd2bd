// The preconditioner is symmetric Gauss-Seidel. With W = L + U, the method runs on the matrix
// B = (I - L)^-1 (I - W) (I - U)^-1. By Eisenstat's trick, Bv = t + (I - L)^-1 (v - t) for t = (I - U)^-1 v,
// so a product takes just one pass over the entries.
#include "common/markov/bicgstab.h"

#include <math.h>

typedef struct {
  const Triangles *matrix;
  uint32_t size;
  Pair *norm_weights; // 1 / scale
  Pair *solution, *residual, *shadow, *direction, *direction_image, *residual_image, *scratch;
} Solver;

enum { VECTOR_COUNT = 7 };

static void solve_lower(const Triangles *matrix, Pair *vector) {
  for (const Entry *entry = matrix->lower.items, *end = entry + matrix->lower.count; entry < end; entry++)
    vector[entry->row] += entry->weight * vector[entry->column];
}

static void solve_upper(const Triangles *matrix, Pair *vector) {
  for (const Entry *first = matrix->upper.items, *entry = first + matrix->upper.count; entry-- > first;)
    vector[entry->row] += entry->weight * vector[entry->column];
}

// Leaves the product as the sum of `image` and the scratch, for the caller's next pass to add.
static void multiply(const Solver *solver, const Pair *vector, Pair *image) {
  Pair *later = solver->scratch;
  memcpy(later, vector, solver->size * sizeof *later);
  solve_upper(solver->matrix, later);
  for (uint32_t i = 0; i < solver->size; i++)
    image[i] = vector[i] - later[i];
  solve_lower(solver->matrix, image);
}

// A side that is already solved, or all zero, then stands still while the other goes on.
static Pair quotient_or_zero(Pair a, Pair b) {
  return (Pair){b[0] == 0 ? 0 : a[0] / b[0], b[1] == 0 ? 0 : a[1] / b[1]};
}

typedef struct {
  Pair rho, alpha, omega; // as in the literature
  Pair squared_norm;      // of the residual
} Step;

static Pair find_alpha(const Solver *solver, Pair rho) {
  multiply(solver, solver->direction, solver->direction_image);
  Pair product = {0};
  for (uint32_t i = 0; i < solver->size; i++) {
    solver->direction_image[i] += solver->scratch[i];
    product += solver->shadow[i] * solver->direction_image[i];
  }
  return quotient_or_zero(rho, product);
}

static Pair find_omega(const Solver *solver) {
  multiply(solver, solver->residual, solver->residual_image);
  Pair product = {0};
  Pair square = {0};
  for (uint32_t i = 0; i < solver->size; i++) {
    solver->residual_image[i] += solver->scratch[i];
    Pair image = solver->residual_image[i] * solver->norm_weights[i];
    product += image * (solver->residual[i] * solver->norm_weights[i]);
    square += image * image;
  }
  return quotient_or_zero(product, square);
}

static Step take_step(const Solver *solver, Pair rho) {
  Step step = {.alpha = find_alpha(solver, rho)};
  for (uint32_t i = 0; i < solver->size; i++)
    solver->residual[i] -= step.alpha * solver->direction_image[i];
  step.omega = find_omega(solver);
  for (uint32_t i = 0; i < solver->size; i++) {
    solver->solution[i] += step.alpha * solver->direction[i] + step.omega * solver->residual[i];
    solver->residual[i] -= step.omega * solver->residual_image[i];
    step.rho += solver->shadow[i] * solver->residual[i];
    Pair scaled = solver->residual[i] * solver->norm_weights[i];
    step.squared_norm += scaled * scaled;
  }
  Pair beta = quotient_or_zero(step.rho, rho) * quotient_or_zero(step.alpha, step.omega);
  for (uint32_t i = 0; i < solver->size; i++)
    solver->direction[i] =
        solver->residual[i] + beta * (solver->direction[i] - step.omega * solver->direction_image[i]);
  return step;
}

// The residual itself is the usual shadow, but a sparse one makes the method break down.
static double shadow_entry(uint32_t index) { return (double)(index * 0x9e3779b1U) * 0x1p-32; }

static Step start(const Solver *solver, const Pair *scale) {
  Step step = {0};
  solve_lower(solver->matrix, solver->residual);
  for (uint32_t i = 0; i < solver->size; i++) {
    solver->norm_weights[i] = 1 / scale[i];
    solver->shadow[i] = shadow_entry(i) * solver->norm_weights[i];
    solver->direction[i] = solver->residual[i];
    solver->solution[i] = (Pair){0};
    step.rho += solver->shadow[i] * solver->residual[i];
    Pair scaled = solver->residual[i] * solver->norm_weights[i];
    step.squared_norm += scaled * scaled;
  }
  return step;
}

// With no residual, the side's solution stays as it is.
static void hold_side(const Solver *solver, Step *step, size_t side) {
  for (uint32_t i = 0; i < solver->size; i++)
    solver->residual[i][side] = solver->direction[i][side] = 0;
  step->rho[side] = step->squared_norm[side] = 0;
}

static bool iterate(const Solver *solver, Step step, double reduction, size_t *iterations_left) {
  Pair goal = step.squared_norm * reduction * reduction;
  while (*iterations_left && isfinite(step.squared_norm[0] + step.squared_norm[1])) {
    --*iterations_left;
    step = take_step(solver, step.rho);
    if (step.squared_norm[0] <= goal[0] && step.squared_norm[1] <= goal[1])
      return true;
    for (size_t side = 0; side < PAIRED_SIDES; side++)
      if (step.squared_norm[side] > 0 && step.squared_norm[side] <= goal[side])
        hold_side(solver, &step, side);
  }
  return false;
}

bool bicgstab(const Triangles *matrix, Pair *side, const Pair *scale, double reduction,
              size_t *iterations_left) {
  size_t size = matrix->size;
  Pair *vectors = allocate(VECTOR_COUNT * size, sizeof *vectors);
  Solver solver = {.matrix = matrix,
                   .size = matrix->size,
                   .solution = side,
                   .residual = memcpy(vectors, side, size * sizeof *side),
                   .norm_weights = vectors + size,
                   .shadow = vectors + 2 * size,
                   .direction = vectors + 3 * size,
                   .direction_image = vectors + 4 * size,
                   .residual_image = vectors + 5 * size,
                   .scratch = vectors + 6 * size};
  bool has_converged = iterate(&solver, start(&solver, scale), reduction, iterations_left);
  solve_upper(matrix, side);
  free(vectors);
  return has_converged;
}
