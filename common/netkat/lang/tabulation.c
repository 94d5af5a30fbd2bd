// The first field of an expression is fixed at each value in turn, and what is left is tabulated in the same
// way. Equal remainders share a table, and a stretch of values with one result is found by bisection.
#include "common/netkat/lang/tabulation.h"

#include <sys/param.h>

typedef struct {
  Value lowest, highest;
  Program result;
} Stretch;

typedef VECTOR(Stretch) Stretches;

typedef struct {
  Tabulator *tabulator;
  Programs *programs;
  Expressions *expressions;
  Field target; // NO_FIELD in a comparison
  double entries;
} Table;

static Program table_of(Table *table, Expression expression);

// NO_PROGRAM unless all the packets within the tabulator's ranges have one result.
static Program common_result(const Table *table, Expression expression) {
  Enclosure value = enclose(table->expressions, expression, table->tabulator->ranges.items);
  if (table->target == NO_FIELD)
    return is_one_number(value) ? (value.lowest ? SKIP : DROP) : NO_PROGRAM;
  if (is_number(table->expressions, expression))
    return program_computation(table->programs, table->target, expression);
  FieldRange range = field_range(table->programs->fields, table->target);
  if (value.highest < (int64_t)range.lowest || value.lowest > (int64_t)range.highest)
    return DROP;
  return is_one_number(value) ? program_assign(table->programs, table->target, (Value)value.lowest)
                              : NO_PROGRAM;
}

static Field first_field(const Expressions *expressions, Expression expression) {
  const ExpressionNode *node = expression_node(expressions, expression);
  while (node->kind != EXPRESSION_FIELD)
    node = expression_node(expressions,
                           expression_node(expressions, node->left)->reads ? node->left : node->right);
  return node->left;
}

static void add_stretch(Stretches *stretches, Stretch stretch) {
  if (stretches->count && LAST(*stretches).result == stretch.result)
    LAST(*stretches).highest = stretch.highest;
  else
    PUSH(*stretches, stretch);
}

static bool is_too_large(const Table *table) { return table->entries > MOST_TABLE_ENTRIES; }

static void cover(Table *table, Expression expression, Field field, FieldRange part, Stretches *stretches) {
  Enclosure *range = &table->tabulator->ranges.items[field];
  Enclosure whole = *range;
  *range = enclose_values(part.lowest, part.highest);
  Program result = common_result(table, expression);
  *range = whole;
  if (result == NO_PROGRAM && part.lowest == part.highest) {
    Expressions *expressions = table->expressions;
    result =
        table_of(table, expression_replace(expressions, expression, expression_of_field(expressions, field),
                                           expression_of_integer(expressions, (int64_t)part.lowest)));
  }
  if (result != NO_PROGRAM) {
    table->entries += 0.5; // the other half is for its arm
    add_stretch(stretches, (Stretch){part.lowest, part.highest, result});
    return;
  }
  Value middle = part.lowest + (part.highest - part.lowest) / 2;
  if (!is_too_large(table))
    cover(table, expression, field, (FieldRange){part.lowest, middle}, stretches);
  if (!is_too_large(table))
    cover(table, expression, field, (FieldRange){middle + 1, part.highest}, stretches);
}

static double length_of(Stretch stretch) { return (double)(stretch.highest - stretch.lowest) + 1; }

// The result of the longest stretch needs no arms. Among equals a drop is best, as it needs no `else`.
static Program default_result(const Stretches *stretches) {
  const Stretch *best = stretches->items;
  FOR_EACH (stretch, *stretches)
    if (length_of(*stretch) + 0.5 * (stretch->result == DROP) > length_of(*best))
      best = stretch;
  return best ? best->result : DROP;
}

static Program both(Programs *programs, Program first, Program second) {
  return first == SKIP || second == SKIP ? (first == SKIP ? second : first)
                                         : program_then(programs, first, second);
}

// `parts` are those of a case, whose arms are predicates and exclude each other.
static Program as_predicate(Programs *programs, const Handles *parts) {
  Handles holding = {0}, others = {0};
  Program otherwise = LAST(*parts);
  for (size_t i = 0; i + 1 < parts->count; i += 2) {
    if (parts->items[i + 1] != DROP)
      PUSH(holding, both(programs, parts->items[i], parts->items[i + 1]));
    if (otherwise != DROP)
      PUSH(others, program_not(programs, parts->items[i]));
  }
  if (otherwise != DROP)
    PUSH(holding, both(programs, program_sequence(programs, others.items, others.count), otherwise));
  Program predicate = program_or(programs, holding.items, holding.count);
  RELEASE(holding);
  RELEASE(others);
  return predicate;
}

static Program join_stretches(Table *table, Field field, const Stretches *stretches) {
  Program otherwise = default_result(stretches);
  FOR_EACH (stretch, *stretches)
    table->entries += stretch->result == otherwise ? 0 : length_of(*stretch) - 0.5;
  if (is_too_large(table))
    return DROP;
  Handles parts = {0};
  FOR_EACH (stretch, *stretches)
    for (Value value = stretch->lowest; stretch->result != otherwise && value <= stretch->highest; value++) {
      PUSH(parts, program_test(table->programs, field, value));
      PUSH(parts, stretch->result);
    }
  PUSH(parts, otherwise);
  Program joined = table->target == NO_FIELD ? as_predicate(table->programs, &parts)
                                             : program_case(table->programs, parts.items, parts.count);
  RELEASE(parts);
  return joined;
}

static Program table_of(Table *table, Expression expression) {
  Program result = common_result(table, expression);
  MemoKey key = {expression, table->target, 1};
  if (result != NO_PROGRAM || (result = memo_find(&table->tabulator->tables, key)) != NO_PROGRAM)
    return result;
  Field field = first_field(table->expressions, expression);
  Stretches stretches = {0};
  cover(table, expression, field, field_range(table->programs->fields, field), &stretches);
  result = join_stretches(table, field, &stretches);
  RELEASE(stretches);
  return is_too_large(table) ? DROP : memo_store(&table->tabulator->tables, key, result);
}

static void note_ranges(Tabulator *tabulator) {
  const Fields *fields = tabulator->programs->fields;
  for (Field field = (Field)tabulator->ranges.count; field < fields_count(fields); field++)
    PUSH(tabulator->ranges,
         enclose_values(field_range(fields, field).lowest, field_range(fields, field).highest));
}

static Program tabulate_statement(Tabulator *tabulator, Program statement, Error *error) {
  Programs *programs = tabulator->programs;
  const ProgramNode *node = program_node(programs, statement);
  note_ranges(tabulator);
  Table table = {tabulator, programs, &programs->expressions,
                 .target = node->kind == PROGRAM_COMPUTATION ? node->field : NO_FIELD};
  Program result = table_of(&table, (Expression)node->value);
  if (!is_too_large(&table))
    return result;
  char *place = place_text(programs, statement);
  bad_input(
      error,
      "%sa table of this expression, over the %.3g values of its fields, has more entries than the limit "
      "of %d; narrow their ranges, or use `run`, which needs no table",
      place, count_combinations(programs->fields, program_facts(programs, statement).reads),
      MOST_TABLE_ENTRIES);
  free(place);
  return NO_PROGRAM;
}

static Program tabulate_parts(Tabulator *tabulator, const ProgramNode *node, Error *error) {
  Program *parts = allocate(node->count, sizeof *parts);
  size_t done = 0;
  while (done < node->count && (parts[done] = tabulate(tabulator, node->parts[done], error)) != NO_PROGRAM)
    done++;
  Program result = done == node->count ? program_rebuild(tabulator->programs, node, parts) : NO_PROGRAM;
  free(parts);
  return result;
}

Program tabulate(Tabulator *tabulator, Program program, Error *error) {
  Programs *programs = tabulator->programs;
  ProgramFacts facts = program_facts(programs, program);
  if (!facts.has_expression && (!facts.has_cost || tabulator->keeps_costs))
    return program;
  const ProgramNode *node = program_node(programs, program);
  if (node->kind == PROGRAM_COST)
    return SKIP;
  MemoKey key = {program, 0, 0};
  Program result = memo_find(&tabulator->tables, key);
  if (result != NO_PROGRAM)
    return result;
  result =
      node->count ? tabulate_parts(tabulator, node, error) : tabulate_statement(tabulator, program, error);
  if (result == NO_PROGRAM)
    return result;
  programs_share_place(programs, program, result);
  return memo_store(&tabulator->tables, key, result);
}

void tabulator_release(Tabulator *tabulator) {
  memo_release(&tabulator->tables);
  RELEASE(tabulator->ranges);
}
