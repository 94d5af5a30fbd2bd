// The running sums of passes.c, in each kind of weight. Most are needed for a moment only, so they are not
// hash-consed. Exact ones are integers over the product of the events' denominators, so that nothing is
// reduced to lowest terms before the end.
#pragma once

#include "common/netkat/compile/draw.h"
#include "common/netkat/compile/reciprocal.h"

typedef uint32_t Mass; // an index

// Of one timeline. Empty unless weights are exact.
typedef struct {
  Handles by_event; // whole numbers, each common to all weights of its event
  mpz_t of_totals;  // a multiple of every total that the shares of the guards that hold can reach
  mpz_t product;    // of all those
  mpz_t primes;     // has every prime factor of the product, and is mostly far smaller
} Denominators;

typedef struct {
  Diagrams *diagrams;
  Weights *weights;
  const Denominators *denominators;
  size_t count;
  Exponentials expansion;        // if it has terms, a mass has a number for each
  size_t width;                  // the numbers of a mass
  Memo decays;                   // by share
  VECTOR(__mpz_struct) integers; // all initialised
  VECTOR(Real) reals;
  Handles formulas;
  Memo common_denominators; // by diagram
  mpq_t scratch;
} Masses;

void masses_init(Masses *masses, Diagrams *diagrams);
void masses_release(Masses *masses);

Denominators denominators_of(Masses *masses, const Timeline *timeline);
void denominators_release(Denominators *denominators);

enum { UNIT_MASS };

// Forgets all masses but UNIT_MASS, which is 1 before any event.
void masses_restart(Masses *masses, const Denominators *denominators);

// The same, for masses that hold the total of the shares as factors from mass_of_decay(), and take no
// reciprocal. Not for exact weights.
void masses_restart_expanded(Masses *masses, const Timeline *timeline);
// Whether the shares are within the range that this takes.
bool can_expand_masses(const Masses *masses, const Timeline *timeline);

Mass mass_zero(Masses *masses);

// For a weight in the diagram of the event at `position`.
Mass mass_of_weight(Masses *masses, uint32_t position, Weight weight);

Mass mass_of_reciprocal(Masses *masses, Rational total);
Mass mass_of_decay(Masses *masses, Rational share);

void mass_add_product(Masses *masses, Mass sum, Mass a, Mass b);

// For a mass that has a factor from every step, and one reciprocal.
Weight mass_to_weight(Masses *masses, Mass mass);
