// The solution of a polynomial system as a power series in t = p - centre, modulo a prime. Where Wi holds the
// weights' coefficients of t^i, term k solves (1 - W0) x_k = b_k + W1 x_(k-1) + W2 x_(k-2) + ..., so one
// factoring serves all terms.
#pragma once

#include "common/formula/polynomial_system.h"
#include "common/markov/residue_solver.h"

typedef VECTOR(Residue) Residues;

typedef struct PowerSeries PowerSeries;

// Borrows the system, whose components must suit residues.
PowerSeries *power_series_new(const PolynomialSystem *system);
void power_series_free(PowerSeries *series);

// About the multiplications that a term takes, and that power_series_start() takes.
double work_of_a_term(const PowerSeries *series);
double work_of_a_start(const PowerSeries *series);

// False if the prime divides a denominator or a pivot.
bool power_series_start(PowerSeries *series, uint64_t prime, Residue centre);

// Appends the next few terms of the wanted unknown.
void power_series_extend(PowerSeries *series, Residues *terms);

// Modulo the prime. False if that divides a denominator.
bool reduce_polynomial(const Polynomial *polynomial, uint64_t prime, Residue *residues);
