// Euclid's algorithm, stopped half-way. As in Lehmer's, runs of quotients are found from leading words.
#include "common/markov/reconstruction.h"

enum { LEADING_BITS = 62 };

// Each remainder is congruent to its cofactor times the residue.
typedef struct {
  mpz_t remainders[2], cofactors[2], scratch;
} Euclid;

typedef struct {
  long a, b, c, d;
} Steps;

static size_t bits(mpz_srcptr number) { return mpz_sizeinbase(number, 2); }

static long leading_word(Euclid *euclid, int which) {
  mpz_tdiv_q_2exp(euclid->scratch, euclid->remainders[which], bits(euclid->remainders[0]) - LEADING_BITS);
  return mpz_get_si(euclid->scratch);
}

// Knuth's Algorithm 4.5.2L: a quotient is certain if both roundings of the leading words give it.
static Steps certain_steps(long u, long v) {
  Steps steps = {1, 0, 0, 1};
  while (v + steps.c > 0 && v + steps.d > 0) {
    long quotient = (u + steps.a) / (v + steps.c);
    if (quotient != (u + steps.b) / (v + steps.d))
      break;
    steps = (Steps){steps.c, steps.d, steps.a - quotient * steps.c, steps.b - quotient * steps.d};
    long rest = u - quotient * v;
    u = v, v = rest;
  }
  return steps;
}

static void add_multiple(mpz_ptr sum, mpz_srcptr number, long factor) {
  (factor < 0 ? mpz_submul_ui : mpz_addmul_ui)(sum, number, (unsigned long)labs(factor));
}

static void apply_steps(mpz_t pair[2], Steps steps, mpz_ptr scratch) {
  mpz_mul_si(scratch, pair[0], steps.a);
  add_multiple(scratch, pair[1], steps.b);
  mpz_mul_si(pair[1], pair[1], steps.d);
  add_multiple(pair[1], pair[0], steps.c);
  mpz_swap(pair[0], scratch);
}

static bool take_many_steps(Euclid *euclid) {
  long first = leading_word(euclid, 0);
  Steps steps = certain_steps(first, leading_word(euclid, 1));
  if (steps.b == 0)
    return false;
  apply_steps(euclid->remainders, steps, euclid->scratch);
  apply_steps(euclid->cofactors, steps, euclid->scratch);
  return true;
}

static void take_one_step(Euclid *euclid) {
  mpz_tdiv_qr(euclid->scratch, euclid->remainders[0], euclid->remainders[0], euclid->remainders[1]);
  mpz_submul(euclid->cofactors[0], euclid->scratch, euclid->cofactors[1]);
  mpz_swap(euclid->remainders[0], euclid->remainders[1]);
  mpz_swap(euclid->cofactors[0], euclid->cofactors[1]);
}

static void euclid_init(Euclid *euclid, mpz_srcptr residue, mpz_srcptr modulus) {
  mpz_init_set(euclid->remainders[0], modulus);
  mpz_init_set(euclid->remainders[1], residue);
  mpz_init_set_ui(euclid->cofactors[1], 1);
  mpz_inits(euclid->cofactors[0], euclid->scratch, NULL);
}

static void euclid_release(Euclid *euclid) {
  mpz_clears(euclid->remainders[0], euclid->remainders[1], euclid->cofactors[0], euclid->cofactors[1],
             euclid->scratch, NULL);
}

bool reconstruct_denominator(mpz_ptr denominator, mpz_srcptr residue, mpz_srcptr modulus) {
  Euclid euclid;
  euclid_init(&euclid, residue, modulus);
  size_t half = bits(modulus) / 2;
  while (bits(euclid.remainders[1]) > half)
    if (bits(euclid.remainders[1]) <= half + LEADING_BITS || !take_many_steps(&euclid))
      take_one_step(&euclid);
  mpz_set(denominator, euclid.cofactors[1]);
  bool is_found = mpz_sgn(denominator) > 0 &&
                  bits(euclid.remainders[1]) + bits(denominator) + SPARE_BITS <= bits(modulus);
  euclid_release(&euclid);
  return is_found;
}

// A run of steps on leading words never passes over a quotient of 32 bits, which is where such a fraction
// shows.
bool reconstruct_small_denominator(mpz_ptr denominator, mpz_srcptr residue, mpz_srcptr modulus,
                                   size_t spare_bits) {
  Euclid euclid;
  euclid_init(&euclid, residue, modulus);
  bool is_found = false;
  while (mpz_sgn(euclid.remainders[1]) &&
         !(is_found = bits(euclid.remainders[1]) + bits(euclid.cofactors[1]) + spare_bits <= bits(modulus)))
    if (bits(euclid.remainders[0]) <= LEADING_BITS || !take_many_steps(&euclid))
      take_one_step(&euclid);
  mpz_abs(denominator, euclid.cofactors[1]);
  euclid_release(&euclid);
  return is_found;
}
