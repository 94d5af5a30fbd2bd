#include "tests/support/arithmetic.h"

static void round_down(mpq_t number) {
  mpz_fdiv_q(mpq_numref(number), mpq_numref(number), mpq_denref(number));
  mpz_set_ui(mpq_denref(number), 1);
}

static void raise_to(mpq_t base, long exponent) {
  mpz_pow_ui(mpq_numref(base), mpq_numref(base), (unsigned long)labs(exponent));
  mpz_pow_ui(mpq_denref(base), mpq_denref(base), (unsigned long)labs(exponent));
  if (exponent < 0)
    mpq_inv(base, base);
}

// Leaves the result in `left`, and spoils `right`.
static void apply(ExpressionKind kind, mpq_t left, mpq_t right) {
  mpq_t whole;
  switch (kind) {
  case EXPRESSION_SUM: mpq_add(left, left, right); break;
  case EXPRESSION_DIFFERENCE: mpq_sub(left, left, right); break;
  case EXPRESSION_PRODUCT: mpq_mul(left, left, right); break;
  case EXPRESSION_RATIO: mpq_div(left, left, right); break;
  case EXPRESSION_QUOTIENT: mpq_div(left, left, right), round_down(left); break;
  case EXPRESSION_MODULO:
    mpq_init(whole);
    mpq_div(whole, left, right);
    round_down(whole);
    mpq_mul(right, right, whole);
    mpq_sub(left, left, right);
    mpq_clear(whole);
    break;
  case EXPRESSION_POWER: raise_to(left, mpz_get_si(mpq_numref(right))); break;
  case EXPRESSION_MINIMUM: mpq_set(left, mpq_cmp(left, right) < 0 ? left : right); break;
  case EXPRESSION_MAXIMUM: mpq_set(left, mpq_cmp(left, right) > 0 ? left : right); break;
  case EXPRESSION_EQUALS: mpq_set_ui(left, mpq_equal(left, right) != 0, 1); break;
  default: mpq_set_ui(left, mpq_cmp(left, right) < 0, 1);
  }
}

void evaluate_plainly(const Expressions *table, Expression expression, const Value *packet, mpq_t value) {
  const ExpressionNode *node = expression_node(table, expression);
  if (node->kind == EXPRESSION_NUMBER) {
    __mpq_struct number = number_value(table, expression);
    mpq_init(value);
    mpq_set(value, &number);
  } else if (node->kind == EXPRESSION_FIELD) {
    mpq_init(value);
    mpq_set_ui(value, packet[node->left], 1);
  } else {
    mpq_t right;
    evaluate_plainly(table, node->left, packet, value);
    evaluate_plainly(table, node->right, packet, right);
    apply(node->kind, value, right);
    mpq_clear(right);
  }
}
