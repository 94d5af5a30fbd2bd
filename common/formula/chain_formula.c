// Rounds of images go on until the coefficients can be lifted, and the result survives substitution.
#include "common/formula/chain_formula.h"

#include "common/formula/coefficients.h"

#include <math.h>

enum { CHECKED_POINTS = 2, MOST_FAILED_CHECKS = 3, MOST_BYTES_OF_IMAGES = 1 << 30 };

static bool value_at_centre(const Polynomial *polynomial, uint64_t prime, Residue centre, Residue *value) {
  // Above and below a line of its own, which spares an inverse for each term.
  Residue above = 0, below = 1;
  for (size_t i = polynomial->count; i--;) {
    Residue numerator = mpz_fdiv_ui(mpq_numref(&polynomial->items[i]), prime);
    Residue denominator = mpz_fdiv_ui(mpq_denref(&polynomial->items[i]), prime);
    above = (residue_product(residue_product(above, centre, prime), denominator, prime) +
             residue_product(numerator, below, prime)) %
            prime;
    below = residue_product(below, denominator, prime);
  }
  *value = below ? residue_product(above, residue_inverse(below, prime), prime) : 0;
  return below;
}

// Against the system's own solution, at points and primes that no image has had.
static bool survives_substitution(ImageJobs *jobs, const RationalFunction *function, Error *error) {
  bool agrees = true;
  for (size_t i = 1; agrees && i <= CHECKED_POINTS; i++) {
    uint64_t prime;
    Residue centre, above, below;
    if (!start_numbered_series(&jobs->finder, MOST_PRIME_RANGES - i, &prime, &centre, error))
      return false;
    Residues terms = {0};
    power_series_extend(jobs->finder.series, &terms);
    agrees = value_at_centre(&function->numerator, prime, centre, &above) &&
             value_at_centre(&function->denominator, prime, centre, &below) && below &&
             above == residue_product(terms.items[0], below, prime);
    RELEASE(terms);
  }
  return agrees;
}

// Few primes beyond those that are needed, but one for each rank while a formula of this degree could need
// it.
static size_t size_of_round(const ImageJobs *jobs, const Runner *runner) {
  enum { DEGREES_FOR_A_PRIME = 8 };
  size_t count = jobs->images.count, ranks = runner_ranks(runner);
  double degree = count ? (double)jobs->images.items[0].coefficients.count : jobs->finder.degree_bound;
  size_t side_by_side =
      (size_t)fmin((double)(ranks > 2 ? ranks - 1 : ranks), degree / DEGREES_FOR_A_PRIME + 2);
  return (count / 16 / side_by_side + 1) * side_by_side;
}

static bool has_room(const ImageJobs *jobs, Error *error) {
  size_t count = jobs->images.count, length = count ? jobs->images.items[0].coefficients.count : 0;
  return (count * length * sizeof(Residue) <= MOST_BYTES_OF_IMAGES && count < MOST_PRIME_RANGES / 2) ||
         bad_input(error, "the formula is too large: it has %zu coefficients, of over %zu digits", length,
                   (size_t)((double)count * PRIME_BITS * log10(2)));
}

bool find_loss_formula(FunctionTable *table, const Rows *chain, Row start, const Runner *runner,
                       RationalFunction *loss, Error *error) {
  if (!check_state_count(chain, error))
    return false;
  ImageJobs jobs = {.system = polynomial_system_of(table, chain, start)};
  Lifting lifting = {0};
  mpz_init_set_ui(lifting.denominator, 1);
  bool goes_on = image_finder_init(&jobs.finder, &jobs.system, error);
  for (int failed_checks = 0; goes_on && !is_present(loss);) {
    goes_on = has_room(&jobs, error) && add_images(&jobs, size_of_round(&jobs, runner), runner, error);
    if (!goes_on || !lift_coefficients(&lifting, &jobs.images))
      continue;
    *loss = take_function(&lifting);
    if (survives_substitution(&jobs, loss, error))
      continue;
    rational_function_release(loss);
    goes_on = !error->status && (++failed_checks < MOST_FAILED_CHECKS ||
                                 run_failed(error, "no formula has survived substitution"));
  }
  polynomial_release(&lifting.found);
  mpz_clear(lifting.denominator);
  image_jobs_release(&jobs);
  return goes_on;
}
