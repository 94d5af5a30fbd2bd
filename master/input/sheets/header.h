// The steps of opening a sheet, for a reader whose header is not a fixed set of titles.
#pragma once

#include "master/input/sheets/sheet.h"

// Looks at the sheet's current row.
typedef bool HeaderTest(Sheet *sheet, void *context);

// Tries each of the first rows under each separator. On success the row that passed is the current one.
bool seek_header(Sheet *sheet, HeaderTest *is_header, void *context);

// The same, only to choose among the sheets of a workbook.
bool has_header(const SheetText *text, ColumnRules *rules, HeaderTest *is_header, void *context);

// A HeaderTest whose context is a SheetLayout.
bool has_needed_columns(Sheet *sheet, void *context);

// For a refusal: whether a row further down passes. If so, it sets an error that says where.
bool refuse_low_header(Sheet *sheet, HeaderTest *is_header, void *context);

// The current row's cell as a title: as --rename leaves it, and "" if --ignore names it.
const char *sheet_heading(const Sheet *sheet, size_t column);

// For the ledger, where no header was found: the columns of what seems to be the first row.
void record_unknown_header(Sheet *sheet);

// Makes the current row the header.
void adopt_header(Sheet *sheet);

// For a file with no header of its own. The rows start at `first_row`.
void assume_header(Sheet *sheet, RowPlace first_row, char *const *titles, size_t count);

// A header that tabs or spaces separate may stand above rows that are lined up with runs of them. If so, this
// reads the header again with such runs as the separator, and returns true. It looks at `needed`.
bool retry_with_blanks(Sheet *sheet);

// Whether a line is blank, a comment or Excel's `sep=;`, whatever its cells would be.
bool is_remark(const char *line);

// Skips such lines. Returns false at the end, and at a row that cannot be read.
bool next_data_row(RowScanner *rows);
