#include "master/input/risks/demand_sheet.h"

#include "master/input/formats/json_demands.h"
#include "master/input/formats/readers.h"
#include "master/input/network/network.h"
#include "master/input/risks/demand_reader.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/names.h"
#include "master/input/workbook/sheet_file.h"

#include <string.h>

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

static uint32_t target_of_set(DemandReader *reader, const Handles *switches) {
  uint32_t *target = interned_note(
      &reader->anycasts, intern(&reader->anycasts, switches->items, switches->count * sizeof(SwitchIndex)));
  if (*target == NO_HANDLE)
    *target = add_anycast(reader->network, view_list(*switches));
  return *target;
}

static bool find_demand_prefix(DemandReader *reader, const char *name, uint32_t *target) {
  Error error = {0};
  PrefixLookup found = find_prefix(reader->network, name, target, &error);
  *target = found == PREFIX_LEFT_OUT ? LEFT_OUT : *target;
  if (found == PREFIX_UNKNOWN)
    sheet_refuse(&reader->sheet, "%s", error.message);
  error_clear(&error);
  return found != PREFIX_UNKNOWN;
}

bool find_demand_target(DemandReader *reader, const char *name, uint32_t *target) {
  if (names_prefix(reader->network, name))
    return find_demand_prefix(reader, name, target);
  if (!strchr(name, '|') || name_kind(reader->network, name) != NAME_UNKNOWN)
    return find_demand_end(reader, name, target);
  Handles switches = {0};
  char *names = copy_string(name), *rest = names;
  bool done = true;
  for (char *member; done && (member = strsep(&rest, "|"));) {
    done = find_demand_end(reader, tidy_spaces(member), target);
    if (done && *target != LEFT_OUT)
      PUSH(switches, *target);
  }
  sort_into_set(&switches);
  if (done && switches.count)
    *target = switches.count == 1 ? switches.items[0] : target_of_set(reader, &switches);
  RELEASE(switches);
  free(names);
  return done;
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

static void keep_demand(DemandReader *reader, Demand demand) {
  PUSH(*reader->demands, demand);
  if (!reader->customer)
    return;
  reader->customer->demand = demand;
  PUSH(reader->network->customers, *reader->customer);
}

bool add_demand(DemandReader *reader, SwitchIndex source, uint32_t target, size_t column, bool is_both_ways) {
  Quantity volume = {RATIONAL_ONE, DIMENSION_NONE};
  if (column != NO_COLUMN && !read_volume(reader, column, &volume))
    return false;
  if (volume.value == NO_RATIONAL)
    return sheet_refuse(&reader->sheet, "the row has no volume");
  // A customer that sends nothing still has its service level.
  if (volume.value == RATIONAL_ZERO && (!reader->customer || reader->customer->allowed == NO_RATIONAL))
    return true;
  bool is_kept = source != LEFT_OUT && target != LEFT_OUT;
  is_both_ways = is_kept && source != target && (is_both_ways || reader->network->sends_both_ways);
  if (is_both_ways && target >= reader->network->topology->switches.count)
    return sheet_refuse(&reader->sheet, "a demand to %s cannot be sent both ways",
                        is_external_target(reader->network->topology, target) ? "a destination of --exits"
                        : prefix_of_target(reader->network->topology, target)
                            ? "a prefix"
                            : "the nearest of several switches");
  reader->left_out_count += !is_kept;
  if (is_kept)
    keep_demand(reader, (Demand){source, target, volume.value});
  if (is_both_ways)
    keep_demand(reader, (Demand){target, source, volume.value});
  reader->network->lacks_volumes = column == NO_COLUMN;
  return volume.value == RATIONAL_ZERO || column == NO_COLUMN ||
         check_units(reader, column, volume.dimension == DIMENSION_RATE ? UNITS_BIT_RATE : UNITS_NONE);
}

static bool is_any_header(Sheet *sheet, void *reader) {
  return is_list_header(sheet, reader) || is_matrix_header(sheet, reader);
}

static void refuse_header(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  const char *text = sheet->text + strspn(sheet->text, " \t\n");
  if (refuse_matrix_in_other_case(reader) || refuse_low_header(sheet, is_any_header, reader))
    return;
  if (!*text)
    bad_input(sheet->error, "%s: the file is empty", sheet->file);
  else
    bad_input(sheet->error,
              "%s: a list of demands, or a matrix with switches' names along its top and its side needs a "
              "header row "
              "with source, target and volume, but the file starts with '%.*s'; --rename gives a column "
              "another title",
              sheet->file, quoted_length(text), text);
  record_unknown_header(sheet);
}

// A list whose volumes have a title that we do not know must not be taken for a matrix, for its first row.
static void read_demands(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  if (seek_header(sheet, is_list_header, reader)) {
    read_demand_list(reader);
    return;
  }
  size_t ends_line = seek_header(sheet, has_ends, NULL) ? sheet->rows.line : SIZE_MAX;
  bool is_matrix = seek_header(sheet, is_matrix_header, reader);
  if (is_matrix && (sheet->rows.line <= ends_line || !*sheet_cell(sheet, 0)))
    read_demand_matrix(reader);
  else if (seek_header(sheet, has_ends, NULL))
    read_demand_list(reader);
  else
    refuse_header(reader);
}

bool read_demand_sheet(const SheetText *text, NetworkInput *network, Periods *periods, Units *units,
                       Error *error) {
  DemandReader reader = {.sheet = sheet_of(text, network->intake, error),
                         .network = network,
                         .periods = periods,
                         .units = *units,
                         .unit_column = NO_COLUMN};
  read_demands(&reader);
  sheet_close(&reader.sheet);
  interner_release(&reader.anycasts);
  if (reader.left_out_count)
    intake_warn(&network->intake,
                "%s: %zu demand%s left out, with the switches that --without names; --down 'switch NAME' "
                "would keep them, and count them as lost",
                text->file, reader.left_out_count, reader.left_out_count == 1 ? " is" : "s are");
  *units = reader.units;
  return !error->message;
}

// In a workbook, a list of links may have a `bandwidth`, and its rows name switches as a matrix's header
// does.
static bool is_plainly_demands(Sheet *sheet, void *reader) {
  UnitName unit;
  bool has_volume = false;
  size_t names = 0;
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    has_volume |= title_matches(sheet_heading(sheet, column), "volume|demand|traffic|demand_value", &unit);
    names += *sheet_cell(sheet, column) &&
             name_kind(((DemandReader *)reader)->network, sheet_name(sheet, column)) != NAME_UNKNOWN;
  }
  return has_volume ? is_list_header(sheet, reader) : names > 2 && is_matrix_header(sheet, reader);
}

bool read_demand_file(const char *path, NetworkInput *network, Periods *periods, Units *units, Error *error) {
  DemandReader reader = {.network = network};
  SheetChoice choice = {
      .is_header = is_plainly_demands, .is_second_best = is_list_header, .context = &reader};
  SheetFile file;
  bool done = read_sheet_file(path, choice, network->intake, &file, error);
  if (done && !file.is_typed && looks_like_json((const char *)file.content.items))
    done = convert_json_demands(&file, &network->intake, error);
  SheetText text = text_of_sheet(&file);
  done = done && read_demand_sheet(&text, network, periods, units, error);
  sheet_file_release(&file);
  return done;
}
