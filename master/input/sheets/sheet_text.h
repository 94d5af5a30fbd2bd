// The text of a table. A workbook's sheet and a JSON list are brought into this form too, so that one set of
// readers serves all.
#pragma once

#include "common/base/index_lists.h"

typedef struct {
  const char *file; // for messages
  const char *text; // as decode_text() leaves it
  bool is_typed;    // TYPED_SEPARATOR parts its cells, and a point in a number is a decimal point
  IndexList lines;  // by line of the text, from 0: the file's line; empty if they are the same
} SheetText;

#define TYPED_SEPARATOR '|'

// In typed text, stands for a formula whose value the workbook does not store.
#define UNCALCULATED "#UNCALCULATED!"

// Owns such a text. Zeroed, it has none.
typedef struct {
  char *file;
  Bytes content; // a NUL follows, outside the count
  bool is_typed;
  Handles lines;
} SheetFile;

static inline SheetText text_of_sheet(const SheetFile *sheet) {
  return (SheetText){sheet->file, (const char *)sheet->content.items, sheet->is_typed,
                     view_list(sheet->lines)};
}

void sheet_file_release(SheetFile *sheet);

// Adds a cell to typed text, in quotes if it needs them. The caller adds separators and line breaks.
void append_typed_cell(Bytes *content, const char *cell, size_t length);

// Puts the NUL after the content.
void end_sheet_file(SheetFile *sheet);
