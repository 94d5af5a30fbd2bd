#include "master/output/report/table.h"

#include "common/base/numeral.h"

#include <string.h>

Table table_headed(const char *const *headings, size_t count) {
  Table table = {.column_count = count};
  for (size_t i = 0; i < count; i++)
    table_add(&table, headings[i]);
  return table;
}

void table_add(Table *table, const char *text) { bytes_append(&table->cells, text, strlen(text) + 1); }
void table_add_count(Table *table, uint64_t count) { table_add(table, count_text(count).text); }

void table_add_format(Table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = format_string_from(format, arguments);
  va_end(arguments);
  table_add(table, text);
  free(text);
}

void table_add_number(Table *table, Number number) {
  if (!has_long_fraction(number)) {
    table_add(table, number_for_people(number).text);
    return;
  }
  PUSH(table->footnotes, format_fraction(number.fraction));
  table_add_format(table, "%s [%zu]", number_for_people(number).text, table->footnotes.count);
}

static size_t width_of(const char *text) {
  size_t width = 0;
  for (; *text; text++)
    width += (*text & 0xc0) != 0x80;
  return width;
}

// The caller frees them.
static size_t *column_widths(const Table *table) {
  enum { WIDEST_ALIGNED = 48 }; // one long cell must not widen the other rows
  size_t *widths = allocate_zeroed(table->column_count, sizeof *widths);
  const char *cells = (const char *)table->cells.items;
  for (size_t at = 0, i = 0; at < table->cells.count; at += strlen(cells + at) + 1, i++) {
    size_t width = width_of(cells + at);
    if (width <= WIDEST_ALIGNED && width > widths[i % table->column_count])
      widths[i % table->column_count] = width;
  }
  return widths;
}

void table_finish(Table *table, FILE *out) {
  enum { GAP = 2 };
  const char *indent = table->indent ? table->indent : "";
  const char *cells = (const char *)table->cells.items;
  size_t *widths = column_widths(table);
  size_t padding = 0;
  for (size_t at = 0, column = 0; at < table->cells.count; at += strlen(cells + at) + 1) {
    const char *cell = cells + at;
    if (!column)
      fputs_unlocked(indent, out);
    for (; *cell && padding; padding--)
      putc_unlocked(' ', out);
    write_printable(cell, out);
    size_t width = width_of(cell);
    padding += GAP + (width < widths[column] ? widths[column] - width : 0);
    if (++column == table->column_count) {
      putc_unlocked('\n', out);
      column = padding = 0;
    }
  }
  for (size_t i = 0; i < table->footnotes.count; i++) {
    fprintf(out, "%s[%zu] %s\n", indent, i + 1, table->footnotes.items[i]);
    free(table->footnotes.items[i]);
  }
  free(widths);
  RELEASE(table->footnotes);
  RELEASE(table->cells);
}

Table table_of_columns(const OptionalColumn *columns, size_t count) {
  Table table = {0};
  for (size_t i = 0; i < count; i++)
    if (columns[i].is_shown) {
      table.column_count++;
      table_add(&table, columns[i].heading);
    }
  return table;
}
