#include "master/risk/demand_sheet.h"

#include "master/network/network.h"
#include "master/sheets/sheet.h"

#include <string.h>

static const char SOURCE[] = "source|src|from|origin|ingress|source_node|src_node|from_node";
static const char TARGET[] =
    "target|dst|to|destination|dest|egress|target_node|destination_node|dst_node|to_node";
static const char VOLUME[] = "volume|demand|traffic|rate|bandwidth|bw|load|value|demand_value|amount";

// Stands for a switch that --without names.
#define LEFT_OUT (NO_SWITCH - 1)

typedef struct {
  Sheet sheet;
  Topology *topology;
  Demands *demands;
  Units units;
  size_t units_line; // of the first volume; 0 if the capacities settled the units
  size_t left_out_count;
  bool is_matrix;
} DemandReader;

static bool is_among(const char *text, const char *const *words) {
  while (*words && strcasecmp(text, *words) != 0)
    words++;
  return *words;
}

static bool find_end(DemandReader *reader, const char *name, SwitchIndex *end) {
  Error error = {0};
  *end = topology_find_switch(reader->topology, name, &error);
  if (*end == NO_SWITCH && topology_name_kind(reader->topology, name) == NAME_LEFT_OUT)
    *end = LEFT_OUT;
  if (*end == NO_SWITCH)
    sheet_refuse(&reader->sheet, "%s", error.message);
  error_clear(&error);
  return *end != NO_SWITCH;
}

static bool read_end(DemandReader *reader, size_t column, const char *role, SwitchIndex *end) {
  const char *name = sheet_name(&reader->sheet, column);
  return *name ? find_end(reader, name, end) : sheet_refuse(&reader->sheet, "the row has no %s", role);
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

static bool add_demand(DemandReader *reader, SwitchIndex source, SwitchIndex target, size_t column) {
  Quantity volume;
  if (!sheet_quantity(&reader->sheet, column, DIMENSION_RATE, reader->topology->rationals, &volume))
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

static void read_list(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  size_t source_column = sheet_column(sheet, SOURCE, CELLS_TEXT);
  size_t target_column = sheet_column(sheet, TARGET, CELLS_TEXT);
  size_t volume_column = sheet_column(sheet, VOLUME, CELLS_NUMBER);
  SwitchIndex source = NO_SWITCH;
  SwitchIndex target = NO_SWITCH;
  for (bool ok = true; ok && sheet_next(sheet);)
    ok = read_end(reader, source_column, "source", &source) &&
         read_end(reader, target_column, "target", &target) &&
         add_demand(reader, source, target, volume_column);
}

static bool is_known(const DemandReader *reader, const char *name) {
  return *name && topology_name_kind(reader->topology, name) != NAME_UNKNOWN;
}

static bool is_total(const DemandReader *reader, const char *name) {
  static const char *const words[] = {"total", "totals", "sum", "grand total", "all", NULL};
  return is_among(name, words) && !is_known(reader, name);
}

// A corner, and then names of which most are known: the others are mistakes, to be told as such.
static bool is_matrix_header(Sheet *sheet, void *context) {
  DemandReader *reader = context;
  size_t known = 0;
  size_t filled = 0;
  for (size_t column = 1; column < sheet_width(sheet); column++) {
    const char *name = sheet_name(sheet, column);
    filled += *name && !is_total(reader, name);
    known += is_known(reader, name);
  }
  reader->is_matrix = 2 * known > filled && (known > 1 || !is_known(reader, sheet_name(sheet, 0)));
  return reader->is_matrix;
}

// A corner such as `to\from` puts the targets down the side.
static bool has_targets_down_the_side(const char *corner) {
  static const char *const words[] = {"to", "target", "destination", "dest", "dst", NULL};
  size_t length = strcspn(corner, " \\/|");
  char *word = format_string("%.*s", (int)length, corner);
  bool is_target =
      is_among(word, words) && (strcasestr(corner + length, "from") ||
                                strcasestr(corner + length, "source") || strcasestr(corner + length, "src"));
  free(word);
  return is_target;
}

// Reads one name of a side of the matrix. `is_taken` is by switch.
static bool read_heading(DemandReader *reader, size_t column, bool *is_taken, SwitchIndex *end) {
  if (!read_end(reader, column, "name", end))
    return false;
  if (*end == LEFT_OUT)
    return true;
  if (is_taken[*end])
    return sheet_refuse(&reader->sheet, "the matrix has two %s for '%s'", column ? "columns" : "rows",
                        reader->topology->switches.items[*end].label);
  return is_taken[*end] = true;
}

// By column, its switch or NO_SWITCH.
static bool read_matrix_header(DemandReader *reader, Handles *ends) {
  Sheet *sheet = &reader->sheet;
  if (is_known(reader, sheet_name(sheet, 0)))
    return sheet_refuse(sheet,
                        "the first row starts with a switch, '%s'. A list of demands needs the header "
                        "`source,target,volume`, and a matrix needs a corner cell before its names",
                        sheet_cell(sheet, 0));
  bool *is_taken = allocate_zeroed(reader->topology->switches.count, sizeof(bool));
  bool ok = true;
  sheet_use_column(sheet, 0, CELLS_TEXT);
  for (size_t column = 0; ok && column < sheet_width(sheet); column++) {
    PUSH(*ends, NO_SWITCH);
    if (column && *sheet_cell(sheet, column) && !is_total(reader, sheet_name(sheet, column))) {
      ok = read_heading(reader, column, is_taken, &LAST(*ends));
      sheet_use_column(sheet, column, CELLS_NUMBER);
    }
  }
  free(is_taken);
  return ok;
}

static bool read_matrix_row(DemandReader *reader, const Handles *ends, SwitchIndex side,
                            bool side_is_target) {
  static const char *const blanks[] = {"", "-", "--", "\u2013", "\u2014", NULL};
  static const char *const diagonal_marks[] = {"x", "n/a", "na", "nan", "*", NULL};
  Sheet *sheet = &reader->sheet;
  for (size_t column = 1; column < sheet_width(sheet); column++) {
    const char *cell = sheet_cell(sheet, column);
    SwitchIndex top = column < ends->count ? ends->items[column] : NO_SWITCH;
    if (is_among(cell, blanks) || (top == side && is_among(cell, diagonal_marks)))
      continue;
    if (top == NO_SWITCH && !*sheet_title(sheet, column))
      return sheet_refuse(sheet, "'%s' stands in column %zu, which has no name above it", cell, column + 1);
    if (top != NO_SWITCH &&
        !add_demand(reader, side_is_target ? top : side, side_is_target ? side : top, column))
      return false;
  }
  return true;
}

static void read_matrix(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  bool side_is_target = has_targets_down_the_side(sheet_cell(sheet, 0));
  bool *is_taken = allocate_zeroed(reader->topology->switches.count, sizeof(bool));
  Handles ends = {0};
  SwitchIndex side = NO_SWITCH;
  for (bool ok = read_matrix_header(reader, &ends); ok && sheet_next(sheet);)
    ok = is_total(reader, sheet_name(sheet, 0)) ||
         (read_heading(reader, 0, is_taken, &side) && read_matrix_row(reader, &ends, side, side_is_target));
  RELEASE(ends);
  free(is_taken);
}

bool read_demand_sheet(const char *file, const char *text, Topology *topology, Demands *demands, Units *units,
                       Error *error) {
  DemandReader reader = {.topology = topology, .demands = demands, .units = *units};
  SheetLayout layout = {"a list of demands, or a matrix with switches' names along its top and its side",
                        {SOURCE, TARGET, VOLUME},
                        is_matrix_header,
                        &reader};
  if (sheet_open_text(&reader.sheet, file, text, &layout, error))
    (reader.is_matrix ? read_matrix : read_list)(&reader);
  sheet_close(&reader.sheet);
  if (reader.left_out_count)
    PUSH(topology->warnings,
         format_string("%s: %zu demand%s left out, with the switches that --without names", file,
                       reader.left_out_count, reader.left_out_count == 1 ? " is" : "s are"));
  *units = reader.units;
  return !error->message;
}
