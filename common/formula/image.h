// The image of a formula: its coefficients modulo a prime. The terms of a rational function's series obey a
// recurrence, which is its denominator, and the algorithm of Berlekamp and Massey finds that.
#pragma once

#include "common/formula/power_series.h"

// A formula that may have a higher degree is given up after a second or two, unless it has been found by
// then.
enum { HIGHEST_DEGREE_OF_A_FORMULA = 20000 };

// In lowest terms, and the denominator's first coefficient that is not 0 is 1.
typedef struct {
  uint64_t prime;
  size_t numerator_length;
  Residues coefficients; // those of the numerator, and then those of the denominator
} Image;

typedef struct {
  PowerSeries *series;
  double degree_bound;
  size_t needed_terms; // by the last image, so that the next need not look for a recurrence any sooner
} ImageFinder;

// Borrows the system, which must suit. The caller frees the series, on error too.
bool image_finder_init(ImageFinder *finder, const PolynomialSystem *system, Error *error);

// Starts the series, with a prime and a centre that belong to this number alone.
bool start_numbered_series(ImageFinder *finder, size_t number, uint64_t *prime, Residue *centre,
                           Error *error);

// Fills in an image that starts zeroed.
bool find_image(ImageFinder *finder, size_t number, Image *image, Error *error);
