#include "common/netkat/wire/weights.h"

static void write_integer(WeightWriter *writer, mpz_srcptr integer) {
  size_t length = mpz_size(integer);
  PUSH(writer->lengths, (uint32_t)length);
  APPEND_ITEMS(writer->limbs, mpz_limbs_read(integer), length);
}

Pnk__Weights *finish_weights(WeightWriter *writer, const Rationals *rationals) {
  writer->lengths.count = writer->limbs.count = 0;
  FOR_EACH (weight, writer->numbering.members) {
    mpq_srcptr value = rational_value(rationals, *weight >> 1);
    write_integer(writer, mpq_numref(value));
    write_integer(writer, mpq_denref(value));
  }
  numbering_clear(&writer->numbering);
  pnk__weights__init(&writer->message);
  LEND(writer->message, lengths, writer->lengths);
  LEND(writer->message, limbs, writer->limbs);
  return &writer->message;
}

Pnk__Weights *finish_any_weights(WeightWriter *writer, Weights *weights) {
  if (!writer->has_rounded)
    return finish_weights(writer, weights->rationals);
  writer->exponents.count = writer->limbs.count = 0;
  FOR_EACH (key, writer->numbering.members) {
    PackedReal packed = real_pack(weight_value(weights, *key >> 1 | *key << 31));
    PUSH(writer->limbs, packed.digits);
    PUSH(writer->exponents, packed.exponent);
  }
  numbering_clear(&writer->numbering);
  writer->has_rounded = false;
  pnk__weights__init(&writer->message);
  LEND(writer->message, digits, writer->limbs);
  LEND(writer->message, exponents, writer->exponents);
  return &writer->message;
}

void weight_writer_release(WeightWriter *writer) {
  RELEASE(writer->exponents);
  numbering_release(&writer->numbering);
  RELEASE(writer->lengths);
  RELEASE(writer->limbs);
}

// Makes `integer` a view of the next limbs.
static bool view_integer(const Pnk__Weights *message, uint32_t length, size_t *used, mpz_ptr integer) {
  size_t start = *used;
  if (!message->limbs || !claim(used, length, message->n_limbs) || (length && !message->limbs[*used - 1]))
    return false;
  mpz_roinit_n(integer, message->limbs + start, length);
  return true;
}

static bool in_lowest_terms(mpq_srcptr value, Scrutiny scrutiny) {
  // Zero and one are recognised by their handles, so they must have no second spelling.
  if (mpq_sgn(value) == 0 || mpz_cmp(mpq_numref(value), mpq_denref(value)) == 0)
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
  if (scrutiny == TRUST_ARITHMETIC)
    return true;
  if (mpz_fits_ulong_p(mpq_denref(value)))
    return mpz_gcd_ui(NULL, mpq_numref(value), mpz_get_ui(mpq_denref(value))) == 1;
  mpz_t divisor;
  mpz_init(divisor);
  mpz_gcd(divisor, mpq_numref(value), mpq_denref(value));
  bool coprime = mpz_cmp_ui(divisor, 1) == 0;
  mpz_clear(divisor);
  return coprime;
}

static const char *flaw_of(mpq_srcptr value, Scrutiny scrutiny) {
  if (mpz_sgn(mpq_denref(value)) == 0)
    return "a weight has the denominator 0";
  return in_lowest_terms(value, scrutiny) ? NULL : "a weight is not in lowest terms";
}

Rational *read_weights(const Pnk__Weights *message, Rationals *rationals, Scrutiny scrutiny, Arena *arena,
                       Error *error) {
  size_t count = message->n_lengths / 2;
  Rational *weights = arena_allocate(arena, count * sizeof *weights);
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    mpq_t value;
    bool whole = view_integer(message, message->lengths[2 * i], &used, mpq_numref(value)) &&
                 view_integer(message, message->lengths[2 * i + 1], &used, mpq_denref(value));
    const char *flaw = whole ? flaw_of(value, scrutiny) : "a weight's limbs do not match its length";
    if (flaw)
      return malformed(error, flaw), NULL;
    weights[i] = rational_intern(rationals, value);
  }
  if (message->n_lengths % 2 || used != message->n_limbs || message->n_digits)
    return malformed(error, "the weights have parts left over"), NULL;
  return weights;
}

static Rational *read_probabilities(const Pnk__Weights *message, Rationals *rationals, Scrutiny scrutiny,
                                    Arena *arena, Error *error) {
  Rational *read = read_weights(message, rationals, scrutiny, arena, error);
  for (size_t i = 0; read && i < weight_count(message); i++) {
    mpq_srcptr value = rational_value(rationals, read[i]);
    // Loosely, because a sum of rounded weights can be a little above 1.
    if (mpz_sizeinbase(mpq_numref(value), 2) > mpz_sizeinbase(mpq_denref(value), 2) + 1)
      return malformed(error, "a weight is above 1"), NULL;
  }
  return read;
}

Weight *read_any_weights(const Pnk__Weights *message, Weights *weights, Scrutiny scrutiny, Arena *arena,
                         Error *error) {
  if (!message->n_digits)
    return read_probabilities(message, weights->rationals, scrutiny, arena, error);
  if (weights->kind != ROUNDED_WEIGHTS || message->n_lengths || message->n_digits != message->n_exponents)
    return malformed(error, "there are rounded weights where none are due"), NULL;
  Weight *read = arena_allocate(arena, message->n_digits * sizeof *read);
  for (size_t i = 0; i < message->n_digits; i++) {
    PackedReal packed = {message->digits[i], message->exponents[i]};
    if (!is_packed_probability(packed))
      return malformed(error, "a rounded weight is no probability"), NULL;
    read[i] = weight_of_real(weights, real_unpack(packed));
  }
  return read;
}
