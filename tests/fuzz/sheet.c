// A sheet, with every cell read in every way; and the same bytes as a link list under each flag.
#include "common/base/input.h"
#include "common/network/bundles.h"
#include "common/network/soundness.h"
#include "master/input/network/network.h"
#include "master/input/sheets/failure_columns.h"
#include "tests/fuzz/fuzz.h"

static bool read_row(Sheet *sheet, const FailureColumns *columns, size_t volume, Rationals *table) {
  for (size_t column = 0; column < sheet_width(sheet); column++)
    require(sheet_name(sheet, column), "every cell is a name");
  Rational fail;
  Quantity quantity;
  if (!sheet_failure(sheet, columns, table, &fail) ||
      !sheet_quantity(sheet, volume, DIMENSION_RATE, table, &quantity))
    return false;
  require(fail == NO_RATIONAL || rational_compare(table, fail, RATIONAL_ONE) <= 0, "fail is a probability");
  return true;
}

static bool read_sheet(const char *text, Error *error) {
  Rationals *table = rationals_new();
  Sheet sheet = sheet_of(&(SheetText){.file = "input.csv", .text = text}, (Intake){0}, error);
  FailureColumns columns;
  bool done = sheet_open(&sheet, &(SheetLayout){.what = "it", .needed = {"from|group"}}) &&
              find_failure_columns(&sheet, "loss", &NO_LIFETIME, &columns);
  size_t volume = done ? sheet_column(&sheet, "capacity|volume", CELLS_NUMBER) : NO_COLUMN;
  for (size_t line = 0; done && sheet_next(&sheet); line = sheet_line(&sheet)) {
    require(sheet_line(&sheet) > line, "lines rise");
    done = read_row(&sheet, &columns, volume, table);
  }
  sheet_close(&sheet);
  rationals_free(table);
  return done && !error->message;
}

static void read_network(const uint8_t *data, size_t size, const NetworkOptions *options) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  NetworkInput *network = network_from_content("input.csv", &content, options, &error);
  if (judged(network, &error))
    require(!topology_flaw(cabling_of(network->topology)) && !topology_flaw(network->topology),
            "the topology is sound");
  network_input_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  judged(decode_text("input.csv", &content, &error) && read_sheet((const char *)content.items, &error),
         &error);
  RELEASE(content);
  char *titles[] = {"from", "to", "km", "src_port", "dst_port"};
  ColumnRules rules = {0};
  add_column_rule(&rules, RULE_RENAME, "loss=fail", &error);
  add_column_rule(&rules, RULE_WHERE, "status!=down|", &error);
  add_column_rule(&rules, RULE_IGNORE, "km", &error);
  Ledger ledger = {0};
  const NetworkOptions choices[] = {
      {.edges = EDGES_MERGE, .extras = WITH_RISKS | WITH_TRAFFIC, .hosts = {"h*", (char *[]){"h*"}, 1}},
      {.rules = &rules, .ledger = &ledger, .cuts_per_1000km = "3", .mttr = "12h", .extras = WITH_RISKS},
      {.cost = "km", .length = "km", .without = {"c", (char *[]){"c"}, 1}},
      {.edges = EDGES_ONE_WAY, .columns = {"", titles, LENGTH(titles)}},
      {.fail_from = "loss", .ends = {"", titles, 2}, .extras = WITH_TRAFFIC | ONLY_TO_SHOW}};
  for (size_t i = 0; i < LENGTH(choices); i++)
    read_network(data, size, &choices[i]);
  column_rules_release(&rules);
  ledger_release(&ledger);
  return 0;
}
