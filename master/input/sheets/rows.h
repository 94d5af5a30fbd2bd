// The rows of a delimited table, one at a time.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

enum { MOST_COLUMNS = 16384 };

// As a separator: a run of blanks that is more than one space, so that a cell may hold single spaces.
#define WIDE_GAP '\v'

typedef enum { ROW_READ, ROW_NONE_LEFT, ROW_BAD_QUOTES, ROW_TOO_WIDE } RowOutcome;

typedef struct {
  const char *text;
  size_t line;
} RowPlace;

// Set the first two members, and zero the rest.
typedef struct {
  RowPlace next;
  char separator; // a space stands for any run of spaces and tabs

  const char *start; // where the row stands in the text
  size_t line;
  Handles cells; // offsets into `text`
  Bytes text;
  bool is_plain; // the cells are ASCII, with no space, quote, `&` or control character
} RowScanner;

RowOutcome next_row(RowScanner *rows);
void row_scanner_release(RowScanner *rows);

// With its spaces tidied. A cell beyond the row's end is empty.
static inline const char *cell_at(const RowScanner *rows, size_t column) {
  return column < rows->cells.count ? (const char *)rows->text.items + rows->cells.items[column] : "";
}
