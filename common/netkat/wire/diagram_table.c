#include "common/netkat/wire/diagram_table.h"

#include <assert.h>

static uint32_t number_nodes(Numbering *nodes, const Diagrams *diagrams, Fdd fdd) {
  uint32_t number = number_of(nodes, fdd);
  if (number != NO_HANDLE)
    return number;
  const FddNode *node = fdd_node(diagrams, fdd);
  if (!is_leaf(node)) {
    for (size_t i = 0; i < node->count; i++)
      number_nodes(nodes, diagrams, node_branches(node)[i].child);
    number_nodes(nodes, diagrams, node->otherwise);
  }
  return numbering_add(nodes, fdd);
}

static uint32_t field_number(const Numbering *fields, Field field) {
  uint32_t number = fields ? number_of(fields, field) : field;
  assert(number != NO_HANDLE);
  return number;
}

static void write_leaf(DiagramWriter *writer, const FddNode *leaf) {
  for (size_t i = 0; i < leaf->count; i++) {
    Outcome outcome = leaf_outcomes(leaf)[i];
    uint32_t number = number_of(&writer->actions, outcome.action);
    PUSH(writer->outcome_actions,
         number != NO_HANDLE ? number : numbering_add(&writer->actions, outcome.action));
    PUSH(writer->outcome_weights, write_weight(&writer->weights, outcome.weight));
  }
}

static void write_branch(DiagramWriter *writer, const FddNode *node) {
  for (size_t i = 0; i < node->count; i++) {
    PUSH(writer->branch_values, node_branches(node)[i].value);
    PUSH(writer->branch_children, number_of(&writer->nodes, node_branches(node)[i].child));
  }
  PUSH(writer->branch_children, number_of(&writer->nodes, node->otherwise));
}

static void write_action(DiagramWriter *writer, Bindings bindings, const Numbering *fields) {
  PUSH(writer->action_sizes, (uint32_t)bindings.count);
  for (size_t i = 0; i < bindings.count; i++) {
    PUSH(writer->action_fields, field_number(fields, bindings.items[i].field));
    PUSH(writer->action_values, bindings.items[i].value);
  }
}

static void empty_arrays(DiagramWriter *writer, bool release) {
  Handles *arrays[] = {
      &writer->action_sizes,    &writer->action_fields,   &writer->node_tests,      &writer->node_sizes,
      &writer->branch_children, &writer->outcome_actions, &writer->outcome_weights, &writer->roots};
  for (size_t i = 0; i < LENGTH(arrays); i++) {
    arrays[i]->count = 0;
    if (release)
      RELEASE(*arrays[i]);
  }
  writer->action_values.count = writer->branch_values.count = 0;
}

static Pnk__DiagramTable *lend_arrays(DiagramWriter *writer, Weights *weights) {
  Pnk__DiagramTable *table = &writer->message;
  pnk__diagram_table__init(table);
  LEND(*table, action_sizes, writer->action_sizes);
  LEND(*table, action_fields, writer->action_fields);
  LEND(*table, action_values, writer->action_values);
  LEND(*table, node_tests, writer->node_tests);
  LEND(*table, node_sizes, writer->node_sizes);
  LEND(*table, branch_values, writer->branch_values);
  LEND(*table, branch_children, writer->branch_children);
  LEND(*table, outcome_actions, writer->outcome_actions);
  LEND(*table, outcome_weights, writer->outcome_weights);
  LEND(*table, roots, writer->roots);
  table->weights = finish_any_weights(&writer->weights, weights);
  return table;
}

Pnk__DiagramTable *write_diagrams(DiagramWriter *writer, const Diagrams *diagrams, const Numbering *fields,
                                  const Fdd *roots, size_t count) {
  empty_arrays(writer, false);
  for (size_t i = 0; i < count; i++)
    PUSH(writer->roots, number_nodes(&writer->nodes, diagrams, roots[i]));
  numbering_add(&writer->actions, ACTION_DROP);
  FOR_EACH (fdd, writer->nodes.members) {
    const FddNode *node = fdd_node(diagrams, *fdd);
    PUSH(writer->node_tests, is_leaf(node) ? 0 : field_number(fields, node->field) + 1);
    PUSH(writer->node_sizes, node->count);
    (is_leaf(node) ? write_leaf : write_branch)(writer, node);
  }
  for (size_t i = 1; i < writer->actions.members.count; i++)
    write_action(writer, action_bindings(&diagrams->actions, writer->actions.members.items[i]), fields);
  numbering_clear(&writer->nodes);
  numbering_clear(&writer->actions);
  return lend_arrays(writer, diagrams->weights);
}

void diagram_writer_release(DiagramWriter *writer) {
  numbering_release(&writer->nodes);
  numbering_release(&writer->actions);
  empty_arrays(writer, true);
  RELEASE(writer->action_values);
  RELEASE(writer->branch_values);
  weight_writer_release(&writer->weights);
}

typedef struct {
  const Pnk__DiagramTable *table;
  Diagrams *diagrams;
  const Numbering *fields;
  const Weight *weights;
  Action *actions;
  Fdd *nodes;
  size_t used_bindings, used_values, used_children, used_outcomes;
  // Room for one action or node.
  Binding *bindings;
  Branch *branches;
  Outcome *outcomes;
  Error *error;
} Reader;

// NO_FIELD if there is none. No finished diagram mentions the field that stands for a chosen arm.
static Field read_field(const Reader *reader, uint32_t number) {
  size_t count = reader->fields ? reader->fields->members.count : fields_count(reader->diagrams->fields);
  if (number >= count)
    return NO_FIELD;
  Field field = reader->fields ? reader->fields->members.items[number] : number;
  return field == CHOSEN_ARM_FIELD ? NO_FIELD : field;
}

static bool read_action(Reader *reader, size_t count, Action *action) {
  size_t start = reader->used_bindings;
  if (!claim(&reader->used_bindings, count, reader->table->n_action_fields))
    return malformed(reader->error, "an action has assignments missing");
  for (size_t i = 0; i < count; i++) {
    Binding binding = {read_field(reader, reader->table->action_fields[start + i]),
                       reader->table->action_values[start + i]};
    if (binding.field == NO_FIELD || binding.value > INT64_MAX)
      return malformed(reader->error, "an action's field or value is out of range");
    if (i && reader->bindings[i - 1].field >= binding.field)
      return malformed(reader->error, "an action's fields do not rise");
    reader->bindings[i] = binding;
  }
  *action = action_make(&reader->diagrams->actions, reader->bindings, count);
  return true;
}

static bool read_leaf(Reader *reader, size_t node, size_t count) {
  const Pnk__DiagramTable *table = reader->table;
  size_t start = reader->used_outcomes;
  if (!claim(&reader->used_outcomes, count, table->n_outcome_actions))
    return malformed(reader->error, "a leaf has outcomes missing");
  for (size_t i = 0; i < count; i++) {
    uint32_t action = table->outcome_actions[start + i];
    uint32_t weight = table->outcome_weights[start + i];
    if (action > table->n_action_sizes || weight >= weight_count(table->weights))
      return malformed(reader->error, "a leaf has an unknown action or weight");
    if (reader->weights[weight] == RATIONAL_ZERO)
      return malformed(reader->error, "a leaf has the weight 0");
    reader->outcomes[i] = (Outcome){reader->actions[action], reader->weights[weight]};
    if (i && action_compare(&reader->diagrams->actions, reader->outcomes[i - 1].action,
                            reader->actions[action]) >= 0)
      return malformed(reader->error, "a leaf's actions are out of order");
  }
  reader->nodes[node] = fdd_leaf(reader->diagrams, reader->outcomes, count);
  return true;
}

static bool read_child(const Reader *reader, size_t node, Field field, size_t position, Fdd *child) {
  uint32_t number = reader->table->branch_children[position];
  if (number >= node)
    return malformed(reader->error, "a node comes before its child");
  *child = reader->nodes[number];
  const Diagrams *diagrams = reader->diagrams;
  return field_level(diagrams, field) < field_level(diagrams, fdd_node(diagrams, *child)->field) ||
         malformed(reader->error, "fields are tested out of order");
}

static bool read_branch(Reader *reader, size_t node, size_t count) {
  const Pnk__DiagramTable *table = reader->table;
  Field field = read_field(reader, table->node_tests[node] - 1);
  if (field == NO_FIELD)
    return malformed(reader->error, "a node tests an unknown field");
  size_t values = reader->used_values;
  size_t children = reader->used_children;
  if (!claim(&reader->used_values, count, table->n_branch_values) ||
      !claim(&reader->used_children, count + 1, table->n_branch_children))
    return malformed(reader->error, "a node has branches missing");
  Fdd child;
  for (size_t i = 0; i < count; i++) {
    Value value = table->branch_values[values + i];
    if (value > INT64_MAX || (i && reader->branches[i - 1].value >= value))
      return malformed(reader->error, "a node's values are out of range or do not rise");
    if (!read_child(reader, node, field, children + i, &child))
      return false;
    reader->branches[i] = (Branch){value, child};
  }
  if (!read_child(reader, node, field, children + count, &child))
    return false;
  reader->nodes[node] = fdd_branch(reader->diagrams, field, reader->branches, count, child);
  return true;
}

static bool read_actions_and_nodes(Reader *reader) {
  const Pnk__DiagramTable *table = reader->table;
  reader->actions[0] = ACTION_DROP;
  for (size_t i = 0; i < table->n_action_sizes; i++)
    if (!read_action(reader, table->action_sizes[i], &reader->actions[i + 1]))
      return false;
  for (size_t node = 0; node < table->n_node_tests; node++) {
    if (table->node_sizes[node] == 0)
      return malformed(reader->error, "a node is empty");
    if (!(table->node_tests[node] ? read_branch : read_leaf)(reader, node, table->node_sizes[node]))
      return false;
  }
  return (reader->used_bindings == table->n_action_fields && reader->used_values == table->n_branch_values &&
          reader->used_children == table->n_branch_children &&
          reader->used_outcomes == table->n_outcome_actions) ||
         malformed(reader->error, "the diagrams have parts left over");
}

bool read_diagrams(const Pnk__DiagramTable *table, Diagrams *diagrams, const Numbering *fields,
                   Scrutiny scrutiny, Fdd *roots, size_t count, Arena *arena, Error *error) {
  if (table->n_action_fields != table->n_action_values || table->n_node_tests != table->n_node_sizes ||
      table->n_outcome_actions != table->n_outcome_weights)
    return malformed(error, "the arrays of the diagrams differ in length");
  if (table->n_roots != count)
    return run_failed(error, "there are %zu diagrams, not %zu", table->n_roots, count);
  Reader reader = {
      .table = table,
      .diagrams = diagrams,
      .fields = fields,
      .weights = read_any_weights(table->weights, diagrams->weights, scrutiny, arena, error),
      .actions = arena_allocate(arena, (table->n_action_sizes + 1) * sizeof(Action)),
      .nodes = arena_allocate(arena, table->n_node_tests * sizeof(Fdd)),
      .bindings = arena_allocate(arena, table->n_action_fields * sizeof(Binding)),
      .branches = arena_allocate(arena, table->n_branch_values * sizeof(Branch)),
      .outcomes = arena_allocate(arena, table->n_outcome_actions * sizeof(Outcome)),
      .error = error,
  };
  if (!reader.weights || !read_actions_and_nodes(&reader))
    return false;
  for (size_t i = 0; i < count; i++) {
    if (table->roots[i] >= table->n_node_tests)
      return malformed(error, "a root is not a node");
    roots[i] = reader.nodes[table->roots[i]];
  }
  return true;
}
