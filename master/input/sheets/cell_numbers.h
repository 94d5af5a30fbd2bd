// Numbers as spreadsheets save them, with decimal commas and marks between thousands. `1,234` alone can be
// read in two ways, so the table's other numbers decide.
#pragma once

#include <stdbool.h>

// Which marks a table's numbers show to be decimal marks. Zeroed, it has seen neither.
typedef struct {
  bool point, comma;
} DecimalMarks;

// A probability has no thousands, so its mark is a decimal one.
void note_decimal_mark(DecimalMarks *marks, const char *cell, bool is_probability);

// Rewrites the cell in place with a decimal point and no other mark. What is no number stays as it is.
// Returns false where both readings remain possible.
bool standardize_number(char *cell, DecimalMarks marks, bool is_probability);

// A quick test that passes most cells that need no rewriting.
bool is_standard_number(const char *cell, bool is_probability);
