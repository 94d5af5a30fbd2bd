#include "common/netkat/lang/expression.h"

#include <math.h>

// Of the number that stands in for the symbol, roughly.
enum { BITS_OF_A_FIELD = 64, BITS_OF_THE_SYMBOL = 128 };

static Expression add_node(Expressions *table, ExpressionNode node) {
  PUSH(table->nodes, node);
  return memo_store(&table->handles, (MemoKey){node.kind, node.left, node.right},
                    (Expression)table->nodes.count - 1);
}

static Expression find_node(const Expressions *table, ExpressionKind kind, uint32_t left, uint32_t right) {
  return memo_find(&table->handles, (MemoKey){kind, left, right});
}

Expressions expressions_new(Fields *fields, Rationals *rationals) {
  Expressions table = {.fields = fields, .rationals = rationals};
  expression_of_rational(&table, RATIONAL_ZERO, false);
  expression_of_rational(&table, RATIONAL_ONE, false);
  return table;
}

void expressions_release(Expressions *table) {
  RELEASE(table->nodes);
  RELEASE(table->numbers);
  memo_release(&table->handles);
}

static Enclosure enclose_magnitude(mpq_srcptr value, bool is_negative) {
  if (mpz_cmp(mpq_numref(value), mpq_denref(value)) < 0 && mpq_sgn(value))
    return is_negative ? (Enclosure){-1, 0} : (Enclosure){0, 1};
  mpz_t whole;
  mpz_init(whole);
  bool is_whole = mpz_cmp_ui(mpq_denref(value), 1) == 0;
  mpz_fdiv_q(whole, mpq_numref(value), mpq_denref(value));
  int64_t below = mpz_cmp_si(whole, INT64_MAX) < 0 ? mpz_get_si(whole) : INT64_MAX;
  mpz_clear(whole);
  if (below == INT64_MAX)
    return ANY_NUMBER;
  int64_t above = below + !is_whole;
  return is_negative ? (Enclosure){-above, -below} : (Enclosure){below, above};
}

Expression expression_of_rational(Expressions *table, Rational magnitude, bool is_negative) {
  is_negative &= magnitude != RATIONAL_ZERO;
  size_t place = 2 * (size_t)magnitude + is_negative;
  while (table->numbers.count <= place)
    PUSH(table->numbers, NO_EXPRESSION);
  if (table->numbers.items[place] != NO_EXPRESSION)
    return table->numbers.items[place];
  mpq_srcptr value = rational_value(table->rationals, magnitude);
  size_t bits = mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2) - 1;
  PUSH(table->nodes, {EXPRESSION_NUMBER, magnitude, is_negative, .size = 1, .bits = (double)bits,
                      .enclosure = enclose_magnitude(value, is_negative)});
  return table->numbers.items[place] = (Expression)table->nodes.count - 1;
}

Expression expression_of_integer(Expressions *table, int64_t integer) {
  uint64_t magnitude = integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
  return expression_of_rational(table, rational_fraction(table->rationals, magnitude, 1), integer < 0);
}

Expression expression_of_field(Expressions *table, Field field) {
  Expression known = find_node(table, EXPRESSION_FIELD, field, 0);
  return known != NO_EXPRESSION ? known
                                : add_node(table, (ExpressionNode){EXPRESSION_FIELD, field,
                                                                   .reads = set_of(table->fields, field),
                                                                   .size = 1, .bits = BITS_OF_A_FIELD});
}

Expression expression_of_symbol(Expressions *table) {
  Expression known = find_node(table, EXPRESSION_SYMBOL, 0, 0);
  return known != NO_EXPRESSION
             ? known
             : add_node(table, (ExpressionNode){EXPRESSION_SYMBOL, .size = 1, .has_symbol = true,
                                                .bits = BITS_OF_THE_SYMBOL});
}

__mpq_struct number_value(const Expressions *table, Expression number) {
  const ExpressionNode *node = expression_node(table, number);
  __mpq_struct value = *rational_value(table->rationals, node->left);
  if (node->right)
    mpz_neg(mpq_numref(&value), mpq_numref(&value)); // in place, so the limbs are not touched
  return value;
}

bool number_as_integer(const Expressions *table, Expression number, int64_t *integer) {
  __mpq_struct value = number_value(table, number);
  *integer = mpz_get_si(mpq_numref(&value));
  return mpz_cmp_ui(mpq_denref(&value), 1) == 0 && mpz_sizeinbase(mpq_numref(&value), 2) < 64;
}

static void round_down(mpq_ptr value) {
  mpz_fdiv_q(mpq_numref(value), mpq_numref(value), mpq_denref(value));
  mpz_set_ui(mpq_denref(value), 1);
}

static void raise(mpq_ptr result, mpq_srcptr base, mpq_srcptr exponent) {
  mpz_pow_ui(mpq_numref(result), mpq_numref(base), mpz_get_ui(mpq_numref(exponent)));
  mpz_pow_ui(mpq_denref(result), mpq_denref(base), mpz_get_ui(mpq_numref(exponent)));
  if (mpq_sgn(exponent) < 0)
    mpq_inv(result, result);
}

static void calculate(ExpressionKind kind, mpq_ptr result, mpq_srcptr a, mpq_srcptr b) {
  switch (kind) {
  case EXPRESSION_SUM: mpq_add(result, a, b); break;
  case EXPRESSION_DIFFERENCE: mpq_sub(result, a, b); break;
  case EXPRESSION_PRODUCT: mpq_mul(result, a, b); break;
  case EXPRESSION_RATIO: mpq_div(result, a, b); break;
  case EXPRESSION_QUOTIENT: mpq_div(result, a, b), round_down(result); break;
  case EXPRESSION_MODULO:
    calculate(EXPRESSION_QUOTIENT, result, a, b);
    mpq_mul(result, result, b);
    mpq_sub(result, a, result);
    break;
  case EXPRESSION_POWER: raise(result, a, b); break;
  case EXPRESSION_MINIMUM: mpq_set(result, mpq_cmp(a, b) < 0 ? a : b); break;
  case EXPRESSION_MAXIMUM: mpq_set(result, mpq_cmp(a, b) < 0 ? b : a); break;
  case EXPRESSION_EQUALS: mpq_set_ui(result, mpq_equal(a, b) != 0, 1); break;
  default: mpq_set_ui(result, mpq_cmp(a, b) < 0, 1);
  }
}

static Expression fold(Expressions *table, ExpressionKind kind, Expression left, Expression right) {
  __mpq_struct a = number_value(table, left), b = number_value(table, right);
  mpq_t result;
  mpq_init(result);
  calculate(kind, result, &a, &b);
  bool is_negative = mpq_sgn(result) < 0;
  mpq_abs(result, result);
  Rational magnitude = rational_intern(table->rationals, result);
  mpq_clear(result);
  return expression_of_rational(table, magnitude, is_negative);
}

double bits_of_operation(const Expressions *table, ExpressionKind kind, Expression left, Expression right) {
  double bits = expression_node(table, left)->bits;
  if (kind != EXPRESSION_POWER)
    return bits + expression_node(table, right)->bits + 1;
  __mpq_struct exponent = number_value(table, right);
  return bits * fabs(mpq_get_d(&exponent));
}

// `3 = 1 + b` becomes `2 = b`. As a table fixes one field after another, what is left then depends on a
// running sum, and not on each value so far.
static Expression move_number_across(Expressions *table, ExpressionKind kind, Expression left,
                                     Expression right) {
  ExpressionNode sum = *expression_node(table, right);
  if (kind < EXPRESSION_EQUALS || !is_number(table, left) || sum.kind != EXPRESSION_SUM ||
      !is_number(table, sum.left))
    return NO_EXPRESSION;
  return expression_make(table, kind, fold(table, EXPRESSION_DIFFERENCE, left, sum.left), sum.right);
}

Expression expression_make(Expressions *table, ExpressionKind kind, Expression left, Expression right) {
  if (is_number(table, left) && is_number(table, right))
    return fold(table, kind, left, right);
  Expression known = find_node(table, kind, left, right);
  if (known != NO_EXPRESSION || (known = move_number_across(table, kind, left, right)) != NO_EXPRESSION)
    return known;
  const ExpressionNode *a = expression_node(table, left), *b = expression_node(table, right);
  return add_node(table, (ExpressionNode){kind, left, right, set_union(table->fields, a->reads, b->reads),
                                          a->size + b->size + 1, a->has_symbol || b->has_symbol,
                                          .bits = bits_of_operation(table, kind, left, right)});
}

Expression expression_replace(Expressions *table, Expression expression, Expression leaf,
                              Expression replacement) {
  if (expression == leaf)
    return replacement;
  ExpressionNode node = *expression_node(table, expression);
  const ExpressionNode *sought = expression_node(table, leaf);
  if (sought->has_symbol ? !node.has_symbol : !sets_meet(table->fields, node.reads, sought->reads))
    return expression;
  Expression left = expression_replace(table, node.left, leaf, replacement);
  Expression right = expression_replace(table, node.right, leaf, replacement);
  if (left == NO_EXPRESSION || right == NO_EXPRESSION ||
      (node.kind == EXPRESSION_RATIO && right == EXPRESSION_ZERO))
    return NO_EXPRESSION;
  return expression_make(table, node.kind, left, right);
}
