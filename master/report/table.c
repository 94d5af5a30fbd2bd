#include "master/report/table.h"

#include <string.h>

void table_add(Table *table, const char *text) { table_take(table, copy_string(text)); }
void table_take(Table *table, char *text) { PUSH(table->cells, text); }

static const char *fraction_of(const Json *number, bool is_long) {
  enum { LONGEST_IN_A_CELL = 21 };
  const char *fraction = number && json_has(number, "exact") ? json_text_at(number, "exact") : NULL;
  return fraction && (strlen(fraction) > LONGEST_IN_A_CELL) == is_long ? fraction : NULL;
}

void table_add_number(Table *table, const Json *number) {
  char *text = number_text(number);
  if (fraction_of(number, true))
    PUSH(table->footnotes, fraction_of(number, true));
  table_take(table, fraction_of(number, true) ? format_string("%s [%zu]", text, table->footnotes.count)
                                              : copy_string(text));
  free(text);
}

void write_printable(const char *text, FILE *out) {
  for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
    bool is_high_control = byte[0] == 0xc2 && byte[1] >= 0x80 && byte[1] < 0xa0;
    fputc(*byte < ' ' || *byte == 0x7f || is_high_control ? ' ' : *byte, out);
    byte += is_high_control;
  }
}

static size_t width_of(const char *text) {
  size_t width = 0;
  for (; *text; text++)
    width += (*text & 0xc0) != 0x80;
  return width;
}

void table_finish(Table *table, FILE *out) {
  // One long cell must not widen the other rows.
  enum { WIDEST_ALIGNED = 48, GAP = 2 };
  size_t *widths = allocate_zeroed(table->column_count, sizeof *widths);
  for (size_t i = 0; i < table->cells.count; i++) {
    size_t width = width_of(table->cells.items[i]);
    if (width <= WIDEST_ALIGNED && width > widths[i % table->column_count])
      widths[i % table->column_count] = width;
  }
  size_t padding = 0;
  for (size_t i = 0; i < table->cells.count; i++) {
    size_t column = i % table->column_count;
    char *cell = table->cells.items[i];
    if (!column && table->indent)
      fputs(table->indent, out);
    if (*cell) {
      fprintf(out, "%*s", (int)padding, "");
      padding = 0;
    }
    write_printable(cell, out);
    padding += GAP + (width_of(cell) < widths[column] ? widths[column] - width_of(cell) : 0);
    if (column + 1 == table->column_count) {
      fputc('\n', out);
      padding = 0;
    }
    free(cell);
  }
  for (size_t i = 0; i < table->footnotes.count; i++)
    fprintf(out, "%s[%zu] %s\n", table->indent ? table->indent : "", i + 1, table->footnotes.items[i]);
  free(widths);
  RELEASE(table->footnotes);
  RELEASE(table->cells);
}

char *number_text(const Json *number) {
  if (!number || fraction_of(number, false))
    return copy_string(number ? fraction_of(number, false) : "none");
  const char *numeral = json_text_at(number, "value");
  long double value = strtold(numeral, NULL);
  if (value < 1e-4900L && strchr(numeral, 'e'))
    return copy_string(numeral);
  char *text = format_string("%.9Lg", value);
  if (value < 1 && strcmp(text, "1") == 0) {
    free(text);
    return copy_string(">0.999999999");
  }
  return text;
}

static void add_binding(void *context, const char *field, const Json *value) {
  FILE *out = context;
  fprintf(out, "%s%s=%s", ftell(out) ? "," : "", field, json_text(value));
}

char *packet_text(const Json *packet) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  json_for_each_member(packet, add_binding, out);
  fputs(ftell(out) ? "" : "(no fields)", out);
  close_memory_stream(out);
  return text;
}

void write_note_on_failures(const Json *result, FILE *out) {
  if (json_has(result, "failing_links") && !json_natural_at(result, "failing_links"))
    fputs("No link can fail here; --fail gives the probability.\n", out);
}
