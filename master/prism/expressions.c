#include "master/prism/expressions.h"

#include <inttypes.h>

// Both model checkers recurse along a chain of operators, so a longer one is bracketed into a tree.
enum { LONGEST_CHAIN = 32 };

typedef void OperandWriter(const Notation *notation, Program operand);

static void write_chain(const Notation *notation, const Program *operands, size_t count,
                        const char *separator, OperandWriter *write_operand) {
  size_t group = 1;
  while (group * LONGEST_CHAIN < count)
    group *= LONGEST_CHAIN;
  fputc('(', notation->out);
  for (size_t i = 0; i < count; i += group) {
    if (i)
      fputs(separator, notation->out);
    if (group == 1)
      write_operand(notation, operands[i]);
    else
      write_chain(notation, operands + i, count - i < group ? count - i : group, separator, write_operand);
  }
  fputc(')', notation->out);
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
    write_chain(notation, node->parts, node->count, node->kind == PROGRAM_OR ? " | " : " & ", write_guard);
  }
}

void write_guard(const Notation *notation, Program guard) { write_predicate(notation, guard, false); }

void write_indicator(const Notation *notation, Program guard) {
  fputc('(', notation->out);
  write_guard(notation, guard);
  fputs(" ? 1 : 0)", notation->out);
}

void write_count_of_true(const Notation *notation, Program alternatives) {
  const ProgramNode *node = program_node(notation->programs, alternatives);
  write_chain(notation, node->parts, node->count, " + ", write_indicator);
}

bool is_writable_probability(mpq_srcptr probability) {
  return mpz_sizeinbase(mpq_denref(probability), 10) <= MOST_DENOMINATOR_DIGITS;
}

// An integer literal has 32 bits. One with a decimal point has any length, and is exact in exact mode.
void write_probability(FILE *out, mpq_srcptr probability) {
  bool is_small = mpz_cmp_ui(mpq_denref(probability), INT32_MAX) <= 0;
  gmp_fprintf(out, is_small ? "%Zd/%Zd" : "%Zd.0/%Zd.0", mpq_numref(probability), mpq_denref(probability));
}
