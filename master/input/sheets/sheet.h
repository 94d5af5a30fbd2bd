// Tables as spreadsheets and scripts save them: in any encoding, with any separator, under a title, with
// comments, totals and decimal commas. A row that could mean two things is refused.
//
//   Sheet sheet = sheet_of(&text, intake, error);
//   if (sheet_open(&sheet, &(SheetLayout){"a list of groups", {"group|srlg"}})) {
//     size_t group = sheet_column(&sheet, "group|srlg", CELLS_TEXT);
//     while (sheet_next(&sheet))
//       use(sheet_name(&sheet, group));
//     sheet_account(&sheet, "group or fail");
//   }
//   sheet_close(&sheet);
//   return !error->message;
#pragma once

#include "master/input/sheets/quantity.h"
#include "master/input/sheets/sheet_state.h"

#define NO_COLUMN SIZE_MAX

// The spellings of a column are separated by bars, and the first is the one for messages: "next_hop|via".
// Letter case, spaces, `_`, `-` and a unit, as in "Volume (Gbit/s)", make no difference.
typedef struct {
  const char *what;      // for messages: "a next-hop table"
  const char *needed[3]; // the first row that has all these columns is the header
} SheetLayout;

// The text must outlive the sheet. Close the sheet whatever comes of it.
Sheet sheet_of(const SheetText *text, Intake intake, Error *error);

// Reads up to the header, which is then the current row.
bool sheet_open(Sheet *sheet, const SheetLayout *layout);
void sheet_close(Sheet *sheet);

// Finds a column and puts it to use. NO_COLUMN if there is none. Two such columns are an error, which
// sheet_next() then reports.
size_t sheet_column(Sheet *sheet, const char *spellings, CellKind kind);

// Puts a column to use by its position, from 0. `meaning` outlives the sheet, and may be NULL.
void sheet_use_column(Sheet *sheet, size_t column, CellKind kind, const char *meaning);

// The header's cell as --rename leaves it, or "".
const char *sheet_title(const Sheet *sheet, size_t column);

// Goes to the next row that has something in a column in use, and that --where keeps. Returns false at the
// end of the table, and on an error.
bool sheet_next(Sheet *sheet);

// After the last row: accounts for the columns, and warns of those that are unread. `known` lists titles that
// such a sheet may have.
void sheet_account(Sheet *sheet, const char *known);
ColumnEntry sheet_column_entry(const Sheet *sheet, size_t column);

static inline size_t sheet_line(const Sheet *sheet) {
  size_t line = sheet->rows.line;
  return line - 1 < sheet->lines.count ? sheet->lines.items[line - 1] : line;
}

static inline size_t sheet_width(const Sheet *sheet) { return sheet->rows.cells.count; }

// With its spaces tidied, and valid until the next row. It is "" for NO_COLUMN, and beyond the row's end.
static inline const char *sheet_cell(const Sheet *sheet, size_t column) {
  return cell_at(&sheet->rows, column);
}

// The cell as a name: entities are decoded, accents composed, and the `'` that guards a formula is dropped.
const char *sheet_name(Sheet *sheet, size_t column);

// Whether a name must be written with a `'` before it, to stay text in a spreadsheet and to read back.
bool needs_formula_guard(const char *name);

// These give NO_RATIONAL for an empty cell. A unit or a `%` in the column's title applies to bare numbers.
bool sheet_number(Sheet *sheet, size_t column, Rationals *table, Rational *number);
bool sheet_quantity(Sheet *sheet, size_t column, Dimension wanted, Rationals *table, Quantity *quantity);

// The cell with a decimal point and no marks between thousands. NULL on error.
const char *sheet_numeral(Sheet *sheet, size_t column);

// Both put "file:line: " before the message, and return false. The second is for an error already set.
bool sheet_refuse(Sheet *sheet, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool sheet_locate(Sheet *sheet);

// The same, with the column's title too.
bool sheet_locate_cell(Sheet *sheet, size_t column);

// Says that two columns mean the same. Returns false.
bool sheet_refuse_twins(Sheet *sheet, size_t first, size_t second);
