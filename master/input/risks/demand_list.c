// A list of demands: a row for each, with its ends, its volume, and perhaps its period.
#include "master/input/risks/customer_columns.h"
#include "master/input/risks/demand_reader.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"

#include <string.h>

static const char VOLUME[] =
    "volume|demand|traffic|rate|bandwidth|bw|load|value|demand_value|amount|traffic volume|"
    "demand volume|throughput";
static const char UNIT[] = "volume_unit|unit|units|volume_units|uom";
static const char PERIOD[] = "period|time|timestamp|date|datetime|hour|day|week|month|quarter|year|interval|"
                             "time slot|time of day|time period|hour of day|weekday|day of week|epoch|ts";

typedef struct {
  DemandReader *reader;
  size_t volume, bidirectional;
  Handles times; // the columns that together name a period, such as `date` and `hour`
  Interner period_names;
  Bytes name;
  CustomerColumns customers;
} List;

// `source` beside `from` is the one meant, and "Source (node)" is a source.
static void prefer_titles(const Sheet *sheet, char *named[2]) {
  static const char *const TITLES[] = {"source|src|from|origin|ingress",
                                       "target|dst|to|destination|dest|egress"};
  for (int side = 0; side < 2; side++)
    for (size_t column = 0; column < sheet_width(sheet); column++) {
      const char *title = sheet_heading(sheet, column);
      UnitName unit;
      if (spelling_of(title, TITLES[side]) == 1 ||
          (!named[side] && title_matches(title, TITLES[side], &unit) && *unit.text)) {
        free(named[side]);
        named[side] = copy_string(title);
      }
    }
}

bool is_list_header(Sheet *sheet, void *context) {
  (void)context;
  UnitName unit;
  bool has_volume = false;
  for (size_t column = 0; column < sheet_width(sheet); column++)
    has_volume |= title_matches(sheet_heading(sheet, column), VOLUME, &unit);
  char *named[2] = {0};
  if (has_volume)
    prefer_titles(sheet, named);
  bool fits = has_volume && has_ends(sheet, named);
  free(named[0]);
  free(named[1]);
  return fits;
}

// Besides the usual titles, `traffic unit` goes with `traffic`.
static size_t find_unit_column(Sheet *sheet, size_t volume_column) {
  const char *title = sheet_title(sheet, volume_column);
  char *spellings = format_string("%s|%s_unit|%s_units", UNIT, title, title);
  size_t column = sheet_column(sheet, spellings, CELLS_TEXT);
  free(spellings);
  return column;
}

static bool find_columns(List *list) {
  Sheet *sheet = &list->reader->sheet;
  char *named[2] = {0};
  prefer_titles(sheet, named);
  bool has_both = adopt_ends(sheet, named);
  free(named[0]);
  free(named[1]);
  if (!has_both)
    return false;
  list->volume = sheet_column(sheet, VOLUME, CELLS_NUMBER);
  list->customers = find_customer_columns(sheet, list->reader->network);
  // A list of service levels needs no volumes, unless it is for `load` too.
  if (list->volume == NO_COLUMN && (!list->customers.has_levels || list->reader->network->needs_volumes))
    return sheet_refuse(sheet, "the header has a source and a target, but no volume; name its column as in "
                               "--rename 'Peak=volume (Gbit/s)'");
  if (list->volume != NO_COLUMN) {
    PUSH(sheet->needed, (uint32_t)list->volume);
    list->reader->unit_column = find_unit_column(sheet, list->volume);
  }
  list->bidirectional =
      sheet_column(sheet, "bidirectional|bidir|both ways|two-way|symmetric|duplex", CELLS_TEXT);
  UnitName unit;
  for (uint32_t column = 0; column < sheet->columns.count; column++)
    if (!sheet->columns.items[column].kind && title_matches(sheet_title(sheet, column), PERIOD, &unit)) {
      sheet_use_column(sheet, column, CELLS_TEXT, "period");
      PUSH(list->times, column);
    }
  return true;
}

// A row with no time among rows that have one could belong to none of the periods, or to all.
static bool find_period(List *list) {
  DemandReader *reader = list->reader;
  Sheet *sheet = &reader->sheet;
  list->name.count = 0;
  FOR_EACH (column, list->times) {
    const char *cell = sheet_name(sheet, *column);
    bytes_append(&list->name, " ", list->name.count && *cell);
    bytes_append(&list->name, cell, strlen(cell));
  }
  const char *name = (const char *)RESERVE(list->name, 1);
  uint32_t period = intern(&list->period_names, name, list->name.count);
  if (period == reader->periods->count)
    PUSH(*reader->periods,
         (Period){.name = list->name.count ? format_string("%.*s", (int)list->name.count, name) : NULL});
  reader->demands = &reader->periods->items[period].demands;
  if (!period || (list->name.count && reader->periods->items[0].name))
    return true;
  const char *title = sheet->columns.items[list->times.items[0]].original;
  return sheet_refuse(
      sheet, "some rows have a %s and some have none; fill it in, or if it is no period, give --ignore '%s'",
      title, title);
}

static bool read_end(DemandReader *reader, int side, SwitchIndex *end) {
  const char *name = sheet_name(&reader->sheet, reader->sheet.needed.items[side]);
  return *name ? (side ? find_demand_target : find_demand_end)(reader, name, end)
               : sheet_refuse(&reader->sheet, "the row has no %s", side ? "target" : "source");
}

static bool read_row(List *list) {
  DemandReader *reader = list->reader;
  SwitchIndex source = NO_SWITCH;
  SwitchIndex target = NO_SWITCH;
  if ((list->times.count || !reader->demands) && !find_period(list))
    return false;
  const char *both_ways = sheet_cell(&reader->sheet, list->bidirectional);
  bool is_both_ways = *both_ways && spelling_of(both_ways, SPELLINGS_OF_YES);
  if (*both_ways && !is_both_ways && !spelling_of(both_ways, SPELLINGS_OF_NO))
    return sheet_refuse(&reader->sheet, "%s: '%s' is neither yes nor no",
                        sheet_title(&reader->sheet, list->bidirectional), both_ways);
  reader->customer = list->customers.is_read ? &list->customers.row : NULL;
  return (!reader->customer || read_customer(&reader->sheet, &list->customers, reader->network)) &&
         read_end(reader, 0, &source) && read_end(reader, 1, &target) &&
         add_demand(reader, source, target, list->volume, is_both_ways);
}

static bool has_pair_in_two_periods(const Periods *periods) {
  Interner pairs = {0}; // each note is the first period
  bool found = false;
  for (uint32_t period = 0; period < periods->count && !found; period++)
    FOR_EACH (demand, periods->items[period].demands) {
      uint32_t *first = interned_note(
          &pairs, intern(&pairs, (SwitchIndex[]){demand->source, demand->target}, 2 * sizeof(SwitchIndex)));
      *first = *first == NO_HANDLE ? period : *first;
      found |= *first != period;
    }
  interner_release(&pairs);
  return found;
}

void read_demand_list(DemandReader *reader) {
  Sheet *sheet = &reader->sheet;
  List list = {.reader = reader};
  for (bool ok = find_columns(&list); ok && sheet_next(sheet);)
    ok = read_row(&list);
  sheet_account(sheet, "volume, period, sla or bidirectional");
  // The date on which each circuit was ordered would look like this.
  if (reader->periods->count > 2 && !sheet->error->message && !has_pair_in_two_periods(reader->periods)) {
    const char *title = sheet->columns.items[list.times.items[0]].original;
    intake_warn(
        &sheet->intake,
        "%s: '%s' divides the demands into %zu periods, but no pair is in two; if they flow together, give "
        "--ignore '%s'",
        sheet->file, title, reader->periods->count, title);
  }
  reader->customer = NULL;
  RELEASE(list.times);
  RELEASE(list.name);
  interner_release(&list.period_names);
}
