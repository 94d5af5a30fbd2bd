// Dynamic domain reduction: a field's domain is the values that the diagram tests or assigns, and `*`.
// Symbolic packets are numbered in mixed radix, with the fields in the order of their names.
#include "master/output/export/diagram.h"

#include "common/base/numeral.h"
#include "common/netkat/fdd/domain.h"

#include <inttypes.h>
#include <string.h>

// Enough to tell any two doubles apart.
enum { ENTRY_DIGITS = 17 };

// One field's place in the number of a packet. The digit after those of its values is `*`.
typedef struct {
  const char *name;
  Bindings values;
  size_t stride, digit_count;
} Axis;

typedef struct {
  size_t column; // counted from 0, which is the dropped packet
  Rational weight;
} Entry;

typedef struct {
  Diagrams *diagrams;
  Fdd fdd;
  Domain domain;
  Axis *axes;               // by field
  VECTOR(Axis *) mentioned; // by name
  size_t packet_count;
  VECTOR(Entry) row;
} Matrix;

static int compare_names(const void *a, const void *b) {
  return strcmp((*(Axis *const *)a)->name, (*(Axis *const *)b)->name);
}

static bool find_axes(Matrix *matrix, Error *error) {
  const Fields *fields = matrix->diagrams->fields;
  for (Field field = 0; field < fields_count(fields); field++) {
    Bindings values = domain_values(&matrix->domain, field);
    bool has_others = (double)values.count < range_size(field_range(fields, field));
    matrix->axes[field] = (Axis){field_name(fields, field), values, 0, values.count + has_others};
    if (matrix->axes[field].values.count)
      PUSH(matrix->mentioned, &matrix->axes[field]);
  }
  qsort(RESERVE(matrix->mentioned, 1), matrix->mentioned.count, sizeof(Axis *), compare_names);
  matrix->packet_count = 1;
  for (size_t i = matrix->mentioned.count; i > 0; i--) {
    Axis *axis = matrix->mentioned.items[i - 1];
    axis->stride = matrix->packet_count;
    matrix->packet_count *= axis->digit_count;
    if (matrix->packet_count >= MOST_MATRIX_ROWS)
      return bad_input(error, "the matrix is too large: the values of its %zu fields make over %d rows",
                       matrix->mentioned.count, MOST_MATRIX_ROWS);
  }
  return true;
}

static size_t digit_of(const Axis *axis, size_t packet) { return packet / axis->stride % axis->digit_count; }

static Value value_of(const Axis *axis, size_t packet) {
  size_t digit = digit_of(axis, packet);
  return digit < axis->values.count ? axis->values.items[digit].value : OTHER_VALUE;
}

static size_t column_after(const Matrix *matrix, size_t packet, Action action) {
  if (action == ACTION_DROP)
    return 0;
  Bindings assigned = action_bindings(&matrix->diagrams->actions, action);
  FOR_EACH (binding, assigned) {
    const Axis *axis = &matrix->axes[binding->field];
    const Binding *found =
        bsearch(binding, axis->values.items, axis->values.count, sizeof *binding, compare_bindings);
    packet -= digit_of(axis, packet) * axis->stride;
    packet += (size_t)(found - axis->values.items) * axis->stride;
  }
  return packet + 1;
}

static int compare_columns(const void *a, const void *b) {
  return ORDER(((const Entry *)a)->column, ((const Entry *)b)->column);
}

// Different actions may lead from this packet to the same one; their weights add up.
static void fill_row(Matrix *matrix, size_t packet) {
  const FddNode *node = fdd_node(matrix->diagrams, matrix->fdd);
  while (!is_leaf(node))
    node = fdd_node(matrix->diagrams, node_child(node, value_of(&matrix->axes[node->field], packet)));
  Entry *row = RESERVE(matrix->row, node->count);
  const Outcome *outcomes = leaf_outcomes(node);
  for (size_t i = 0; i < node->count; i++)
    row[i] = (Entry){column_after(matrix, packet, outcomes[i].action), outcomes[i].weight};
  qsort(row, node->count, sizeof *row, compare_columns);
  size_t count = 0;
  for (size_t i = 0; i < node->count; i++) {
    if (count && row[count - 1].column == row[i].column)
      row[count - 1].weight = rational_add(matrix->diagrams->rationals, row[count - 1].weight, row[i].weight);
    else
      row[count++] = row[i];
  }
  matrix->row.count = count;
}

static bool count_entries(Matrix *matrix, size_t *count, Error *error) {
  *count = 1;
  for (size_t packet = 0; packet < matrix->packet_count; packet++) {
    fill_row(matrix, packet);
    *count += matrix->row.count;
    if (*count > MOST_MATRIX_ENTRIES)
      return bad_input(error, "the matrix is too large: its %zu rows have more than %d entries",
                       matrix->packet_count + 1, MOST_MATRIX_ENTRIES);
  }
  return true;
}

static void write_legend(const Matrix *matrix, FILE *out) {
  fputs("% Entry (i, j) is the probability that packet i becomes packet j. * is any other value.\n"
        "% row 1: drop\n",
        out);
  for (size_t packet = 0; packet < matrix->packet_count; packet++) {
    fprintf(out, "%% row %zu:%s", packet + 2, matrix->mentioned.count ? "" : " *");
    FOR_EACH (axis, matrix->mentioned) {
      Value value = value_of(*axis, packet);
      if (value == OTHER_VALUE)
        fprintf(out, " %s=*", (*axis)->name);
      else
        fprintf(out, " %s=%" PRIu64, (*axis)->name, value);
    }
    fputc('\n', out);
  }
}

static void write_entries(Matrix *matrix, FILE *out) {
  const Rationals *rationals = matrix->diagrams->rationals;
  // Counting the entries has already made every sum.
  char **decimals = allocate_zeroed(rationals_count(rationals), sizeof *decimals);
  fputs("1 1 1\n", out);
  for (size_t packet = 0; packet < matrix->packet_count; packet++) {
    fill_row(matrix, packet);
    FOR_EACH (entry, matrix->row) {
      if (!decimals[entry->weight])
        decimals[entry->weight] = format_decimal(rational_value(rationals, entry->weight), ENTRY_DIGITS);
      fprintf(out, "%zu %zu %s\n", packet + 2, entry->column + 1, decimals[entry->weight]);
    }
  }
  for (Rational weight = 0; weight < rationals_count(rationals); weight++)
    free(decimals[weight]);
  free(decimals);
}

bool write_diagram_matrix(Diagrams *diagrams, Fdd fdd, FILE *out, Error *error) {
  Matrix matrix = {.diagrams = diagrams,
                   .fdd = fdd,
                   .domain = domain_of(diagrams, &fdd, 1, MENTIONED_VALUES),
                   .axes = allocate(fields_count(diagrams->fields), sizeof(Axis))};
  size_t entry_count = 0, kept = 0;
  FOR_EACH (binding, matrix.domain) // a test may be older than its field's range
    if (field_can_hold(diagrams->fields, binding->field, binding->value))
      matrix.domain.items[kept++] = *binding;
  matrix.domain.count = kept;
  bool fits = find_axes(&matrix, error) && count_entries(&matrix, &entry_count, error);
  if (fits) {
    fputs("%%MatrixMarket matrix coordinate real general\n", out);
    write_legend(&matrix, out);
    fprintf(out, "%zu %zu %zu\n", matrix.packet_count + 1, matrix.packet_count + 1, entry_count);
    write_entries(&matrix, out);
  }
  RELEASE(matrix.domain);
  RELEASE(matrix.mentioned);
  RELEASE(matrix.row);
  free(matrix.axes);
  return fits;
}
