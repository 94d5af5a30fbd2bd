// From a path to the text of a table, whether the file is text or a workbook.
#pragma once

#include "master/input/sheets/header.h"

// `book.xlsx:Cables` is the file `book.xlsx` and its sheet `Cables`. Gives the length of the file's part.
size_t file_length_in(const char *path);

// Which of a workbook's sheets is meant, where the path names none: the first that has such a header.
typedef struct {
  HeaderTest *is_header;
  HeaderTest *is_second_best; // may be NULL; it chooses if no sheet has that header
  void *context;
} SheetChoice;

// Reads the bytes of the file that the path names. `pipes` is an intake's, and may be NULL.
bool read_file_of(const char *path, Interner *pipes, Bytes *content, Error *error);

// Decodes the content, or takes a sheet from it if it is a workbook. It takes the content over. Release
// `sheet` whatever this returns.
bool sheet_file_from(const char *path, Bytes *content, SheetChoice choice, Intake intake, SheetFile *sheet,
                     Error *error);

// Both steps.
bool read_sheet_file(const char *path, SheetChoice choice, Intake intake, SheetFile *sheet, Error *error);
