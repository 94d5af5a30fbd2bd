// Aligned columns of text, and numbers and packets as people read them.
#pragma once

#include "master/report/document.h"

// Set the number of columns, and zero the rest. Cells fill the rows in order.
typedef struct {
  size_t column_count;
  const char *indent; // may be NULL
  VECTOR(char *) cells;
  VECTOR(const char *) footnotes;
} Table;

void table_add(Table *table, const char *text);
// Takes a string that was allocated.
void table_take(Table *table, char *text);

// A fraction too long for a cell is shown as a decimal, and in full below the table.
void table_add_number(Table *table, const Json *number);

// Writes the table, and releases it.
void table_finish(Table *table, FILE *out);

// A user's text, with anything that could steer a terminal replaced.
void write_printable(const char *text, FILE *out);

// The caller frees these. A number is its fraction if it has a short one, and is never rounded to 0 or 1.
char *number_text(const Json *number);
char *packet_text(const Json *packet);

// Says so if the result is about a network in which no link can fail, which is seldom what was meant.
void write_note_on_failures(const Json *result, FILE *out);

static inline const char *plural(uint64_t count, const char *ending) { return count == 1 ? "" : ending; }
