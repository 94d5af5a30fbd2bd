#include "master/output/prism/expressions.h"

#include <inttypes.h>

// Both model checkers recurse along a chain of operators, so a longer one is bracketed into a tree.
enum { LONGEST_CHAIN = 32 };

typedef void OperandWriter(const Notation *notation, const void *operands, size_t index);

// Of the operands from `first` up to `end`.
static void write_chain(const Notation *notation, const void *operands, size_t first, size_t end,
                        const char *separator, OperandWriter *write_operand) {
  size_t group = 1;
  while (group * LONGEST_CHAIN < end - first)
    group *= LONGEST_CHAIN;
  fputc('(', notation->out);
  for (size_t i = first; i < end; i += group) {
    if (i > first)
      fputs(separator, notation->out);
    if (group == 1)
      write_operand(notation, operands, i);
    else
      write_chain(notation, operands, i, end - i < group ? end : i + group, separator, write_operand);
  }
  fputc(')', notation->out);
}

static void write_part(const Notation *notation, const void *parts, size_t index) {
  write_guard(notation, ((const Program *)parts)[index]);
}

static void write_test(const Notation *notation, const ProgramNode *test, bool negated) {
  int64_t number;
  if (number_in_range(&notation->ranges[test->field], test->value, &number))
    fprintf(notation->out, "%s%s%" PRId64, field_name(notation->programs->fields, test->field),
            negated ? "!=" : "=", number);
  else
    fputs(negated ? "true" : "false", notation->out);
}

static void write_predicate(const Notation *notation, Program predicate, bool negated) {
  const ProgramNode *node = program_node(notation->programs, predicate);
  if (node->kind == PROGRAM_NOT) {
    write_predicate(notation, node->parts[0], !negated);
  } else if (node->kind == PROGRAM_TEST) {
    write_test(notation, node, negated);
  } else if (node->count == 0) {
    fputs((predicate == SKIP) != negated ? "true" : "false", notation->out);
  } else {
    fputs(negated ? "!" : "", notation->out);
    write_chain(notation, node->parts, 0, node->count, node->kind == PROGRAM_OR ? " | " : " & ", write_part);
  }
}

void write_guard(const Notation *notation, Program guard) { write_predicate(notation, guard, false); }

void write_weight_of_arm(const Notation *notation, const ControlEdge *arm) {
  fputc('(', notation->out);
  write_guard(notation, arm->guard);
  fputs(" ? ", notation->out);
  if (arm->chance == RATIONAL_ONE)
    fputc('1', notation->out);
  else
    write_fraction(notation->out, rational_value(notation->programs->rationals, arm->chance));
  fputs(" : 0)", notation->out);
}

static void write_term(const Notation *notation, const void *arms, size_t index) {
  write_weight_of_arm(notation, (const ControlEdge *)arms + index);
}

void write_total_weight(const Notation *notation, const ControlEdge *arms, size_t count) {
  write_chain(notation, arms, 0, count, " + ", write_term);
}

static mpz_srcptr larger_part(mpq_srcptr number) {
  return mpz_cmp(mpq_numref(number), mpq_denref(number)) > 0 ? mpq_numref(number) : mpq_denref(number);
}

bool is_writable_fraction(mpq_srcptr number) {
  return mpz_sizeinbase(larger_part(number), 10) <= MOST_DIGITS;
}

// An integer literal has 32 bits. One with a decimal point has any length, and is exact in exact mode.
void write_fraction(FILE *out, mpq_srcptr number) {
  bool is_small = mpz_cmp_ui(larger_part(number), INT32_MAX) <= 0;
  gmp_fprintf(out, is_small ? "%Zd/%Zd" : "%Zd.0/%Zd.0", mpq_numref(number), mpq_denref(number));
}
