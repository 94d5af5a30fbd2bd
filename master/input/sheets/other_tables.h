// A sheet may hold several tables. The first that has the needed columns is read, and the others get a
// warning:
//
//   source,target         <- the table
//   Bern,Basel
//
//   DEMANDS               <- a caption, and then another table
//   source,dest,traffic
#pragma once

#include "master/input/sheets/sheet.h"

// Whether the current row is the caption or the header of another table. If so, it gives the warning.
// `is_full` says whether the row fills the needed columns.
bool starts_another_table(Sheet *sheet, bool is_full);

// Warns if the rows above the header look like data, and not like a title.
void warn_of_table_above(Sheet *sheet);

// How the names that a row has in two columns stand there in other rows.
typedef enum { RECURS_NEVER, RECURS_AS_SAME_ROW, RECURS_IN_ANOTHER_ROW } Recurrence;

// Looks at the rows from `start`, and before the line `end`.
Recurrence recurrence_of(const RowScanner *row, const size_t columns[2], RowPlace start, size_t end);
