#include "master/input/risks/customer_columns.h"

#include "master/input/risks/length_bound.h"
#include "master/input/sheets/names.h"

#include <string.h>

static const char LEVEL[] =
    "sla|slo|service level|sla target|availability target|required availability|availability sla";
static const char WITHIN[] = "within";

// A column that the command does not read is only accounted for, so a flaw in it troubles nobody.
static size_t find_column(Sheet *sheet, const char *spellings, CellKind kind, bool is_read,
                          const char *meaning) {
  size_t column = sheet_column(sheet, spellings, is_read ? kind : CELLS_TEXT);
  sheet_use_column(sheet, column, is_read ? kind : CELLS_TEXT, meaning);
  return column;
}

// A sheet may well have both a `name` and a `customer`.
static size_t find_names(Sheet *sheet) {
  static const char *const TITLES[] = {"name", "customer", "customer name", "service name", "service"};
  for (size_t i = 0; i < LENGTH(TITLES); i++)
    for (size_t column = 0; column < sheet->columns.count; column++)
      if (!sheet->columns.items[column].kind && spelling_of(sheet_title(sheet, column), TITLES[i])) {
        sheet_use_column(sheet, column, CELLS_TEXT, "name, for --by-pair");
        return column;
      }
  return NO_COLUMN;
}

CustomerColumns find_customer_columns(Sheet *sheet, const NetworkInput *network) {
  bool reads_levels = network->customer_use >= READS_SERVICE_LEVELS,
       reads_bounds = network->customer_use >= READS_BOUNDS;
  size_t level = find_column(sheet, LEVEL, CELLS_PROBABILITY, reads_levels, "service level, for --by-pair");
  size_t within =
      find_column(sheet, WITHIN, CELLS_NUMBER, reads_bounds, "bound on length, for `availability`");
  CustomerColumns columns = {reads_levels ? find_names(sheet) : NO_COLUMN, reads_levels ? level : NO_COLUMN,
                             reads_bounds ? within : NO_COLUMN, .has_levels = level != NO_COLUMN};
  columns.is_read = columns.name != NO_COLUMN || columns.level != NO_COLUMN || columns.within != NO_COLUMN;
  return columns;
}

static bool read_level(Sheet *sheet, size_t column, Rationals *table, Rational *allowed) {
  if (is_placeholder(sheet_cell(sheet, column)))
    return true;
  const char *text = sheet_numeral(sheet, column);
  Quantity share = {0};
  bool done = text && (read_figure(table, FIGURE_AVAILABILITY, "availability",
                                   &sheet->columns.items[column].unit, text, &share, sheet->error) ||
                       sheet_locate_cell(sheet, column));
  *allowed = share.value;
  return done;
}

static bool read_bound(Sheet *sheet, size_t column, NetworkInput *network, Rational *within) {
  if (is_placeholder(sheet_cell(sheet, column)))
    return true;
  const char *text = sheet_numeral(sheet, column);
  return text &&
         (read_length_bound(network, text, sheet->columns.items[column].unit.text, within, sheet->error) ||
          sheet_locate_cell(sheet, column));
}

bool read_customer(Sheet *sheet, CustomerColumns *columns, NetworkInput *network) {
  CustomerRow *row = &columns->row;
  const char *name = sheet_name(sheet, columns->name);
  *row = (CustomerRow){.allowed = NO_RATIONAL, .within = NO_RATIONAL};
  if (*name)
    row->name = arena_copy_text(&((Topology *)cabling_of(network->topology))->names, name, strlen(name));
  return read_level(sheet, columns->level, network->rationals, &row->allowed) &&
         read_bound(sheet, columns->within, network, &row->within);
}
