// The two columns that name the ends, in a list of links or of demands.
#pragma once

#include "master/input/sheets/sheet.h"

// The best column for an end, and another that is as good, or NO_COLUMN.
typedef struct {
  size_t column, rival;
  unsigned rank; // 0 if there is none
} EndColumn;

// In all of these, `named` is the two titles that --ends gives, or NULL for those that we know. Either may be
// NULL too.
unsigned rank_end_title(const char *title, char *const *named, int side);

// Among the cells of the current row. Side 0 is the source.
EndColumn find_end(const Sheet *sheet, char *const *named, int side);

// A HeaderTest.
bool has_ends(Sheet *sheet, void *named);

// Makes the current row the header, with its source and its target as the columns that are `needed`.
bool adopt_ends(Sheet *sheet, char *const *named);
