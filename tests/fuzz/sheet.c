// A sheet, with every cell read in every way; and the same bytes as a link list under each flag.
#include "common/base/input.h"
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
  Sheet sheet;
  FailureColumns columns;
  bool done = sheet_open_text(&sheet, "input.csv", text,
                              &(SheetLayout){.what = "it", .needed = {"from|group"}}, error) &&
              find_failure_columns(&sheet, "loss", &columns);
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
    require(!topology_flaw(network->topology), topology_flaw(network->topology));
  network_input_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  judged(decode_text("input.csv", &content, &error) && read_sheet((const char *)content.items, &error),
         &error);
  RELEASE(content);
  char *titles[] = {"from", "to", "km", "src_port", "dst_port"};
  const NetworkOptions choices[] = {
      {.edges = EDGES_MERGE, .extras = WITH_RISKS | WITH_TRAFFIC, .hosts = {"h*", (char *[]){"h*"}, 1}},
      {.cost = "km", .length = "km", .without = {"c", (char *[]){"c"}, 1}},
      {.edges = EDGES_ONE_WAY, .columns = {"", titles, LENGTH(titles)}},
      {.fail_from = "loss", .ends = {"", titles, 2}, .extras = WITH_TRAFFIC | ONLY_TO_SHOW}};
  for (size_t i = 0; i < LENGTH(choices); i++)
    read_network(data, size, &choices[i]);
  return 0;
}
