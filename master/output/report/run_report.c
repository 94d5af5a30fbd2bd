// The answer of `run`, as text, JSON and CSV.
#include "master/output/report/packet_text.h"
#include "master/output/report/program_report.h"
#include "master/output/report/table.h"

static void write_text(const void *answer, FILE *out) {
  const RunResult *result = answer;
  Table table = table_headed((const char *[]){"output", "probability"}, 2);
  FOR_EACH (output, result->distribution.outputs) {
    char *packet = packet_text(result->fields, output->packet);
    table_add(&table, packet);
    table_add_number(&table, output->probability);
    free(packet);
  }
  table_add(&table, "drop");
  table_add_number(&table, result->distribution.drop);
  table_finish(&table, out);
}

static void write_members(const void *answer, Writer *json) {
  const RunResult *result = answer;
  begin_array(json, "outputs");
  FOR_EACH (output, result->distribution.outputs) {
    begin_object(json, NULL);
    put_packet(json, "packet", result->fields, output->packet);
    put_number(json, "probability", output->probability);
    end_object(json);
  }
  end_array(json);
  put_number(json, "drop", result->distribution.drop);
}

static void put_row(Writer *csv, const Fields *fields, const Output *output, bool is_dropped) {
  begin_object(csv, NULL);
  put_bool(csv, "dropped", is_dropped);
  put_number(csv, "probability", output->probability);
  put_packet(csv, "packet", fields, output->packet);
  end_object(csv);
}

static void write_rows(const void *answer, Writer *csv) {
  const RunResult *result = answer;
  FOR_EACH (output, result->distribution.outputs)
    put_row(csv, result->fields, output, false);
  put_row(csv, result->fields, &(Output){.probability = result->distribution.drop}, true);
}

const Views RUN_VIEWS = {write_text, write_members, write_rows};
