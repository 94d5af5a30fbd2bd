#include "master/input/sheets/failure_columns.h"

static bool find_figure(Sheet *sheet, Figure figure, const char *fail_from, size_t *found) {
  *found = NO_COLUMN;
  for (size_t column = 0; column < sheet->columns.count; column++) {
    UnitName unit;
    if (!gives_figure(sheet_title(sheet, column), figure, fail_from, &unit))
      continue;
    if (*found != NO_COLUMN)
      return sheet_refuse_twins(sheet, *found, column);
    if (figure == FIGURE_NAMED && !check_named_figure(sheet_title(sheet, column), sheet->error))
      return sheet_locate(sheet);
    *found = column;
    sheet_use_column(sheet, column, figure < FIGURE_MTBF ? CELLS_PROBABILITY : CELLS_NUMBER,
                     figure_name(figure_as_read(sheet_title(sheet, column), figure)));
    sheet->columns.items[column].unit = unit;
  }
  return true;
}

// A plain `Unit` is that of the column before it.
static size_t find_units(Sheet *sheet, size_t numbers) {
  for (size_t column = 0; numbers != NO_COLUMN && column < sheet->columns.count; column++) {
    const char *title = sheet_title(sheet, column);
    if (is_unit_title_of(title, sheet_title(sheet, numbers)) ||
        (column == numbers + 1 && spelling_of(title, UNIT_TITLES))) {
      sheet_use_column(sheet, column, CELLS_TEXT, "unit");
      return column;
    }
  }
  return NO_COLUMN;
}

// A column that is in use for something else, as "Path length" may be, is none.
static bool is_distance(const Sheet *sheet, size_t column) {
  return !sheet->columns.items[column].kind && is_distance_title(sheet_title(sheet, column));
}

static size_t find_distance(Sheet *sheet) {
  for (size_t column = 0; column < sheet->columns.count; column++)
    if (is_distance(sheet, column)) {
      sheet_use_column(sheet, column, CELLS_NUMBER, "distance");
      sheet->columns.items[column].unit = unit_of_lengths(sheet_title(sheet, column));
      return column;
    }
  return NO_COLUMN;
}

bool has_failure_column(const Sheet *sheet, const char *fail_from, const Lifetime *defaults) {
  for (size_t column = 0; column < sheet->columns.count; column++) {
    if (defaults->rate.value != NO_RATIONAL && is_distance(sheet, column))
      return true;
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
      if (gives_figure(sheet_title(sheet, column), figure, fail_from, &(UnitName){0}))
        return true;
  }
  return false;
}

bool find_failure_columns(Sheet *sheet, const char *fail_from, const Lifetime *defaults,
                          FailureColumns *columns) {
  size_t *found = columns->columns;
  bool has_probability = false;
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
    if (!find_figure(sheet, figure, fail_from, &found[figure]))
      return false;
    columns->units[figure] = figure >= FIGURE_MTBF ? find_units(sheet, found[figure]) : NO_COLUMN;
    has_probability |= figure < FIGURE_MTBF && found[figure] != NO_COLUMN;
  }
  bool has_rate = found[FIGURE_RATE] != NO_COLUMN;
  columns->defaults = defaults;
  columns->distance = has_rate || defaults->rate.value != NO_RATIONAL ? find_distance(sheet) : NO_COLUMN;
  bool has_lifetime = has_rate || found[FIGURE_MTBF] != NO_COLUMN || columns->distance != NO_COLUMN;
  bool has_repair = found[FIGURE_MTTR] != NO_COLUMN || defaults->mttr.value != NO_RATIONAL;
  if (!has_probability && has_lifetime && !has_repair)
    return sheet_refuse(sheet, "no column gives a repair time: head one mttr, or give --mttr");
  return has_probability || has_lifetime ||
         sheet_refuse(sheet, "no column gives a probability of failure: head one fail, unavailability or "
                             "availability, or two mtbf and mttr, or name one with --fail-from");
}

static bool read_cell(Sheet *sheet, const FailureColumns *columns, Figure figure, Rationals *table,
                      Quantity *value) {
  size_t column = columns->columns[figure];
  UnitName unit = sheet->columns.items[column].unit;
  if (*sheet_cell(sheet, columns->units[figure]))
    snprintf(unit.text, sizeof unit.text, "%s", sheet_cell(sheet, columns->units[figure]));
  const char *text = sheet_numeral(sheet, column);
  return text && (read_figure(table, figure, sheet_title(sheet, column), &unit, text, value, sheet->error) ||
                  sheet_locate_cell(sheet, column));
}

bool sheet_failure(Sheet *sheet, const FailureColumns *columns, Rationals *table, Rational *fail) {
  const size_t *at = columns->columns;
  *fail = NO_RATIONAL;
  for (Figure figure = 0; figure < FIGURE_MTBF; figure++)
    if (*sheet_cell(sheet, at[figure])) {
      Quantity value = {NO_RATIONAL, DIMENSION_NONE};
      bool done = read_cell(sheet, columns, figure, table, &value);
      *fail = value.value;
      return done;
    }
  Lifetime own = NO_LIFETIME;
  Quantity *parts[] = {&own.mtbf, &own.rate, &own.mttr};
  for (Figure figure = FIGURE_MTBF; figure <= FIGURE_MTTR; figure++)
    if (*sheet_cell(sheet, at[figure]) &&
        !read_cell(sheet, columns, figure, table, parts[figure - FIGURE_MTBF]))
      return false;
  Quantity distance;
  if (!sheet_quantity(sheet, columns->distance, DIMENSION_DISTANCE, table, &distance))
    return false;
  own.metres = distance.dimension ? distance.value : NO_RATIONAL;
  return fail_from_lifetime(table, own, columns->defaults, fail, sheet->error) || sheet_locate(sheet);
}
