// Dynamic domain reduction: a field's domain is the values that the diagram tests or assigns, and `*`.
// Symbolic packets are numbered in mixed radix, with the fields in the order of their names.
#include "master/export/diagram.h"

#include "common/base/numeral.h"
#include "master/export/sorted_values.h"

#include <inttypes.h>
#include <string.h>

// Enough to tell any two doubles apart.
enum { ENTRY_DIGITS = 17 };

typedef struct {
  const char *name;
  VECTOR(Value) values; // rising, so OTHER_VALUE comes last
  size_t stride;
} Domain;

typedef struct {
  size_t column; // counted from 0, which is the dropped packet
  Rational weight;
} Entry;

typedef struct {
  Diagrams *diagrams;
  Fdd fdd;
  Domain *domains;            // by field
  VECTOR(Domain *) mentioned; // by name
  size_t packet_count;
  VECTOR(Entry) row;
} Matrix;

static void mention(Matrix *matrix, Field field, Value value) {
  Domain *domain = &matrix->domains[field];
  if (!domain->name) {
    domain->name = field_name(matrix->diagrams->fields, field);
    PUSH(domain->values, OTHER_VALUE);
    PUSH(matrix->mentioned, domain);
  }
  PUSH(domain->values, value);
}

static void mention_values_of(Matrix *matrix, const FddNode *node) {
  for (size_t i = 0; i < node->count; i++) {
    if (!is_leaf(node)) {
      mention(matrix, node->field, node_branches(node)[i].value);
      continue;
    }
    Bindings bindings = action_bindings(&matrix->diagrams->actions, leaf_outcomes(node)[i].action);
    for (size_t j = 0; j < bindings.count; j++)
      mention(matrix, bindings.items[j].field, bindings.items[j].value);
  }
}

static int compare_names(const void *a, const void *b) {
  return strcmp((*(Domain *const *)a)->name, (*(Domain *const *)b)->name);
}

static bool find_domains(Matrix *matrix, Error *error) {
  Handles nodes = {0};
  fdd_collect(matrix->diagrams, &matrix->fdd, 1, &nodes);
  FOR_EACH (node, nodes)
    mention_values_of(matrix, fdd_node(matrix->diagrams, *node));
  RELEASE(nodes);
  if (matrix->mentioned.count)
    qsort(matrix->mentioned.items, matrix->mentioned.count, sizeof(Domain *), compare_names);
  matrix->packet_count = 1;
  for (size_t i = matrix->mentioned.count; i > 0; i--) {
    Domain *domain = matrix->mentioned.items[i - 1];
    domain->values.count = sort_distinct_values(domain->values.items, domain->values.count);
    domain->stride = matrix->packet_count;
    matrix->packet_count *= domain->values.count;
    if (matrix->packet_count >= MOST_MATRIX_ROWS)
      return bad_input(
          error, "the matrix is too large: the values of its %zu fields make more than %d symbolic packets",
          matrix->mentioned.count, MOST_MATRIX_ROWS);
  }
  return true;
}

static size_t digit_of(const Domain *domain, size_t packet) {
  return packet / domain->stride % domain->values.count;
}

static size_t column_after(const Matrix *matrix, size_t packet, Action action) {
  if (action == ACTION_DROP)
    return 0;
  Bindings bindings = action_bindings(&matrix->diagrams->actions, action);
  for (size_t i = 0; i < bindings.count; i++) {
    const Domain *domain = &matrix->domains[bindings.items[i].field];
    size_t digit = value_rank(domain->values.items, domain->values.count, bindings.items[i].value);
    packet = packet - digit_of(domain, packet) * domain->stride + digit * domain->stride;
  }
  return packet + 1;
}

static int compare_columns(const void *a, const void *b) {
  return ORDER(((const Entry *)a)->column, ((const Entry *)b)->column);
}

// Different actions may lead from this packet to the same one; their weights add up.
static void fill_row(Matrix *matrix, size_t packet) {
  const FddNode *node = fdd_node(matrix->diagrams, matrix->fdd);
  while (!is_leaf(node)) {
    const Domain *domain = &matrix->domains[node->field];
    node = fdd_node(matrix->diagrams, node_child(node, domain->values.items[digit_of(domain, packet)]));
  }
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
    FOR_EACH (domain, matrix->mentioned) {
      Value value = (*domain)->values.items[digit_of(*domain, packet)];
      if (value == OTHER_VALUE)
        fprintf(out, " %s=*", (*domain)->name);
      else
        fprintf(out, " %s=%" PRIu64, (*domain)->name, value);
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
                   .domains = allocate_zeroed(fields_count(diagrams->fields), sizeof(Domain))};
  size_t entry_count = 0;
  bool fits = find_domains(&matrix, error) && count_entries(&matrix, &entry_count, error);
  if (fits) {
    fputs("%%MatrixMarket matrix coordinate real general\n", out);
    write_legend(&matrix, out);
    fprintf(out, "%zu %zu %zu\n", matrix.packet_count + 1, matrix.packet_count + 1, entry_count);
    write_entries(&matrix, out);
  }
  FOR_EACH (domain, matrix.mentioned)
    RELEASE((*domain)->values);
  RELEASE(matrix.mentioned);
  RELEASE(matrix.row);
  free(matrix.domains);
  return fits;
}
