// A sheet's cells as names and as numbers.
#include "master/input/sheets/sheet.h"

#include "master/input/sheets/entities.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

// A copy to rewrite, which lasts until the column's next one.
static char **copy_cell(Sheet *sheet, size_t column, const char *cell) {
  char **copy = column < sheet->columns.count ? &sheet->columns.items[column].rewritten : &sheet->spare;
  free(*copy);
  *copy = copy_string(cell);
  return copy;
}

static bool has_entity(const char *name) {
  if (!strchr(name, '&'))
    return false;
  char *decoded = copy_string(name);
  decode_entities(decoded);
  bool differs = strcmp(decoded, name) != 0;
  free(decoded);
  return differs;
}

// A guarded name is taken as it stands, so the guard also protects text that looks like an entity.
bool needs_formula_guard(const char *name) {
  const char *visible = name + strspn(name, "' \n");
  return (*visible && strchr("=+-@\t\r", *visible)) || has_entity(name);
}

const char *sheet_name(Sheet *sheet, size_t column) {
  const char *cell = sheet_cell(sheet, column);
  if (sheet->rows.is_plain || sheet->lines.count) // the second is JSON, whose names are as they stand
    return cell;
  if (*cell == '\'' && needs_formula_guard(cell + 1))
    return cell + 1;
  if (is_ascii(cell) && !strchr(cell, '&'))
    return cell;
  char **name = copy_cell(sheet, column, cell);
  decode_entities(*name);
  tidy_name(name);
  return *name;
}

// A spreadsheet formats bare numbers, but "1.2 km" was typed as text, and shows nothing about them.
static bool is_typed(const char *cell) { return *cell && isalpha((unsigned char)cell[strlen(cell) - 1]); }

// With no sign to the contrary, a point is a decimal point, except where semicolons hint at decimal commas.
static void survey_decimal_marks(Sheet *sheet) {
  RowScanner rows = {.next = sheet->first_row, .separator = sheet->rows.separator};
  bool has_comma = false;
  while (next_row(&rows) == ROW_READ)
    FOR_EACH (column, sheet->numeric) {
      const char *cell = cell_at(&rows, *column);
      for (size_t typed = is_typed(cell); typed < LENGTH(sheet->marks); typed++)
        note_decimal_mark(&sheet->marks[typed], cell,
                          sheet->columns.items[*column].kind == CELLS_PROBABILITY);
      has_comma |= strchr(cell, ',') != NULL;
    }
  for (size_t typed = 0; typed < LENGTH(sheet->marks); typed++)
    sheet->marks[typed].point |= !has_comma && rows.separator != ';';
  sheet->has_marks = true;
  row_scanner_release(&rows);
}

const char *sheet_numeral(Sheet *sheet, size_t column) {
  const char *cell = sheet_cell(sheet, column);
  bool is_probability =
      column < sheet->columns.count && sheet->columns.items[column].kind == CELLS_PROBABILITY;
  if (is_standard_number(cell, is_probability || sheet->is_typed))
    return cell;
  char *numeral = *copy_cell(sheet, column, cell);
  if (sheet->is_typed && !strchr(cell, ',') &&
      standardize_number(numeral, (DecimalMarks){.point = true}, is_probability))
    return numeral;
  if (standardize_number(numeral, sheet->marks[is_typed(cell)], is_probability))
    return numeral;
  if (!sheet->has_marks && !sheet->is_typed)
    survey_decimal_marks(sheet);
  if (standardize_number(numeral, sheet->marks[is_typed(cell)], is_probability))
    return numeral;
  sheet_refuse(sheet,
               "in '%s', the mark may be a decimal one or stand between thousands; write the number without "
               "it, or with one more decimal",
               cell);
  return NULL;
}

bool sheet_quantity(Sheet *sheet, size_t column, Dimension wanted, Rationals *table, Quantity *quantity) {
  *quantity = (Quantity){NO_RATIONAL, DIMENSION_NONE};
  const char *text = sheet_numeral(sheet, column);
  if (!text || !*text)
    return text != NULL;
  const char *unit = column < sheet->columns.count ? sheet->columns.items[column].unit.text : "";
  return read_titled_quantity(table, text, unit, wanted, quantity, sheet->error) ||
         sheet_locate_cell(sheet, column);
}

bool sheet_number(Sheet *sheet, size_t column, Rationals *table, Rational *number) {
  Quantity quantity;
  bool done = sheet_quantity(sheet, column, DIMENSION_NONE, table, &quantity);
  *number = quantity.value;
  if (!done || !quantity.dimension)
    return done;
  bad_input(sheet->error, "'%s' should have no unit", sheet_cell(sheet, column));
  return sheet_locate_cell(sheet, column);
}
