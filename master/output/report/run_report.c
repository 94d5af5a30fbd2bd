// The answer of `run`, as text, JSON and CSV.
#include "master/output/report/packet_text.h"
#include "master/output/report/program_report.h"
#include "master/output/report/table.h"

#include <string.h>

// A sweep with more different outputs gets a table for each answer, and not a column for each output.
enum { MOST_OUTPUT_COLUMNS = 6 };

static bool has_mean_cost(const Distribution *distribution) {
  return distribution->has_cost && distribution->outputs.count;
}

static void add_cost(Table *table, const Distribution *distribution) {
  if (has_mean_cost(distribution))
    table_add_number(table, distribution->cost);
  else
    table_add(table, "none");
}

static void write_answer(const ProgramResult *result, size_t index, FILE *out) {
  const ProgramAnswer *answer = &result->answers[index];
  const Distribution *distribution = &answer->distribution;
  write_formula(result->formulas, index, out);
  fputs(result->formulas->list.count ? "\n" : "", out);
  Table table = table_headed((const char *[]){"output", "probability"}, 2);
  FOR_EACH (output, distribution->outputs) {
    char *packet = packet_text(answer->fields, output->packet);
    table_add(&table, packet);
    table_add_number(&table, output->probability);
    free(packet);
  }
  if (!distribution->is_conditional) {
    table_add(&table, "drop");
    table_add_number(&table, distribution->drop);
  }
  table_finish(&table, out);
  Table totals = {.column_count = 2};
  if (distribution->is_conditional) {
    table_add_format(&totals, "probability of %s", result->question->given);
    table_add_number(&totals, distribution->given);
  }
  if (distribution->has_cost) {
    table_add(&totals, "mean cost");
    add_cost(&totals, distribution);
  }
  fputs(totals.cells.count ? "\n" : "", out);
  table_finish(&totals, out);
}

// Gives each output of the answer its column, and returns the probabilities by column.
static void place_outputs(const ProgramAnswer *answer, Interner *columns, Number cells[MOST_OUTPUT_COLUMNS]) {
  memset(cells, 0, MOST_OUTPUT_COLUMNS * sizeof *cells);
  for (size_t i = 0; i < answer->distribution.outputs.count && interner_count(columns) <= MOST_OUTPUT_COLUMNS;
       i++) {
    const Output *output = &answer->distribution.outputs.items[i];
    char *packet = packet_text(answer->fields, output->packet);
    uint32_t column = intern(columns, packet, strlen(packet));
    if (column < MOST_OUTPUT_COLUMNS)
      cells[column] = output->probability;
    free(packet);
  }
}

static void write_sweep_table(const ProgramResult *result, Interner *columns, bool has_cost, FILE *out) {
  const ProgramQuestion *question = result->question;
  Table table = {.column_count = interner_count(columns) + 1 + has_cost};
  FOR_EACH (constant, question->constants)
    if (constant->is_swept)
      table_add(&table, constant->name), table.column_count++;
  for (uint32_t column = 0; column < interner_count(columns); column++)
    table_add(&table, interned_bytes(columns, column));
  table_add(&table, question->given ? "given" : "drop");
  if (has_cost)
    table_add(&table, "mean cost");
  for (size_t i = 0; i < result->count; i++) {
    const Distribution *distribution = &result->answers[i].distribution;
    Settings settings = settings_of(question, i);
    for (size_t j = 0; j < settings.count; j++)
      if (question->constants.items[j].is_swept)
        table_add(&table, settings.items[j].value);
    free((void *)settings.items);
    Number cells[MOST_OUTPUT_COLUMNS];
    place_outputs(&result->answers[i], columns, cells);
    for (uint32_t column = 0; column < interner_count(columns); column++)
      table_add_number(&table, cells[column]);
    table_add_number(&table, question->given ? distribution->given : distribution->drop);
    if (has_cost)
      add_cost(&table, distribution);
  }
  table_finish(&table, out);
}

static void write_text(const void *answers, FILE *out) {
  const ProgramResult *result = answers;
  bool may_be_one_table = is_sweep(result) && !result->formulas->list.count, has_cost = false;
  Interner columns = {0};
  for (size_t i = 0; may_be_one_table && i < result->count; i++) {
    place_outputs(&result->answers[i], &columns, (Number[MOST_OUTPUT_COLUMNS]){0});
    has_cost |= result->answers[i].distribution.has_cost;
  }
  if (may_be_one_table && interner_count(&columns) <= MOST_OUTPUT_COLUMNS)
    write_sweep_table(result, &columns, has_cost, out);
  else
    write_each_answer(result, write_answer, out);
  interner_release(&columns);
}

static void put_totals(Writer *writer, const ProgramResult *result, size_t index) {
  const Distribution *distribution = &result->answers[index].distribution;
  if (has_mean_cost(distribution))
    put_number(writer, "cost", distribution->cost);
  else if (distribution->has_cost)
    put_null(writer, "cost");
  if (distribution->is_conditional)
    put_number(writer, "given", distribution->given);
}

static void put_answer(const ProgramResult *result, size_t index, Writer *json) {
  const ProgramAnswer *answer = &result->answers[index];
  begin_array(json, "outputs");
  FOR_EACH (output, answer->distribution.outputs) {
    begin_object(json, NULL);
    put_packet(json, "packet", answer->fields, output->packet);
    put_number(json, "probability", output->probability);
    end_object(json);
  }
  end_array(json);
  put_number(json, "drop", answer->distribution.drop);
  put_totals(json, result, index);
  put_formula(json, result->formulas, index);
}

static void write_members(const void *result, Writer *json) { put_each_answer(result, put_answer, json); }

// The formula is that of the drop, and stands in its row.
static void put_row(Writer *csv, const ProgramResult *result, size_t index, const Output *output,
                    bool is_dropped) {
  begin_object(csv, NULL);
  put_constants(csv, result, index);
  put_bool(csv, "dropped", is_dropped);
  put_number(csv, "probability", output->probability);
  put_totals(csv, result, index);
  put_packet(csv, "packet", result->answers[index].fields, output->packet);
  if (is_dropped)
    put_formula(csv, result->formulas, index);
  end_object(csv);
}

static void write_rows(const void *answers, Writer *csv) {
  const ProgramResult *result = answers;
  for (size_t i = 0; i < result->count; i++) {
    const Distribution *distribution = &result->answers[i].distribution;
    FOR_EACH (output, distribution->outputs)
      put_row(csv, result, i, output, false);
    put_row(csv, result, i, &(Output){.probability = distribution->drop}, true);
  }
}

const Views RUN_VIEWS = {write_text, write_members, write_rows};
