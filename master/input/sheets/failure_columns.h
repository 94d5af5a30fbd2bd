// The failure probability that a row of a sheet gives, in the ways that a link's is given.
#pragma once

#include "master/input/sheets/figures.h"
#include "master/input/sheets/sheet.h"

typedef struct {
  size_t columns[FIGURE_COUNT], units[FIGURE_COUNT];
  size_t distance;
  const Lifetime *defaults;
} FailureColumns;

// For a sheet that may do without: whether some column bears on failures.
bool has_failure_column(const Sheet *sheet, const char *fail_from, const Lifetime *defaults);

// Puts the columns to use. `fail_from` is the flag's text, or NULL. It is an error if no row could give a
// probability.
bool find_failure_columns(Sheet *sheet, const char *fail_from, const Lifetime *defaults,
                          FailureColumns *columns);

// NO_RATIONAL if the row gives none.
bool sheet_failure(Sheet *sheet, const FailureColumns *columns, Rationals *table, Rational *fail);
