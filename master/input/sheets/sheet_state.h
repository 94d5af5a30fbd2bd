// What a sheet holds while it is read. Its users need only sheet.h.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "master/input/sheets/cell_numbers.h"
#include "master/input/sheets/rows.h"
#include "master/input/sheets/titles.h"

typedef enum { CELLS_UNUSED, CELLS_TEXT, CELLS_NUMBER, CELLS_PROBABILITY } CellKind;

typedef struct {
  const char *title;
  UnitName unit; // the title's
  CellKind kind;
  char *rewritten; // the current cell as a name or a numeral, where that differs from the cell
} SheetColumn;

typedef struct {
  const char *file;
  const char *row_noun; // what a row is, for messages; may be NULL
  bool takes_columns_flag;
  Error *error;
  Bytes content; // empty where the text is the caller's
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
  char *spare;             // stands in for `rewritten` beyond the last column
} Sheet;
