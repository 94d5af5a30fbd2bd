#include "common/formula/power_series.h"

#include "common/formula/flint.h"

#include <sys/param.h>

// A component gets this many terms before the next has its turn, and old terms are moved down once for them.
enum { TERMS_AT_ONCE = 8 };

// A weight times an unknown. Both lie so that the product's term is a dot product.
typedef struct {
  uint32_t weight;   // where its coefficients start, the highest first
  uint32_t length;   // of those
  size_t first_term; // where the unknown's term k - length + 1 lies, for k = 0
} Product;

struct PowerSeries {
  const PolynomialSystem *system;
  VECTOR(ResidueBlock *) blocks;
  size_t *weight_starts;
  Residue *coefficients;
  Product *products; // by transition
  // Each unknown, and then the constant 1, has room for as many old terms as are read, and for the new ones.
  size_t *newest, *depths;
  Residue *terms;
  size_t term_room;
  Residue *inverses; // by lone state: of its diagonal
  Residue *side;
  uint64_t prime;
  double term_work, start_work;
};

static size_t unknown_of(const PowerSeries *series, uint32_t target) {
  return is_exit(target) ? series->system->rows.ends.count : target;
}

static void lay_out_terms(PowerSeries *series) {
  const PolynomialSystem *system = series->system;
  size_t count = system->rows.ends.count + 1;
  series->depths = allocate_zeroed(count, sizeof(size_t));
  series->newest = allocate(count, sizeof(size_t));
  FOR_EACH (step, system->rows.transitions) {
    size_t *depth = &series->depths[unknown_of(series, step->target)];
    *depth = MAX(*depth, system->weights.items[step->weight].count - 1);
  }
  for (size_t i = 0; i < count; i++) {
    series->newest[i] = series->term_room + series->depths[i];
    series->term_room = series->newest[i] + TERMS_AT_ONCE;
  }
  series->terms = allocate(series->term_room, sizeof(Residue));
  Product *product = series->products = allocate(system->rows.transitions.count, sizeof(Product));
  FOR_EACH (step, system->rows.transitions) {
    size_t length = system->weights.items[step->weight].count;
    *product++ = (Product){(uint32_t)series->weight_starts[step->weight], (uint32_t)length,
                           series->newest[unknown_of(series, step->target)] + 1 - length};
    series->term_work += (double)length;
  }
}

PowerSeries *power_series_new(const PolynomialSystem *system) {
  enum { WORK_OF_A_REDUCTION = 8 };
  PowerSeries *series = allocate_zeroed(1, sizeof *series);
  size_t count = system->rows.ends.count;
  series->system = system;
  series->weight_starts = allocate_zeroed(system->weights.count + 1, sizeof(size_t));
  for (size_t i = 0; i < system->weights.count; i++)
    series->weight_starts[i + 1] = series->weight_starts[i] + system->weights.items[i].count;
  if (series->weight_starts[system->weights.count] > UINT32_MAX)
    memory_exhausted();
  series->coefficients = allocate(series->weight_starts[system->weights.count], sizeof(Residue));
  series->inverses = allocate(count, sizeof(Residue));
  series->side = allocate(count, sizeof(Residue));
  lay_out_terms(series);
  series->term_work += WORK_OF_A_REDUCTION * (double)count;
  for (size_t i = 0; i < system->component_ends.count; i++)
    if (polynomial_component(system, i).size > 1) {
      PUSH(series->blocks, residue_block_new(&system->rows, polynomial_component(system, i)));
      const ModularFactors *factors = &LAST(series->blocks)->factors;
      series->term_work +=
          (double)factors->fill.factors.columns.count + 3.0 * WORK_OF_A_REDUCTION * factors->pattern->size;
      series->start_work += factors->work;
    }
  return series;
}

void power_series_free(PowerSeries *series) {
  if (!series)
    return;
  FOR_EACH (block, series->blocks)
    residue_block_free(*block);
  RELEASE(series->blocks);
  void *arrays[] = {series->weight_starts, series->coefficients, series->products,
                    series->newest,        series->depths,       series->terms,
                    series->inverses,      series->side,         series};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
}

double work_of_a_term(const PowerSeries *series) { return series->term_work; }
double work_of_a_start(const PowerSeries *series) { return series->start_work; }

bool reduce_polynomial(const Polynomial *polynomial, uint64_t prime, Residue *residues) {
  FOR_EACH (coefficient, *polynomial) {
    Residue below = mpz_fdiv_ui(mpq_denref(coefficient), prime);
    if (!below)
      return false;
    *residues++ =
        residue_product(mpz_fdiv_ui(mpq_numref(coefficient), prime), residue_inverse(below, prime), prime);
  }
  return true;
}

static bool centre_weights(PowerSeries *series, Residue centre) {
  nmod_poly_t shifted;
  flint.nmod_poly_init(shifted, series->prime);
  bool is_reduced = true;
  for (size_t i = 0; is_reduced && i < series->system->weights.count; i++) {
    const Polynomial *weight = &series->system->weights.items[i];
    Residue *coefficients = series->coefficients + series->weight_starts[i];
    is_reduced = reduce_polynomial(weight, series->prime, coefficients);
    shifted->length = 0;
    for (size_t degree = weight->count; is_reduced && degree--;)
      flint.nmod_poly_set_coeff_ui(shifted, (slong)degree, coefficients[degree]);
    flint.nmod_poly_taylor_shift(shifted, shifted, centre);
    for (size_t degree = 0; degree < weight->count; degree++)
      coefficients[weight->count - 1 - degree] =
          (slong)degree < shifted->length ? shifted->coeffs[degree] : 0;
  }
  flint.nmod_poly_clear(shifted);
  return is_reduced;
}

static Residue weight_at_centre(const PowerSeries *series, Weight weight) {
  return series->coefficients[series->weight_starts[weight + 1] - 1];
}

static Residue diagonal_of(const PowerSeries *series, uint32_t place) {
  Row row = row_at(&series->system->rows, place);
  Residue diagonal = 1;
  FOR_EACH (step, row)
    if (step->target == place)
      diagonal = (diagonal + series->prime - weight_at_centre(series, step->weight)) % series->prime;
  return diagonal;
}

static bool factor_block(const PowerSeries *series, ResidueBlock *block) {
  for (uint32_t i = 0; i < block->component.size; i++)
    block->factors.diagonal[i] = diagonal_of(series, block->component.first + i);
  for (size_t i = 0; i < block->weights.count; i++)
    block->factors.weights[i] = weight_at_centre(series, block->weights.items[i]);
  return modular_factor(&block->factors, series->prime);
}

bool power_series_start(PowerSeries *series, uint64_t prime, Residue centre) {
  const PolynomialSystem *system = series->system;
  series->prime = prime;
  if (!centre_weights(series, centre))
    return false;
  for (size_t i = 0, blocks = 0; i < system->component_ends.count; i++) {
    Component component = polynomial_component(system, i);
    if (component.size > 1) {
      if (!factor_block(series, series->blocks.items[blocks++]))
        return false;
      continue;
    }
    Residue diagonal = diagonal_of(series, component.first);
    if (!diagonal)
      return false;
    series->inverses[component.first] = diagonal == 1 ? 1 : residue_inverse(diagonal, prime);
  }
  memset(series->terms, 0, series->term_room * sizeof(Residue));
  series->terms[series->newest[system->rows.ends.count]] = 1;
  return true;
}

// Term k of a row's right-hand side. The unknowns of its own component still have 0 as that term.
static inline Residue sum_products(const PowerSeries *series, uint32_t place, size_t k) {
  // So many products fit a Wide that has its top bit free.
  enum { LONGEST_RUN = 1 << (127 - 2 * PRIME_BITS) };
  const Rows *rows = &series->system->rows;
  const Product *end = series->products + rows->ends.items[place];
  Wide sum = 0;
  for (const Product *product = series->products + row_start(rows, place); product < end; product++) {
    const Residue *weight = series->coefficients + product->weight,
                  *terms = series->terms + product->first_term + k;
    for (size_t from = 0; from < product->length; from += LONGEST_RUN) {
      for (size_t i = from, last = MIN(product->length, from + LONGEST_RUN); i < last; i++)
        sum += (Wide)weight[i] * terms[i];
      if (sum >> 127)
        sum %= series->prime;
    }
  }
  return (Residue)(sum % series->prime);
}

static void extend_lone_state(PowerSeries *series, uint32_t place) {
  Residue inverse = series->inverses[place];
  for (size_t k = 0; k < TERMS_AT_ONCE; k++) {
    Residue sum = sum_products(series, place, k);
    series->terms[series->newest[place] + k] =
        inverse == 1 ? sum : residue_product(sum, inverse, series->prime);
  }
}

static void extend_block(PowerSeries *series, const ResidueBlock *block) {
  Component component = block->component;
  for (size_t k = 0; k < TERMS_AT_ONCE; k++) {
    for (uint32_t i = 0; i < component.size; i++)
      series->side[i] = sum_products(series, component.first + i, k);
    modular_solve(&block->factors, series->side);
    for (uint32_t i = 0; i < component.size; i++)
      series->terms[series->newest[component.first + i] + k] = series->side[i];
  }
}

void power_series_extend(PowerSeries *series, Residues *terms) {
  const PolynomialSystem *system = series->system;
  size_t count = system->rows.ends.count;
  for (size_t i = 0, blocks = 0; i < system->component_ends.count; i++) {
    Component component = polynomial_component(system, i);
    if (component.size > 1)
      extend_block(series, series->blocks.items[blocks++]);
    else
      extend_lone_state(series, component.first);
  }
  APPEND_ITEMS(*terms, series->terms + series->newest[count - 1], (size_t)TERMS_AT_ONCE);
  for (size_t i = 0; i <= count; i++) {
    Residue *newest = series->terms + series->newest[i], *oldest = newest - series->depths[i];
    memmove(oldest, oldest + TERMS_AT_ONCE, series->depths[i] * sizeof(Residue));
    memset(newest, 0, TERMS_AT_ONCE * sizeof(Residue));
  }
}
