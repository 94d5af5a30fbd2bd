#include "common/netkat/lang/evaluation.h"

static Value read_value(Evaluator *evaluator, Field field) {
  Value value = evaluator->value_of(evaluator->packet, field);
  if (value < UNKNOWN_VALUE)
    return value;
  evaluator->lacking = field;
  return 0;
}

static int64_t evaluate_in_fractions(Evaluator *evaluator, Expression expression) {
  Expressions *table = &evaluator->programs->expressions;
  FieldSet reads = expression_node(table, expression)->reads;
  FOR_EACH_FIELD (field, table->fields, reads)
    expression = expression_replace(table, expression, expression_of_field(table, field),
                                    expression_of_integer(table, (int64_t)read_value(evaluator, field)));
  int64_t integer;
  return number_as_integer(table, expression, &integer) ? integer : -1;
}

// Negative for anything that is no value of a field.
static int64_t evaluate(Evaluator *evaluator, Expression expression) {
  const Expressions *table = &evaluator->programs->expressions;
  Enclosure *fields = RESERVE(evaluator->fields, fields_count(table->fields));
  FOR_EACH_FIELD (field, table->fields, expression_node(table, expression)->reads) {
    Value value = read_value(evaluator, field);
    fields[field] = enclose_values(value, value);
  }
  Enclosure result = enclose(table, expression, fields);
  return is_one_number(result) ? result.lowest : evaluate_in_fractions(evaluator, expression);
}

bool predicate_holds(Evaluator *evaluator, Program predicate) {
  const ProgramNode *node = program_node(evaluator->programs, predicate);
  switch (node->kind) {
  case PROGRAM_TEST: return read_value(evaluator, node->field) == node->value;
  case PROGRAM_COMPARISON: return evaluate(evaluator, (Expression)node->value);
  case PROGRAM_NOT: return !predicate_holds(evaluator, node->parts[0]);
  case PROGRAM_OR:
  case PROGRAM_SEQUENCE: {
    bool decisive = node->kind == PROGRAM_OR;
    for (size_t i = 0; i < node->count; i++)
      if (predicate_holds(evaluator, node->parts[i]) == decisive)
        return decisive;
    return !decisive;
  }
  default: return predicate == SKIP;
  }
}

Value computed_value(Evaluator *evaluator, const ProgramNode *assignment) {
  int64_t number = evaluate(evaluator, (Expression)assignment->value);
  return number >= 0 && field_can_hold(evaluator->programs->fields, assignment->field, (Value)number)
             ? (Value)number
             : OTHER_VALUE;
}
