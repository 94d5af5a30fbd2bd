// The answers of `compare` and `check`, as text, JSON and CSV.
#include "common/netkat/model/atoms.h"
#include "master/output/report/packet_text.h"
#include "master/output/report/program_report.h"
#include "master/output/report/study_report.h"
#include "master/output/report/table.h"

typedef struct {
  const char *name, *symbol, *finding;
} Wording;

static const Wording RELATIONS[] = {
    [RELATION_EQUAL] = {"equal", "==", "The two sides are equal."},
    [RELATION_LESS] = {"less", "<", "The left side is strictly less, as here:"},
    [RELATION_GREATER] = {"greater", ">", "The left side is strictly greater, as here:"},
    [RELATION_INCOMPARABLE] = {"incomparable", "and", "Neither side is at most the other:"},
};

static const Wording CLAIMS[] = {
    [CHECK_EQUAL] = {"equal", "==", NULL},
    [CHECK_UNEQUAL] = {"unequal", "!==", NULL},
    [CHECK_AT_MOST] = {"at_most", "<=", NULL},
    [CHECK_BELOW] = {"less", "<", NULL},
};

// The label of the switch that a packet of a network's model is at, or NULL.
static const char *place_of(const ComparisonResult *comparison, Bindings packet) {
  Value number = bound_value(packet, SWITCH_FIELD);
  const Topology *topology = comparison->topology;
  return topology && number >= 1 && number <= topology->switches.count
             ? topology->switches.items[number - 1].label
             : NULL;
}

static void add_packet(Table *table, const ComparisonResult *comparison, Bindings packet) {
  char *text = packet_text(comparison->fields, packet);
  const char *place = place_of(comparison, packet);
  if (place)
    table_add_format(table, "%s (%s)", text, place);
  else
    table_add(table, text);
  free(text);
}

static void write_witnesses(const ComparisonResult *comparison, FILE *out) {
  const Verdict *verdict = &comparison->verdict;
  if (!verdict->witness_count)
    return;
  Table table = table_headed((const char *[]){"input", "output", comparison->left, comparison->right}, 4);
  table.indent = "  ";
  for (size_t i = 0; i < verdict->witness_count; i++) {
    add_packet(&table, comparison, verdict->witnesses[i].input);
    add_packet(&table, comparison, verdict->witnesses[i].output);
    table_add_number(&table, verdict->witnesses[i].left);
    table_add_number(&table, verdict->witnesses[i].right);
  }
  table_finish(&table, out);
}

static void write_claim(const ComparisonResult *comparison, const char *symbol, FILE *out) {
  write_printable(comparison->left, out);
  fprintf(out, " %s ", symbol);
  write_printable(comparison->right, out);
  const char *separator = " ignoring ";
  FOR_EACH_FIELD (field, comparison->fields, comparison->ignored) {
    fprintf(out, "%s%s", separator, field_name(comparison->fields, field));
    separator = ", ";
  }
  fputc('\n', out);
}

static void write_comparison_text(const void *answer, FILE *out) {
  const ComparisonResult *comparison = answer;
  fprintf(out, "%s: ", RELATIONS[comparison->verdict.relation].name);
  write_claim(comparison, RELATIONS[comparison->verdict.relation].symbol, out);
  write_witnesses(comparison, out);
  if (comparison->topology)
    write_note_on_failures(comparison->failing_link_count, out);
}

static void write_checks_text(const void *answer, FILE *out) {
  const ChecksResult *result = answer;
  FOR_EACH (item, result->checks) {
    fprintf(out, "%s line %s: ", item->holds ? "ok    " : "FAILED", count_text(item->check->line).text);
    write_claim(&item->comparison, CLAIMS[item->check->relation].symbol, out);
    if (!item->holds) {
      fprintf(out, "  %s\n", RELATIONS[item->comparison.verdict.relation].finding);
      write_witnesses(&item->comparison, out);
    }
  }
  fprintf(out, "%zu passed, %zu failed\n", result->checks.count - result->failed_count, result->failed_count);
}

static void put_witness(Writer *json, const ComparisonResult *comparison, const Difference *witness) {
  begin_object(json, NULL);
  put_packet(json, "input", comparison->fields, witness->input);
  put_packet(json, "output", comparison->fields, witness->output);
  put_number(json, "left", witness->left);
  put_number(json, "right", witness->right);
  if (place_of(comparison, witness->input))
    put_text(json, "from", place_of(comparison, witness->input));
  if (place_of(comparison, witness->output))
    put_text(json, "to", place_of(comparison, witness->output));
  end_object(json);
}

static void write_comparison_members(const void *answer, Writer *json) {
  const ComparisonResult *comparison = answer;
  put_text(json, "left", comparison->left);
  put_text(json, "right", comparison->right);
  begin_array(json, "ignoring");
  FOR_EACH_FIELD (field, comparison->fields, comparison->ignored)
    put_text(json, NULL, field_name(comparison->fields, field));
  end_array(json);
  put_text(json, "relation", RELATIONS[comparison->verdict.relation].name);
  begin_array(json, "witnesses");
  for (size_t i = 0; i < comparison->verdict.witness_count; i++)
    put_witness(json, comparison, &comparison->verdict.witnesses[i]);
  end_array(json);
  if (comparison->topology)
    put_count(json, "failing_links", comparison->failing_link_count);
}

static void put_claim(Writer *writer, const CheckResult *item) {
  put_count(writer, "line", item->check->line);
  put_text(writer, "claim", CLAIMS[item->check->relation].name);
  put_bool(writer, "holds", item->holds);
}

static void write_checks_members(const void *answer, Writer *json) {
  const ChecksResult *result = answer;
  put_count(json, "passed", result->checks.count - result->failed_count);
  put_count(json, "failed", result->failed_count);
  begin_array(json, "checks");
  FOR_EACH (item, result->checks) {
    begin_object(json, NULL);
    put_claim(json, item);
    write_comparison_members(&item->comparison, json);
    end_object(json);
  }
  end_array(json);
}

// The columns do not depend on the program's fields. `witness` may be NULL.
static void put_witness_cells(Writer *csv, const Fields *fields, const Difference *witness) {
  static const char *const keys[] = {"input", "output", "left_probability", "right_probability"};
  if (!witness) {
    for (size_t i = 0; i < LENGTH(keys); i++)
      put_null(csv, keys[i]);
    return;
  }
  char *input = packet_text(fields, witness->input);
  char *output = packet_text(fields, witness->output);
  put_text(csv, keys[0], input);
  put_text(csv, keys[1], output);
  put_number(csv, keys[2], witness->left);
  put_number(csv, keys[3], witness->right);
  free(input);
  free(output);
}

// A row for each witness, or one if there is none. `item` is NULL unless the comparison is a check's.
static void put_comparison_rows(Writer *csv, const ComparisonResult *comparison, const CheckResult *item) {
  const Verdict *verdict = &comparison->verdict;
  for (size_t i = 0; i == 0 || i < verdict->witness_count; i++) {
    begin_object(csv, NULL);
    if (item)
      put_claim(csv, item);
    put_text(csv, "left", comparison->left);
    put_text(csv, "right", comparison->right);
    put_text(csv, "relation", RELATIONS[verdict->relation].name);
    if (comparison->topology)
      put_count(csv, "failing_links", comparison->failing_link_count);
    put_witness_cells(csv, comparison->fields, verdict->witness_count ? &verdict->witnesses[i] : NULL);
    end_object(csv);
  }
}

static void write_comparison_rows(const void *answer, Writer *csv) { put_comparison_rows(csv, answer, NULL); }

static void write_checks_rows(const void *answer, Writer *csv) {
  FOR_EACH (item, ((const ChecksResult *)answer)->checks)
    put_comparison_rows(csv, &item->comparison, item);
}

const Views COMPARISON_VIEWS = {write_comparison_text, write_comparison_members, write_comparison_rows};
const Views CHECKS_VIEWS = {write_checks_text, write_checks_members, write_checks_rows};
