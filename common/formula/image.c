#include "common/formula/image.h"

#include "common/formula/flint.h"
#include "common/jobs/cache_key.h"
#include "common/wire/packing.h"

#include <math.h>

// At a centre that is as good as random, a term fits a wrong recurrence about once in 2^56 times.
enum { CONFIRMING_TERMS = 4 };

#define MOST_WORK_ON_A_LARGE_FORMULA 2e9
#define MOST_WORK_ON_A_FACTORING 2e10

static bool refuse_size(const ImageFinder *finder, size_t least, Error *error) {
  char *known = least ? format_string("is at least %zu, and ", least) : copy_string("");
  bad_input(
      error,
      "the formula is too large: its degree %smay reach %.0f, and the limit is %d; a list of values gives "
      "a curve instead",
      known, finder->degree_bound, HIGHEST_DEGREE_OF_A_FORMULA);
  free(known);
  return false;
}

bool image_finder_init(ImageFinder *finder, const PolynomialSystem *system, Error *error) {
  *finder = (ImageFinder){.degree_bound = bound_degree(system)};
  if (!suits_residues(&system->component_ends))
    return bad_input(
        error,
        "the formula is too large: over %d states lie on one cycle, and its degree may reach %.0f; a "
        "list of values gives a curve instead",
        LARGEST_RESIDUE_COMPONENT, finder->degree_bound);
  if (!load_flint(error))
    return false;
  finder->series = power_series_new(system);
  return finder->degree_bound <= HIGHEST_DEGREE_OF_A_FORMULA ||
         work_of_a_start(finder->series) <= MOST_WORK_ON_A_FACTORING || refuse_size(finder, 0, error);
}

bool start_numbered_series(ImageFinder *finder, size_t number, uint64_t *prime, Residue *centre,
                           Error *error) {
  *prime = top_of_prime_range(number);
  for (int tries = 0; number < MOST_PRIME_RANGES && tries < MOST_TRIED_PRIMES; tries++) {
    *prime = previous_prime(*prime);
    *centre = cache_key_of(prime, sizeof *prime).low % *prime;
    if (power_series_start(finder->series, *prime, *centre))
      return true;
  }
  return malformed(error, "the equations of a formula are singular");
}

static bool has_ended(const Residues *terms) {
  for (size_t i = terms->count - CONFIRMING_TERMS; i < terms->count; i++)
    if (terms->items[i])
      return false;
  return true;
}

// Sets the denominator if a recurrence fits all the terms, with some to spare. Returns its order, or -1.
static slong find_recurrence(nmod_berlekamp_massey_t search, const Residues *terms, nmod_poly_t denominator) {
  for (size_t i = (size_t)search->points->length; i < terms->count; i++)
    flint.nmod_berlekamp_massey_add_point(search, terms->items[i]);
  flint.nmod_berlekamp_massey_reduce(search);
  slong order = search->V1->length - 1;
  if (search->R1->length > order || (size_t)(2 * order + CONFIRMING_TERMS) > terms->count)
    return -1;
  flint.nmod_poly_reverse(denominator, search->V1, order + 1);
  return order;
}

// Returns the most terms that the numerator may have, or -1 on error.
static slong find_denominator(ImageFinder *finder, uint64_t prime, Residues *terms, nmod_poly_t denominator,
                              Error *error) {
  double most_terms = 2 * (fmin(finder->degree_bound, HIGHEST_DEGREE_OF_A_FORMULA) + 1) + CONFIRMING_TERMS;
  if (finder->degree_bound > HIGHEST_DEGREE_OF_A_FORMULA)
    most_terms = fmin(most_terms, fmax(MOST_WORK_ON_A_LARGE_FORMULA / work_of_a_term(finder->series), 128));
  nmod_berlekamp_massey_t search;
  flint.nmod_berlekamp_massey_init(search, prime);
  slong order = -1;
  for (size_t next_look = finder->needed_terms; order < 0 && (double)terms->count < most_terms;) {
    power_series_extend(finder->series, terms);
    if (has_ended(terms)) {
      flint.nmod_poly_set_coeff_ui(denominator, 0, 1);
      order = (slong)terms->count;
    } else if (terms->count >= next_look || (double)terms->count >= most_terms) {
      order = find_recurrence(search, terms, denominator);
      finder->needed_terms = order < 0 ? 0 : (size_t)(2 * order + CONFIRMING_TERMS);
      next_look = terms->count + terms->count / 8;
    }
  }
  flint.nmod_berlekamp_massey_clear(search);
  if (order < 0)
    refuse_size(finder, terms->count / 2 - CONFIRMING_TERMS / 2, error);
  return order;
}

static void append_scaled(Image *image, const nmod_poly_t polynomial, Residue factor) {
  for (slong i = 0; i < polynomial->length; i++)
    PUSH(image->coefficients, residue_product(polynomial->coeffs[i], factor, image->prime));
}

// The numerator starts as the series.
static void finish_image(Image *image, Residue centre, nmod_poly_t numerator, nmod_poly_t denominator,
                         slong length) {
  flint.nmod_poly_mullow(numerator, numerator, denominator, length);
  Residue back = (image->prime - centre) % image->prime;
  flint.nmod_poly_taylor_shift(numerator, numerator, back);
  flint.nmod_poly_taylor_shift(denominator, denominator, back);
  slong first = 0;
  while (!denominator->coeffs[first])
    first++;
  Residue factor = residue_inverse(denominator->coeffs[first], image->prime);
  append_scaled(image, numerator, factor);
  image->numerator_length = image->coefficients.count;
  append_scaled(image, denominator, factor);
}

bool find_image(ImageFinder *finder, size_t number, Image *image, Error *error) {
  Residue centre;
  if (!start_numbered_series(finder, number, &image->prime, &centre, error))
    return false;
  Residues terms = {0};
  nmod_poly_t numerator, denominator;
  flint.nmod_poly_init(numerator, image->prime);
  flint.nmod_poly_init(denominator, image->prime);
  slong length = find_denominator(finder, image->prime, &terms, denominator, error);
  for (slong i = length; i-- > 0;)
    flint.nmod_poly_set_coeff_ui(numerator, i, terms.items[i]);
  if (length >= 0)
    finish_image(image, centre, numerator, denominator, length);
  flint.nmod_poly_clear(numerator);
  flint.nmod_poly_clear(denominator);
  RELEASE(terms);
  return length >= 0;
}
