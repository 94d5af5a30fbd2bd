// FLINT's polynomials, for this folder only. The library is loaded on first use: with NTL and the C++ run
// time, it would take longer to load than most runs of pnk take in all.
#pragma once

#include "common/base/error.h"

// FLINT declares its functions for GMP's types only if it comes second.
#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_q.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_poly.h>

// clang-format off
#define FLINT_FUNCTIONS(X)                                                                                   \
  X(_fmpz_vec_init) X(_fmpz_vec_clear) X(fmpz_set_mpz) X(fmpz_get_mpz) X(fmpz_set_ui) X(fmpz_mul_2exp)       \
  X(fmpz_sgn)                                                                                                \
  X(fmpz_poly_init) X(fmpz_poly_clear) X(fmpz_poly_set) X(fmpz_poly_set_ui)                                  \
  X(fmpz_poly_set_coeff_fmpz) X(fmpz_poly_lcm) X(fmpz_poly_gcd) X(fmpz_poly_div) X(fmpz_poly_derivative)     \
  X(fmpz_poly_reverse) X(fmpz_poly_taylor_shift) X(fmpz_poly_primitive_part)                                 \
  X(fmpz_poly_interpolate_fmpz_vec)                                                                          \
  X(fmpz_poly_q_init) X(fmpz_poly_q_clear) X(fmpz_poly_q_set) X(fmpz_poly_q_add) X(fmpz_poly_q_sub)          \
  X(fmpz_poly_q_mul) X(fmpz_poly_q_div) X(fmpz_poly_q_inv) X(fmpz_poly_q_pow)                                \
  X(nmod_poly_init) X(nmod_poly_clear) X(nmod_poly_set_coeff_ui) X(nmod_poly_reverse) X(nmod_poly_mullow)    \
  X(nmod_poly_taylor_shift)                                                                                  \
  X(nmod_berlekamp_massey_init) X(nmod_berlekamp_massey_clear) X(nmod_berlekamp_massey_add_point)            \
  X(nmod_berlekamp_massey_reduce)
// clang-format on

typedef struct {
#define DECLARE_FUNCTION(name) __typeof__ (&(name))(name);
  FLINT_FUNCTIONS(DECLARE_FUNCTION)
#undef DECLARE_FUNCTION
} Flint;

// Valid once load_flint() has succeeded.
extern Flint flint;

bool load_flint(Error *error);

void set_coefficient(fmpz_poly_t polynomial, size_t degree, mpz_srcptr integer);
