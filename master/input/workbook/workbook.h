// An .xlsx workbook (ECMA-376, part 1): its sheets, and what their cells refer to.
#pragma once

#include "common/base/arena.h"
#include "master/input/sheets/sheet_text.h"
#include "master/input/workbook/package.h"

typedef struct {
  const char *name, *part;
  bool is_hidden;
} Worksheet;

typedef struct {
  const char *file;
  Error *error;
  Package *package;
  VECTOR(Worksheet) sheets; // in the order of their tabs
  Arena names;
  Bytes strings; // that cells share, end to end
  Handles string_ends;
  Bytes styles; // a Shown for each
  bool counts_from_1904;
} Workbook;

bool is_zip_archive(const Bytes *content);

// The bytes must outlive the workbook. Close it whatever this returns.
bool workbook_open(Workbook *book, const char *file, const Bytes *archive, Error *error);
void workbook_close(Workbook *book);

// Adds a piece of a string, in which `_x000D_` stands for a control character.
void append_escaped_text(Bytes *out, const char *text, size_t length);

enum { MOST_WORKSHEET_ROWS = 1 << 24 };

// Writes the rows up to `last_row` as typed text, each on the line with its number. A cell that is merged
// with those below it is repeated in them.
bool read_worksheet(Workbook *book, const Worksheet *sheet, size_t last_row, SheetFile *text,
                    size_t *hidden_rows);
