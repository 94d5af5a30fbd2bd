// A wide node is drawn as a chain of binary tests. Chains that end alike share their ends.
#include "master/output/export/diagram.h"

#include "common/base/numeral.h"

#include <inttypes.h>

// A longer fraction would stretch its box beyond reading, so it is rounded.
enum { MOST_DRAWN_DIGITS = 20 };

// A drawn test. Its successors are drawn nodes, which are numbered by an interner of these.
typedef struct {
  Value value; // in a leaf, its Fdd
  uint64_t field;
  uint32_t then, otherwise;
} DrawnNode;

static void write_number(const char *before, mpq_srcptr number, FILE *out) {
  bool is_short = mpz_sizeinbase(mpq_denref(number), 10) <= MOST_DRAWN_DIGITS;
  char *text = is_short ? format_fraction(number) : format_decimal(number, MOST_DRAWN_DIGITS);
  fprintf(out, "%s%s%s", before, is_short ? "" : "≈", text);
  free(text);
}

static void write_action(const Diagrams *diagrams, const CostTable *costs, Action action, FILE *out) {
  Bindings bindings = action_bindings(&diagrams->actions, action);
  const char *separator = "";
  FOR_EACH (binding, bindings) {
    bool is_cost = has_costs(costs) && binding->field == costs->field;
    if (is_cost && !binding->value)
      continue;
    fputs(separator, out);
    separator = "; ";
    if (is_cost)
      write_number("cost ", rational_value(diagrams->rationals, costs->amounts.items[binding->value]), out);
    else
      fprintf(out, "%s←%" PRIu64, field_name(diagrams->fields, binding->field), binding->value);
  }
  if (!*separator)
    fputs(action == ACTION_DROP ? "drop" : "skip", out);
}

static uint32_t draw_leaf(const Diagrams *diagrams, const CostTable *costs, Interner *drawn, Fdd fdd,
                          FILE *out) {
  const FddNode *leaf = fdd_node(diagrams, fdd);
  uint32_t id = intern(drawn, &(DrawnNode){.value = fdd, .field = NO_FIELD}, sizeof(DrawnNode));
  fprintf(out, "  n%u [shape=box, label=\"", id);
  for (size_t i = 0; i < leaf->count; i++) {
    Outcome outcome = leaf_outcomes(leaf)[i];
    // Graphviz bounds the length of one quoted string, but not of a sum of them.
    fputs(i ? "\\n\" + \"" : "", out);
    write_action(diagrams, costs, outcome.action, out);
    if (outcome.weight != RATIONAL_ONE)
      write_number(" @ ", rational_value(diagrams->rationals, outcome.weight), out);
  }
  fputs("\"];\n", out);
  return id;
}

static uint32_t draw_test(const Diagrams *diagrams, Interner *drawn, DrawnNode test, FILE *out) {
  uint32_t fresh = interner_count(drawn);
  uint32_t id = intern(drawn, &test, sizeof test);
  if (id != fresh)
    return id;
  fprintf(out, "  n%u [label=\"%s=%" PRIu64 "\"];\n", id, field_name(diagrams->fields, (Field)test.field),
          test.value);
  fprintf(out, "  n%u -> n%u;\n  n%u -> n%u [style=dashed];\n", id, test.then, id, test.otherwise);
  return id;
}

void write_diagram_dot(Diagrams *diagrams, Fdd fdd, const CostTable *costs, FILE *out) {
  Handles nodes = {0};
  fdd_collect(diagrams, &fdd, 1, &nodes);
  uint32_t *ids = allocate((size_t)fdd + 1, sizeof *ids);
  Interner drawn = {0};
  fputs("digraph fdd {\n  ordering=out;\n  node [fontname=\"Helvetica\"];\n", out);
  FOR_EACH (handle, nodes) {
    const FddNode *node = fdd_node(diagrams, *handle);
    uint32_t id = is_leaf(node) ? draw_leaf(diagrams, costs, &drawn, *handle, out) : ids[node->otherwise];
    for (size_t i = node->count; !is_leaf(node) && i > 0; i--) {
      Branch branch = node_branches(node)[i - 1];
      id = draw_test(diagrams, &drawn, (DrawnNode){branch.value, node->field, ids[branch.child], id}, out);
    }
    ids[*handle] = id;
  }
  fputs("}\n", out);
  interner_release(&drawn);
  free(ids);
  RELEASE(nodes);
}
