// Tables as spreadsheets and scripts save them: in any encoding, with any separator, under a title, with
// comments, totals and decimal commas. A row that could mean two things is refused.
//
//   Sheet sheet;
//   if (sheet_open(&sheet, path, &(SheetLayout){"a list of groups", {"group|srlg"}}, error)) {
//     size_t group = sheet_column(&sheet, "group|srlg", CELLS_TEXT);
//     while (sheet_next(&sheet))
//       use(sheet_name(&sheet, group));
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
  // May be NULL. If no row has them, the first row that passes this is the header, as in a matrix. It looks
  // at the row with sheet_width() and sheet_name().
  bool (*is_other_header)(Sheet *sheet, void *context);
  void *context;
} SheetLayout;

// Reads up to the header, which is then the current row. Close the sheet whatever this returns.
bool sheet_open(Sheet *sheet, const char *path, const SheetLayout *layout, Error *error);

// The same for text that decode_text() has prepared, which must outlive the sheet.
bool sheet_open_text(Sheet *sheet, const char *file, const char *text, const SheetLayout *layout,
                     Error *error);
void sheet_close(Sheet *sheet);

// Finds a column and puts it to use. NO_COLUMN if there is none. Two such columns are an error, which
// sheet_next() then reports.
size_t sheet_column(Sheet *sheet, const char *spellings, CellKind kind);

// Puts a column to use by its position, from 0.
void sheet_use_column(Sheet *sheet, size_t column, CellKind kind);

// The header's cell, or "".
const char *sheet_title(const Sheet *sheet, size_t column);

// The title of the first column that is not in use, for a warning, or NULL.
const char *sheet_unused_title(const Sheet *sheet);

// Goes to the next row that has something in a column in use. Returns false at the end, and on an error.
bool sheet_next(Sheet *sheet);

static inline size_t sheet_line(const Sheet *sheet) { return sheet->rows.line; }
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
