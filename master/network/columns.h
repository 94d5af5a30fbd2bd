// The header row of a link list: where it stands, what separates its cells, and what each column holds.
#pragma once

#include "master/network/draft.h"
#include "master/sheets/rows.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
  size_t ends[2];                     // the source's and the target's
  size_t attributes[ATTRIBUTE_COUNT]; // NO_COLUMN where there is none
  size_t count, named;                // all cells, and those up to the last that has a name
  bool fail_is_percentage;
} Columns;

bool is_title_row(const Rows *rows);

// Leaves `rows` at the header, with the separator set.
bool find_header(Draft *draft, const char *text, Rows *rows, Columns *columns);
