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

// One verdict, with what a report says beside it.
typedef struct {
  const Fields *fields;
  const char *left, *right; // as the user wrote them
  FieldSet ignored;
  Verdict verdict;
  const Topology *topology;
  size_t failing_link_count;
} ComparisonResult;

static ComparisonResult comparison_of(const ProgramResult *result, size_t index, const DecidedCheck *check) {
  bool is_check = result->question->query == ASKS_CHECKS;
  return (ComparisonResult){result->answers[index].fields,
                            is_check ? check->claim.left_text : result->question->programs[0],
                            is_check ? check->claim.right_text : result->question->programs[1],
                            check->claim.ignored,
                            check->verdict,
                            result->topology,
                            result->failing_link_count};
}

bool claim_holds(const DecidedCheck *check) {
  Relation relation = check->verdict.relation;
  switch (check->claim.relation) {
  case CHECK_EQUAL: return relation == RELATION_EQUAL;
  case CHECK_UNEQUAL: return relation != RELATION_EQUAL;
  case CHECK_AT_MOST: return relation == RELATION_EQUAL || relation == RELATION_LESS;
  default: return relation == RELATION_LESS;
  }
}

static size_t count_failed(const ProgramAnswer *answer) {
  size_t count = 0;
  FOR_EACH (check, answer->checks)
    count += !claim_holds(check);
  return count;
}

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

static void write_comparison(const ProgramResult *result, size_t index, FILE *out) {
  ComparisonResult comparison = comparison_of(result, index, result->answers[index].checks.items);
  fprintf(out, "%s: ", RELATIONS[comparison.verdict.relation].name);
  write_claim(&comparison, RELATIONS[comparison.verdict.relation].symbol, out);
  write_witnesses(&comparison, out);
  if (comparison.topology)
    write_note_on_failures(comparison.failing_link_count, out);
}

static void write_checks(const ProgramResult *result, size_t index, FILE *out) {
  const ProgramAnswer *answer = &result->answers[index];
  FOR_EACH (check, answer->checks) {
    ComparisonResult comparison = comparison_of(result, index, check);
    fprintf(out, "%s line %s: ", claim_holds(check) ? "ok    " : "FAILED",
            count_text(check->claim.line).text);
    write_claim(&comparison, CLAIMS[check->claim.relation].symbol, out);
    if (!claim_holds(check)) {
      fprintf(out, "  %s\n", RELATIONS[check->verdict.relation].finding);
      write_witnesses(&comparison, out);
    }
  }
  fprintf(out, "%zu passed, %zu failed\n", answer->checks.count - count_failed(answer), count_failed(answer));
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

static void put_verdict(Writer *json, const ComparisonResult *comparison) {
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

static void put_comparison(const ProgramResult *result, size_t index, Writer *json) {
  ComparisonResult comparison = comparison_of(result, index, result->answers[index].checks.items);
  put_verdict(json, &comparison);
}

static void put_claim(Writer *writer, const DecidedCheck *check) {
  put_count(writer, "line", check->claim.line);
  put_text(writer, "claim", CLAIMS[check->claim.relation].name);
  put_bool(writer, "holds", claim_holds(check));
}

static void put_checks(const ProgramResult *result, size_t index, Writer *json) {
  const ProgramAnswer *answer = &result->answers[index];
  put_count(json, "passed", answer->checks.count - count_failed(answer));
  put_count(json, "failed", count_failed(answer));
  begin_array(json, "checks");
  FOR_EACH (check, answer->checks) {
    ComparisonResult comparison = comparison_of(result, index, check);
    begin_object(json, NULL);
    put_claim(json, check);
    put_verdict(json, &comparison);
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

// A row for each witness, or one if there is none.
static void put_verdict_rows(Writer *csv, const ProgramResult *result, size_t index,
                             const DecidedCheck *check) {
  ComparisonResult comparison = comparison_of(result, index, check);
  const Verdict *verdict = &check->verdict;
  for (size_t i = 0; i == 0 || i < verdict->witness_count; i++) {
    begin_object(csv, NULL);
    put_constants(csv, result, index);
    if (result->question->query == ASKS_CHECKS)
      put_claim(csv, check);
    put_text(csv, "left", comparison.left);
    put_text(csv, "right", comparison.right);
    put_text(csv, "relation", RELATIONS[verdict->relation].name);
    if (comparison.topology)
      put_count(csv, "failing_links", comparison.failing_link_count);
    put_witness_cells(csv, comparison.fields, verdict->witness_count ? &verdict->witnesses[i] : NULL);
    end_object(csv);
  }
}

static void write_rows(const void *answers, Writer *csv) {
  const ProgramResult *result = answers;
  for (size_t i = 0; i < result->count; i++)
    FOR_EACH (check, result->answers[i].checks)
      put_verdict_rows(csv, result, i, check);
}

static void write_comparison_text(const void *result, FILE *out) {
  write_each_answer(result, write_comparison, out);
}
static void write_checks_text(const void *result, FILE *out) { write_each_answer(result, write_checks, out); }
static void write_comparison_members(const void *result, Writer *json) {
  put_each_answer(result, put_comparison, json);
}
static void write_checks_members(const void *result, Writer *json) {
  put_each_answer(result, put_checks, json);
}

const Views COMPARISON_VIEWS = {write_comparison_text, write_comparison_members, write_rows};
const Views CHECKS_VIEWS = {write_checks_text, write_checks_members, write_rows};
