#include "common/availability/scenarios/amount.h"

// The interner's entry and slot, and GMP's header.
enum { BYTES_BESIDE_LIMBS = 80 };

Amount exact_amount(Arithmetic *arithmetic, Rational fraction) {
  if (fraction + 1 == rationals_count(arithmetic->rationals)) {
    mpq_srcptr value = rational_value(arithmetic->rationals, fraction);
    size_t limbs = mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value));
    arithmetic->bytes += BYTES_BESIDE_LIMBS + limbs * sizeof(mp_limb_t);
  }
  return (Amount){fraction};
}
