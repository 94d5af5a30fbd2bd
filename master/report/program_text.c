#include "master/report/program_text.h"

#include "master/report/table.h"

#include <string.h>

void write_run_text(const Json *document, FILE *out) {
  Table table = {.column_count = 2};
  table_add(&table, "output");
  table_add(&table, "probability");
  FOR_EACH_ITEM (output, json_get(document, "outputs")) {
    table_take(&table, packet_text(json_get(output, "packet")));
    table_add_number(&table, json_get(output, "probability"));
  }
  table_add(&table, "drop");
  table_add_number(&table, json_get(document, "drop"));
  table_finish(&table, out);
}

static char *packet_and_place(const Json *witness, const char *packet, const char *place) {
  char *text = packet_text(json_get(witness, packet));
  if (!json_has(witness, place))
    return text;
  char *placed = format_string("%s (%s)", text, json_text_at(witness, place));
  free(text);
  return placed;
}

static void write_witnesses(const Json *comparison, FILE *out) {
  if (!json_length(json_get(comparison, "witnesses")))
    return;
  Table table = {.column_count = 4, .indent = "  "};
  table_add(&table, "input");
  table_add(&table, "output");
  table_add(&table, json_text_at(comparison, "left"));
  table_add(&table, json_text_at(comparison, "right"));
  FOR_EACH_ITEM (witness, json_get(comparison, "witnesses")) {
    table_take(&table, packet_and_place(witness, "input", "from"));
    table_take(&table, packet_and_place(witness, "output", "to"));
    table_add_number(&table, json_get(witness, "left"));
    table_add_number(&table, json_get(witness, "right"));
  }
  table_finish(&table, out);
}

static void write_claim(const Json *comparison, const char *symbol, FILE *out) {
  write_printable(json_text_at(comparison, "left"), out);
  fprintf(out, " %s ", symbol);
  write_printable(json_text_at(comparison, "right"), out);
  const Json *ignored = json_get(comparison, "ignoring");
  FOR_EACH_ITEM (field, ignored)
    fprintf(out, "%s%s", field == json_at(ignored, 0) ? " ignoring " : ", ", json_text(field));
  fputc('\n', out);
}

typedef struct {
  const char *name, *symbol, *finding;
} Wording;

// Of the relation that was found, or of the one that was claimed.
static Wording wording_of(const Json *comparison, const char *key) {
  static const Wording wordings[] = {
      {"equal", "==", "The two sides are equal."},
      {"less", "<", "The left side is strictly less, as here:"},
      {"greater", ">", "The left side is strictly greater, as here:"},
      {"incomparable", "and", "Neither side is at most the other:"},
      {"unequal", "!==", NULL},
      {"at_most", "<=", NULL},
  };
  const Wording *wording = wordings;
  while (strcmp(wording->name, json_text_at(comparison, key)) != 0)
    wording++;
  return *wording;
}

void write_comparison_text(const Json *document, FILE *out) {
  fprintf(out, "%s: ", json_text_at(document, "relation"));
  write_claim(document, wording_of(document, "relation").symbol, out);
  write_witnesses(document, out);
  write_note_on_failures(document, out);
}

void write_checks_text(const Json *document, FILE *out) {
  FOR_EACH_ITEM (check, json_get(document, "checks")) {
    bool holds = json_is_true_at(check, "holds");
    fprintf(out, "%s line %s: ", holds ? "ok    " : "FAILED", json_text_at(check, "line"));
    write_claim(check, wording_of(check, "claim").symbol, out);
    if (!holds) {
      fprintf(out, "  %s\n", wording_of(check, "relation").finding);
      write_witnesses(check, out);
    }
  }
  fprintf(out, "%s passed, %s failed\n", json_text_at(document, "passed"), json_text_at(document, "failed"));
}

static void add_outcome_row(Json *rows, const Json *packet, const Json *probability) {
  Json *row = json_append(rows, json_new_object());
  json_put(row, "dropped", json_from_bool(!packet));
  json_put(row, "probability", json_share(probability));
  if (packet)
    json_put(row, "packet", json_share(packet));
}

Json *run_rows(const Json *document) {
  Json *rows = json_new_array();
  FOR_EACH_ITEM (output, json_get(document, "outputs"))
    add_outcome_row(rows, json_get(output, "packet"), json_get(output, "probability"));
  add_outcome_row(rows, NULL, json_get(document, "drop"));
  return rows;
}

static void copy_plain_member(void *row, const char *key, const Json *value) {
  if (!json_is_array(value))
    json_put(row, key, json_share(value));
}

static Json *json_from_packet_text(const Json *packet) {
  char *text = packet ? packet_text(packet) : copy_string("");
  Json *value = json_from_text(text);
  free(text);
  return value;
}

// A row for each witness, or one if there is none. The columns do not depend on the program's fields.
static void add_comparison_rows(Json *rows, const Json *comparison) {
  const Json *witnesses = json_get(comparison, "witnesses");
  for (size_t i = 0; i == 0 || i < json_length(witnesses); i++) {
    const Json *witness = json_at(witnesses, i);
    Json *row = json_append(rows, json_new_object());
    json_for_each_member(comparison, copy_plain_member, row);
    json_put(row, "input", json_from_packet_text(json_get(witness, "input")));
    json_put(row, "output", json_from_packet_text(json_get(witness, "output")));
    json_put(row, "left_probability", json_share(json_get(witness, "left")));
    json_put(row, "right_probability", json_share(json_get(witness, "right")));
  }
}

Json *comparison_rows(const Json *document) {
  Json *rows = json_new_array();
  add_comparison_rows(rows, document);
  return rows;
}

Json *check_rows(const Json *document) {
  Json *rows = json_new_array();
  FOR_EACH_ITEM (check, json_get(document, "checks"))
    add_comparison_rows(rows, check);
  return rows;
}
