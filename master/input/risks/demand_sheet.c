#include "master/input/risks/demand_sheet.h"

#include "master/input/network/network.h"
#include "master/input/risks/demand_reader.h"

#include <ctype.h>
#include <string.h>

static const char SOURCE[] = "source|src|from|origin|ingress|source_node|src_node|from_node";
static const char TARGET[] =
    "target|dst|to|destination|dest|egress|target_node|destination_node|dst_node|to_node";
static const char VOLUME[] = "volume|demand|traffic|rate|bandwidth|bw|load|value|demand_value|amount";
static const char UNIT[] = "volume_unit|unit|units|volume_units|uom";

bool find_demand_end(DemandReader *reader, const char *name, SwitchIndex *end) {
  Error error = {0};
  *end = find_switch(reader->network, name, &error);
  if (*end == NO_SWITCH && name_kind(reader->network, name) == NAME_LEFT_OUT)
    *end = LEFT_OUT;
  if (*end == NO_SWITCH)
    sheet_refuse(&reader->sheet, "%s", error.message);
  error_clear(&error);
  return *end != NO_SWITCH;
}

static bool read_end(DemandReader *reader, size_t column, const char *role, SwitchIndex *end) {
  const char *name = sheet_name(&reader->sheet, column);
  return *name ? find_demand_end(reader, name, end) : sheet_refuse(&reader->sheet, "the row has no %s", role);
}

static bool check_units(DemandReader *reader, size_t column, Units units) {
  if (reader->units == UNITS_UNKNOWN) {
    reader->units = units;
    reader->units_line = sheet_line(&reader->sheet);
  }
  if (units == reader->units)
    return true;
  const char *cell = sheet_cell(&reader->sheet, column);
  bool is_bare = units == UNITS_NONE;
  if (reader->units_line)
    return sheet_refuse(&reader->sheet, "the volume '%s' has %s unit, unlike one on line %zu", cell,
                        is_bare ? "no" : "a", reader->units_line);
  return sheet_refuse(&reader->sheet, "the volume '%s' has %s; give units to both or to neither", cell,
                      is_bare ? "no unit, and the capacities have one"
                              : "a unit, and the capacities have none");
}

// The row's unit takes the place of the title's.
static bool read_volume(DemandReader *reader, size_t column, Quantity *volume) {
  Sheet *sheet = &reader->sheet;
  Rationals *table = reader->network->rationals;
  const char *unit = sheet_cell(sheet, reader->unit_column);
  if (!*unit || !*sheet_cell(sheet, column))
    return sheet_quantity(sheet, column, DIMENSION_RATE, table, volume);
  const char *numeral = sheet_numeral(sheet, column);
  return numeral && (read_titled_quantity(table, numeral, unit, DIMENSION_RATE, volume, sheet->error) ||
                     sheet_locate_cell(sheet, column));
}

bool add_demand(DemandReader *reader, SwitchIndex source, SwitchIndex target, size_t column) {
  Quantity volume;
  if (!read_volume(reader, column, &volume))
    return false;
  if (volume.value == NO_RATIONAL)
    return sheet_refuse(&reader->sheet, "the row has no volume");
  if (volume.value == RATIONAL_ZERO)
    return true;
  if (source == LEFT_OUT || target == LEFT_OUT)
    reader->left_out_count++;
  else
    PUSH(*reader->demands, (Demand){source, target, volume.value});
  return check_units(reader, column, volume.dimension == DIMENSION_RATE ? UNITS_BIT_RATE : UNITS_NONE);
}

// Besides the usual titles, `traffic unit` goes with `traffic`.
static size_t find_unit_column(Sheet *sheet, size_t volume_column) {
  const char *title = sheet_title(sheet, volume_column);
  char *spellings = format_string("%s|%s_unit|%s_units", UNIT, title, title);
  size_t column = sheet_column(sheet, spellings, CELLS_TEXT);
  free(spellings);
  return column;
}

// As `20`, `1,5` and `10 Gbps` do, and `2024-05-01` does not.
static bool looks_like_amount(const char *cell) {
  const char *rest = cell + strspn(cell, "0123456789.,'/ ");
  return isdigit((unsigned char)cell[*cell == '.']) &&
         (!*rest || *rest == '%' || isalpha((unsigned char)*rest));
}

static void warn_of_unread_amounts(DemandReader *reader, size_t volume_column, bool *has_warned) {
  const Sheet *sheet = &reader->sheet;
  for (size_t column = 0; column < sheet->columns.count && column < sheet_width(sheet); column++) {
    const SheetColumn *entry = &sheet->columns.items[column];
    if (entry->kind || has_warned[column] || !*entry->title || !looks_like_amount(sheet_cell(sheet, column)))
      continue;
    has_warned[column] = true;
    PUSH(reader->network->warnings,
         format_string(
             "%s: the column '%.100s' holds numbers, but is not read; the volumes are those of '%.100s'",
             sheet->file, entry->title, sheet_title(sheet, volume_column)));
  }
}

static void read_list(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  size_t source_column = sheet_column(sheet, SOURCE, CELLS_TEXT);
  size_t target_column = sheet_column(sheet, TARGET, CELLS_TEXT);
  size_t volume_column = sheet_column(sheet, VOLUME, CELLS_NUMBER);
  SwitchIndex source = NO_SWITCH;
  SwitchIndex target = NO_SWITCH;
  reader->unit_column = find_unit_column(sheet, volume_column);
  bool *has_warned = allocate_zeroed(sheet->columns.count, sizeof *has_warned);
  for (bool ok = true; ok && sheet_next(sheet);) {
    warn_of_unread_amounts(reader, volume_column, has_warned);
    ok = read_end(reader, source_column, "source", &source) &&
         read_end(reader, target_column, "target", &target) &&
         add_demand(reader, source, target, volume_column);
  }
  free(has_warned);
}

bool read_demand_sheet(const char *file, const char *text, NetworkInput *network, Demands *demands,
                       Units *units, Error *error) {
  DemandReader reader = {.network = network, .demands = demands, .units = *units, .unit_column = NO_COLUMN};
  SheetLayout layout = {"a list of demands, or a matrix with switches' names along its top and its side",
                        {SOURCE, TARGET, VOLUME},
                        is_matrix_header,
                        &reader};
  if (sheet_open_text(&reader.sheet, file, text, &layout, error))
    (reader.is_matrix ? read_demand_matrix : read_list)(&reader);
  sheet_close(&reader.sheet);
  if (reader.left_out_count)
    PUSH(network->warnings,
         format_string("%s: %zu demand%s left out, with the switches that --without names", file,
                       reader.left_out_count, reader.left_out_count == 1 ? " is" : "s are"));
  *units = reader.units;
  return !error->message;
}
