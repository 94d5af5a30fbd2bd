// What a sheet holds while it is read. Its users need only sheet.h.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "master/input/sheets/cell_numbers.h"
#include "master/input/sheets/intake.h"
#include "master/input/sheets/rows.h"
#include "master/input/sheets/sheet_text.h"

typedef enum { CELLS_UNUSED, CELLS_TEXT, CELLS_NUMBER, CELLS_PROBABILITY } CellKind;

typedef struct {
  const char *original; // as the file has it, or "column 4" if it has none
  const char *title;    // after --rename; "" if it has none, or is ignored
  const char *meaning;  // what it is read as; may be NULL
  const char *sample;   // its first cell that is not empty, or NULL
  bool is_ignored, is_filtered;
  bool is_index; // it has no title and stands before all that have, as the row numbers of a data frame do
  UnitName unit; // the title's
  CellKind kind;
  char *rewritten; // the current cell as a name or a numeral, where that differs from the cell
} SheetColumn;

typedef struct {
  size_t column;
  const ColumnRule *rule;
} RowFilter;

typedef struct {
  const char *file;
  bool is_typed;
  IndexList lines;
  Intake intake;
  const char *row_noun; // what a row is, for messages; may be NULL
  bool takes_columns_flag;
  Error *error;
  const char *text;
  RowScanner rows;
  RowPlace first_row; // the one after the header
  Arena titles;
  VECTOR(SheetColumn) columns;
  size_t titled_count; // of the columns up to the last that has a title
  Handles needed;      // the columns that every row should fill
  Handles numeric;
  bool is_headless;        // the titles are not the file's, so rows may be wider
  size_t first_wider_line; // of such a row, or 0
  bool has_marks;          // `marks` has been worked out
  DecimalMarks marks[2];   // of bare numbers, and of those with a unit
  VECTOR(RowFilter) filters;
  size_t unsampled_count; // of the columns
  size_t header_line;     // 0 if the file has no header
  size_t row_count, filtered_count, note_count;
  size_t suspect_count;     // of the rows below a gap, which might start another table
  bool follows_gap;         // the current row has a blank one or a comment above it
  bool has_titles_as_names; // so a row of titles may be data
  char *spare;              // stands in for `rewritten` beyond the last column
} Sheet;
