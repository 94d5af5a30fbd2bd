// Interval arithmetic. Whatever might overflow gives ANY_NUMBER, and is left to fractions.
#include "common/netkat/lang/enclosure.h"

#include <sys/param.h>

__extension__ typedef __int128 DoubleWord;

static bool is_unbounded(Enclosure a) { return a.lowest == INT64_MIN || a.highest == INT64_MAX; }

static Enclosure between(DoubleWord lowest, DoubleWord highest) {
  return lowest > INT64_MIN && highest < INT64_MAX ? (Enclosure){(int64_t)lowest, (int64_t)highest}
                                                   : ANY_NUMBER;
}

static Enclosure product(Enclosure a, Enclosure b) {
  DoubleWord p = (DoubleWord)a.lowest * b.lowest, q = (DoubleWord)a.lowest * b.highest;
  DoubleWord r = (DoubleWord)a.highest * b.lowest, s = (DoubleWord)a.highest * b.highest;
  return between(MIN(MIN(p, q), MIN(r, s)), MAX(MAX(p, q), MAX(r, s)));
}

static int64_t floor_of(int64_t a, int64_t divisor) { return a / divisor - (a % divisor < 0); }

static Enclosure divide(ExpressionKind kind, Enclosure a, Enclosure divisor) {
  if (!is_one_number(divisor) || divisor.lowest <= 0)
    return ANY_NUMBER;
  int64_t d = divisor.lowest, low = floor_of(a.lowest, d);
  int64_t high = is_one_number(a) ? low : floor_of(a.highest, d);
  if (kind == EXPRESSION_QUOTIENT)
    return (Enclosure){low, high};
  if (kind == EXPRESSION_RATIO)
    return between(low, (DoubleWord)high + (a.highest % d != 0));
  return low == high ? between(a.lowest - (DoubleWord)low * d, a.highest - (DoubleWord)low * d)
                     : (Enclosure){0, d};
}

static Enclosure power(Enclosure base, Enclosure exponent) {
  enum { HIGHEST_EXPONENT = 62 };
  if (exponent.lowest < 0 || exponent.lowest > HIGHEST_EXPONENT)
    return ANY_NUMBER;
  Enclosure result = {1, 1};
  for (int64_t left = exponent.lowest; left && !is_unbounded(result); left--)
    result = product(result, base);
  return result;
}

static Enclosure truth(bool may_fail, bool may_hold) { return (Enclosure){!may_fail, may_hold}; }

Enclosure enclose(const Expressions *table, Expression expression, const Enclosure *fields) {
  const ExpressionNode *node = expression_node(table, expression);
  if (node->kind <= EXPRESSION_FIELD)
    return node->kind == EXPRESSION_NUMBER ? node->enclosure : fields[node->left];
  Enclosure a = enclose(table, node->left, fields), b = enclose(table, node->right, fields);
  if (is_unbounded(a) || is_unbounded(b))
    return node->kind >= EXPRESSION_EQUALS ? truth(true, true) : ANY_NUMBER;
  switch (node->kind) {
  case EXPRESSION_SUM: return between((DoubleWord)a.lowest + b.lowest, (DoubleWord)a.highest + b.highest);
  case EXPRESSION_DIFFERENCE:
    return between((DoubleWord)a.lowest - b.highest, (DoubleWord)a.highest - b.lowest);
  case EXPRESSION_PRODUCT: return product(a, b);
  case EXPRESSION_POWER: return power(a, b);
  case EXPRESSION_MINIMUM: return (Enclosure){MIN(a.lowest, b.lowest), MIN(a.highest, b.highest)};
  case EXPRESSION_MAXIMUM: return (Enclosure){MAX(a.lowest, b.lowest), MAX(a.highest, b.highest)};
  case EXPRESSION_EQUALS:
    return truth(a.lowest != b.highest || a.highest != b.lowest,
                 a.lowest <= b.highest && b.lowest <= a.highest);
  case EXPRESSION_BELOW: return truth(a.highest >= b.lowest, a.lowest < b.highest);
  default: return divide(node->kind, a, b);
  }
}
