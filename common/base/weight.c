#include "common/base/weight.h"

#include <math.h>

Weights *weights_new(Rationals *rationals, WeightKind kind) {
  Weights *weights = allocate_zeroed(1, sizeof *weights);
  weights->kind = kind;
  weights->rationals = rationals;
  weights->conversions.rationals = rationals;
  sum_init(&weights->sum);
  return weights;
}

void weights_free(Weights *weights) {
  if (!weights)
    return;
  RELEASE(weights->reals);
  RELEASE(weights->doubles);
  RELEASE(weights->fractions);
  RELEASE(weights->reduced);
  RELEASE(weights->formulas);
  memo_release(&weights->known);
  sum_release(&weights->sum);
  free(weights);
}

PackedReal real_pack(Real value) {
  int power;
  long double mantissa = frexpl(value.mantissa, &power);
  int64_t exponent = (int64_t)value.scale * SCALE_BITS + power - 64;
  // As a fraction, such a number would take hundreds of megabytes.
  if (exponent != (int32_t)exponent)
    memory_exhausted();
  return (PackedReal){(uint64_t)(mantissa * 0x1p64L), (int32_t)exponent};
}

Real real_unpack(PackedReal packed) {
  return real_make(scalbnl((long double)packed.digits, packed.exponent % SCALE_BITS),
                   packed.exponent / SCALE_BITS);
}

Weight weight_of_real(Weights *weights, Real value) {
  if (real_is_zero(value))
    return RATIONAL_ZERO;
  PackedReal packed = real_pack(value);
  if (packed.digits == (uint64_t)1 << 63 && packed.exponent == -63)
    return RATIONAL_ONE;
  MemoKey key = {(uint32_t)(packed.digits >> 32), (uint32_t)packed.digits, (uint32_t)packed.exponent};
  Weight known = memo_find(&weights->known, key);
  if (known != NO_HANDLE)
    return known;
  // Where a long double has more than 64 bits, the weight must still be the one that another rank would read.
  return memo_store(&weights->known, key,
                    weight_append(weights, LDBL_MANT_DIG > 64 ? real_unpack(packed) : value));
}

Weight weights_append_doubles(Weights *weights, const double *values, size_t count) {
  size_t first = weights->doubles.count * DOUBLES_IN_A_PAGE;
  if (first + count >= NO_HANDLE - FIRST_APPENDED_WEIGHT)
    memory_exhausted();
  for (size_t at = 0; at < count; at += DOUBLES_IN_A_PAGE)
    PUSH(weights->doubles, values + at);
  return FIRST_APPENDED_WEIGHT + (Weight)first;
}

Weight weights_append_fraction(Weights *weights, const PackedInteger *numerator) {
  if (weights->fractions.count + 1 >= NO_HANDLE - FIRST_APPENDED_WEIGHT)
    memory_exhausted();
  PUSH(weights->fractions, numerator);
  return FIRST_APPENDED_WEIGHT + (Weight)(weights->fractions.count - 1);
}

Rational weight_to_rational(Weights *weights, Weight weight) {
  if (weight < FIRST_APPENDED_WEIGHT)
    return weight;
  while (weights->reduced.count < weights->fractions.count)
    PUSH(weights->reduced, RATIONAL_ZERO);
  Rational *reduced = &weights->reduced.items[weight - FIRST_APPENDED_WEIGHT];
  if (*reduced == RATIONAL_ZERO) {
    FractionView fraction = weight_fraction(weights, weight);
    sum_add(&weights->sum, &fraction);
    *reduced = sum_finish(&weights->sum, weights->rationals);
  }
  return *reduced;
}

Real appended_fraction_value(const Weights *weights, Weight weight) {
  FractionView fraction = weight_fraction(weights, weight);
  return real_from_fraction(&fraction);
}

static Weight weight_of_formula(Weights *weights, Formula formula) {
  MemoKey key = {formula.a, formula.b, formula.c};
  Weight known = memo_find(&weights->known, key);
  if (known != NO_HANDLE)
    return known;
  if (weights->formulas.count >= FORMULA_CONSTANT - INEXACT_WEIGHT)
    memory_exhausted();
  PUSH(weights->formulas, formula);
  return memo_store(&weights->known, key, INEXACT_WEIGHT + (Weight)(weights->formulas.count - 1));
}

static Weight weight_of_rational(Weights *weights, Rational number, Weight mark) {
  if (weights->kind == EXACT_WEIGHTS || number <= RATIONAL_ONE)
    return number;
  return weights->kind == ROUNDED_WEIGHTS ? weight_of_real(weights, weight_value(weights, number))
                                          : weight_of_formula(weights, (Formula){number, mark, 0});
}

Weight weight_of_probability(Weights *weights, Rational probability) {
  return weight_of_rational(weights, probability, FORMULA_PROBABILITY);
}

Weight weight_of_constant(Weights *weights, Rational constant) {
  return weight_of_rational(weights, constant, FORMULA_CONSTANT);
}

Weight weight_multiply_add(Weights *weights, Weight a, Weight b, Weight c) {
  if (a == RATIONAL_ZERO || b == RATIONAL_ZERO)
    return c;
  if (c == RATIONAL_ZERO && (a == RATIONAL_ONE || b == RATIONAL_ONE))
    return a == RATIONAL_ONE ? b : a;
  if (!((a | b | c) & INEXACT_WEIGHT))
    return rational_add(weights->rationals, rational_multiply(weights->rationals, a, b), c);
  if (weights->kind == SYMBOLIC_WEIGHTS)
    return weight_of_formula(weights, (Formula){a < b ? a : b, a < b ? b : a, c});
  Real sum = weight_value(weights, c);
  real_add_product(&sum, weight_value(weights, a), weight_value(weights, b));
  return weight_of_real(weights, sum);
}

static Weight weight_at(const Weight *first, size_t index, size_t stride) {
  return *(const Weight *)((const char *)first + index * stride);
}

Weight weight_sum(Weights *weights, const Weight *first, size_t count, size_t stride) {
  Weight any = 0;
  for (size_t i = 0; i < count; i++)
    any |= weight_at(first, i, stride);
  if (count > 2 && !(any & INEXACT_WEIGHT)) {
    for (size_t i = 0; i < count; i++)
      sum_add(&weights->sum, rational_value(weights->rationals, weight_at(first, i, stride)));
    return sum_finish(&weights->sum, weights->rationals);
  }
  if (count > 2 && weights->kind == ROUNDED_WEIGHTS) {
    Real total = REAL_ZERO;
    for (size_t i = 0; i < count; i++)
      total = real_add(total, weight_value(weights, weight_at(first, i, stride)));
    return weight_of_real(weights, total);
  }
  Weight total = *first;
  for (size_t i = 1; i < count; i++)
    total = weight_multiply_add(weights, weight_at(first, i, stride), RATIONAL_ONE, total);
  return total;
}

void weights_to_fractions(Weights *weights, Weight *first, size_t count, size_t stride) {
  if (weights->kind == EXACT_WEIGHTS)
    return;
  size_t largest = 0;
  for (size_t i = 1; i < count; i++)
    if (real_compare(weight_value(weights, weight_at(first, i, stride)),
                     weight_value(weights, weight_at(first, largest, stride))) > 0)
      largest = i;
  for (size_t i = 0; i < count; i++) {
    Weight *weight = (Weight *)((char *)first + i * stride);
    if (i == largest)
      continue;
    if (*weight & INEXACT_WEIGHT)
      *weight = rational_from_real(weights->rationals, weight_value(weights, *weight));
    sum_add(&weights->sum, rational_value(weights->rationals, *weight));
  }
  *(Weight *)((char *)first + largest * stride) =
      rational_complement(weights->rationals, sum_finish(&weights->sum, weights->rationals));
}
