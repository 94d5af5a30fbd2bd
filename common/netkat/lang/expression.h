// Arithmetic over exact numbers and declared fields, hash-consed. Whatever reads no field and no symbol is
// folded to a number as it is built.
#pragma once

#include "common/base/memo.h"
#include "common/base/rational.h"
#include "common/netkat/lang/fields.h"

typedef uint32_t Expression;
enum { EXPRESSION_ZERO, EXPRESSION_ONE };
#define NO_EXPRESSION NO_HANDLE

typedef enum {
  EXPRESSION_NUMBER, // left: its magnitude, a Rational; right: 1 if it is negative
  EXPRESSION_FIELD,  // left: the field, which has a range
  EXPRESSION_SYMBOL, // the constant that --symbolic-in leaves open
  EXPRESSION_SUM,
  EXPRESSION_DIFFERENCE,
  EXPRESSION_PRODUCT,
  EXPRESSION_RATIO,    // of these four, the right operand reads no field
  EXPRESSION_QUOTIENT, // `div`
  EXPRESSION_MODULO,
  EXPRESSION_POWER,
  EXPRESSION_MINIMUM,
  EXPRESSION_MAXIMUM,
  EXPRESSION_EQUALS, // these two are 1 or 0
  EXPRESSION_BELOW,
} ExpressionKind;

// Whole numbers that enclose a value. If they are equal, they are the value.
typedef struct {
  int64_t lowest, highest;
} Enclosure;
// The ends stand for infinities.
#define ANY_NUMBER ((Enclosure){INT64_MIN, INT64_MAX})

typedef struct {
  ExpressionKind kind;
  uint32_t left, right;
  FieldSet reads;
  uint32_t size; // nodes with all sharing expanded
  bool has_symbol;
  double bits;         // of its numerator and denominator together, at most
  Enclosure enclosure; // of a number
} ExpressionNode;

// Code that walks an expression recurses, and a short power can be a huge number.
enum { LARGEST_EXPRESSION = 10000, MOST_BITS_OF_A_NUMBER = 1 << 21 };

typedef struct {
  Fields *fields;
  Rationals *rationals;
  VECTOR(ExpressionNode) nodes;
  Handles numbers; // two for each Rational, of which the second is its negative
  Memo handles;    // of the other nodes
} Expressions;

// Borrows the tables.
Expressions expressions_new(Fields *fields, Rationals *rationals);
void expressions_release(Expressions *table);

// Valid until the table grows.
static inline const ExpressionNode *expression_node(const Expressions *table, Expression expression) {
  return &table->nodes.items[expression];
}

static inline bool is_number(const Expressions *table, Expression expression) {
  return expression_node(table, expression)->kind == EXPRESSION_NUMBER;
}

Expression expression_of_rational(Expressions *table, Rational magnitude, bool is_negative);
Expression expression_of_integer(Expressions *table, int64_t integer);
Expression expression_of_field(Expressions *table, Field field);
Expression expression_of_symbol(Expressions *table);

// A divisor must not be 0, and an exponent must be a whole number.
Expression expression_make(Expressions *table, ExpressionKind kind, Expression left, Expression right);

// What expression_make() would give as `bits`, without the work.
double bits_of_operation(const Expressions *table, ExpressionKind kind, Expression left, Expression right);

// Puts `replacement` in the place of a field or the symbol. NO_EXPRESSION if that makes a divisor 0.
Expression expression_replace(Expressions *table, Expression expression, Expression leaf,
                              Expression replacement);

// The rest is for numbers.

// Read-only, and valid as long as the table.
__mpq_struct number_value(const Expressions *table, Expression number);

// False unless it is whole, and fits.
bool number_as_integer(const Expressions *table, Expression number, int64_t *integer);
