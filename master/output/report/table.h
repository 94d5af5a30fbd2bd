// Aligned columns of text, for people.
#pragma once

#include "master/output/report/number_text.h"
#include "master/output/report/text.h"

// Set the number of columns, and zero the rest. Cells fill the rows in order.
typedef struct {
  size_t column_count;
  const char *indent; // may be NULL
  Bytes cells;        // each with its NUL
  VECTOR(char *) footnotes;
} Table;

Table table_headed(const char *const *headings, size_t count);

typedef struct {
  const char *heading;
  bool is_shown;
} OptionalColumn;

Table table_of_columns(const OptionalColumn *columns, size_t count);

void table_add(Table *table, const char *text);
void table_add_format(Table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));
void table_add_count(Table *table, uint64_t count);

// A fraction too long for a cell is shown as a decimal, and in full below the table.
void table_add_number(Table *table, Number number);

// Writes the table, and releases it.
void table_finish(Table *table, FILE *out);
