// A traffic matrix: switches' names along the top and down the side, in any order. Totals are skipped.
#include "master/input/network/network.h"
#include "master/input/risks/demand_reader.h"
#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"

#include <string.h>

typedef struct {
  DemandReader *reader;
  Handles tops;  // by column, up to the last that is a switch's: that switch, or NO_SWITCH
  Memo headings; // the ends that have a row, and those that have a column
  bool side_is_target;
  bool lacked_corner; // as R writes a matrix, and as one is typed with spaces
} Matrix;

static bool is_among(const char *text, const char *const *words) {
  while (*words && strcasecmp(text, *words) != 0)
    words++;
  return *words;
}

static bool is_known(const DemandReader *reader, const char *name) {
  return *name && (name_kind(reader->network, name) != NAME_UNKNOWN || names_prefix(reader->network, name));
}

static bool is_total(const DemandReader *reader, const char *name) {
  return spelling_of(name, "total|totals|total:|sum|grand total|all") && !is_known(reader, name);
}

// Most of its names are known. The others are mistakes, to be told as such.
bool is_matrix_header(Sheet *sheet, void *context) {
  DemandReader *reader = context;
  size_t known = 0;
  size_t filled = 0;
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    const char *name = sheet_name(sheet, column);
    filled += is_known(reader, name) || (column && *name && !is_total(reader, name));
    known += is_known(reader, name);
  }
  return 2 * known > filled && (known > 1 || !*sheet_cell(sheet, 0));
}

typedef struct {
  DemandReader *reader;
  Interner folded; // the switches' names; each note is the switch
} Spellings;

static bool refuse_other_case(Sheet *sheet, void *context) {
  Spellings *spellings = context;
  size_t count = 0;
  size_t odd_column = NO_COLUMN;
  uint32_t meant = NO_HANDLE;
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    char *name = fold_name(sheet_name(sheet, column));
    uint32_t found = interner_find(&spellings->folded, name, strlen(name));
    free(name);
    count += found != NO_HANDLE;
    if (found != NO_HANDLE && meant == NO_HANDLE && !is_known(spellings->reader, sheet_name(sheet, column)))
      meant = *interned_note(&spellings->folded, found), odd_column = column;
  }
  return meant != NO_HANDLE && 2 * count >= sheet_width(sheet) && count > 1 &&
         !sheet_refuse(sheet, "the matrix names '%s', but the switch is '%s'; letter case matters",
                       sheet_cell(sheet, odd_column), name_to_write(spellings->reader->network, meant));
}

bool refuse_matrix_in_other_case(DemandReader *reader) {
  Spellings spellings = {.reader = reader};
  const Topology *topology = reader->network->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    char *name = fold_name(name_to_write(reader->network, at));
    *interned_note(&spellings.folded, intern(&spellings.folded, name, strlen(name))) = at;
    free(name);
  }
  bool is_refused = seek_header(&reader->sheet, refuse_other_case, &spellings);
  interner_release(&spellings.folded);
  return is_refused;
}

// A corner such as `to\from` puts the targets down the side.
static bool has_targets_down_the_side(const char *corner) {
  static const char *const targets[] = {"to", "target", "destination", "dest", "dst", NULL};
  size_t length = strcspn(corner, " \\/|");
  char *word = format_string("%.*s", (int)length, corner);
  const char *rest = corner + length;
  bool is_target = is_among(word, targets) &&
                   (strcasestr(rest, "from") || strcasestr(rest, "source") || strcasestr(rest, "src"));
  free(word);
  return is_target;
}

// The corner may give the unit of all cells: `Gbit/s`, or `traffic (Gbit/s)`.
static UnitName unit_of_corner(const DemandReader *reader, const char *corner) {
  UnitName unit = unit_of_title(corner);
  if (!*unit.text)
    snprintf(unit.text, sizeof unit.text, "%s", corner);
  char *one = format_string("1 %s", unit.text);
  Quantity quantity;
  Error error = {0};
  bool is_rate = read_quantity(reader->network->rationals, one, DIMENSION_RATE, &quantity, &error) &&
                 quantity.dimension == DIMENSION_RATE;
  error_clear(&error);
  free(one);
  return is_rate ? unit : (UnitName){""};
}

static bool refuse_headless(Sheet *sheet) {
  return sheet_refuse(sheet,
                      "the file seems to have no header: a list of demands starts with source, target and "
                      "volume, and a matrix with a corner that is no switch");
}

static bool read_heading(Matrix *matrix, const char *name, bool is_top, SwitchIndex *end) {
  DemandReader *reader = matrix->reader;
  if (!*name)
    return sheet_refuse(&reader->sheet, "the row starts with no name");
  if (is_top && matrix->lacked_corner && !is_known(reader, name))
    return refuse_headless(&reader->sheet);
  if (!(is_top != matrix->side_is_target ? find_demand_target : find_demand_end)(reader, name, end))
    return false;
  if (*end == LEFT_OUT)
    return true;
  return memo_mark(&matrix->headings, is_top, *end) ||
         sheet_refuse(&reader->sheet, "the matrix has two %s for '%s'", is_top ? "columns" : "rows", name);
}

static void add_corner(Sheet *sheet) {
  VECTOR(char *) titles = {0};
  PUSH(titles, copy_string(""));
  for (size_t column = 0; column < sheet_width(sheet); column++)
    PUSH(titles, copy_string(sheet_cell(sheet, column)));
  assume_header(sheet, sheet->first_row, titles.items, titles.count);
  FOR_EACH (title, titles)
    free(*title);
  RELEASE(titles);
}

static bool read_top(Matrix *matrix) {
  DemandReader *reader = matrix->reader;
  Sheet *sheet = &reader->sheet;
  matrix->lacked_corner = is_known(reader, sheet_name(sheet, 0));
  const char *corner = matrix->lacked_corner ? "" : sheet_cell(sheet, 0);
  matrix->side_is_target = has_targets_down_the_side(corner);
  UnitName unit = unit_of_corner(reader, corner);
  if (matrix->lacked_corner)
    add_corner(sheet);
  sheet_use_column(sheet, 0, CELLS_TEXT, matrix->side_is_target ? "target" : "source");
  for (size_t cell = !matrix->lacked_corner; cell < sheet_width(sheet); cell++) {
    const char *name = sheet_name(sheet, cell);
    size_t column = cell + matrix->lacked_corner;
    if (!*name || is_total(reader, name))
      continue;
    while (matrix->tops.count <= column)
      PUSH(matrix->tops, NO_SWITCH);
    if (!read_heading(matrix, name, true, &LAST(matrix->tops)))
      return false;
    sheet_use_column(sheet, column, CELLS_NUMBER, "volume");
    sheet->columns.items[column].unit = unit;
  }
  return true;
}

static bool read_cell(Matrix *matrix, SwitchIndex side, size_t column) {
  static const char *const blanks[] = {"", "-", "--", "\u2013", "\u2014", NULL};
  static const char *const diagonal_marks[] = {"x", "n/a", "na", "nan", "*", NULL};
  Sheet *sheet = &matrix->reader->sheet;
  const char *cell = sheet_cell(sheet, column);
  SwitchIndex top = column < matrix->tops.count ? matrix->tops.items[column] : NO_SWITCH;
  if (is_among(cell, blanks) || (top == side && is_among(cell, diagonal_marks)))
    return true;
  if (top == NO_SWITCH)
    return *sheet_title(sheet, column) ||
           sheet_refuse(sheet, "'%s' stands in column %zu, which has no name above it", cell, column + 1);
  return matrix->side_is_target ? add_demand(matrix->reader, top, side, column, false)
                                : add_demand(matrix->reader, side, top, column, false);
}

static bool read_row(Matrix *matrix) {
  Sheet *sheet = &matrix->reader->sheet;
  size_t width = sheet_width(sheet);
  if (matrix->lacked_corner && width < matrix->tops.count)
    return refuse_headless(sheet);
  SwitchIndex side = NO_SWITCH;
  if (!read_heading(matrix, sheet_name(sheet, 0), false, &side))
    return false;
  // A row may stop at the diagonal. Otherwise nothing says which of its cells is missing.
  if (width < matrix->tops.count && matrix->tops.items[width] != side)
    return sheet_refuse(sheet, "the row has %zu cells, and the header %zu; write 0 where there is no traffic",
                        width, matrix->tops.count);
  for (size_t column = 1; column < width; column++)
    if (!read_cell(matrix, side, column))
      return false;
  return true;
}

void read_demand_matrix(DemandReader *reader) {
  Matrix matrix = {.reader = reader};
  adopt_header(&reader->sheet);
  PUSH(*reader->periods, (Period){0});
  reader->demands = &LAST(*reader->periods).demands;
  for (bool ok = read_top(&matrix); ok && sheet_next(&reader->sheet);)
    ok = is_total(reader, sheet_name(&reader->sheet, 0)) || read_row(&matrix);
  for (size_t column = 0; column < matrix.tops.count; column++)
    if (reader->sheet.columns.items[column].kind)
      record_column(&reader->sheet.intake, reader->sheet.file, sheet_column_entry(&reader->sheet, column));
  RELEASE(matrix.tops);
  memo_release(&matrix.headings);
}
